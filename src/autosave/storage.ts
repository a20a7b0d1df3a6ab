/**
 * A place for one string of bytes. Implement it to save in a database of your own.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { History } from "@firn/collections";
 * import { autosave, type AutosaveStorage, ConflictError } from "@firn/collections/autosave";
 *
 * let stored: Uint8Array = new Uint8Array();
 * const memory: AutosaveStorage = {
 *   connect() {
 *     let seen = stored;
 *     const store = (bytes: Uint8Array) => {
 *       if (stored !== seen) throw new ConflictError();
 *       seen = stored = bytes;
 *     };
 *     return {
 *       read: async () => seen = stored,
 *       append: async (bytes) => store(Uint8Array.of(...seen, ...bytes)),
 *       replace: async (bytes) => store(bytes),
 *     };
 *   },
 * };
 * await (await autosave(new History("saved"), memory)).close();
 * const history = new History("");
 * await autosave(history, memory);
 * assertEquals(history.present, "saved");
 * ```
 */
export interface AutosaveStorage {
  /** Makes the connection of one writer. Whatever takes time belongs in its `read`. */
  connect(): StorageConnection;
}

/**
 * One writer's access to a storage. A write resolves once it is durable. It rejects with
 * {@linkcode ConflictError}, and changes nothing, unless the storage is as this connection last read
 * or wrote it. `read` is the first call, and the next after a write has failed.
 */
export interface StorageConnection {
  /** All that is stored, which is no bytes if there is nothing. */
  read(): Promise<Uint8Array>;
  /** Adds `bytes` at the end. A crash or a failure may leave the first part of them. */
  append(bytes: Uint8Array): Promise<void>;
  /** Stores `bytes` in place of everything. A crash or a failure leaves all the old or all the new. */
  replace(bytes: Uint8Array): Promise<void>;
  /** Frees what the connection holds. It is the last call. */
  close?(): void | Promise<void>;
  /**
   * Whether a write may begin before those ahead of it have ended. The connection must then keep
   * them in order, and once one has failed, fail the rest until the next `read`.
   */
  readonly isPipelined?: boolean;
}

/**
 * Says that another tab or process has written to the storage. Nothing was overwritten, and the
 * saver's `reconcile` recovers from it.
 *
 * @example
 * ```ts
 * import { History, merge } from "@firn/collections";
 * import { autosave, ConflictError, fileStorage } from "@firn/collections/autosave";
 *
 * const saver = await autosave(new History({}), fileStorage(await Deno.makeTempFile()));
 * await saver.flush().catch((error) => {
 *   if (error instanceof ConflictError) return saver.reconcile(merge);
 *   throw error;
 * });
 * ```
 */
export class ConflictError extends Error {
  /** The name of the class. */
  override readonly name: string = "ConflictError";

  /** An error with a message of the usual kind, unless one is given. */
  constructor(
    message: string = "Cannot save: another writer has changed the storage. " +
      "Call `reconcile` to merge with its changes",
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
