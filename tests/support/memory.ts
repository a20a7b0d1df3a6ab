import process from "node:process";

function collectNow() {
  if (globalThis.Bun) return globalThis.Bun.gc(true);
  // Deno has no `gc` unless it is started with a flag.
  process.getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
  (globalThis.gc ?? process.getBuiltinModule("node:vm").runInNewContext("gc"))();
}

/** Collects garbage. A weak reference holds on until the turn ends, so this waits for a few. */
export async function collectGarbage() {
  for (let round = 0; round < 3; round++) {
    await new Promise((resolve) => setTimeout(resolve, 0));
    collectNow();
  }
}

/**
 * How many of the weakly held objects survive collection. A compiler thread can hold one for a
 * moment, so while there are more than `expected`, this collects again. A leak outlasts that.
 */
export async function survivors(references, expected) {
  for (let tries = 1;; tries++) {
    await collectGarbage();
    const count = references.filter((reference) => reference.deref() !== undefined).length;
    if (count <= expected || tries === 5) return count;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}
