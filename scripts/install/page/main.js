// Uses a history, a shared store and a pool, and shows what came of it.
import { f64, History, RampTable, SlotMap } from "@firn/collections";
import { decode, encode } from "@firn/collections/codec";
import { SharedStore } from "@firn/collections/shared";
import { layout } from "./layout.js";
// This file comes from docs/installing.md, as does the bundler's configuration.
import { pool } from "./pool.js";

const history = new History({ rectangles: SlotMap.empty({ layout }) });
const store = SharedStore.create({ layout });
history.subscribe((present, previous) => store.apply(previous.rectangles.diff(present.rectangles)));

const key = history.edit((doc) => doc.rectangles.insert({ w: 2, h: 3 }));
history.edit((doc) => doc.rectangles.insert({ w: 4, h: 5 }));
history.undo();
const loaded = decode(encode(history));
loaded.redo();

const worker = new Worker(new URL("./widen.js", import.meta.url), { type: "module" });
store.watch(worker);
const committed = store.nextCommit();
worker.postMessage({ handle: store.handle, key });
await committed;

document.querySelector("output").textContent = JSON.stringify({
  undone: [...history.present.rectangles.values()],
  loadedAndRedone: loaded.present.rectangles.size,
  writtenByWorker: store.get(key),
  areas: await pool.map(store.snapshot(), "area"),
  lengths: await pool.map(RampTable.from([[3, 4], [], [-2]], { layout: f64 }), "length"),
});
