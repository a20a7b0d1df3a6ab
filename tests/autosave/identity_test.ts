import { assert, assertEquals, assertNotEquals, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { IdMap, SlotMap, SortedMap, Vector } from "@firn/collections";
import { reopen, start } from "./support.ts";

/** Writes each change as a record. `bytes` is the length of the last. */
async function afterChanges(state, changes, options?) {
  const { history, saver, storage } = await start(state, { history: options });
  let before;
  for (const change of changes) {
    before = storage.bytes.length;
    change(history);
    await saver.flush();
  }
  assertEquals(storage.count("replace"), 1);
  const loaded = await reopen(storage.bytes, {}, options);
  return { history, loaded, bytes: storage.bytes.length - before };
}

const set = (fields, options?) => (history) =>
  history.push({ ...history.present, ...fields }, options);
const outside = set({ other: 1 }, { undoable: false });
const undo = (history) => history.undo();

describe("a date, which a merge compares by identity", () => {
  const holders = {
    "a field": [(due) => due, (due) => due],
    "an array": [(due) => [0, { due }], (array) => array[1].due],
    "a Vector": [(due) => Vector.from([0, { due }]), (vector) => vector.get(1).due],
    "an IdMap": [(due) => IdMap.from([["a", { due }]]), (map) => map.get("a").due],
    "a SortedMap": [(due) => SortedMap.from([[7, due]]), (map) => map.get(7)],
  };
  const ways = {
    "an undo": [outside, undo],
    "an undo and an outside change in one turn": [(history) => (undo(history), outside(history))],
    "a redo": [undo, undo, outside, (history) => history.redo()],
    "a `goTo`": [outside, (history) => history.goTo(1)],
    "a rebase": [outside, (history) => history.rebase((state) => ({ ...state, more: 1 })), undo],
  };
  for (const [place, [hold, take]] of Object.entries(holders)) {
    const at = (time) => ({ value: hold(new Date(time)) });
    for (const [way, changes] of Object.entries(ways)) {
      it(`can be undone in ${place} after ${way} and a restart`, async () => {
        const { loaded } = await afterChanges(at(0), [set(at(1)), set(at(2)), ...changes]);
        assertEquals(take(loaded.present.value), new Date(1));
        loaded.undo();
        assertEquals(take(loaded.present.value), new Date(0));
      });
    }

    it(`is the earlier step's own in ${place} after a revert and a restart`, async () => {
      const changes = [set(at(1)), set(at(2)), set({ n: 1 }), (history) => history.revert(2)];
      const { loaded } = await afterChanges(at(0), changes);
      assertStrictEquals(take(loaded.present.value), take(loaded.steps()[1].state.value));
    });
  }
});

describe("a collection that the log has already", () => {
  const large = IdMap.from(Array.from({ length: 500 }, (_, i) => [i, { x: i }]));

  for (const option of ["untracked", "restored"]) {
    it(`is not written again by an undo beside ${option} fields`, async () => {
      const changes = [set({ large: large.clear() }), set({ view: 1 }), undo];
      const options = { [option]: ["view"] };
      const { loaded, bytes } = await afterChanges({ large, view: 0 }, changes, options);
      assert(bytes < 400, `${bytes} bytes`);
      assertEquals(loaded.present.large, large);
    });
  }

  it("is not written again when it moves", async () => {
    const state = { from: Vector.from([{ large }]), to: null };
    const move = set({ from: Vector.empty(), to: { large } });
    const { loaded, bytes } = await afterChanges(state, [move]);
    assert(bytes < 400, `${bytes} bytes`);
    assertStrictEquals(loaded.present.to.large, loaded.steps()[0].state.from.get(0).large);
  });

  it("stays in its family when an undo brings it back, and so repeats no key", async () => {
    const insert = (history) => history.edit((doc) => doc.map.insert(0));
    const changes = [insert, set({ map: null }), outside, undo, insert];
    const { loaded } = await afterChanges({ map: SlotMap.empty() }, changes);
    const used = [...loaded.present.map.keys()][1];
    const first = loaded.steps()[1].state.map;
    first.edit((map) => assertNotEquals(map.insert(0), used));
  });
});

describe("a plain value that was changed in place", () => {
  const long = "long ".repeat(20);
  // How the value is changed in place, how it is changed next, and what a restart finds.
  const cases = {
    "an array that grew": [[1], (o) => o.v.push(2), (v) => [...v, 3], [1, 3]],
    "an item that moves": [[{}], (o) => o.v.push({ b: 1 }), (v) => v.toReversed(), [{}]],
    "a new array": [null, (o) => o.v = [1], (v) => [...v, 2], [2]],
    "a new object": [null, (o) => o.v = { a: 1 }, (v) => ({ ...v, b: 2 }), { b: 2 }],
    "a string that grew": ["a", (o) => o.v = long, (v) => `${v}!`, "a!"],
  };
  for (const [name, [v, mutate, change, expected]] of Object.entries(cases)) {
    it(`costs only that change, and not the log: ${name}`, async () => {
      const { loaded } = await afterChanges({ v }, [
        (history) => mutate(history.present),
        (history) => history.push({ v: change(history.present.v), later: 1 }),
      ]);
      assertEquals(loaded.present, { v: expected, later: 1 });
    });
  }
});
