/// <reference lib="dom" />
/** Version 0.1.0 of the editor kept `encode(history)` in a database of its own. It is only read. */
import type { History } from "@firn/collections";
import type { AutosaveStorage } from "@firn/collections/autosave";
import { decode } from "@firn/collections/codec";
import { type Atlas, checkFits, type Plan } from "./plan.ts";

/** While `storage` is empty, puts the old save in `history`, which `autosave` will then store. */
export async function loadOldSave(
  history: History<Plan>,
  { atlas, storage }: { atlas: Atlas; storage: AutosaveStorage },
): Promise<void> {
  const bytes = await readOldSave();
  if (bytes === undefined) return;
  const connection = storage.connect();
  const stored = await connection.read();
  await connection.close?.();
  if (stored.length > 0) return;
  const old = decode<History<Plan>>(bytes);
  checkFits(old, atlas);
  history.reset(old);
}

export async function readOldSave(): Promise<Uint8Array | undefined> {
  if (!(await indexedDB.databases()).some(({ name }) => name === "firn-editor")) return undefined;
  const database = await resultOf(indexedDB.open("firn-editor"));
  const request = database.transaction("saves").objectStore("saves").get("history");
  return resultOf(request).finally(() => database.close());
}

function resultOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}
