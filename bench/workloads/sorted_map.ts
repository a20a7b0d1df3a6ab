/** Records under server ids. */
import { Map as ImmutableMap } from "immutable";
import { SortedMap } from "@firn/collections";
import { lazy, type MemoryWorkload, randomIndexes, type TimeWorkload } from "../workload.ts";

/** What the two maps have in common. */
interface Persistent {
  readonly size: number;
  get(key: string): number | undefined;
  set(key: string, value: number): Persistent;
  delete(key: string): Persistent;
  forEach(visit: (value: number) => unknown): unknown;
}

const SIZE = 100_000;
const STEPS = 10_000;

/** Seeded version 4 UUIDs. They are parsed from JSON, as ids from a server are. */
function uuids(count: number, seed: number): string[] {
  const digits = randomIndexes(count * 36, 16, seed);
  const shape = [..."xxxxxxxx-xxxx-4xxx-axxx-xxxxxxxxxxxx"];
  const uuid = (_: unknown, n: number) =>
    shape.map((mark, i) => mark === "x" ? digits[n * 36 + i].toString(16) : mark).join("");
  return JSON.parse(JSON.stringify(Array.from({ length: count }, uuid)));
}

const entries = lazy(() => uuids(SIZE, 1).map((id): [string, number] => [id, 1]));
const picks = lazy(() => Array.from(randomIndexes(SIZE, SIZE), (index) => entries()[index][0]));
const newcomers = lazy(() => uuids(STEPS, 2));

const makers: Record<string, () => Persistent> = {
  "SortedMap": () => SortedMap.from(entries()),
  "Immutable.Map": () => ImmutableMap(entries()),
};

function eachMap<R>(contender: (make: () => Persistent) => R): Record<string, () => R> {
  return Object.fromEntries(
    Object.entries(makers).map(([name, make]) => [name, () => contender(make)]),
  );
}

function trials(work: (map: Persistent) => unknown): TimeWorkload["contenders"] {
  return eachMap((make) => {
    const map = make();
    return { run: () => work(map) };
  });
}

export const time: TimeWorkload[] = [
  {
    name: "100,000 UUIDs: random get",
    operations: SIZE,
    expected: SIZE,
    targets: { "Immutable.Map": 1 },
    contenders: trials((map) => {
      let sum = 0;
      for (const id of picks()) sum += map.get(id)!;
      return sum;
    }),
  },
  {
    name: "100,000 UUIDs: set an existing key, one version each",
    operations: STEPS,
    expected: STEPS + 1,
    targets: { "Immutable.Map": 1 },
    contenders: trials((map) => {
      const ids = picks();
      for (let step = 0; step < STEPS; step++) map = map.set(ids[step], step + 2);
      return map.get(ids[STEPS - 1]);
    }),
  },
  {
    name: "100,000 UUIDs: set a new key, one version each",
    operations: STEPS,
    expected: SIZE + STEPS,
    targets: { "Immutable.Map": 1 },
    contenders: trials((map) => {
      for (const id of newcomers()) map = map.set(id, 1);
      return map.size;
    }),
  },
  {
    name: "100,000 UUIDs: delete, one version each",
    operations: STEPS,
    expected: SIZE - STEPS,
    contenders: trials((map) => {
      const all = entries();
      for (let step = 0; step < STEPS; step++) map = map.delete(all[step][0]);
      return map.size;
    }),
  },
  {
    name: "100,000 UUIDs: forEach",
    operations: SIZE,
    expected: SIZE,
    contenders: trials((map) => {
      let sum = 0;
      map.forEach((value) => void (sum += value));
      return sum;
    }),
  },
  {
    name: "100,000 UUIDs: build",
    operations: SIZE,
    expected: SIZE,
    contenders: eachMap((make) => ({ run: () => make().size })),
  },
];

export const memory: MemoryWorkload[] = [
  {
    name: "100,000 UUIDs: bytes an entry, without its key",
    count: SIZE,
    contenders: eachMap((make) => (entries(), make)),
  },
  {
    name: "100,000 UUIDs: bytes an undo step",
    count: STEPS,
    contenders: eachMap((make) => {
      const first = make();
      const ids = picks().slice(0, STEPS);
      return () => {
        let map = first;
        return ids.map((id, step) => map = map.set(id, step + 2));
      };
    }),
  },
];
