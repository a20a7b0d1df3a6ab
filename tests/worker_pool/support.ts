import { assertRejects } from "@std/assert";
import { afterAll } from "@std/testing/bdd";
import { f64, Vector } from "@firn/collections";
import { WorkerError, WorkerPool } from "@firn/collections/shared";

export { until } from "../shared/support/bank.ts";

export const functions = new URL("./workers/functions.js", import.meta.url);

export const range = (length) => Array.from({ length }, (_, i) => i);
export const numbers = Vector.from(range(100), { layout: f64 });
export const summing = { initial: 0, combine: (a, b) => a + b };
export const listing = { initial: [], combine: (a, b) => a.concat(b) };

/** The error of a job that meets `fault` at row 42. Its message must include `part`. */
export function failure(pool, fault, part) {
  const options = { context: { at: 42, fault }, batchSize: 10 };
  return assertRejects(() => pool.map(numbers, "faulty", options), WorkerError, part);
}

/** A pool of two workers for the tests of one `describe`. */
export function sharedPool() {
  const pool = WorkerPool.create(functions, { size: 2 });
  afterAll(() => pool.close());
  return pool;
}

/** The context of `gated`. */
export function makeGate() {
  const words = new Int32Array(new SharedArrayBuffer(8));
  return {
    words,
    calls: () => Atomics.load(words, 0),
    open: () => (Atomics.store(words, 1, 1), Atomics.notify(words, 1)),
  };
}

/** The `spawn` option of a pool, which tells `onPost` of each message to a worker. */
export function spying(onPost) {
  return (url) => {
    const worker = new Worker(url, { type: "module" });
    const post = worker.postMessage.bind(worker);
    worker.postMessage = (message, transfer) => {
      onPost(message, transfer);
      post(message, transfer);
    };
    return worker;
  };
}
