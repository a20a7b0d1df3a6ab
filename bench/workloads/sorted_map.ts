/** Records under server ids. */
import { Map as ImmutableMap } from "immutable";
import { diff, History, SortedMap } from "@firn/collections";
import { type Shape, shapeEntries } from "../shapes.ts";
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

/** Ids that begin alike, as real ones do. Each is made from a UUID and its position. */
const PREFIXED: Record<string, (uuid: string, n: number) => string> = {
  "ids with one prefix": (uuid) => `shape:${uuid}`,
  "ids with four prefixes": (uuid, n) => ["shape:", "binding:", "asset:", "comment:"][n % 4] + uuid,
  "URLs": (uuid, n) => `https://example.com/api/v2/${n % 2 ? "documents" : "users"}/${uuid}`,
};

/** A random get and a build, with keys of one kind. */
function rowsFor(kind: string, makeKeys: () => (string | number)[]): TimeWorkload[] {
  const pairs = lazy(() => makeKeys().map((key): [string | number, number] => [key, 1]));
  const getting = (map: { get(key: string | number): number | undefined }) => {
    const keys = Array.from(randomIndexes(SIZE, SIZE), (index) => pairs()[index][0]);
    return { run: () => keys.reduce((sum: number, key) => sum + map.get(key)!, 0) };
  };
  return [{
    name: `100,000 ${kind}: random get`,
    operations: SIZE,
    expected: SIZE,
    contenders: {
      "SortedMap": () => getting(SortedMap.from(pairs())),
      "Immutable.Map": () => getting(ImmutableMap(pairs())),
    },
  }, {
    name: `100,000 ${kind}: build`,
    operations: SIZE,
    expected: SIZE,
    contenders: {
      "SortedMap": () => ({ run: () => SortedMap.from(pairs()).size }),
      "Immutable.Map": () => ({ run: () => ImmutableMap(pairs()).size }),
    },
  }];
}

type Board = History<{ shapes: SortedMap<Shape> }>;

const FRAMES = 60;
const SELECTED = 1_000;
const shapes = lazy(() => shapeEntries());
const moved = (shape: Shape): Shape => ({ ...shape, x: shape.x + 1 });

/** Does `work` on a new history of all the shapes, with the ids of `count` of them. */
function onBoard(count: number, work: (board: Board, ids: string[]) => void) {
  return () => {
    const state = { shapes: SortedMap.from(shapes()) };
    const ids = shapes().slice(0, count).map(([id]) => id);
    return {
      run() {
        const board = new History(state);
        work(board, ids);
        return Math.round(board.present.shapes.get(ids[0])!.x - state.shapes.get(ids[0])!.x);
      },
    };
  };
}

function drag(board: Board, ids: string[]): void {
  for (let frame = 0; frame < FRAMES; frame++) {
    board.edit(({ shapes }) => ids.forEach((id) => shapes.update(id, moved)));
  }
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
  ...Object.entries(PREFIXED).flatMap(([kind, idOf]) =>
    rowsFor(kind, () => JSON.parse(JSON.stringify(uuids(SIZE, 1).map(idOf))))
  ),
  ...rowsFor("shape ids", () => shapes().map(([id]) => id)),
  ...rowsFor("numbers", () => Array.from(randomIndexes(SIZE, 1_000), (n, i) => n * SIZE + i)),
  {
    name: "100,000 shapes: one step that moves one",
    operations: STEPS,
    expected: 1,
    targets: { "history.push": 1 / 1.4 },
    contenders: {
      "history.edit": onBoard(STEPS, (board, ids) => {
        for (const id of ids) board.edit(({ shapes }) => shapes.update(id, moved));
      }),
      "history.push": onBoard(STEPS, (board, ids) => {
        for (const id of ids) board.push({ shapes: board.present.shapes.update(id, moved) });
      }),
    },
  },
  {
    name: "100,000 shapes: 60 frames that move 1,000",
    operations: FRAMES * SELECTED,
    expected: FRAMES,
    targets: { "no subscriber": 1 / 2 },
    contenders: {
      "a subscriber that diffs": onBoard(SELECTED, (board, ids) => {
        let changes = 0;
        board.subscribe((present, previous) => changes += diff(previous, present).length);
        drag(board, ids);
        if (changes !== FRAMES * SELECTED) throw new Error(`Saw ${changes} changes`);
      }),
      "no subscriber": onBoard(SELECTED, drag),
    },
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
