import { assert, assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { History } from "@firn/collections";
import { autosave } from "@firn/collections/autosave";
import { assertSameHistory, MemoryStorage, nextTurn, reopen, start } from "./support.ts";

const FULL = new Error("The disk is full");

/** How much of a call gets done before it fails. */
const faults = {
  "at once": () => {},
  "half way": (name, run, bytes) => name === "append" && run(bytes.subarray(0, bytes.length >> 1)),
  "at the very end": (_, run) => run(),
};

/** Edits through two compactions, while `length` calls fail from the one numbered `first` on. */
async function runWith(fault, first, length, isPipelined) {
  const storage = Object.assign(new MemoryStorage(), { isPipelined });
  const errors = [];
  let count = 0;
  storage.around = (name, run, bytes) => {
    if (count++ < first || count > first + length) return run();
    fault(name, run, bytes);
    throw FULL;
  };
  const history = new History({ n: 0 }, { limit: 2 });
  const open = () =>
    autosave(history, storage, { onError: (error) => errors.push(error) })
      .catch((error) => (errors.push(error), open()));
  const saver = await open();
  let flushed = 0;
  for (let n = 1; n <= 14; n++) {
    history.push({ n, text: String(n % 10).repeat(9000) });
    if (n % 3 === 0) await null;
    else await saver.flush().then(() => flushed = n, () => assert(!saver.isSaved));
    const { present } = await reopen(storage.bytes);
    assert(present.n >= flushed && history.present.n === n, `call ${first}, step ${n}`);
  }
  const calls = count;
  storage.around = (_, run) => run();
  await saver.flush().catch(saver.flush);
  await saver.close();
  assertSameHistory(await reopen(storage.bytes), history);
  assertEquals([...new Set(errors)], first < calls ? [FULL] : []);
  return { calls, snapshots: storage.count("replace") };
}

describe("a storage that fails", () => {
  for (const [when, fault] of Object.entries(faults)) {
    it(`loses nothing that was flushed, whichever call fails ${when}`, async () => {
      const { calls, snapshots } = await runWith(fault, Infinity, 0, false);
      assert(snapshots > 2);
      for (let first = 0; first < calls; first++) {
        for (const length of [1, 3]) {
          for (const isPipelined of [false, true]) await runWith(fault, first, length, isPipelined);
        }
      }
    });
  }

  it("goes on taking records when there is no room to compact", async () => {
    const errors = [];
    const options = { history: { limit: 1 }, onError: (error) => errors.push(error) };
    const { history, saver, storage } = await start("", options);
    storage.around = (name, run) => name === "replace" ? Promise.reject(FULL) : run();
    for (let n = 0; n < 100; n++) {
      history.push(String(n % 10).repeat(5000));
      await saver.flush();
    }
    assert(errors.length > 0 && errors.length < 6, `${errors.length} errors`);
    assertSameHistory(await reopen(storage.bytes), history);
  });

  it("is tried again at the next change, and each failure is reported", async () => {
    const errors = [];
    const { history, saver, storage } = await start(0, { onError: (error) => errors.push(error) });
    storage.around = () => Promise.reject(FULL);
    for (const state of [1, 2]) await nextTurn(history.push(state));
    assertEquals([errors, saver.isSaved], [[FULL, FULL], false]);
    storage.around = (_, run) => run();
    await nextTurn(history.push(3));
    assertEquals([errors.length, saver.isSaved], [2, true]);
  });

  it("makes `close` reject, and stop all the same", async () => {
    const { history, saver, storage } = await start(0);
    storage.around = () => Promise.reject(FULL);
    history.push(1);
    await assertRejects(saver.close, Error, "full");
    await assertRejects(saver.flush, Error, "full");
    assertEquals([storage.calls.at(-1), saver.isSaved], ["close", false]);
  });

  it("is filled again after it was emptied", async () => {
    const { history, saver, storage } = await start(0);
    history.push(1);
    await saver.flush();
    storage.bytes = new Uint8Array();
    history.push(2);
    await saver.flush();
    assertSameHistory(await reopen(storage.bytes), history);
  });
});

describe("a value that cannot be saved", () => {
  for (const bad of [() => {}, Symbol("s"), new WeakMap(), { [Symbol("key")]: 1 }]) {
    it(`is named, and stops saving only while a step holds it: ${typeof bad}`, async () => {
      const { history, saver, storage } = await start({ tool: {} });
      const { bytes } = storage;
      history.push({ tool: { onClick: bad } });
      await assertRejects(saver.flush, TypeError, "tool.onClick");
      assertStrictEquals(storage.bytes, bytes);
      history.undo();
      history.push({ tool: { size: 1 } });
      await saver.flush();
      assertSameHistory(await reopen(storage.bytes), history);
    });
  }
});
