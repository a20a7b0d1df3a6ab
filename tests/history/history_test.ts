import { assert, assertEquals, assertFalse, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { History, SlotMap, Timeline, Vector } from "@firn/collections";
import { survivors } from "../support/memory.ts";
import { range } from "../support/random.ts";

const statesOf = (history) => history.steps().map(({ state }) => state);

function historyOf(states, options) {
  const history = new History(states[0], options);
  for (const state of states.slice(1)) history.push(state);
  return history;
}

describe("History: steps", () => {
  it("gives back the very objects, through methods that are bound", () => {
    const states = range(3, (n) => ({ n }));
    const history = historyOf(states);
    const { undo, redo } = history;
    assertEquals([undo(), undo(), undo()], [true, true, false]);
    assertStrictEquals(history.present, states[0]);
    assertEquals([redo(), redo(), redo()], [true, true, false]);
    assertStrictEquals(history.present, states[2]);
  });

  it("holds any value", () => {
    const states = [undefined, null, NaN, 0, -0, "", false];
    const history = historyOf(states);
    for (const state of states.toReversed()) {
      assertStrictEquals(history.present, state);
      history.undo();
    }
  });

  it("allows exactly `limit` undos, and drops redo at an edit", () => {
    for (const limit of [0, 1, 3]) {
      const history = historyOf(range(6), { limit });
      let undos = 0;
      while (history.undo()) undos++;
      assertEquals([undos, history.present], [limit, 5 - limit]);
      history.push(9);
      assertFalse(history.canRedo);
    }
  });

  it("never reissues a SlotMap's key after an undo", () => {
    const history = new History({ shapes: SlotMap.empty() });
    const stale = history.edit((doc) => doc.shapes.insert("circle"));
    history.undo();
    history.edit((doc) => doc.shapes.insert("square"));
    assertFalse(history.present.shapes.has(stale));
  });

  it("lists labels, data and times, and jumps by id", () => {
    let now = 100;
    const history = new History("a", { clock: () => now++, limit: 2 });
    history.push("b");
    history.push("c", { label: "C", meta: { caret: 1 } });
    history.push("d", { time: 7 });
    assertEquals(history.steps(), [
      { id: 1, state: "b", label: undefined, meta: undefined, time: 100 },
      { id: 2, state: "c", label: "C", meta: { caret: 1 }, time: 101 },
      { id: 3, state: "d", label: undefined, meta: undefined, time: 7 },
    ]);
    assertEquals([history.goTo(1), history.goTo(1), history.peekRedo().label], [true, false, "C"]);
    for (const id of [0, 4, 1.5, NaN]) assertThrows(() => history.goTo(id), RangeError, `${id}`);
    for (const id of ["2", null, 2n]) assertThrows(() => history.goTo(id), TypeError);
    assertEquals([history.present, history.redoCount], ["b", 2]);
  });

  it("undoes, redoes, jumps over and rebases 100,000 steps", () => {
    const history = historyOf(range(100_001));
    for (let n = 99_999; n >= 0; n--) assert(history.undo() && history.present === n);
    for (let n = 1; n <= 100_000; n++) assert(history.redo() && history.present === n);
    history.goTo(0);
    history.rebase((n) => n + 1);
    assertEquals([history.present, history.redoCount], [1, 100_000]);
  });

  it("refuses bad options, and changes nothing", () => {
    for (const options of [{ limit: -1 }, { limit: 1.5 }, { groupWithin: NaN }]) {
      assertThrows(() => new History(0, options), RangeError);
    }
    const wrong = [{ limit: "3" }, { untracked: "view" }, { untracked: {} }, { clock: 1 }, 5, null];
    for (const options of wrong) assertThrows(() => new History(0, options), TypeError, "Cannot");
    const history = new History([0], { clock: () => undefined });
    for (const options of ["Label", { label: 1 }, { group: {} }, { time: "1" }, undefined]) {
      assertThrows(() => history.push([1], options), TypeError, "Cannot use");
      assertThrows(() => history.edit((list) => list.push(1), options), TypeError, "Cannot use");
    }
    assertEquals(statesOf(history), [[0]]);
  });

  it("refuses a write from the callback of another", () => {
    const history = historyOf([[0], [1]]);
    assertThrows(() => history.edit(() => history.undo()), TypeError, "its own writes");
    assertThrows(() => history.rebase(() => history.push([2])), TypeError, "its own writes");
    assertEquals([statesOf(history), history.undo()], [[[0], [1]], true]);
  });

  it("clears its steps, and resets to a state, a timeline or a history", () => {
    const history = historyOf([1, 2, 3], { limit: 2 });
    const seen = [];
    history.subscribe((present) => seen.push(present));
    history.undo();
    history.clear();
    history.clear();
    assertEquals(statesOf(history), [2]);
    history.reset(7);
    assertThrows(() => history.goTo(0), RangeError);
    history.reset(Timeline.from(4).push(5));
    const source = historyOf([6, 7, 8, 9]);
    history.reset(source);
    history.undo();
    assertEquals([statesOf(history), source.present, seen], [[7, 8, 9], 9, [2, 2, 7, 5, 9, 8]]);
  });

  it("resets to an open gesture as if it were committed", () => {
    const history = new History(9);
    history.reset(Timeline.from(0).begin().begin().push(1));
    history.push(2);
    assertEquals([history.inGesture, statesOf(history)], [false, [0, 1, 2]]);
  });
});

describe("History: groups", () => {
  it("joins neighbours in one group, until an undo or `endGroup`", () => {
    const history = new History("");
    const type = (text) => history.push(text, { group: "typing", label: text });
    ["a", "ab"].forEach(type);
    history.endGroup();
    ["abc", "abcd"].forEach(type);
    history.undo();
    history.redo();
    type("abcde");
    assertEquals(statesOf(history), ["", "ab", "abcd", "abcde"]);
    assertEquals(history.steps()[1].label, "a");
  });

  it("drops a group that ends where it began", () => {
    const history = new History("");
    for (const text of ["a", ""]) history.push(text, { group: 1 });
    assertFalse(history.canUndo);
  });

  it("joins by time since the last edit, if the labels agree", () => {
    let now;
    const history = new History(0, { groupWithin: 500, clock: () => now });
    const pushAt = (time, options) => history.push(now = time, options);
    for (const time of [1, 400, 900, 1401, 1500, 1499]) pushAt(time);
    pushAt(1600, { label: "Other" });
    pushAt(1700, { group: "g" });
    pushAt(9000, { group: "g" });
    pushAt(9100, { group: "g", groupWithin: 100 });
    pushAt(9201, { group: "g", groupWithin: 100 });
    assertEquals(statesOf(history), [0, 900, 1500, 1499, 1600, 9100, 9201]);
  });

  it("tells the time by `Date.now` if there is no clock", () => {
    const before = Date.now();
    const history = historyOf([0, 1, 2], { groupWithin: 3_600_000 });
    assertEquals(statesOf(history), [0, 2]);
    assert(history.peekUndo().time >= before);
  });
});

describe("History: gestures", () => {
  it("shows edits at once, and commits them as one step", () => {
    const history = new History(0);
    history.begin({ label: "Drag" });
    for (const n of [1, 2, 3]) assert(history.push(n) && history.present === n);
    assertEquals([history.commit(), history.commit(), history.cancel()], [true, false, false]);
    assertEquals([statesOf(history), history.peekUndo().label], [[0, 3], "Drag"]);
  });

  it("restores the state and both stacks on cancel, at the limit too", () => {
    for (const edits of [[], [{ n: 9 }]]) {
      const history = historyOf(range(4, (n) => ({ n })), { limit: 2 });
      history.undo();
      const { present, timeline } = history;
      history.begin();
      for (const state of edits) history.push(state);
      history.cancel();
      assertStrictEquals(history.present, present);
      assertEquals(history.steps(), timeline.steps());
      assert(history.redo());
    }
  });

  it("makes no step of a drag that comes back, and keeps redo", () => {
    const history = new History(Vector.from([{ x: 0 }]));
    history.edit((points) => points.push({ x: 5 }));
    history.undo();
    history.begin();
    for (const x of [1, 0]) history.edit((points) => points.set(0, { x }));
    history.commit();
    assertEquals([history.canUndo, history.canRedo], [false, true]);
  });

  it("nests, and is committed by an undo", () => {
    const history = new History(0);
    history.begin();
    history.push(1);
    history.begin();
    history.push(2);
    history.cancel();
    assertEquals([history.present, history.inGesture], [1, true]);
    history.undo();
    assertEquals([history.present, history.inGesture, statesOf(history)], [0, false, [0, 1]]);
  });
});

describe("History: changes that undo leaves alone", () => {
  it("reverts x and keeps an untracked y", () => {
    const start = { x: 0, y: 0 };
    const history = new History(start, { untracked: ["y", "z"] });
    history.push({ x: 1, y: 0 });
    history.undo();
    assertStrictEquals(history.present, start);
    history.push({ x: 0, y: 5, z: 1 });
    assert(history.redo());
    assertEquals(history.present, { x: 1, y: 5, z: 1 });
    history.edit((doc) => delete doc.z);
    history.undo();
    assertEquals([history.present, history.canUndo], [{ x: 0, y: 5 }, false]);
  });

  it("rebases the past, the future, branches and a gesture", () => {
    const history = historyOf([[0], [1], [2]], { keepBranches: true });
    history.undo();
    history.push([3]);
    history.undo();
    history.begin();
    history.push([4]);
    assert(history.rebase((list) => [...list, "remote"]));
    assertEquals(history.present, [4, "remote"]);
    history.cancel();
    assertEquals(statesOf(history), [[0, "remote"], [1, "remote"], [3, "remote"]]);
    assertEquals(history.branches()[0].steps[0].state, [2, "remote"]);
  });

  it("drops the steps that a rebase leaves empty, and keeps what branches from them", () => {
    const history = historyOf([0, 10, 11, 20], { keepBranches: true });
    history.undo();
    history.push(12);
    history.rebase((n) => n - n % 10);
    assertEquals([statesOf(history), history.present], [[0, 10], 10]);
    assertEquals(history.branches().map(({ from, steps }) => [from, steps[0].state]), [[1, 20]]);
  });

  it("changes nothing if a rebase does nothing, throws, or returns no state", () => {
    const history = historyOf([{ n: 0 }, { n: 1 }]);
    const { timeline } = history;
    assertFalse(history.rebase((state) => ({ ...state })));
    assertThrows(() => history.rebase(({ n }) => ({ n: (5).toFixed(-n) })), RangeError);
    assertThrows(() => history.rebase(() => {}), TypeError, "returns nothing");
    assertThrows(() => history.rebase((state) => Promise.resolve(state)), TypeError, "promise");
    assertStrictEquals(history.timeline, timeline);
    assertEquals(statesOf(history), [{ n: 0 }, { n: 1 }]);
  });
});

describe("History: subscribers", () => {
  function recorder(history) {
    const seen = [];
    history.subscribe((present, previous) => seen.push(`${previous}>${present}`));
    return seen;
  }

  it("are all called when some throw, and then the errors surface", () => {
    const history = new History(0);
    const fail = () => JSON.parse("{");
    history.subscribe(fail);
    const seen = recorder(history);
    assertThrows(() => history.push(1), SyntaxError);
    history.subscribe(fail);
    assertEquals(assertThrows(history.undo, AggregateError).errors.length, 2);
    assertEquals([seen, history.present], [["0>1", "1>0"], 0]);
  });

  it("hear of changes in order when one of them edits", () => {
    const history = new History(0);
    const first = recorder(history);
    history.subscribe((n) => n % 2 && history.push(n + 1));
    const last = recorder(history);
    history.push(1);
    assertEquals([first, last], [["0>1", "1>2"], ["0>1", "1>2"]]);
  });

  it("may come and go during a notice", () => {
    const history = new History(0);
    const { subscribe } = history;
    let late;
    const stopSelf = subscribe(
      () => (stopSelf(), stopOther(), stopOther(), late = recorder(history)),
    );
    const stopOther = subscribe(() => assert(false, "Called after it unsubscribed"));
    const seen = recorder(history);
    history.push(1);
    history.push(2);
    assertEquals([seen, late], [["0>1", "1>2"], ["1>2"]]);
    assertThrows(() => subscribe(), TypeError);
  });

  it("cannot edit for ever", () => {
    const history = new History(0, { limit: 1 });
    const stop = history.subscribe((n) => history.push(n + 1));
    const seen = recorder(history);
    assertThrows(() => history.push(1), RangeError, "100000 changes in a row");
    assertEquals(seen.length, history.present);
    stop();
    assert(history.undo());
  });
});

describe("History: memory", () => {
  /** Makes `count` steps, and returns a weak reference to the state and the data of each. */
  function fill(history, count) {
    return range(count, (n) => {
      const [state, meta] = [{ n }, {}];
      history.push(state, { meta });
      return [new WeakRef(state), new WeakRef(meta)];
    }).flat();
  }
  // A conservative collector may see a few stale pointers on the stack.
  const SLACK = globalThis.Bun ? 4 : 0;

  it("frees each step as it passes the limit", async () => {
    for (const limit of [0, 5, 100, 2000]) {
      const history = new History({}, { limit });
      const needed = 2 * (limit + 1);
      const kept = await survivors(fill(history, 3333), needed + SLACK) - needed;
      assert(kept >= 0 && kept <= SLACK, `${kept} too many under limit ${limit}`);
      assertEquals(history.undoCount, limit);
    }
  });

  it("frees abandoned redo steps, cancelled edits and cleared steps", async () => {
    for (
      const [before, after] of [
        [() => {}, (history) => (history.goTo(0), history.push({ other: 1 }))],
        [(history) => history.begin(), (history) => history.cancel()],
        [() => {}, (history) => (history.timeline, history.push({ other: 1 }), history.clear())],
      ]
    ) {
      const history = new History({});
      before(history);
      const references = fill(history, 200);
      after(history);
      assert(await survivors(references, SLACK) <= SLACK);
      assertFalse(history.canRedo);
    }
  });
});
