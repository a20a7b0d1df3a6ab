/** Says whether the plan is saved, and what can be done if it is not. */
import { type AutosaveStorage, ConflictError } from "@firn/collections/autosave";
import { byId } from "./dom.ts";
import { readOldSave } from "./old_save.ts";

export function showStatus(status: string, reason = ""): void {
  byId("saved").textContent = status;
  byId("reason").textContent = reason;
  byId("notice").hidden = reason === "";
}

export function showFailure(error: unknown): void {
  showStatus("Not saving", `The plan could not be saved. ${(error as Error).message}`);
}

/** A save that does not load may be the user's only copy, so it stays until they say otherwise. */
export async function offerToReplace(
  storage: AutosaveStorage,
  { error, onEmptied }: { error: unknown; onEmptied: () => Promise<void> },
): Promise<void> {
  const connection = storage.connect();
  const stored = await connection.read().catch(() => undefined);
  const bytes = stored?.length === 0 ? await readOldSave().catch(() => undefined) : stored;
  if (bytes === undefined) return showFailure(error);

  const reason = error instanceof ConflictError
    ? "The save has changed since this tab read it, and was left as it is."
    : `The saved plan could not be loaded, and was left as it is. ${(error as Error).message}`;
  showStatus("Not saving", reason);
  byId<HTMLAnchorElement>("download").href = URL.createObjectURL(new Blob([bytes.slice()]));
  byId("rescue").hidden = false;
  byId("overwrite").onclick = () => {
    byId("rescue").hidden = true;
    // The connection refuses if another tab has written since the read above.
    connection.replace(new Uint8Array()).then(onEmptied)
      .catch((error) => offerToReplace(storage, { error, onEmptied }));
  };
}
