/**
 * Thrown when a shared store has no space for a write, a thread or a lock. Nothing has changed, and
 * the store stays usable.
 *
 * @example
 * ```ts
 * import { assertThrows } from "@std/assert";
 * import { text } from "@firn/collections";
 * import { CapacityError, SharedStore } from "@firn/collections/shared";
 *
 * using store = SharedStore.create({ layout: text, maxBytes: 2 ** 16 });
 * assertThrows(() => store.insert("x".repeat(2 ** 16)), CapacityError);
 * ```
 */
export class CapacityError extends Error {
  /** The name of the class. */
  override readonly name: string = "CapacityError";
}

/**
 * Thrown when a call on a shared store would have to wait for longer than it may. Nothing has
 * changed.
 *
 * @example
 * ```ts
 * import { assertThrows } from "@std/assert";
 * import { i32 } from "@firn/collections";
 * import { SharedStore, TimeoutError } from "@firn/collections/shared";
 *
 * using store = SharedStore.create({ layout: i32 });
 * const key = store.insert(1);
 * using _guard = store.writeLock(key);
 * assertThrows(() => store.readLock(key, { timeout: 0 }), TimeoutError);
 * ```
 */
export class TimeoutError extends Error {
  /** The name of the class. */
  override readonly name: string = "TimeoutError";
}
