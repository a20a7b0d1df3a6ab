/** What the buffer pool is worth: the same work with it, and with a buffer for each page. */
import { f32, f64, struct, Vector } from "@firn/collections";
import { pooling } from "../../src/layout/pool.ts";
import { lazy, type MemoryWorkload, type TimeWorkload } from "../workload.ts";

const SIZE = 1_000_000;
const BODIES = 200_000;

const doubles = lazy(() => Float64Array.from({ length: SIZE }, (_, i) => i));
const bodies = lazy(() =>
  Vector.from(Array.from({ length: BODIES }, (_, x) => ({ x, y: x })), {
    layout: struct({ x: f32, y: f32 }),
  })
);

/** Each job prepares its input, and returns the work, whose result has `size` items. */
const jobs: [name: string, size: number, prepare: () => () => { size: number }][] = [
  ["build 1M f64 from a typed array", SIZE, () => {
    const values = doubles();
    return () => Vector.from(values, { layout: f64 });
  }],
  ["push 1M f64 in one edit", SIZE, () => () =>
    Vector.empty({ layout: f64 }).edit((vector) => {
      for (let i = 0; i < SIZE; i++) vector.push(i);
    })],
  ["rewrite two columns of 200k structs", BODIES, () => {
    const start = bodies();
    return () =>
      start.updateColumns(["x", "y"], ({ x, y }, length) => {
        for (let i = 0; i < length; i++) y[i] = x[i]++ * 2 + 1;
      });
  }],
];

function switched<R>(enabled: boolean, work: () => R): () => R {
  return () => {
    pooling.enabled = enabled;
    try {
      return work();
    } finally {
      pooling.enabled = true;
    }
  };
}

function onAndOff<R>(make: (enabled: boolean) => R): Record<string, () => R> {
  return { "Firn": () => make(true), "Firn, pool off": () => make(false) };
}

export const time: TimeWorkload[] = jobs.map(([name, size, prepare]) => ({
  name: `pool: ${name}, per item`,
  operations: size,
  expected: size,
  contenders: onAndOff((enabled) => {
    const work = switched(enabled, prepare());
    return { run: () => work().size };
  }),
}));

export const memory: MemoryWorkload[] = jobs.map(([name, size, prepare]) => ({
  name: `pool: ${name}, bytes per item`,
  count: size,
  contenders: onAndOff((enabled) => switched(enabled, prepare())),
}));
