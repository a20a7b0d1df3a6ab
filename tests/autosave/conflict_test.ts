import { assert, assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { History, IdMap, merge, SlotMap, Vector } from "@firn/collections";
import { autosave, ConflictError } from "@firn/collections/autosave";
import { seeded } from "../../examples/support/seeded.ts";
import { changeState, initialState } from "./model.ts";
import { assertSameHistory, MemoryStorage, nextTurn, reopen, start } from "./support.ts";

async function twoWriters(state = { strokes: IdMap.empty() }) {
  const a = await start(state);
  return [a, await start(state, { storage: a.storage })];
}

const paint = ({ history }, id) => history.edit((doc) => doc.strokes.set(id, { id }));
const strokesOf = ({ history }) => [...history.present.strokes.keys()].sort();

describe("two writers", () => {
  it("never overwrite what they have not read", async () => {
    const [a, b] = await twoWriters();
    paint(a, "a");
    await a.saver.flush();
    const { bytes } = a.storage;
    for (const id of ["b", "c"]) {
      paint(b, id);
      await assertRejects(b.saver.flush, ConflictError, "reconcile");
    }
    await assertRejects(b.saver.close, ConflictError);
    assertStrictEquals(a.storage.bytes, bytes);
    assertEquals(strokesOf(b), ["b", "c"]);
  });

  it("end up with each other's changes, and each undoes only its own", async () => {
    const [a, b] = await twoWriters();
    paint(a, "a");
    await a.saver.flush();
    paint(b, "b");
    await b.saver.reconcile(merge);
    assertSameHistory(await reopen(b.storage.bytes), b.history);
    await a.saver.reconcile(merge);
    assertEquals([a, b].map(strokesOf), [["a", "b"], ["a", "b"]]);
    a.history.undo();
    await a.saver.flush();
    await b.saver.reconcile(merge);
    assertEquals([a, b].map(strokesOf), [["b"], ["b"]]);
  });

  it("write nothing only to follow each other", async () => {
    const [a, b] = await twoWriters();
    for (const id of ["a", "b"]) {
      paint(a, id);
      await a.saver.flush();
      const { bytes } = a.storage;
      await b.saver.reconcile(merge);
      await b.saver.reconcile(merge);
      await nextTurn();
      assert(b.saver.isSaved && a.storage.bytes === bytes);
    }
    assertEquals(strokesOf(b), ["a", "b"]);
  });

  it("stay saved while they only follow each other", async () => {
    const [a, b] = await twoWriters();
    const seen = [];
    b.saver.subscribe((isSaved) => seen.push(`saver: ${isSaved}`));
    b.history.subscribe(() => seen.push(`history: ${b.saver.isSaved}`));
    paint(a, "a");
    await a.saver.flush();
    await b.saver.reconcile(merge);
    assertEquals(seen, ["history: true"]);
  });

  it("save the next edit after following a write that left the present alone", async () => {
    const [a, b] = await twoWriters();
    paint(a, "a");
    a.history.undo();
    await a.saver.flush();
    await b.saver.reconcile(merge);
    paint(b, "b");
    await b.saver.flush();
    assertSameHistory(await reopen(b.storage.bytes), b.history);
  });

  it("save what a subscriber does about the other's change", async () => {
    const [a, b] = await twoWriters();
    b.history.subscribe((_, __, { cause }) => cause === "outside" && paint(b, "reply"));
    paint(a, "a");
    await a.saver.flush();
    await b.saver.reconcile(merge);
    assert(b.saver.isSaved);
    assertEquals(strokesOf({ history: await reopen(b.storage.bytes) }), ["a", "reply"]);
  });

  it("are not saved while an edit waits for the read of `reconcile`", async () => {
    const [a, b] = await twoWriters();
    let duringRead;
    b.storage.around = async (name, run) => {
      if (name === "read") {
        paint(b, "b");
        await nextTurn();
        duringRead = [b.saver.isSaved, b.storage.calls.at(-1)];
      }
      return run();
    };
    await b.saver.reconcile(merge);
    assertEquals(duringRead, [false, "read"]);
    assertSameHistory(await reopen(a.storage.bytes), b.history);
  });

  it("count a change that both made as their own, in a step or a gesture", async () => {
    for (const takeBack of ["undo", "cancel"]) {
      const [a, b] = await twoWriters();
      paint(a, "both");
      paint(a, "a");
      await a.saver.flush();
      if (takeBack === "cancel") b.history.begin();
      paint(b, "both");
      await b.saver.reconcile(merge);
      b.history[takeBack]();
      await b.saver.flush();
      await a.saver.reconcile(merge);
      assertEquals([a, b].map(strokesOf), [["a"], ["a"]]);
    }
  });

  it("keep an open gesture through a merge", async () => {
    const [a, b] = await twoWriters();
    b.history.begin();
    paint(b, "b");
    paint(a, "a");
    await a.saver.flush();
    await b.saver.reconcile(merge);
    b.history.commit();
    await b.saver.flush();
    assertEquals(strokesOf({ history: await reopen(b.storage.bytes) }), ["a", "b"]);
  });

  it("see only what the other changed as changed, dates too", async () => {
    const notes = SlotMap.empty().edit((map) => map.insert({ due: new Date(1) }));
    const [a, b] = await twoWriters({ strokes: IdMap.from([[0, {}]]), notes, other: { n: 0 } });
    const { strokes, other } = b.history.present;
    const [key] = notes.keys();
    paint(a, "a");
    await a.saver.flush();
    b.history.edit((doc) => doc.notes.set(key, { due: new Date(2) }));
    await b.saver.reconcile(merge);
    assertEquals(b.history.present.notes.get(key), { due: new Date(2) });
    assertStrictEquals(b.history.present.other, other);
    assertEquals(strokes.diff(b.history.present.strokes).map(({ key }) => key), ["a"]);
  });

  it("are given the other's state exactly, whatever it holds", async () => {
    const below = seeded(1);
    const [a, b] = await twoWriters(initialState());
    for (let round = 0; round < 60; round++) {
      for (let i = 0; i < 4; i++) a.history.reset(changeState(a.history.present, below));
      await a.saver.flush();
      await b.saver.reconcile((_base, _mine, theirs) => theirs);
      for (const [name, value] of Object.entries(a.history.present)) {
        assertEquals(b.history.present[name], value, `${name} in round ${round}`);
      }
    }
  });

  it("lose nothing if the way to combine fails", async () => {
    const [a, b] = await twoWriters();
    paint(a, "a");
    await a.saver.flush();
    paint(b, "b");
    await assertRejects(() => b.saver.reconcile(() => JSON.parse("{")), SyntaxError);
    await assertRejects(() => b.saver.reconcile(() => {}), TypeError, "returns nothing");
    await assertRejects(() => b.saver.reconcile(() => Promise.resolve()), TypeError);
    await assertRejects(b.saver.flush, ConflictError);
    await b.saver.reconcile(merge);
    assertEquals(strokesOf(b), ["a", "b"]);
  });

  it("do not add to a history that the other has migrated", async () => {
    const { history, saver, storage } = await start(1);
    await start("", { storage, version: 2, migrate: String });
    history.push(2);
    await assertRejects(saver.flush, ConflictError);
    await assertRejects(() => saver.reconcile(merge), RangeError, "a newer program");
    assertEquals((await reopen(storage.bytes, { version: 2 })).present, "1");
  });

  it("agree on one history when both find the storage empty", async () => {
    const [histories, storage] = [[new History("a"), new History("b")], new MemoryStorage()];
    await Promise.all(histories.map((history) => autosave(history, storage)));
    assertEquals(histories.map(({ present }) => present), ["a", "a"]);
  });

  it("keep each insert once, whenever calls end or fail", async () => {
    for (let seed = 1; seed <= 30; seed++) {
      const below = seeded(seed);
      const storage = Object.assign(new MemoryStorage(), { isPipelined: seed % 2 === 0 });
      const writers = [];
      for (let i = 0; i < 3; i++) {
        const onError = () => writers[i].saver.reconcile(merge).catch(() => {});
        writers.push(await start(Vector.empty(), { storage, onError }));
      }
      storage.around = async (_, run) => {
        if (below(12) === 0) throw new Error("No luck");
        const result = run();
        for (let ticks = below(30); ticks > 0; ticks--) await null;
        return result;
      };
      for (let n = 0; n < 40; n++) {
        writers[below(3)].history.edit((list) => list.push(n));
        for (let ticks = below(60); ticks > 0; ticks--) await null;
      }
      storage.around = (_, run) => run();
      await nextTurn();
      for (const { saver } of [...writers, ...writers]) await saver.reconcile(merge);
      for (const { history, saver } of writers) {
        const items = history.present.toArray().sort((x, y) => x - y);
        assertEquals([items, saver.isSaved], [[...Array(40).keys()], true], `seed ${seed}`);
      }
    }
  });
});
