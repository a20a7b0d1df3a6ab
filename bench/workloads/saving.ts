/** Saving and loading documents and their histories. */
import {
  diff,
  f32,
  f64,
  History,
  IdMap,
  json as jsonLayout,
  type Layout,
  SlotMap,
  SortedMap,
  struct,
  Vector,
} from "@firn/collections";
import { decode, encode } from "@firn/collections/codec";
import { type Shape, SHAPE_COUNT, shapeEntries } from "../shapes.ts";
import { lazy, type MemoryWorkload, randomIndexes, type TimeWorkload } from "../workload.ts";

interface Body {
  readonly x: number;
  readonly y: number;
  readonly vx: number;
  readonly vy: number;
}

const SAMPLES = 250_000;
const SIZE = 100_000;
const STEPS = 1000;

const randomNumbers = (count: number, seed: number) =>
  Array.from(randomIndexes(count, 2 ** 30, seed), (n) => n / 1_000_003);
const samples = lazy(() => randomNumbers(SAMPLES, 1));
const bodies = lazy(() => {
  const [x, y, vx, vy] = [2, 3, 4, 5].map((seed) => randomNumbers(SIZE, seed).map(Math.fround));
  return x.map((_, i): Body => ({ x: x[i], y: y[i], vx: vx[i], vy: vy[i] }));
});
const entities = lazy(() =>
  Array.from({ length: SIZE }, (_, id) => ({ id, x: 0, y: id % 100, name: `e${id}` }))
);
const body = struct({ x: f32, y: f32, vx: f32, vy: f32 });

function slotMapOf<T>(values: T[], layout?: Layout<T>): SlotMap<T> {
  return SlotMap.empty({ layout }).insertAll(values)[0];
}

/** A history in which each step moves one entity. */
function historyOf<T extends { x: number }>(map: SlotMap<T>): History<SlotMap<T>> {
  const keys = [...map.keys()];
  const history = new History(map);
  for (const index of randomIndexes(STEPS, SIZE)) {
    history.push(history.present.update(keys[index], (old) => ({ ...old, x: old.x + 1 })));
  }
  return history;
}

/** Saves and loads with Firn, and counts what came back. */
function firn<T>(make: () => T, count: (loaded: T) => number) {
  return () => {
    const value = make();
    return { run: () => count(decode<T>(encode(value))) };
  };
}

/** The same for a serializer of plain arrays. Text is left as a string, which saves it a step. */
function plain<Saved>(
  make: () => unknown[],
  save: (v: unknown) => Saved,
  load: (s: Saved) => unknown,
) {
  return () => {
    const value = make();
    return { run: () => (load(save(value)) as unknown[]).length };
  };
}

const sizeOf = ({ size }: { size: number }) => size;
const json = (make: () => unknown[]) => plain(make, JSON.stringify, JSON.parse);

const entries = lazy(() => shapeEntries());
/** The peers save only the shapes, since each holds its id. */
const shapes = lazy(() => entries().map(([, shape]) => shape));
const byId = (shapes: Shape[]) => {
  const map = new Map<string, Shape>();
  for (const shape of shapes) map.set(shape.id, shape);
  return map;
};
const shapeMaps = {
  "IdMap": () => IdMap.from(entries()),
  "IdMap of json": () => IdMap.from(entries() as [string, never][], { layout: jsonLayout }),
  "SortedMap": () => SortedMap.from(entries()),
};

/** How a library saves the shapes, and how it loads them as something that finds one by its id. */
interface Serializer<Saved extends { length: number } = { length: number }> {
  save(): Saved;
  load(saved: Saved): { size: number };
}

const serializers: Record<string, () => Serializer | Promise<Serializer>> = {
  ...mapValues(shapeMaps, (make) => (): Serializer<Uint8Array> => {
    const map = make();
    return { save: () => encode(map), load: (bytes) => decode(bytes) };
  }),
  JSON: (): Serializer<string> => ({
    save: () => JSON.stringify(shapes()),
    load: (text) => byId(JSON.parse(text)),
  }),
  async msgpackr(): Promise<Serializer<Uint8Array>> {
    const { Packr } = await import("msgpackr");
    const packr = new Packr({ useRecords: true });
    return { save: () => packr.pack(shapes()), load: (bytes) => byId(packr.unpack(bytes)) };
  },
};

function mapValues<T, U>(record: Record<string, T>, change: (value: T) => U): Record<string, U> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value)]));
}

/** A history of `size` shapes, in which each step moves one. */
function shapeHistory(size: number, steps: number) {
  const entries = shapeEntries(size);
  const history = new History({ shapes: IdMap.from(entries) });
  for (const index of randomIndexes(steps, size)) {
    history.edit((doc) =>
      doc.shapes.update(entries[index][0], (old) => ({ ...old, x: old.x + 1 }))
    );
  }
  return history;
}

