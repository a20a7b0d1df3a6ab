import { assert, assertEquals, assertStrictEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { equals, iterableEquality } from "@vitest/expect";
import { produce } from "immer";
import { inspect, isDeepStrictEqual } from "node:util";
import { reactive } from "vue";
import { History, Timeline, Vector } from "@firn/collections";

const sample = () => Timeline.from(Vector.from([1])).push(Vector.from([2]), { label: "Two" });

describe("Timeline as a value", () => {
  it("is the same object after a write that changes nothing", () => {
    const timeline = Timeline.from({ n: 0 });
    for (const name of ["undo", "redo", "commit", "cancel", "clear", "endGroup"]) {
      assertStrictEquals(timeline[name](), timeline);
    }
    assertStrictEquals(timeline.push({ n: 0 }).edit(() => {}).goTo(0).rebase((s) => s), timeline);
  });

  it("is compared by its contents in every tool", () => {
    const detour = Timeline.from(Vector.from([1])).push(Vector.empty()).undo()
      .edit((items) => items.set(0, 2), { label: "Two" });
    const tools = [
      (a, b) => a.equals(b),
      isDeepStrictEqual,
      (a, b) => equals(a, b, [iterableEquality]),
      ...globalThis.Bun ? [globalThis.Bun.deepEquals] : [],
    ];
    for (const same of tools) {
      assert(same(sample(), detour));
      for (
        const other of [
          sample().undo(),
          sample().clear(),
          sample().rebase((items) => items.push(0)),
          sample().undo().push(Vector.from([2]), { label: "Other" }),
        ]
      ) assert(!same(sample(), other));
    }
    assert(!sample().equals(Vector.from(sample())));
  });

  it("shows its contents", () => {
    assertStringIncludes(inspect(sample(), { depth: 5 }), "Timeline(2)");
    assertStringIncludes(inspect(sample(), { depth: 5 }), "Two");
  });

  it("works after Object.freeze, in Immer and in Vue's reactive", () => {
    assertEquals(Object.freeze(sample()).undo().present, Vector.from([1]));
    const undone = produce({ doc: sample() }, (draft) => void (draft.doc = draft.doc.undo()));
    assert(undone.doc.canRedo);
    const state = reactive({ doc: sample(), history: Object.freeze(new History(0)) });
    state.history.push(1);
    assertEquals([state.doc.undo().canRedo, state.history.present], [true, 1]);
  });

  it("is a history's snapshot, which stays the same object until a change", () => {
    const history = new History(0);
    const { timeline } = history;
    history.undo();
    assertStrictEquals(history.timeline, timeline);
    history.push(1);
    assertEquals([timeline.present, history.timeline.present], [0, 1]);
  });
});
