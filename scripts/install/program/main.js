// Uses every entry point but /autosave, and prints what came of it.
import { f64, History, RampTable, SlotMap, Vector } from "@firn/collections";
import { decode, encode } from "@firn/collections/codec";
import { sorted } from "@firn/collections/derive";
import { produce } from "@firn/collections/immer";
import { SharedStore, WorkerPool } from "@firn/collections/shared";
import { once } from "node:events";
import { Worker } from "node:worker_threads";

const shapesOf = (history) => [...history.present.shapes.values()];

const history = new History({ shapes: SlotMap.empty() });
for (const shape of ["circle", "square"]) history.edit((doc) => doc.shapes.insert(shape));
const edited = shapesOf(history);
history.undo();
const undone = shapesOf(history);

const loaded = decode(encode(history));
loaded.redo();
const loadedAndRedone = shapesOf(loaded);

const nested = produce({ layers: [{ points: Vector.from([1, 2]) }] }, (doc) => {
  doc.layers[0].points.push(3);
});
const produced = nested.layers[0].points.toArray();

const byName = sorted((shape) => shape);
const { shapes } = loaded.present;
const derived = byName(shapes).toArray().map((key) => shapes.get(key));

const store = SharedStore.create({ layout: f64 });
const key = store.insert(21);
const worker = new Worker(new URL("./worker.js", import.meta.url));
worker.postMessage({ handle: store.handle, key });
await once(worker, "message");
await worker.terminate();
const writtenByWorker = store.get(key);

const pool = WorkerPool.create(new URL("./rows.js", import.meta.url), { size: 2 });
const lostByPool = await pool.map([0], "quit").catch((error) => error.name);
const mappedByPool = await pool.map(RampTable.from([[3, 4], [], [-2]], { layout: f64 }), "length");
pool.close();

const results = { edited, undone, loadedAndRedone, produced, derived, writtenByWorker };
console.log(JSON.stringify({ ...results, lostByPool, mappedByPool }));
