/**
 * A log in IndexedDB. A page that is closing gets no more callbacks, so a write cannot first read to
 * see whether it may go ahead. Instead each chunk names the one that it follows, a unique index lets
 * only one chunk follow each, and a reader ignores the chunks that are not on the chain.
 */

import { undecodable } from "../codec/errors.ts";
import { describe } from "../support/describe.ts";
import { type AutosaveStorage, ConflictError, type StorageConnection } from "./storage.ts";

const STORE = "firn-log";

interface Chunk {
  readonly id: string;
  /** The id of the chunk before, or "" if the store was empty. */
  readonly parent: string;
  /** Whether the bytes replace all before them. */
  readonly isSnapshot: boolean;
  readonly bytes: Uint8Array;
}

// The parts of IndexedDB that are used here. Its own types need the DOM's, which Deno lacks.
interface Request<T> {
  readonly result: T;
  readonly error: Error | null;
  onsuccess: (() => void) | null;
  onerror: (() => void) | null;
  onupgradeneeded?: (() => void) | null;
}
interface Store {
  add(chunk: Chunk): Request<number>;
  getAll(): Request<Chunk[]>;
  delete(range: unknown): void;
  index(name: "id"): { getKey(id: string): Request<number | undefined> };
  createIndex(name: string, path: string, options: { unique: boolean }): void;
}
interface Transaction {
  readonly error: Error | null;
  oncomplete: (() => void) | null;
  onabort: (() => void) | null;
  objectStore(name: string): Store;
  commit?(): void;
}
interface Database {
  readonly objectStoreNames: { contains(name: string): boolean };
  onversionchange: (() => void) | null;
  createObjectStore(name: string, options: { autoIncrement: boolean }): Store;
  transaction(name: string, mode: string, options?: { durability: string }): Transaction;
  close(): void;
}
interface Globals {
  indexedDB?: { open(name: string): Request<Database> };
  IDBKeyRange: { upperBound(key: number, isOpen: boolean): unknown };
}

/**
 * Stores a history in the IndexedDB database called `name`, which must serve nothing else. It works
 * in pages and their workers.
 *
 * @throws {TypeError} If `name` is not a string.
 *
 * @example
 * ```ts
 * import { History } from "@firn/collections";
 * import { autosave, indexedDBStorage } from "@firn/collections/autosave";
 *
 * const history = new History({ title: "" });
 * if ("indexedDB" in globalThis) await autosave(history, indexedDBStorage("plan"));
 * ```
 */
export function indexedDBStorage(name: string): AutosaveStorage {
  if (typeof name !== "string") {
    throw new TypeError(`Cannot use ${describe(name)} as a database's name: expected a string`);
  }
  return { connect: () => new DatabaseConnection(name) };
}

class DatabaseConnection implements StorageConnection {
  readonly isPipelined = true;
  readonly #name: string;
  #database: Database | undefined;
  /** The id of the last chunk that was read, or whose write has begun. */
  #last = "";
  #lastWrite: Promise<unknown> = Promise.resolve();

  constructor(name: string) {
    this.#name = name;
  }

  async read(): Promise<Uint8Array> {
    // The browser may have closed the old connection, as it does when a site's data is cleared.
    this.close();
    try {
      this.#database = await open(this.#name);
      const transaction = this.#database.transaction(STORE, "readonly");
      const all = transaction.objectStore(STORE).getAll();
      await completion(transaction);
      const chain = chainOf(all.result);
      this.#last = chain.at(-1)?.id ?? "";
      this.#lastWrite = Promise.resolve();
      return joined(chain);
    } catch (error) {
      throw this.#explain("read", error);
    }
  }

  async append(bytes: Uint8Array): Promise<void> {
    await this.#add(bytes, false);
  }

  async replace(bytes: Uint8Array): Promise<void> {
    const key = await this.#add(bytes, true);
    // The snapshot is stored, so if this fails, the old chunks only take room until the next.
    await this.#deleteBefore(key).catch(() => {});
  }

  close(): void {
    this.#database?.close();
  }

