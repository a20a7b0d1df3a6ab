/** A whole program. It must print one line and then end by itself. */
import process from "node:process";
import { f64, RampTable, Vector } from "@firn/collections";

const hasSharedMemory = !process.argv.includes("unshared");
if (!hasSharedMemory) delete globalThis.SharedArrayBuffer;
const { SharedStore, WorkerPool } = await import("@firn/collections/shared");

const pool = WorkerPool.create(new URL("./functions.js", import.meta.url), { size: 2 });
const numbers = Vector.from([1, 2, 3], { layout: f64 });
const failure = (fault, options) =>
  pool.map(numbers, "faulty", { context: { at: 1, fault }, ...options }).catch((error) => error);

const seen = [await pool.map(RampTable.from([[1, 2], [], [4]], { layout: f64 }), "sum")];
seen.push((await failure("range")).key);
for (const fault of ["exit", "uncaught"]) seen.push(/died/.test(await failure(fault)));
const controller = new AbortController();
const onProgress = () => controller.abort();
seen.push((await failure("hang", { signal: controller.signal, onProgress })).name);

let rows = numbers;
if (hasSharedMemory) {
  const store = SharedStore.create({ layout: f64, maxBytes: 2 ** 16 });
  for (const value of numbers) store.insert(value);
  rows = store.snapshot();
}
seen.push(await pool.reduce(rows, "add", { initial: 0, combine: (a, b) => a + b }));

const unfinished = failure("hang");
pool.close();
seen.push((await unfinished).name);
process.stdout.write(JSON.stringify(seen));
