/** Saving and loading documents and their histories. */
import * as devalue from "devalue";
import { f32, f64, History, type Layout, SlotMap, struct, Vector } from "@firn/collections";
import { decode, encode } from "@firn/collections/codec";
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

export const time: TimeWorkload[] = [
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
      "devalue": plain(entities, devalue.stringify, devalue.parse),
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
  fileSizes("bodies", () => slotMapOf(bodies(), body)),
  fileSizes("plain objects", () => slotMapOf(entities())),
];
