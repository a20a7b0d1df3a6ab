import process from "node:process";
import { type MemoryWorkload, type TimeWorkload, type Trial, verify } from "./workload.ts";

interface Collectors {
  gc?: () => void;
  Bun?: { gc(synchronous: boolean): void };
}

const WARM_UP_MS = 150;
const SAMPLE_MS = 500;
const MIN_SAMPLES = 5;

async function collectGarbage(): Promise<void> {
  const { gc, Bun } = globalThis as Collectors;
  // Buffers are swept a turn after their owners.
  for (let round = 0; round < 2; round++) {
    await new Promise((resolve) => setTimeout(resolve));
    if (Bun) Bun.gc(true);
    else gc!();
  }
}

async function timeOnce(workload: TimeWorkload, trial: Trial): Promise<number> {
  const start = performance.now();
  let result = trial.run();
  if (result instanceof Promise) result = await result;
  const elapsed = performance.now() - start;
  verify(workload, trial, result);
  return elapsed;
}

/** The median time of one operation, in nanoseconds, garbage collection included. */
export async function measureTime(workload: TimeWorkload, contender: string): Promise<number> {
  const trial = await workload.contenders[contender]();
  try {
    await collectGarbage();
    for (let spent = 0; spent < WARM_UP_MS;) spent += await timeOnce(workload, trial);
    const samples: number[] = [];
    for (let spent = 0; spent < SAMPLE_MS || samples.length < MIN_SAMPLES;) {
      samples.push(await timeOnce(workload, trial));
      spent += samples.at(-1)!;
    }
    const median = samples.sort((a, b) => a - b)[samples.length >> 1];
    return median * 1e6 / (trial.operations ?? workload.operations);
  } finally {
    await trial.close?.();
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
