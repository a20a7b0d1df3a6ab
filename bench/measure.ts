import { bytesInUse } from "../examples/support/memory.ts";
import {
  type MemoryWorkload,
  operationsOf,
  type TimeWorkload,
  type Trial,
  verify,
} from "./workload.ts";

const ROUNDS = 9;
const TURN_MS = 150;
const TURN_SAMPLES = 100_000;

/** The time of one operation over one turn, in nanoseconds, garbage collection included. */
async function timeTurn(workload: TimeWorkload, trial: Trial, operations: number): Promise<number> {
  const { percentile } = workload;
  const samples: number[] = [];
  let [spent, runs] = [0, 0];
  while (percentile === undefined ? spent < TURN_MS : runs < TURN_SAMPLES) {
    const start = performance.now();
    let result = trial.run(operations);
    if (result instanceof Promise) result = await result;
    const elapsed = performance.now() - start;
    verify(workload, operations, result);
    if (percentile !== undefined) samples.push(elapsed);
    spent += elapsed;
    runs++;
  }
  return (percentile === undefined ? spent / runs : rank(samples, percentile)) * 1e6 / operations;
}

function rank(figures: number[], percentile: number): number {
  return figures.sort((a, b) => a - b)[Math.ceil(figures.length * percentile / 100) - 1];
}

/**
 * The median turn of each contender. They take turns, so that a slow spell of the machine falls
 * on all of them, and the first two rounds only warm up.
 */
export async function measureTimes(workload: TimeWorkload): Promise<number[]> {
  const trials = new Map<string, Trial>();
  try {
    for (const [name, prepare] of Object.entries(workload.contenders)) {
      trials.set(name, await prepare());
    }
    const turns = Array.from(trials, (): number[] => []);
    for (let round = -2; round < ROUNDS; round++) {
      for (const [i, [name, trial]] of [...trials].entries()) {
        const time = await timeTurn(workload, trial, operationsOf(workload, name));
        if (round >= 0) turns[i].push(time);
      }
    }
    return turns.map((times) => rank(times, 50));
  } finally {
    for (const trial of trials.values()) await trial.close?.();
  }
}

const held: unknown[] = [];

/** The bytes that one item or step keeps alive. */
export async function measureMemory(workload: MemoryWorkload, contender: string): Promise<number> {
  const make = workload.contenders[contender]();
  if (workload.isFile) return (make() as Uint8Array).length / workload.count;
  held.push(make);
  const before = await bytesInUse();
  held.push(make());
  const after = await bytesInUse();
  held.length = 0;
  return (after - before) / (make.count ?? workload.count);
}
