import { assert, assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { enableChecks, History, IdMap, Timeline, Vector } from "@firn/collections";
import { autosave, indexedDBStorage } from "@firn/collections/autosave";
import { DecodeError, encode } from "@firn/collections/codec";
import { mapped } from "@firn/collections/derive";
import { assertSameHistory, MemoryStorage, nextTurn, reopen, start } from "./support.ts";

describe("a saver", () => {
  it("begins to write before the event loop turns, once for the changes of a turn", async () => {
    const { history, storage } = await start(0);
    history.push(1);
    history.push(2);
    await null;
    assertEquals(storage.calls, ["read", "replace", "append"]);
    assertEquals((await reopen(storage.bytes)).undoCount, 2);
  });

  it("waits for a write under way, unless the connection is pipelined", async () => {
    for (const isPipelined of [false, true]) {
      const storage = Object.assign(new MemoryStorage(), { isPipelined });
      const { history, saver } = await start(0, { storage });
      storage.around = (_, run) => nextTurn().then(() => run());
      for (const state of [1, 2, 3]) await history.push(state);
      assertEquals(storage.count("append"), isPipelined ? 3 : 1);
      await saver.flush();
      assertEquals(storage.count("append"), isPipelined ? 3 : 2);
      assertSameHistory(await reopen(storage.bytes), history);
    }
  });

  it("tells its subscribers when `isSaved` changes", async () => {
    const { history, saver } = await start(0);
    const seen = [];
    const unsubscribe = saver.subscribe((isSaved) => seen.push(isSaved));
    history.push(1);
    history.push(2);
    assertEquals([saver.isSaved, seen], [false, [false]]);
    await saver.flush();
    unsubscribe();
    history.undo();
    assertEquals(seen, [false, true]);
  });

  it("writes a gesture when it ends, and an outside change within it at once", async () => {
    const { history, saver, storage } = await start({ x: 0, y: 0 });
    history.begin({ label: "Drag" });
    history.edit((doc) => doc.x = 1);
    await saver.flush();
    assertEquals([saver.isSaved, storage.count("append")], [false, 0]);
    history.edit((doc) => doc.y = 5, { undoable: false });
    await saver.flush();
    assertEquals([saver.isSaved, (await reopen(storage.bytes)).present], [false, { x: 0, y: 5 }]);
    history.commit();
    await saver.flush();
    assert(saver.isSaved);
    assertSameHistory(await reopen(storage.bytes), history);
  });

  it("writes nothing on opening, or for a gesture that came to nothing", async () => {
    const storage = new MemoryStorage((await start({ x: 0 })).storage.bytes);
    const { history, saver } = await start({ x: 9 }, { storage });
    history.begin();
    history.commit();
    await saver.close();
    assertEquals([storage.calls, saver.isSaved], [["read", "close"], true]);
  });

  it("flushes on `close`, and then stops", async () => {
    const { history, saver, storage } = await start(0);
    history.push(1);
    await Promise.all([saver.close(), saver.close()]);
    await saver.flush();
    assert(saver.isSaved);
    history.push(2);
    assert(!saver.isSaved);
    await assertRejects(saver.flush, TypeError, "closed");
    assertEquals(storage.calls, ["read", "replace", "append", "close"]);
    await assertRejects(() => saver.reconcile(() => 0), TypeError, "closed");
  });

  for (const method of ["flush", "close"]) {
    it(`includes a change in a \`${method}\` by a subscriber that hears of it first`, async () => {
      const [history, storage] = [new History(0), new MemoryStorage()];
      storage.around = (_name, run) => nextTurn().then(() => run());
      let ended;
      history.subscribe(() => ended = saver[method]());
      const saver = await autosave(history, storage);
      history.push(1);
      await ended;
      assertEquals((await reopen(storage.bytes)).present, 1);
    });
  }

  it("is not saved while a gesture that began before it is open", async () => {
    const history = new History(0);
    history.begin();
    history.push(1);
    const saver = await autosave(history, new MemoryStorage());
    assert(!saver.isSaved);
    history.commit();
    await saver.flush();
    assert(saver.isSaved);
  });

  it("saves what happens while it opens", async () => {
    const [first, storage] = [new History(0), new MemoryStorage()];
    storage.around = (name, run) => (name === "replace" && first.push(1), run());
    await (await autosave(first, storage)).close();
    const second = new History(0);
    second.subscribe((_, __, { cause }) => cause === "reset" && second.push(2));
    await (await autosave(second, storage)).close();
    assertEquals((await reopen(storage.bytes)).steps().map(({ state }) => state), [0, 1, 2]);
  });

  it("follows the options of the history that it loads into", async () => {
    const { history, saver, storage } = await start(0);
    for (const state of [1, 2, 3]) history.push(state);
    await saver.close();
    const limited = await start(0, { storage, history: { limit: 1 } });
    limited.history.push(4);
    await limited.saver.close();
    assertEquals((await reopen(storage.bytes)).steps().map(({ state }) => state), [3, 4]);
  });

  it("compacts a log that has outgrown the document, under a steady stream too", async () => {
    for (const isSteady of [false, true]) {
      const { history, saver, storage } = await start("", { history: { limit: 2 } });
      let count = 0;
      const edit = () => count < 300 && history.push(String(count++ % 10).repeat(1000));
      if (isSteady) storage.around = (_, run) => Promise.resolve(edit()).then(() => run());
      let longest = 0;
      while (edit()) {
        await saver.flush();
        longest = Math.max(longest, storage.bytes.length);
      }
      storage.around = (_, run) => run();
      await saver.close();
      assert(longest < 45_000 && storage.count("replace") < 40, `${longest} bytes`);
      assertSameHistory(await reopen(storage.bytes), history);
    }
  });

  it("opens what `encode` wrote, and makes it a log at the first change", async () => {
    const timeline = Timeline.from("a").push("b", { label: "B" });
    const source = new History("");
    source.reset(timeline);
    for (const bytes of [encode(source), encode(timeline)]) {
      const { history, saver, storage } = await start("", { storage: new MemoryStorage(bytes) });
      assertSameHistory(history, source);
      assertStrictEquals(storage.bytes, bytes);
      history.undo();
      await saver.close();
      assertSameHistory(await reopen(storage.bytes), history);
    }
    await assertRejects(() => reopen(encode(Vector.empty())), DecodeError, "not a history");
  });
});

describe("a schema's version", () => {
  async function oldStorage() {
    const shapes = IdMap.from([["a", { x: 1 }], ["b", { x: 2 }]]);
    const { history, saver, storage } = await start({ shapes }, {
      history: { keepBranches: true },
    });
    for (const x of [3, 4]) history.edit((doc) => doc.shapes.set("a", { x }), { label: `To ${x}` });
    history.undo();
    history.edit((doc) => doc.shapes.delete("a"));
    await saver.close();
    return storage;
  }

  it("migrates every state once, and keeps them sharing", async () => {
    const storage = await oldStorage();
    const upgraded = mapped(({ x }) => ({ left: x }));
    const migrate = (old, version) => ({ items: upgraded(old.shapes), from: version });
    await start({}, { storage, version: 3, migrate });
    const history = await reopen(storage.bytes, { version: 3 });
    const states = [...history.steps(), ...history.branches()[0].steps].map(({ state }) => state);
    assertEquals(states.map(({ items }) => items.get("a")?.left), [1, 3, undefined, 4]);
    assertEquals(new Set(states.map(({ items }) => items.get("b"))).size, 1);
    assertEquals([history.present.from, history.steps()[1].label], [1, "To 3"]);
  });

  it("leaves the storage and the history alone if it cannot", async () => {
    const storage = await oldStorage();
    const { bytes } = storage;
    const history = new History("mine");
    const broken = () => JSON.parse("{");
    for (
      const [options, type, message] of [
        [{ version: 0 }, RangeError, "version 1 as version 0"],
        [{ version: 2 }, TypeError, "give a `migrate`"],
        [{ version: 2, migrate: broken }, SyntaxError, ""],
        [{ version: 2, migrate() {} }, TypeError, "returns nothing"],
        [{ version: 2, migrate: () => ({ broken }) }, TypeError, "Cannot save"],
      ]
    ) {
      await assertRejects(() => autosave(history, storage, options), type, message);
      assertStrictEquals(storage.bytes, bytes);
      assertEquals([history.present, storage.calls.at(-1)], ["mine", "close"]);
    }
  });
});

describe("the arguments of autosave", () => {
  const attempt = (options) => () => autosave(new History(0), new MemoryStorage(), options);

  it("are checked", async () => {
    await assertRejects(
      () => autosave(Timeline.from(0), new MemoryStorage()),
      TypeError,
      "History",
    );
    await assertRejects(() => autosave(new History(0), "a.firn"), TypeError, "fileStorage(path)");
    await assertRejects(attempt(null), TypeError, "as options");
    await assertRejects(attempt({ version: 1.5 }), RangeError, "version 1.5");
    await assertRejects(attempt({ version: "2" }), TypeError, "version");
    await assertRejects(attempt({ migrate: {} }), TypeError, "migrate");
    await assertRejects(attempt({ onError: 1 }), TypeError, "onError");
    await assertRejects(attempt({ maxBytes: -1 }), RangeError, "maxBytes");
    await assertRejects(attempt({ classes: { a: Date } }), TypeError, "class");
    await assertRejects(() => autosave(new History(0), indexedDBStorage("a")), TypeError, "none");
  });

  it("may have no unknown option while checks are on", async () => {
    await attempt({ verison: 2 })();
    const disable = enableChecks();
    await assertRejects(attempt({ verison: 2 }), TypeError, '"verison"').finally(disable);
  });
});
