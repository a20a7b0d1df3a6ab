/** Saves the whole history after each step. `encode` writes what the versions share only once. */
import { History, RampTable, Vector } from "@firn/collections";
import { decode, encode } from "@firn/collections/codec";
import { readSave, writeSave } from "./database.ts";
import { byId, count } from "./dom.ts";
import type { Atlas, Plan } from "./plan.ts";

/** Loads the last save into `history`, and keeps saving from then on. */
export async function startAutosave(history: History<Plan>, atlas: Atlas): Promise<void> {
  const status = byId("saved");
  const notice = byId("notice");
  const otherTabs = new BroadcastChannel("firn-editor");
  // A timeline is a frozen value, so `!==` tells whether there is anything new to save.
  let saved = history.timeline;
  let isSaving = false;
  let isPaused = false;

  /** Writes nothing more until the user agrees, since what is saved may be their only copy. */
  function pause(reason: string, bytes?: Uint8Array<ArrayBuffer>): void {
    isPaused = true;
    status.textContent = "Not saving";
    notice.hidden = false;
    byId("reason").textContent = reason;
    const download = byId<HTMLAnchorElement>("download");
    download.hidden = !bytes;
    if (bytes) download.href = URL.createObjectURL(new Blob([bytes]));
  }

  function showSaved(bytes: Uint8Array): void {
    const steps = count(saved.undoCount + saved.redoCount, "step", "steps");
    status.textContent = `Saved ${steps} in ${Math.round(bytes.length / 1000)} kB`;
  }

  async function save(): Promise<void> {
    if (isSaving || isPaused || history.inGesture) return;
    isSaving = true;
    status.textContent = "Saving…";
    try {
      saved = history.timeline;
      const bytes = encode(history);
      await writeSave(bytes);
      otherTabs.postMessage("saved");
      if (!isPaused) showSaved(bytes);
    } catch (error) {
      pause(`The plan could not be saved. ${(error as Error).message}`);
    }
    isSaving = false;
    if (history.timeline !== saved) await save();
  }

  let bytes;
  try {
    bytes = await readSave();
    if (bytes !== undefined) {
      history.reset(load(bytes, atlas));
      saved = history.timeline;
      showSaved(bytes);
    }
  } catch (error) {
    pause(
      `The saved plan could not be loaded, and was left as it is. ${(error as Error).message}`,
      bytes,
    );
  }

  history.subscribe(() => void save());
  otherTabs.onmessage = () => pause("Another tab has saved a plan. Reload to go on from there.");
  byId("overwrite").onclick = () => {
    isPaused = false;
    notice.hidden = true;
    void save();
  };
}

/** `decode` finds damage, but cannot know whether sound bytes are a history of this map. */
function load(bytes: Uint8Array, { start }: Atlas): History<Plan> {
  const fits = (plan?: Partial<Plan>) =>
    plan?.districts instanceof Vector && plan.districts.size === start.districts.size &&
    plan.outlines instanceof RampTable && plan.outlines.size === start.outlines.size;
  const loaded = decode(bytes);
  if (loaded instanceof History && loaded.steps().every(({ state }) => fits(state))) return loaded;
  throw new TypeError("It is not a history of this map");
}
