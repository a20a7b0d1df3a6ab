/**
 * Keeps a history in a file or in IndexedDB. Each change appends what it did, so saving costs what
 * the edit did, and undo goes on working after a restart.
 *
 * @example
 * ```ts
 * import { History } from "@firn/collections";
 * import { autosave, fileStorage } from "@firn/collections/autosave";
 *
 * const history = new History({ title: "" });
 * const saver = await autosave(history, fileStorage(await Deno.makeTempFile()));
 * history.edit((doc) => doc.title = "Plan");
 * await saver.close();
 * ```
 *
 * @module
 */

export { fileStorage } from "./file/storage.ts";
export { indexedDBStorage } from "./indexed_db.ts";
export type { AutosaveOptions } from "./options.ts";
export { autosave, type Saver } from "./saver.ts";
export { type AutosaveStorage, ConflictError, type StorageConnection } from "./storage.ts";
