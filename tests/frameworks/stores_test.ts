import { assert, assertEquals, assertGreater, assertLess, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { configureStore } from "@reduxjs/toolkit";
import { computed, effectScope, onScopeDispose, shallowRef, watch } from "vue";
import { createStore as createZustandStore } from "zustand/vanilla";
import { History, Timeline, Vector } from "@firn/collections";
import { itTypeChecks } from "../support/types.ts";
import { complaintsOf } from "./console.ts";
import { createStore, note, redo, stateSanitizer, todos, undo } from "./redux_recipe.ts";

describe("Redux Toolkit", () => {
  it("undoes a slice, with no warning", async () => {
    const complaints = await complaintsOf(() => {
      const { dispatch, getState } = createStore();
      const texts = () => [...getState().todos.present.items.values()];
      for (const text of ["a", "b"]) dispatch(todos.actions.add(text));
      dispatch(todos.actions.remove([...getState().todos.present.items.keys()][0]));
      assertEquals([texts(), getState().todos.peekUndo().label], [["b"], "todos/remove"]);
      for (const action of [undo(), undo(), redo()]) dispatch(action);
      assertEquals(texts(), ["a", "b"]);

      const before = getState().todos;
      dispatch(note.actions.type("Hi"));
      assertStrictEquals(getState().todos, before);
      assertEquals(getState().note.text, Timeline.from("").push("Hi"));
    });
    assertEquals(complaints, []);
  });

  it("does warn unless its serializability check is set", async () => {
    const store = configureStore({ reducer: note.reducer });
    const [complaint] = await complaintsOf(() => store.dispatch(note.actions.type("Hi")));
    assert(complaint.includes("non-serializable"));
  });

  it("shows Redux DevTools one version, however many steps there are", () => {
    const { dispatch, getState } = createStore();
    for (let i = 0; i < 200; i++) dispatch(todos.actions.add(`Task ${i}`));
    dispatch(undo());
    // This is how the extension sends a state to its panel.
    const sent = JSON.stringify(stateSanitizer(getState()));
    const present = JSON.stringify(getState().todos.present);
    assertEquals(JSON.parse(sent).todos, {
      present: JSON.parse(present),
      undoCount: 99,
      redoCount: 1,
    });
    assertLess(sent.length, present.length + 200);
    assertGreater(JSON.stringify(getState()).length, 50 * present.length);
  });

  itTypeChecks("needs no cast", new URL("redux_recipe.ts", import.meta.url));
});

describe("Zustand", () => {
  it("holds a timeline, and tells of changes only", () => {
    const store = createZustandStore(() => ({ doc: Timeline.from({ items: Vector.empty() }) }));
    const change = (write) => store.setState(({ doc }) => ({ doc: write(doc) }));
    const sizes = [];
    store.subscribe(({ doc }, old) => doc !== old.doc && sizes.push(doc.present.items.size));
    change((doc) => doc.edit(({ items }) => items.push("a")));
    for (const name of ["undo", "undo", "redo"]) change((doc) => doc[name]());
    assertEquals(sizes, [1, 0, 1]);
  });
});

describe("Vue", () => {
  function useTimeline(history) {
    const timeline = shallowRef(history.timeline);
    onScopeDispose(history.subscribe(() => timeline.value = history.timeline));
    return timeline;
  }

  it("follows a history until its scope ends, with no warning", async () => {
    const history = new History({ items: Vector.empty(), title: "" });
    const sizes = [];
    const complaints = await complaintsOf(() => {
      const scope = effectScope();
      const timeline = scope.run(() => useTimeline(history));
      const items = computed(() => timeline.value.present.items);
      watch(items, ({ size }) => sizes.push(size), { flush: "sync" });
      history.edit((doc) => doc.items.push("a"));
      history.edit((doc) => doc.title = "Plan");
      history.goTo(0);
      scope.stop();
      history.redo();
    });
    assertEquals([sizes, complaints], [[1, 0], []]);
  });
});
