/** What an entry and a version cost in each collection. */
import {
  f32,
  f64,
  IdMap,
  type Layout,
  RampTable,
  SlotMap,
  SortedMap,
  struct,
  u32,
  Vector,
} from "@firn/collections";
import { lazy, mapValues, type MemoryWorkload, randomIndexes } from "../workload.ts";

const SIZE = 100_000;
const STEPS = 10_000;
/** The heap wavers by a few hundred kB, which would show in a single collection. */
const COPIES = 10;

const picks = lazy(() => randomIndexes(STEPS, SIZE));
const range = <T>(make: (n: number) => T) => Array.from({ length: SIZE }, (_, n) => make(n));

/** How to build a collection, and how to make its version for a step. */
interface Subject<S = unknown> {
  build(): S;
  write(collection: S, at: number, step: number): S;
}

function vector(layout?: Layout<number>): Subject<Vector<number>> {
  return {
    build: () => Vector.from(range((n) => n), { layout }),
    write: (items, at, step) => items.set(at, ~step),
  };
}

function slotMap<T>(make: (n: number) => T, layout?: Layout<T>): Subject<SlotMap<T>> {
  return {
    build: () => SlotMap.empty({ layout }).insertAll(range(make))[0],
    write: (map, at, step) => map.set(map.keyAtSlot(at)!, make(~step)),
  };
}

const sortedMap: Subject<SortedMap<number, number>> = {
  build: () => SortedMap.from(range((n) => [n, n] as const)),
  write: (map, at, step) => map.set(at, ~step),
};

const idMap: Subject<IdMap<number, number>> = {
  build: () => IdMap.from(range((n) => [n, n] as const)),
  write: (map, at, step) => map.set(at, ~step),
};

const rampTable: Subject<RampTable<number>> = {
  build: () => RampTable.from(range((n) => [n, n, n, n]), { layout: u32 }),
  write: (rows, at, step) => rows.set(at, [step, 0, 0, 0, 0]),
};

const subjects: Record<string, Subject> = {
  "`Vector`": vector(),
  "`Vector` of `f64`": vector(f64),
  "`SlotMap`, `Arena`, `Slab`": slotMap((n) => n),
  "The same, of four `f32`, one changed": slotMap(
    (x) => ({ x, y: 0, vx: 0, vy: 0 }),
    struct({ x: f32, y: f32, vx: f32, vy: f32 }),
  ),
  "`IdMap`": idMap,
  "`SortedMap`": sortedMap,
  "`RampTable`, rows of four `u32`": rampTable,
};

function each(weigh: (subject: Subject) => () => unknown): MemoryWorkload["contenders"] {
  return mapValues(subjects, (subject) => () => weigh(subject));
}

export const memory: MemoryWorkload[] = [
  {
    name: "An entry, among 100k",
    count: SIZE * COPIES,
    contenders: each(({ build }) => () => Array.from({ length: COPIES }, build)),
  },
  {
    name: "A version with one write",
    count: STEPS,
    contenders: each(({ build, write }) => {
      const [start, places] = [build(), picks()];
      return () => {
        let present = start;
        return Array.from(places, (at, step) => present = write(present, at, step));
      };
    }),
  },
];
