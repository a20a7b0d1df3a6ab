import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { History, Timeline, Vector } from "../../mod.ts";
import { historyFromSaved, timelineFromSaved, toSaved } from "../../src/history/saved.ts";
import { range, seeded } from "../support/random.ts";

const branched = () =>
  Timeline.from("a", { keepBranches: true, limit: 9, untracked: ["view"], groupWithin: 0 })
    .push("b", { label: "B", meta: { caret: 1 }, time: 10 })
    .push("c", { time: 20 }).undo()
    .push("d", { time: 30 }).undo().undo()
    .push("e", { time: 40 }).push("f", { time: 50 }).undo();

describe("a saved history", () => {
  it("has a fixed shape", () => {
    assertEquals(toSaved(branched()), {
      states: ["a", "e", "f", "b", "d", "c"],
      steps: [
        { id: 0 },
        { id: 4, time: 40 },
        { id: 5, time: 50 },
        { id: 1, label: "B", meta: { caret: 1 }, time: 10 },
        { id: 3, time: 30 },
        { id: 2, time: 20 },
      ],
      branches: [{ from: 0, length: 2 }, { from: 3, length: 1 }],
      position: 1,
      nextId: 6,
      options: { limit: 9, untracked: ["view"], groupWithin: 0, keepBranches: true },
    });
  });

  it("comes back as a timeline or a history, options included", () => {
    const saved = toSaved(branched());
    assertEquals(toSaved(timelineFromSaved(saved)), saved);
    const history = historyFromSaved(saved);
    assertEquals(toSaved(history), saved);
    history.goTo(2);
    assertEquals(history.steps().map(({ state }) => state), ["a", "b", "c"]);
  });

  it("holds an open gesture as committed, and leaves it open", () => {
    const history = new History(0);
    history.begin({ label: "Drag" });
    history.push(1);
    const loaded = historyFromSaved(toSaved(history));
    assertEquals([loaded.present, loaded.inGesture, loaded.peekUndo().label], [1, false, "Drag"]);
    assert(history.cancel());
  });

  it("goes through JSON, with a reviver for collections", () => {
    const timeline = Timeline.from({ items: Vector.from([1]) }, { groupWithin: Infinity })
      .edit((doc) => doc.items.push(2), { label: "Add" });
    const loaded = Timeline.fromJSON(JSON.parse(JSON.stringify(timeline)), {
      load: ({ items }) => ({ items: Vector.fromJSON(items) }),
    });
    assertEquals(loaded, timeline);
    assertEquals(loaded.push({ a: 1 }).push({ a: 2 }).undoCount, 2);
  });

  it("keeps the present of 9 steps under limit 4, wherever the cursor is", () => {
    for (const position of range(10)) {
      const source = range(9).reduce((line, n) => line.push(n + 1), Timeline.from(0)).goTo(
        position,
      );
      const history = new History(-1, { limit: 4 });
      history.reset(source);
      assertEquals(history.timeline, Timeline.fromJSON(source.toJSON(), { limit: 4 }));
      assertEquals(history.present, position);
      const seen = [];
      while (history.undo()) seen.push(history.present);
      assertEquals(seen, range(Math.min(position, 4), (n) => position - 1 - n));
      while (history.redo());
      assertEquals([history.present, history.undoCount], [9, 4]);
    }
  });

  it("takes 100,000 steps, and 20,000 nested branches, without recursion", () => {
    const long = new History(0);
    for (let n = 1; n <= 100_000; n++) long.push(n);
    long.goTo(50_000);
    assert(timelineFromSaved(toSaved(long)).equals(long.timeline));

    const nested = new History(0, { keepBranches: true });
    for (let n = 1; n <= 20_000; n++) nested.push(n);
    for (let n = 1; n <= 20_000; n++) nested.undo(), nested.push(-n), nested.undo();
    const loaded = historyFromSaved(toSaved(nested));
    assertEquals(loaded.branches().length, 20_000);
    loaded.goTo(20_000);
    assertEquals([loaded.present, loaded.undoCount], [20_000, 20_000]);
  });

  it("names what is wrong with it", () => {
    const good = toSaved(branched());
    const steps = (at, step) => ({ steps: good.steps.with(at, step) });
    for (
      const [damage, type, message] of [
        [{ states: "abcdef" }, TypeError, "as states"],
        [{ states: [], steps: [] }, RangeError, "at least one"],
        [{ states: ["a"] }, RangeError, "1 states and 6 steps"],
        [{ states: good.states.with(1, [Vector.empty().transient()]) }, TypeError, "transient"],
        [{ position: 3 }, RangeError, "position 3"],
        [{ nextId: 5 }, RangeError, "step id of 5"],
        [steps(2, { id: 4 }), RangeError, "twice"],
        [steps(2, null), TypeError, "as a step"],
        [steps(2, { id: 5, label: 1 }), TypeError, "as a label"],
        [steps(2, { id: 5, time: NaN }), RangeError, "as a time"],
        [{ steps: good.steps.toReversed() }, RangeError, "after"],
        [{ branches: [{ from: 5, length: 1 }] }, RangeError, "branch from 5"],
        [{ branches: [{ from: 0, length: 6 }] }, RangeError, "length 6"],
        [{ options: { limit: -1 } }, RangeError, "limit"],
        [{ options: { untracked: [1] } }, TypeError, "untracked"],
      ]
    ) assertThrows(() => Timeline.fromJSON({ ...good, ...damage }), type, message);
    const open = Vector.empty().transient();
    const withMeta = { ...good, ...steps(2, { id: 5, meta: { open } }) };
    assertThrows(() => Timeline.fromJSON(withMeta), TypeError, "transient");
    assertThrows(() => Timeline.fromJSON(good, (state) => state), TypeError, "as options");
    assertThrows(() => Timeline.fromJSON(good, { load: {} }), TypeError, "as load");
  });

  it("is decoded without a search of its states, which many histories may share", () => {
    let reads = 0;
    const shared = Object.defineProperty({}, "n", { enumerable: true, get: () => ++reads });
    const saved = { ...toSaved(Timeline.from(0)), states: [shared] };
    assertStrictEquals(timelineFromSaved(saved).present, shared);
    assertStrictEquals(historyFromSaved(saved).present, shared);
    assertEquals(reads, 0);
  });

  it("is refused or sound after any damage", () => {
    const random = seeded(5);
    const junk = [undefined, null, -1, 0, 1, 2, 3, 5, 0.5, NaN, 2 ** 53, "1", [], {}, true];
    let accepted = 0;
    for (let round = 0; round < 3000; round++) {
      const saved = structuredClone(toSaved(branched()));
      const holders = [saved, saved.options, saved.steps, ...saved.steps, ...saved.branches];
      const holder = holders[random(holders.length)];
      const names = Object.keys(holder);
      holder[names[random(names.length)]] = junk[random(junk.length)];
      let loaded;
      try {
        loaded = timelineFromSaved(saved);
      } catch (error) {
        assert(/^Cannot (load|use|limit|group)/.test(error.message), error.message);
        continue;
      }
      accepted++;
      for (
        const { id, state } of [loaded.steps(), ...loaded.branches().map((b) => b.steps)].flat()
      ) {
        if (loaded.toJSON().options.limit >= 3) assertStrictEquals(loaded.goTo(id).present, state);
      }
    }
    assert(accepted > 100);
  });
});
