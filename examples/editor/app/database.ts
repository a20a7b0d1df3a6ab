/// <reference lib="dom" />
/** One value in IndexedDB, which holds bytes as they are and replaces them whole or not at all. */

const STORE = "saves";
const KEY = "history";

let database: Promise<IDBDatabase> | undefined;

function open(): Promise<IDBDatabase> {
  return database ??= new Promise((resolve, reject) => {
    const request = indexedDB.open("firn-editor");
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function run<T>(
  mode: IDBTransactionMode,
  action: (store: IDBObjectStore) => IDBRequest<T>,
): Promise<T> {
  const transaction = (await open()).transaction(STORE, mode);
  const request = action(transaction.objectStore(STORE));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

export function readSave(): Promise<Uint8Array<ArrayBuffer> | undefined> {
  return run("readonly", (store) => store.get(KEY));
}

export async function writeSave(bytes: Uint8Array): Promise<void> {
  await run("readwrite", (store) => store.put(bytes, KEY));
}