  /** Adds a chunk, and gives its key if it is on the chain. */
  #add(bytes: Uint8Array, isSnapshot: boolean): Promise<number> {
    const parent = this.#last;
    const id = this.#last = crypto.getRandomValues(new Uint32Array(4)).join("-");
    const earlier = this.#lastWrite;
    const added = this.#commit({ id, parent, isSnapshot, bytes }).catch((error) => {
      throw this.#explain("save to", error);
    });
    return this.#lastWrite = added.finally(() => earlier);
  }

  async #commit(chunk: Chunk): Promise<number> {
    const transaction = this.#database!.transaction(STORE, "readwrite", { durability: "strict" });
    const store = transaction.objectStore(STORE);
    if (chunk.parent === "") {
      // A first chunk has no parent to vouch for it, so it does have to look first.
      const all = store.getAll();
      let key: Request<number> | undefined;
      all.onsuccess = () => {
        if (!all.result.some(({ isSnapshot }) => isSnapshot)) key = store.add(chunk);
      };
      await completion(transaction);
      if (key === undefined) throw new ConflictError();
      return key.result;
    }
    const parent = store.index("id").getKey(chunk.parent);
    const key = store.add(chunk);
    transaction.commit?.();
    await completion(transaction);
    // Another writer's snapshot has taken the place of the parent.
    if (parent.result === undefined) throw new ConflictError();
    return key.result;
  }

  async #deleteBefore(key: number): Promise<void> {
    const transaction = this.#database!.transaction(STORE, "readwrite");
    const { IDBKeyRange } = globalThis as unknown as Globals;
    transaction.objectStore(STORE).delete(IDBKeyRange.upperBound(key, true));
    transaction.commit?.();
    await completion(transaction);
  }

  #explain(action: string, cause: unknown): unknown {
    if (!(cause instanceof DOMException)) return cause;
    // The parent has a follower already, or the database was closed and may have been deleted.
    if (action !== "read" && ["ConstraintError", "InvalidStateError"].includes(cause.name)) {
      return new ConflictError(undefined, { cause });
    }
    const reason = cause.name === "QuotaExceededError"
      ? "the site has used up its quota of storage"
      : `${cause.name}: ${cause.message}`;
    return new Error(`Cannot ${action} database ${describe(this.#name)}: ${reason}`, { cause });
  }
}

async function open(name: string): Promise<Database> {
  const request = (globalThis as unknown as Globals).indexedDB?.open(name);
  if (request === undefined) {
    throw new TypeError("Cannot use IndexedDB: this runtime has none. Use `fileStorage` instead");
  }
  request.onupgradeneeded = () => {
    const store = request.result.createObjectStore(STORE, { autoIncrement: true });
    for (const field of ["id", "parent"]) store.createIndex(field, field, { unique: true });
  };
  const database = await new Promise<Database>((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
  // Otherwise this connection would hold up whoever deletes the database.
  database.onversionchange = () => database.close();
  if (database.objectStoreNames.contains(STORE)) return database;
  database.close();
  throw undecodable(`database ${describe(name)} is not one that \`autosave\` made`);
}

function completion(transaction: Transaction): Promise<void> {
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve();
    transaction.onabort = () =>
      reject(transaction.error ?? new DOMException("The transaction was aborted", "AbortError"));
  });
}

/** The last snapshot on the chain, and the chunks that follow it. `chunks` are oldest first. */
function chainOf(chunks: readonly Chunk[]): Chunk[] {
  let chain: Chunk[] = [];
  for (const chunk of chunks) {
    if (chain.length > 0 ? chunk.parent !== chain.at(-1)!.id : !chunk.isSnapshot) continue;
    if (chunk.isSnapshot) chain = [];
    chain.push(chunk);
  }
  return chain;
}

function joined(chunks: readonly Chunk[]): Uint8Array {
  const all = new Uint8Array(chunks.reduce((sum, { bytes }) => sum + bytes.length, 0));
  chunks.reduce((at, { bytes }) => (all.set(bytes, at), at + bytes.length), 0);
  return all;
}
