import { bytesInUse } from "../examples/support/memory.ts";
import { median } from "./spread.ts";
import {
  type MemoryWorkload,
  operationsOf,
  type TimeWorkload,
  type Trial,
  verify,
} from "./workload.ts";

const TURNS = 6;
const TURN_MS = 50;
/** A contender takes no more turns once it has had this long. */
const BUDGET_MS = 1000;

/** The time of one operation over one turn, in nanoseconds, garbage collection included. */
async function timeTurn(workload: TimeWorkload, trial: Trial, operations: number): Promise<number> {
  const end = performance.now() + TURN_MS;
  let [spent, runs] = [0, 0];
  do {
    trial.prepare?.(operations);
    const start = performance.now();
    let result = trial.run(operations);
    if (result instanceof Promise) result = await result;
    spent += performance.now() - start;
    verify(workload, operations, result);
    runs++;
  } while (performance.now() < end);
  return spent / runs * 1e6 / operations;
}

/**
 * The median turn of each contender. They take turns, so that a slow spell of the machine falls
 * on all of them, and the first third of each one's turns only warm it up.
 */
export async function measureTimes(workload: TimeWorkload): Promise<number[]> {
  const runners: { trial: Trial; operations: number; times: number[]; spent: number }[] = [];
  try {
    for (const [name, prepare] of Object.entries(workload.contenders)) {
      const operations = operationsOf(workload, name);
      runners.push({ trial: await prepare(), operations, times: [], spent: 0 });
    }
    for (let turn = 0; turn < TURNS; turn++) {
      for (const runner of runners.filter(({ spent }) => spent < BUDGET_MS)) {
        const time = await timeTurn(workload, runner.trial, runner.operations);
        runner.times.push(time);
        runner.spent += Math.max(TURN_MS, time * runner.operations / 1e6);
      }
    }
    return runners.map(({ times }) => median(times.slice(Math.round(times.length / 3))));
  } finally {
    for (const { trial } of runners) await trial.close?.();
  }
}

const held: unknown[] = [];

/** The bytes that one item or step keeps alive. */
export async function measureMemory(workload: MemoryWorkload, contender: string): Promise<number> {
  const make = workload.contenders[contender]();
  if (workload.isFile) return (await make() as Uint8Array).length / workload.count;
  held.push(make);
  const before = await bytesInUse();
  held.push(make());
  const after = await bytesInUse();
  held.length = 0;
  return (after - before) / (make.count ?? workload.count);
}
