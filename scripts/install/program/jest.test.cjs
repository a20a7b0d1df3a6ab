// Jest runs this with no configuration, and so through its own CommonJS loader.
const { f64, History, RampTable, SlotMap, Vector } = require("@firn/collections");
const { decode, encode } = require("@firn/collections/codec");
const { produce } = require("@firn/collections/immer");
const { SharedStore, WorkerPool } = require("@firn/collections/shared");
const { pathToFileURL } = require("node:url");

test("collections compare by their contents", () => {
  expect(Vector.from([1]).push(2)).toEqual(Vector.from([1, 2]));
  expect(Vector.from([1]).push(2)).not.toEqual(Vector.from([1, 3]));
});

test("a history is edited, saved and loaded", () => {
  const history = new History({
    shapes: SlotMap.empty(),
    sizes: Vector.from([1], { layout: f64 }),
  });
  const key = history.edit((doc) => doc.shapes.insert({ tags: new Set(["round"]) }));
  history.undo();
  const loaded = decode(encode(history));
  loaded.redo();
  expect(loaded).toBeInstanceOf(History);
  expect(loaded.present.shapes.get(key)).toEqual({ tags: new Set(["round"]) });
  expect(loaded.present.sizes.toArray()).toEqual([1]);
});

test("a recipe edits a nested collection", () => {
  const next = produce({ points: Vector.from([1]) }, (doc) => void doc.points.push(2));
  expect(next.points.toArray()).toEqual([1, 2]);
});

test("a store and a pool work", async () => {
  const store = SharedStore.create({ layout: f64 });
  expect(store.get(store.insert(21))).toBe(21);
  const pool = WorkerPool.create(pathToFileURL(`${__dirname}/rows.js`), { size: 1 });
  const lengths = pool.map(RampTable.from([[3, 4], [-2]], { layout: f64 }), "length");
  expect(await lengths.finally(() => pool.close())).toEqual([5, 2]);
});
