/** A map over the rows of a table, on a pool of workers and on the calling thread. */
import { f64, RampTable } from "@firn/collections";
import { WorkerPool } from "@firn/collections/shared";
import * as outlines from "../workers/outlines.ts";
import { lazy, randomIndexes, type TimeWorkload, type Trial } from "../workload.ts";

type Name = keyof typeof outlines;

const MODULE = new URL("../workers/outlines.ts", import.meta.url);

const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);

/** Outlines of uneven length, with `points` points on average and whole coordinates. */
function outlinesOf(count: number, points: number): Int32Array[] {
  const extras = randomIndexes(count, points);
  return Array.from(extras, (extra, i) => randomIndexes(points + 2 * extra, 1000, i + 1));
}

function mapping(title: string, name: Name, count: number, points: number): TimeWorkload {
  const rows = lazy(() => outlinesOf(count, points));
  const table = lazy(() => RampTable.from(rows(), { layout: f64 }));
  const expected = lazy(() => sum(rows().map((row) => outlines[name](Float64Array.from(row)))));

  function onWorkers(size: number): Trial {
    const pool = WorkerPool.create<typeof outlines>(MODULE, { size });
    const input = table();
    return {
      run: async () => sum(await pool.map(input, name)),
      close: () => pool.close(),
    };
  }

  function onThisThread(): Trial {
    const [input, compute] = [table(), outlines[name]];
    const run = () => {
      const results: number[] = [];
      input.forEach((row) => results.push(compute(row)));
      return sum(results);
    };
    return { run };
  }

  return {
    name: title,
    operations: count,
    expected,
    needsPermissions: true,
    contenders: {
      "Firn, two workers": () => onWorkers(2),
      "calling thread": onThisThread,
    },
  };
}

export const time: TimeWorkload[] = [
  mapping("workers: heavy map of 400 outlines of 500 points", "spread", 400, 500),
  mapping("workers: trivial map of 100,000 outlines of 4 points", "firstOf", 100_000, 4),
];
