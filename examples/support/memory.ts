/** Weighs the heap, on Bun or on Deno with `--v8-flags=--expose-gc`. */
import process from "node:process";

interface Collectors {
  gc?: () => void;
  Bun?: { gc(synchronous: boolean): void };
}

async function collectGarbage(): Promise<void> {
  const { gc, Bun } = globalThis as Collectors;
  // Buffers are swept a turn after their owners.
  for (let round = 0; round < 2; round++) {
    await new Promise((resolve) => setTimeout(resolve));
    if (Bun) Bun.gc(true);
    else gc!();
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
