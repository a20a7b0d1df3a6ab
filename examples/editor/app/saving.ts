/** Saves each step as it is made, and keeps the editor's tabs in step with each other. */
import { type History, merge } from "@firn/collections";
import { autosave, ConflictError, indexedDBStorage, type Saver } from "@firn/collections/autosave";
import { loadOldSave } from "./old_save.ts";
import { type Atlas, checkFits, type Plan } from "./plan.ts";
import { offerToReplace, showFailure, showStatus } from "./save_status.ts";

const NAME = "firn-districts";

/** Loads the last save into `history`, and keeps saving from then on. */
export async function startSaving(history: History<Plan>, atlas: Atlas): Promise<void> {
  const storage = indexedDBStorage(NAME);
  const tabs = new BroadcastChannel(NAME);
  let saver: Saver<Plan> | undefined;

  function showProgress(): void {
    showStatus(saver?.isSaved ? "Saved" : "Saving…");
  }

  /** Takes in what other tabs have saved, as an outside change, which undo leaves alone. */
  function catchUp(): void {
    saver?.reconcile(merge).then(showProgress, showFailure);
  }

  async function open(): Promise<void> {
    const opened = await autosave(history, storage, {
      onError: (error) => error instanceof ConflictError ? catchUp() : showFailure(error),
    });
    try {
      checkFits(history, atlas);
    } catch (error) {
      await opened.close();
      history.reset(atlas.start);
      throw error;
    }
    saver = opened;
    saver.subscribe(showProgress);
    saver.subscribe((isSaved) => isSaved && tabs.postMessage("saved"));
    showProgress();
  }

  try {
    await loadOldSave(history, { atlas, storage });
    await open();
  } catch (error) {
    await offerToReplace(storage, { error, onEmptied: open });
  }

  tabs.onmessage = catchUp;
  // A tab that closes straight after an edit has no time to tell the others.
  addEventListener("focus", catchUp);
  addEventListener("beforeunload", (event) => {
    const hasUnsavedWork = saver ? !saver.isSaved : history.canUndo || history.canRedo;
    if (hasUnsavedWork) event.preventDefault();
  });
}
