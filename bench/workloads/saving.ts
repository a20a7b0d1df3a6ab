/** Saving and loading documents and their histories. */
import { f64, History, IdMap, Vector } from "@firn/collections";
import { decode, encode } from "@firn/collections/codec";
import { moved, type Shape, SHAPE_COUNT, shapeEntries } from "../shapes.ts";
import {
  lazy,
  mapValues,
  type MemoryWorkload,
  randomIndexes,
  type TimeWorkload,
} from "../workload.ts";

const SAMPLES = 250_000;

const samples = lazy(() => Array.from(randomIndexes(SAMPLES, 2 ** 30), (n) => n / 1_000_003));

/** Saves and loads with Firn, and counts what came back. */
function firn<T>(make: () => T, count: (loaded: T) => number) {
  return () => {
    const value = make();
    return { run: () => count(decode<T>(encode(value))) };
  };
}

/** The same for JSON. Its text is left as a string, which saves it a step. */
function json(make: () => unknown[]) {
  return () => {
    const value = make();
    return { run: () => JSON.parse(JSON.stringify(value)).length };
  };
}

const sizeOf = ({ size }: { size: number }) => size;

const entries = lazy(() => shapeEntries());
/** The peers save only the shapes, since each holds its id. */
const shapes = lazy(() => entries().map(([, shape]) => shape));
const byId = (shapes: Shape[]) => {
  const map = new Map<string, Shape>();
  for (const shape of shapes) map.set(shape.id, shape);
  return map;
};

/** How a library saves the shapes, and how it loads them as something that finds one by its id. */
interface Serializer<Saved extends { length: number } = { length: number }> {
  save(): Saved;
  load(saved: Saved): { size: number };
}

const serializers: Record<string, () => Serializer | Promise<Serializer>> = {
  Firn(): Serializer<Uint8Array> {
    const map = IdMap.from(entries());
    return { save: () => encode(map), load: (bytes) => decode(bytes) };
  },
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

/** A history of `size` shapes, in which each step moves one. */
function shapeHistory(size: number, steps: number) {
  const entries = shapeEntries(size);
  const history = new History({ shapes: IdMap.from(entries) });
  for (const index of randomIndexes(steps, size)) {
    history.edit((doc) => doc.shapes.update(entries[index][0], moved));
  }
  return history;
}

export const time: TimeWorkload[] = [
  {
    name: "save 100,000 shapes",
    operations: 1,
    needsPermissions: true,
    expected: true,
    contenders: mapValues(serializers, (make) => async () => {
      const { save } = await make();
      return { run: () => save().length > SHAPE_COUNT };
    }),
  },
  {
    name: "open 100,000 saved shapes",
    operations: 1,
    needsPermissions: true,
    expected: SHAPE_COUNT,
    contenders: mapValues(serializers, (make) => async () => {
      const { save, load } = await make();
      const saved = save();
      return { run: () => load(saved).size };
    }),
  },
  {
    name: "save and load 10,000 steps on 100,000 shapes",
    operations: 1,
    expected: 1,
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
    contenders: {
      Vector: firn(() => Vector.from(samples(), { layout: f64 }), sizeOf),
      JSON: json(samples),
    },
  },
];

export const memory: MemoryWorkload[] = [
  {
    name: "the file of 100,000 shapes: bytes a shape",
    count: SHAPE_COUNT,
    isFile: true,
    // Every character of the JSON is one byte.
    contenders: mapValues(serializers, (make) => () => async () => (await make()).save()),
  },
];
