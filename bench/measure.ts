import process from "node:process";
import { type MemoryWorkload, type TimeWorkload, type Trial, verify } from "./workload.ts";

interface Collectors {
  gc?: () => void;
  Bun?: { gc(synchronous: boolean): void };
}

const ROUNDS = 5;
const TURN_MS = 150;

async function collectGarbage(): Promise<void> {
  const { gc, Bun } = globalThis as Collectors;
  // Buffers are swept a turn after their owners.
  for (let round = 0; round < 2; round++) {
    await new Promise((resolve) => setTimeout(resolve));
    if (Bun) Bun.gc(true);
    else gc!();
  }
}

/** The mean time of one operation over one turn, in nanoseconds, garbage collection included. */
async function timeTurn(workload: TimeWorkload, trial: Trial): Promise<number> {
  let [spent, runs] = [0, 0];
  for (; spent < TURN_MS; runs++) {
    const start = performance.now();
    let result = trial.run();
    if (result instanceof Promise) result = await result;
    spent += performance.now() - start;
    verify(workload, trial, result);
  }
  return spent * 1e6 / runs / (trial.operations ?? workload.operations);
}

/**
 * The median turn of each contender. They take turns, so that a slow spell of the machine falls
 * on all of them, and the first two rounds only warm up.
 */
export async function measureTimes(workload: TimeWorkload): Promise<number[]> {
  const trials: Trial[] = [];
  try {
    for (const prepare of Object.values(workload.contenders)) trials.push(await prepare());
    const turns = trials.map((): number[] => []);
    for (let round = -2; round < ROUNDS; round++) {
      for (const [i, trial] of trials.entries()) turns[i].push(await timeTurn(workload, trial));
    }
    return turns.map((times) => times.slice(2).sort((a, b) => a - b)[ROUNDS >> 1]);
  } finally {
    for (const trial of trials) await trial.close?.();
  }
}

/** The bytes in use after a full collection, buffers included. */
export async function bytesInUse(): Promise<number> {
  await collectGarbage();
  if ((globalThis as Collectors).Bun) {
    // Bun's heap size already counts buffers.
    const jsc = process.getBuiltinModule("bun:jsc") as { heapStats(): { heapSize: number } };
    return jsc.heapStats().heapSize;
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

const held: unknown[] = [];

/** The bytes that one item or step keeps alive. */
export async function measureMemory(workload: MemoryWorkload, contender: string): Promise<number> {
  const make = workload.contenders[contender]();
  held.push(make);
  const before = await bytesInUse();
  held.push(make());
  const after = await bytesInUse();
  held.length = 0;
  return (after - before) / (make.count ?? workload.count);
}