const changesOfOneEdit = lazy(() => {
  const { timeline } = shapeHistory(1000, 1);
  return diff(timeline.undo().present, timeline.present);
});

/** Makes one small call for each operation, and counts the changes that come back. */
function roundTrips(roundTrip: (changes: unknown[]) => unknown[]) {
  return () => ({
    run(operations: number) {
      let count = 0;
      for (let i = 0; i < operations; i++) count += roundTrip(changesOfOneEdit()).length;
      return count;
    },
  });
}

export const time: TimeWorkload[] = [
  {
    name: "save 100,000 shapes",
    operations: SHAPE_COUNT,
    needsPermissions: true,
    expected: true,
    targets: { JSON: 1 / 2, msgpackr: 1 },
    contenders: mapValues(serializers, (make) => async () => {
      const { save } = await make();
      return { run: () => save().length > SHAPE_COUNT };
    }),
  },
  {
    name: "load 100,000 shapes",
    operations: SHAPE_COUNT,
    needsPermissions: true,
    expected: SHAPE_COUNT,
    targets: { JSON: 1 / 1.5 },
    contenders: mapValues(serializers, (make) => async () => {
      const { save, load } = await make();
      const saved = save();
      return { run: () => load(saved).size };
    }),
  },
  {
    name: "save and load the changes of one edit",
    operations: 10_000,
    expected: (operations: number) => operations,
    contenders: {
      Firn: roundTrips((changes) => decode(encode(changes))),
      JSON: roundTrips((changes) => JSON.parse(JSON.stringify(changes))),
    },
  },
  {
    name: "save and load 10,000 steps on 100,000 shapes",
    operations: 1,
    expected: 1,
    targets: { "a tenth of each": 1 / 10 },
    contenders: mapValues(
      { "History": 1, "a tenth of each": 10 },
      (divisor) =>
        firn(
          () => shapeHistory(SHAPE_COUNT / divisor, 10_000 / divisor),
          ({ present }) => present.shapes.size * divisor / SHAPE_COUNT,
        ),
    ),
  },
  {
    name: "save and load 250,000 doubles",
    operations: SAMPLES,
    expected: SAMPLES,
    targets: { JSON: 5 },
    contenders: {
      Vector: firn(() => Vector.from(samples(), { layout: f64 }), sizeOf),
      JSON: json(samples),
    },
  },
  {
    name: "save and load 100,000 bodies of four floats",
    operations: SIZE,
    expected: SIZE,
    targets: { JSON: 5 },
    contenders: {
      SlotMap: firn(() => slotMapOf(bodies(), body), sizeOf),
      JSON: json(bodies),
    },
  },
  {
    name: "save and load 100,000 plain objects",
    operations: SIZE,
    needsPermissions: true,
    expected: SIZE,
    contenders: {
      "SlotMap": firn(() => slotMapOf(entities()), sizeOf),
      "JSON": json(entities),
      "cbor-x": async () => {
        const { Encoder } = await import("cbor-x");
        const cbor = new Encoder({ structuredClone: true });
        return plain(entities, (value) => cbor.encode(value), (bytes) => cbor.decode(bytes))();
      },
    },
  },
  {
    name: "save and load 1,000 steps on 100,000 bodies",
    operations: 1,
    expected: SIZE,
    contenders: {
      "History": firn(() => historyOf(slotMapOf(bodies(), body)), ({ present }) => present.size),
      "one version": firn(() => slotMapOf(bodies(), body), sizeOf),
    },
  },
];

/** Weighs the file of a history beside that of its first version. */
function fileSizes<T extends { x: number }>(name: string, make: () => SlotMap<T>): MemoryWorkload {
  const fileOf = (value: unknown) => () => encode(value);
  return {
    name: `the file of 1,000 steps on 100,000 ${name}: bytes an entity`,
    count: SIZE,
    isFile: true,
    targets: { "one version": 1 / 1.5 },
    contenders: { "History": () => fileOf(historyOf(make())), "one version": () => fileOf(make()) },
  };
}

export const memory: MemoryWorkload[] = [
  {
    name: "the file of 100,000 shapes: bytes a shape",
    count: SHAPE_COUNT,
    isFile: true,
    targets: { JSON: 1 },
    contenders: {
      IdMap: () => () => encode(shapeMaps.IdMap()),
      JSON: () => () => new TextEncoder().encode(JSON.stringify(shapes())),
    },
  },
  fileSizes("bodies", () => slotMapOf(bodies(), body)),
  fileSizes("plain objects", () => slotMapOf(entities())),
];
