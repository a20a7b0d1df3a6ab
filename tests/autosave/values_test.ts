import { assert, assertEquals, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as firn from "@firn/collections";
import { DecodeError } from "@firn/collections/codec";
import { assertSameHistory, reopen, start } from "./support.ts";

const { f64, IdMap, RampTable, Select, SlotMap, SortedMap, SortedSet, Vector } = firn;
const range = (length, at = (i) => i) => Array.from({ length }, (_, i) => at(i));

/** What a restart finds after one step from `before` to `after`, which must take a record. */
async function afterStep(before, after, options = {}) {
  const { history, saver, storage } = await start(before, options);
  const { length } = storage.bytes;
  history.push(after);
  await saver.flush();
  assertEquals(storage.count("append"), 1);
  const loaded = await reopen(storage.bytes, options);
  return { loaded, present: loaded.present, bytes: storage.bytes.length - length };
}

describe("a record", () => {
  it("keeps every value that `encode` does", async () => {
    const values = [
      ...[-0, NaN, -Infinity, 1e300, undefined, null, -5n, "\udc00\0\ufeff", ["moved", 0]],
      ...[new Date(1), /a/g, new Map([[1, {}]]), new Set(["a"]), new Float32Array([0.5])],
      ...[[, 1], Object.create(null), JSON.parse('{"__proto__":{"a":1}}'), { toJSON: 1 }],
    ];
    assertEquals((await afterStep(0, values)).present, values);
    assertEquals((await afterStep(range(20, () => ({ a: [] })), values)).present, values);
    assertStrictEquals((await afterStep(0, -0)).present, -0);
  });

  it("keeps shared and cyclic objects", async () => {
    const ring = (n) => {
      const node = { n, list: [] };
      node.list.push(node);
      return Object.assign(node, { self: node, kids: Vector.from([{ parent: node }]) });
    };
    const shared = ring(2);
    const { present: { a, b } } = await afterStep({ a: ring(1) }, { a: shared, b: shared });
    assert(a.n === 2 && [b, a.self, a.list[0], a.kids.get(0).parent].every((node) => node === a));
  });

  it("keeps deep data", async () => {
    const nest = (end) => range(400).reduce((inner) => ({ inner }), end);
    assert(
      Vector.from([(await afterStep(nest(1), nest(2))).present]).equals(Vector.from([nest(2)])),
    );
  });

  it("keeps the instances of `classes`", async () => {
    class Colour {
      constructor(public hex) {}
    }
    const classes = { c: { type: Colour, encode: (c) => c.hex, decode: (hex) => new Colour(hex) } };
    const { present } = await afterStep({}, { fill: new Colour("#f80") }, { classes });
    assertEquals(present, { fill: new Colour("#f80") });
    const { storage } = await start(new Colour(""), { classes });
    await assertRejects(() => reopen(storage.bytes), DecodeError, "`classes`");
  });

  it("keeps a change of layout or of class", async () => {
    const typed = Vector.from([1], { layout: f64 });
    const { present } = await afterStep(Vector.from([1, 2]), typed);
    assertThrows(() => present.push("text"), TypeError);
    assert((await afterStep(typed, SortedSet.from([1]))).present.has(1));
  });

  const shapes = range(5000, (i) => [`shape:${i}`, { x: i, text: "long ".repeat(100) }]);
  const move = (shape) => ({ ...shape, x: -1 });
  const large = Vector.from(range(5000));
  const cases = {
    "an IdMap": [IdMap.from(shapes), (map) => map.update("shape:7", move).delete("shape:9")],
    "a SortedMap": [SortedMap.from(shapes), (map) => map.update("shape:7", move)],
    "a SortedSet": [SortedSet.from(range(5000)), (set) => set.delete(7).add("a")],
    "a SlotMap": [
      SlotMap.empty().edit((map) => shapes.forEach(([, shape]) => map.insert(shape))),
      (map) => map.edit((copy) => (copy.delete([...map.keys()][7]), copy.insert(0))),
    ],
    "a Vector": [large, (vector) => vector.splice(2000, 1, [1, 2]).set(4000, 0)],
    "a RampTable": [RampTable.from(range(5000, (i) => [i])), (rows) => rows.set(7, [1, 2])],
    "a view": [Select.fromRange({}, large), () => Select.fromRange({}, large.set(7, 0))],
    "a plain record": [Object.fromEntries(shapes), ({ "shape:7": _, ...rest }) => rest],
    "a record with no prototype": [
      Object.assign(Object.create(null), { large }),
      (record) => Object.assign(Object.create(null), record, { n: 1 }),
    ],
    "an array": [range(5000), (array) => array.toSpliced(7, 0, 1)],
    "a string": ["long ".repeat(5000), (text) => `${text.slice(0, 99)}!${text.slice(99)}`],
    "a nested collection": [
      IdMap.from([[1, { large }]]),
      (m) => m.set(1, { large: large.push(0) }),
    ],
    "the order of large items": [Vector.from([{ large }, {}, {}]), (layers) => layers.swap(0, 2)],
  };
  for (const [name, [value, change]] of Object.entries(cases)) {
    it(`is small for a small change to ${name}`, async () => {
      const { present, bytes } = await afterStep({ value }, { value: change(value) });
      assert(bytes < 400, `${bytes} bytes`);
      if (name !== "a SlotMap") assertEquals(present.value, change(value));
    });
  }

  it("takes about their own bytes for many numbers", async () => {
    const numbers = Vector.from(range(5000, Math.sin), { layout: f64 });
    const { bytes } = await afterStep(numbers, numbers.map((n) => n + 1, { layout: f64 }));
    assert(bytes < 41_000, `${bytes} bytes`);
  });

  it("is small for each kind of change, however many steps there are", async () => {
    const meta = { large };
    const options = { history: { limit: 150, keepBranches: true } };
    const { history, saver, storage } = await start({ ids: IdMap.from(shapes), n: 0 }, options);
    const edit = (options) => history.edit((doc) => void doc.n++, { meta, ...options });
    for (let i = 0; i < 200; i++) edit();
    await saver.flush();
    const changes = [
      ...[edit, history.undo, history.redo, () => history.goTo(history.steps()[5].id), edit],
      () => history.goTo(history.branches()[0].steps.at(-1).id),
      () => history.edit((doc) => doc.ids.update("shape:7", move), { undoable: false }),
      ...[history.undo, history.redo, () => history.revert(history.peekUndo().id), history.undo],
      ...[history.clearRedo, () => history.reset(history.timeline.undo()), history.clear],
    ];
    for (const change of changes) {
      const { length } = storage.bytes;
      change();
      await saver.flush();
      const bytes = storage.bytes.length - length;
      assert(bytes > 0 && bytes < 400, `${bytes} bytes for ${change}`);
    }
    assertSameHistory(await reopen(storage.bytes), history);
  });

  it("loads as a version that shares what it did not change", async () => {
    const doc = { ids: IdMap.from(shapes), large };
    const { loaded } = await afterStep(doc, { ...doc, ids: doc.ids.update("shape:7", move) });
    const [before, after] = loaded.steps().map(({ state }) => state);
    assertStrictEquals(after.large, before.large);
    assertEquals(before.ids.diff(after.ids).map(({ key }) => key), ["shape:7"]);
  });
});

describe("the keys of a SlotMap", () => {
  const insert = (history, options?) => history.edit((doc) => doc.map.insert(0), options);
  const ways = {
    "a cancelled gesture": (history) => (history.begin(), insert(history), history.cancel()),
    "a step that was never written": (h) => (insert(h), h.undo(), h.clearRedo()),
    "an entry that went at once": (h) => h.edit((doc) => doc.map.delete(doc.map.insert(0))),
  };
  for (const [name, useKey] of Object.entries(ways)) {
    it(`go on after a restart as they would have, after ${name}`, async () => {
      const { history, saver, storage } = await start({ map: SlotMap.empty() });
      for (let round = 0; round < 4; round++) {
        useKey(history);
        await saver.flush();
        const loaded = await reopen(storage.bytes);
        const options = { undoable: round !== 2 };
        const key = insert(history, options);
        assertEquals(insert(loaded, options), key);
        history.edit((doc) => doc.map.delete(key));
        await saver.flush();
      }
    });
  }
});
