/**
 * A store in shared memory that any thread reads and writes directly, and a pool of workers.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { f64 } from "@firn/collections";
 * import { SharedStore } from "@firn/collections/shared";
 *
 * using store = SharedStore.create({ layout: f64 });
 * const key = store.insert(1);
 * using snapshot = store.snapshot();
 * store.set(key, 2);
 * assertEquals([snapshot.get(key), store.get(key)], [1, 2]);
 * ```
 *
 * @module
 */

export { CapacityError, TimeoutError } from "./shared/errors.ts";
export type { Guard, GuardTransfer, ReadGuard, Reservation, WriteGuard } from "./shared/guards.ts";
export type {
  AttachOptions,
  NextCommitOptions,
  StoreHandle,
  StoreOptions,
  StoreStats,
} from "./shared/options.ts";
export type { ReadonlyStore } from "./shared/reads.ts";
export type { Snapshot } from "./shared/snapshot.ts";
export { SharedStore } from "./shared/store.ts";
export type { AsyncWaitOptions, WaitOptions } from "./shared/threads/call.ts";
export type { Transaction } from "./shared/transaction.ts";

export { WorkerError } from "./worker_pool/errors.ts";
export type {
  JobOptions,
  ReduceOptions,
  RowOf,
  Rows,
  WorkerPoolOptions,
} from "./worker_pool/types.ts";
export { WorkerPool } from "./worker_pool/worker_pool.ts";
