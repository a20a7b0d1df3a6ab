import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { afterAll, beforeAll, describe, it } from "@std/testing/bdd";
import { configureStore, createSlice } from "@reduxjs/toolkit";
import * as immer from "immer";
import { immer as withImmer } from "zustand/middleware/immer";
import { createStore } from "zustand/vanilla";
import { enableChecks, History, IdMap, Vector } from "@firn/collections";
import {
  applyPatches,
  enableMapSet,
  produce,
  produceStep,
  produceWithPatches,
  setAutoFreeze,
  updater,
} from "@firn/collections/immer";

enableMapSet();

describe("recipes, with checks on", () => {
  let disable;
  beforeAll(() => {
    disable = enableChecks();
    // So that whatever is frozen was frozen by the checks.
    setAutoFreeze(false);
  });
  afterAll(() => {
    disable();
    setAutoFreeze(true);
  });

  const start = () => ({ pen: { tip: { n: 0 } }, log: Vector.empty(), all: Vector.empty() });

  it("store a draft, go on writing to it, and leave it frozen", () => {
    const next = produce(start(), (d) => {
      d.all.push(d.pen);
      d.all.push({ pen: d.pen, list: [d.pen.tip] });
      d.pen.tip.n = 1;
    });
    const [pen, holder] = next.all;
    assertEquals([pen, holder], [{ tip: { n: 1 } }, { pen, list: [{ n: 1 }] }]);
    assertStrictEquals(holder.pen, pen);
    assert([pen, pen.tip, holder, holder.list].every(Object.isFrozen));
  });

  it("store new data that holds a transient", () => {
    const next = produce(start(), (d) => {
      d.all.push({ log: d.log });
      d.log.push({ n: 1 });
    });
    assertStrictEquals(next.all.get(0).log, next.log);
    assertEquals(next.log.toArray(), [{ n: 1 }]);
    assert([next.all.get(0), next.log.get(0)].every(Object.isFrozen));
  });

  it("store new data that was read back from the draft", () => {
    const next = produce(start(), (d) => {
      d.layer = { items: Vector.empty(), at: { x: 0 } };
      d.all.push(d.layer);
      d.all.push([d.layer]);
      d.layer.items.push(1);
      d.layer.at.x = 2;
    });
    const [layer, list] = next.all;
    assertEquals(layer, { items: Vector.from([1]), at: { x: 2 } });
    assert(layer === next.layer && layer === list[0]);
    assert([layer, layer.at, list].every(Object.isFrozen));
  });

  it("store a draft inside itself", () => {
    const { a } = produce({ a: { kids: Vector.empty() } }, (d) => {
      d.a.kids.push({ parent: d.a });
    });
    assertStrictEquals(a.kids.get(0).parent, a);
    assert([a, a.kids.get(0)].every(Object.isFrozen));
  });

  it("store the draft of a Map or a Set", () => {
    const before = { ...start(), map: new Map([[1, { n: 0 }]]), set: new Set([{ n: 0 }]) };
    const next = produce(before, (d) => {
      d.all.concat([d.map, d.set]);
      d.map.get(1).n++;
      for (const member of d.set) member.n++;
    });
    const members = next.all.toArray().flatMap((container) => [...container.values()]);
    assertEquals(members, [{ n: 1 }, { n: 1 }]);
    assert(members.every(Object.isFrozen));
  });

  const writes = [
    ({ shapes }) => void shapes.get("a").x++,
    ({ shapes }) => void [...shapes.values()][0].x++,
    ({ shapes }) => shapes.forEach((shape) => shape.x++),
    (d) => void (d.open = d.shapes.get("a"), d.open.x++),
  ];
  const runners = {
    "produce": produce,
    "Zustand": (state, recipe) => createStore(withImmer(() => state)).setState(recipe),
    "Redux Toolkit": (initialState, write) => {
      const { reducer, actions } = createSlice({ name: "s", initialState, reducers: { write } });
      configureStore({ reducer, middleware: () => [] }).dispatch(actions.write());
    },
  };
  for (const [name, run] of Object.entries(runners)) {
    it(`cannot write to a stored value in ${name}`, () => {
      const state = { shapes: IdMap.from([["a", { x: 0 }]]) };
      run(state, (d) => void (d.count = 1));
      for (const write of writes) assertThrows(() => run(state, write), TypeError, "read");
      assertEquals(state.shapes.get("a"), { x: 0 });
    });
  }

  it("cannot write to what they made of a draft of Immer's own", () => {
    const before = { inner: { a: { n: 0 }, b: 0 } };
    const recipe = (outer) => void produce(outer.inner, (d) => void d.b++).a.n++;
    assertThrows(() => immer.produce(before, recipe), TypeError, "read");
    assertEquals(before.inner.a.n, 0);
  });

  it("nest as Immer's do, also with its own `produce` on `current`", () => {
    const before = { a: { b: { n: 1 } } };
    const nesting = (inner) => (d) => void (d.c = inner(d.a, (a) => void a.b.n++));
    const expected = immer.produce(before, nesting(immer.produce));
    assertEquals(produce(before, nesting(produce)), expected);
    assertEquals(produce(before, nesting((a, f) => immer.produce(immer.current(a), f))), expected);
  });

  it("refuse an instance that is not frozen, and an unknown option", () => {
    assertThrows(() => produce(new Date(0), () => new Date(1)), TypeError, "`immerable`");
    const history = new History({ n: 0 });
    for (const recipe of [(d) => d.n++, () => {}]) {
      assertThrows(() => produceStep(history, recipe, { lable: "Add" }), TypeError, '"lable"');
    }
    produceStep(history, (d) => d.n++, { label: "Add" });
    assertEquals(history.present, { n: 1 });
  });

  it("make patches for an IdMap", () => {
    const before = { shapes: IdMap.from([["a", { x: 0 }], [7, { x: 1 }]]) };
    const [after, patches, inverse] = produceWithPatches(before, ({ shapes }) => {
      shapes.update("a", updater((shape) => void shape.x++));
      shapes.delete(7);
      shapes.set("7", { x: 2 });
    });
    assertEquals([...after.shapes], [["a", { x: 1 }], ["7", { x: 2 }]]);
    assertEquals(patches.map(({ op, path }) => `${op} ${path.join("/")}`).sort(), [
      "add shapes/7",
      "remove shapes/7",
      "replace shapes/a/x",
    ]);
    assert(applyPatches(before, patches).shapes.equals(after.shapes));
    assert(applyPatches(after, inverse).shapes.equals(before.shapes));
  });
});
