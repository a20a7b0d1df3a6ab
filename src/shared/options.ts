/** The plain data that a shared store takes and gives. */

import type { Layout } from "../layout/layout.ts";
import type { AsyncWaitOptions } from "./threads/call.ts";

/** What a thread needs to attach to a store. Pass it through `postMessage` or `workerData`. */
export interface StoreHandle {
  /** The store's memory. Only the store may write to it. */
  readonly buffer: SharedArrayBuffer;
}

/**
 * The options of `SharedStore.attach`.
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export interface AttachOptions<T, K = number> {
  /** How values are stored. Every thread names the same layout. */
  readonly layout: Layout<T>;
  /** Pass `key<K>()` to name the brand of keys while the value type is inferred. */
  readonly key?: Layout<K>;
  /** The `timeout` of this thread's calls that name none, in milliseconds. Unlimited by default. */
  readonly timeout?: number;
}

/**
 * The options of `SharedStore.create`.
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export interface StoreOptions<T, K = number> extends AttachOptions<T, K> {
  /** The fixed size of the buffer, from 16 KiB to 2 GiB. The default is 64 MiB. */
  readonly maxBytes?: number;
  /** How many attachments there can be at once, up to 1,024. The default is 64. */
  readonly maxThreads?: number;
  /** How many guards there can be at once. The default is one for each 4 KiB, from 64 to 4,096. */
  readonly maxLocks?: number;
  /** How many of a key's 53 bits, from the top, are left to the caller: 0, the default, to 16. */
  readonly reservedBits?: number;
}

/** The options of `SharedStore.nextCommit`. It has no timeout unless one is given here. */
export interface NextCommitOptions extends AsyncWaitOptions {
  /** The last version that the caller knows of. The default is the store's present one. */
  readonly after?: number;
}

/** How a store's memory and tables are used, across all threads. */
export interface StoreStats {
  /** The number of entries. */
  readonly size: number;
  /** The most entries that there have been at once. */
  readonly peakSize: number;
  /** About how many entries fit if their slots are dense and no text needs a block of its own. */
  readonly capacity: number;
  /** The size of the buffer. */
  readonly maxBytes: number;
  /** The bytes of the newest version. */
  readonly liveBytes: number;
  /** The bytes that commits have replaced. They are reused once no reader can see them. */
  readonly retiredBytes: number;
  /** The bytes that were never used. */
  readonly freeBytes: number;
  /** The number of attachments. */
  readonly threads: number;
  /** The number of snapshots that have not been released. */
  readonly snapshots: number;
  /** How many commits old the oldest version is that someone still reads. */
  readonly oldestReadAge: number;
  /** The number of guards that have not been released. */
  readonly locks: number;
  /** How many waits for an entry lock are under way. */
  readonly waiters: number;
}
