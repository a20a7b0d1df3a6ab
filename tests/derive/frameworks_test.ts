import { assertEquals, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { configureStore, createSelector, createSlice } from "@reduxjs/toolkit";
import { createElement, useSyncExternalStore } from "react";
import { computed, reactive, readonly, ref, watch } from "vue";
import { create } from "zustand";
import { History, IdMap } from "../../mod.ts";
import { filtered, grouped, mapped, reduced, sorted } from "../../src/derive/mod.ts";
import { complaintsOf } from "../frameworks/console.ts";
import { play } from "./react.ts";

const first = IdMap.from([["a", { z: 1 }], ["b", { z: 2 }], ["off", { z: 0 }]]);
/** The first edit changes no selector's result, and the second changes that of each. */
const edits = [["off", { z: 0, note: "" }], ["a", { z: 3 }]];
const last = first.set(...edits[0]).set(...edits[1]);

const makers = {
  mapped: () => mapped(({ z }) => z),
  filtered: () => filtered(({ z }) => z > 0),
  sorted: () => sorted(({ z }) => z),
  grouped: () => grouped(({ z }) => [z]),
  reduced: () => reduced({ initial: [], map: ({ z }) => [z], combine: (a, b) => a.concat(b) }),
};

for (const [name, make] of Object.entries(makers)) {
  const assertSawOneChange = (seen) =>
    assertEquals(JSON.stringify(seen), JSON.stringify([make()(first), make()(last)]));

  describe(`${name} as a selector`, () => {
    it("renders a React component only for a change", async () => {
      const [select, history, seen] = [make(), new History(first), []];
      const read = () => select(history.present);
      const View = () => void seen.push(useSyncExternalStore(history.subscribe, read));
      const actions = edits.map((entry) => () => history.edit((map) => map.set(...entry)));
      assertEquals(await play(createElement(View), actions), []);
      assertSawOneChange(seen);
    });

    it("is taken by Zustand's hook", async () => {
      const [select, useShapes, seen] = [make(), create(() => first), []];
      const View = () => void seen.push(useShapes(select));
      const actions = edits.map((entry) => () => useShapes.setState((m) => m.set(...entry), true));
      assertEquals(await play(createElement(View), actions), []);
      assertSawOneChange(seen);
    });

    it("is taken by Redux Toolkit's createSelector, with surplus arguments", async () => {
      const slice = createSlice({
        name: "doc",
        initialState: { shapes: first },
        reducers: { set: (doc, { payload }) => void (doc.shapes = doc.shapes.set(...payload)) },
      });
      const middleware = (defaults) => defaults({ serializableCheck: false });
      const store = configureStore({ reducer: slice.reducer, middleware });
      const select = createSelector([(doc) => doc.shapes, (_, props) => props], make());
      const seen = new Set();
      const complaints = await complaintsOf(() => {
        seen.add(select(store.getState(), "props"));
        store.subscribe(() => seen.add(select(store.getState(), "props")));
        for (const entry of edits) store.dispatch(slice.actions.set(entry));
      });
      assertEquals(complaints, []);
      assertSawOneChange([...seen]);
    });

    it("reads through Vue's proxies, and wakes a watcher only for a change", () => {
      const select = make();
      const state = reactive({ doc: ref({ shapes: first }) });
      const value = computed(() => select(readonly(state).doc.shapes));
      const seen = [];
      const stop = watch(value, (now) => seen.push(now), { flush: "sync", immediate: true });
      for (const entry of edits) state.doc.shapes = state.doc.shapes.set(...entry);
      stop();
      assertSawOneChange(seen);
      assertStrictEquals(select(reactive(state.doc.shapes)), seen[1]);
    });
  });
}
