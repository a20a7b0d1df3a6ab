/** The page of the checks in `run.ts`: a history of strokes that is saved in IndexedDB. */
import { History, IdMap, merge } from "../../../mod.ts";
import { autosave, indexedDBStorage } from "../../../src/autosave/mod.ts";
import { saveInStep } from "docs/autosave.md";

const history = new History({ strokes: IdMap.empty() }, { limit: 3 });

globalThis.app = {
  history,
  async open(name = "plan") {
    app.saver = await autosave(history, indexedDBStorage(name), { onError() {} });
  },
  saveInStep: () => saveInStep(history, "plan"),
  paint: (id, value = 0) => void history.edit((doc) => doc.strokes.set(id, value), { label: id }),
  strokes: () => [...history.present.strokes.keys()].sort(),
  flush: () => app.saver.flush().then(() => "saved", String),
  reconcile: () => app.saver.reconcile(merge),
  /** Paints `count` times, with enough bytes to bring compactions. */
  async paintMuch(id, count) {
    for (let i = 0; i < count; i++) {
      app.paint(id, String(i % 10).repeat(5000));
      await app.saver.flush();
    }
  },
};
