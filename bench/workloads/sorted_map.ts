/** Records under server ids. */
import { Map as ImmutableMap } from "immutable";
import { SortedMap } from "@firn/collections";
import { shapeEntries } from "../shapes.ts";
import { lazy, mapValues, randomIndexes, type TimeWorkload } from "../workload.ts";

/** What the two maps have in common. */
interface Persistent {
  readonly size: number;
  get(key: string): number | undefined;
  set(key: string, value: number): Persistent;
  delete(key: string): Persistent;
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
const newcomers = lazy(() => uuids(STEPS, 2));

const makers: Record<string, () => Persistent> = {
  "SortedMap": () => SortedMap.from(entries()),
  "Immutable.Map": () => ImmutableMap(entries()),
};

function eachMap<R>(contender: (make: () => Persistent) => R): Record<string, () => R> {
  return mapValues(makers, (make) => () => contender(make));
}

function trials(work: (map: Persistent) => unknown): TimeWorkload["contenders"] {
  return eachMap((make) => {
    const map = make();
    return { run: () => work(map) };
  });
}

/** Ids that begin alike, as real ones do. */
const prefixed = lazy(() => shapeEntries().map(([id]): [string, number] => [id, 1]));

function gettingPrefixed(map: Persistent) {
  const ids = Array.from(randomIndexes(SIZE, SIZE), (index) => prefixed()[index][0]);
  return { run: () => ids.reduce((sum, id) => sum + map.get(id)!, 0) };
}

export const time: TimeWorkload[] = [
  {
    name: "100,000 UUIDs: set a new key, one version each",
    operations: STEPS,
    expected: SIZE + STEPS,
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
    name: "100,000 UUIDs: build",
    operations: SIZE,
    expected: SIZE,
    contenders: eachMap((make) => ({ run: () => make().size })),
  },
  {
    name: "100,000 ids with a common prefix: random get",
    operations: SIZE,
    expected: SIZE,
    contenders: {
      "SortedMap": () => gettingPrefixed(SortedMap.from(prefixed())),
      "Immutable.Map": () => gettingPrefixed(ImmutableMap(prefixed())),
    },
  },
];
