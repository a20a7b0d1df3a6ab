import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as immer from "immer";
import {
  Chunked,
  f64,
  History,
  RampTable,
  SlotMap,
  SortedMap,
  struct,
  Timeline,
  TransientClosedError,
  Vector,
} from "@firn/collections";
import { produce, produceStep, updater } from "@firn/collections/immer";
import { range } from "../support/random.ts";
import { itTypeChecks } from "../support/types.ts";

immer.enableMapSet();

const layer = (name, ...items) => ({ name, items: Vector.from(items) });
const sample = () => ({ pen: { tip: { width: 1 } }, layers: [layer("a", 1), layer("b", 2)] });

describe("produce", () => {
  it("writes collections and plain data at any depth, and shares the rest", () => {
    const doc = sample();
    const next = produce(doc, (draft) => {
      draft.layers[1].items.push(3);
      draft.layers[1].items.push(draft.layers[0].items.get(0));
      draft.pen.tip.width++;
    });
    assertEquals(next, {
      pen: { tip: { width: 2 } },
      layers: [layer("a", 1), layer("b", 2, 3, 1)],
    });
    assertStrictEquals(next.layers[0], doc.layers[0]);
    assertEquals(doc, sample());
  });

  it("returns the same state if the recipe only reads, or ends where it began", () => {
    const doc = sample();
    assertStrictEquals(produce(doc, (draft) => void JSON.stringify(draft)), doc);
    const next = produce(doc, ({ layers: [first] }) => {
      first.items.set(0, 8);
      first.items.set(0, 1);
      Object.assign(first, { items: first.items });
    });
    assertStrictEquals(next, doc);
  });

  it("takes a collection or a primitive as the state, and a returned state", () => {
    assertEquals(produce(Vector.from([1]), (items) => items.push(2)), Vector.from([1, 2]));
    assertEquals(produce(1, (n) => n + 1), 2);
    assertStrictEquals(produce(1, () => immer.nothing), undefined);
    const doc = sample();
    const next = produce(doc, (draft) => ({ ...draft, layers: draft.layers.slice(1) }));
    assert(next.pen === doc.pen && next.layers[0] === doc.layers[1]);
    assertEquals(produce(doc, (draft) => (draft.pen = 0, draft)).pen, 0);
    assertThrows(() => produce(doc, (draft) => draft.pen.tip.width++), TypeError, "both");
  });

  it("follows collections that are moved, copied and removed after a write", () => {
    const doc = { list: [Vector.from([1]), Vector.from([2]), Vector.from([3])], ...sample() };
    const next = produce(doc, (draft) => {
      draft.list[0].push(10);
      draft.list[2].push(30);
      draft.list.pop();
      draft.list.reverse();
      draft.layers[0].items.push(5);
      draft.layers.push({ ...draft.layers.shift(), name: "c" });
      draft.alias = draft.layers[1].items;
      draft.alias.push(6);
    });
    assertEquals(next.list, [Vector.from([2]), Vector.from([1, 10])]);
    assertEquals(next.layers, [layer("b", 2), layer("c", 1, 5, 6)]);
    assertStrictEquals(next.alias, next.layers[1].items);
  });

  it("writes a collection that the recipe has just put in", () => {
    const plain = { n: 1 };
    const next = produce(sample(), (draft) => {
      draft.layers.push(layer("c"), plain);
      draft.layers[2].items.push(7);
      assert(draft.layers.includes(plain));
      draft.fresh = Vector.empty();
      draft.fresh.push(8);
      draft.open = [Vector.from([9]).transient()];
    });
    assertEquals([next.layers[2], next.fresh, next.open], [
      layer("c", 7),
      Vector.from([8]),
      [Vector.from([9])],
    ]);
    assertStrictEquals(next.layers[3], plain);
  });

  it("does not write a collection's next version into an object that the recipe put in", () => {
    const stored = () => ({ bin: Vector.from([{ inner: [layer("a", 1)] }]), open: null });
    const before = stored();
    const after = produce(before, (draft) => {
      draft.open = draft.bin.pop();
      draft.open.inner[0].items.push(2);
    });
    assertEquals([before, after.open], [stored(), { inner: [layer("a", 1, 2)] }]);

    const template = Object.freeze(layer("new"));
    const { layers } = produce({ layers: [] }, (draft) => {
      draft.layers.push(template, layer("other"));
      draft.layers[0].items.push(7);
      draft.layers.reverse();
    });
    assertEquals([template, layers], [layer("new"), [layer("other"), layer("new", 7)]]);
  });

  it("leaves no draft in a collection, by any route", () => {
    const start = () => ({ ...sample(), map: new Map(), shapes: SlotMap.from([]) });
    const routes = [
      [(d) => d.layers[0].items.push(d.pen), (s) => s.layers[0].items.get(1)],
      [(d) => d.layers[0].items.splice(0, 0, [0, [d.pen]]), (s) => s.layers[0].items.get(1)[0]],
      [(d) => d.shapes.insert({ ...d.pen }), (s) => [...s.shapes.values()][0]],
      [(d) => d.shapes.insert(Vector.from([d.pen])), (s) => [...s.shapes.values()][0].get(0)],
      [(d) => d.shapes.insert(new Set([d.pen])), (s) => [...[...s.shapes.values()][0]][0]],
      [(d) => d.x = Vector.from([d.pen]), (s) => s.x.get(0)],
      [(d) => (d.x = Vector.from([d.pen]), d.x.push(1)), (s) => s.x.get(0)],
      [(d) => d.x = { y: [Vector.from([d.pen])] }, (s) => s.x.y[0].get(0)],
      [(d) => d.map.set(1, Vector.from([d.pen])), (s) => s.map.get(1).get(0)],
      [(d) => d.x = RampTable.from([[0, d.pen]]), (s) => s.x.get(0)[1]],
      [(d) => d.x = SortedMap.from([["k", d.pen]]), (s) => s.x.get("k")],
      [(d) => d.x = Chunked.fromSizes([1], Vector.from([d.pen])), (s) => s.x.get(0).get(0)],
      [(d) => d.map.set(1, d.pen), (s) => s.map.get(1)],
    ];
    for (const [store, find] of routes) {
      const next = produce(start(), (draft) => {
        store(draft);
        draft.pen.tip.width = 5;
      });
      assertEquals(find(next), { tip: { width: 5 } }, store.toString());
      assert(!immer.isDraft(find(next)) && !immer.isDraft(find(next).tip));
    }
  });

  it("stores a draft with the writes to its own collections", () => {
    const next = produce({ trash: Vector.empty(), ...sample() }, (draft) => {
      draft.trash.size;
      draft.layers[1].items.push(3);
      draft.trash.push(draft.layers.pop());
    });
    assertEquals(next.trash.toArray(), [layer("b", 2, 3)]);
  });

  it("points a curried call to `updater`", () => {
    assertThrows(() => produce((draft) => void draft.n++), TypeError, "use `updater`");
  });

  it("looks only at the values that a recipe stored", () => {
    let reads = 0;
    const watched = () => ({
      get n() {
        return reads++;
      },
    });
    const doc = { page: { items: Vector.from(range(1000, watched)) } };
    produce(doc, (draft) => draft.page.items.splice(500, 0, [{}]));
    produce(doc, (draft) => void (draft.moved = draft.page.items));
    assertEquals(reads, 0);
  });

  it("works with Immer's own functions, and inside its recipes", () => {
    const doc = sample();
    produce(doc, (draft) => {
      draft.pen.tip.width = 2;
      assert(immer.isDraft(draft.pen) && Array.isArray(draft.layers) && "pen" in draft);
      assertEquals(Object.keys(draft.layers), ["0", "1"]);
      assertStrictEquals(immer.original(draft.pen), doc.pen);
      assertEquals(immer.current(draft.pen), { tip: { width: 2 } });
    });
    const outer = immer.produce({ doc }, (draft) => {
      draft.doc.pen.tip.width = 3;
      draft.doc = produce(draft.doc, (inner) => inner.layers[0].items.push(inner.pen));
    });
    assertEquals(outer.doc.layers[0].items.get(1), { tip: { width: 3 } });
  });

  it("changes nothing and closes its transients if the recipe fails", () => {
    const doc = sample();
    for (const end of [() => JSON.parse("{"), () => Promise.resolve()]) {
      let leaked;
      assertThrows(() =>
        produce(doc, (draft) => ((leaked = draft.layers[0].items).push(2), end()))
      );
      assertThrows(() => leaked.size, TransientClosedError);
    }
    assertEquals(doc, sample());
    assertThrows(() => produce(Vector.empty().transient(), () => {}), TypeError, "transient");
  });

  itTypeChecks("has types for recipes", new URL("types_fixture.ts", import.meta.url));
});

describe("produceStep", () => {
  it("is one step, or none, and returns the recipe's result", () => {
    const history = new History({ page: { shapes: SlotMap.empty(), count: 0 } });
    const key = produceStep(history, ({ page }) => (page.count++, page.shapes.insert("a")), {
      label: "Add",
    });
    assertEquals(produceStep(history, ({ page }) => page.shapes.get(key)), "a");
    assertEquals([history.undoCount, history.peekUndo().label], [1, "Add"]);
  });

  it("refuses a timeline, whose next version it could not return", () => {
    const timeline = Timeline.from({ n: 0 });
    assertThrows(() => produceStep(timeline, (d) => d.n++), TypeError, "a Timeline");
  });

  it("does not overwrite a change that its recipe made to the history", () => {
    const history = new History({ n: 0 });
    assertThrows(() => produceStep(history, (d) => history.push({ n: d.n = 5 })), TypeError);
    assertEquals(history.undoCount, 1);
  });
});

describe("updater", () => {
  it("runs a recipe on one stored value, in both phases and inside a recipe", () => {
    const grow = updater((value) => value.items.push(9));
    const layers = Vector.from([layer("a")]);
    const expected = Vector.from([layer("a", 9)]);
    assertEquals(layers.update(0, grow), expected);
    assertEquals(layers.edit((t) => t.update(0, grow)), expected);
    assertEquals(produce({ layers }, (draft) => draft.layers.update(0, grow)).layers, expected);
    assertStrictEquals(layers.update(0, updater(() => {})), layers);
  });

  it("may store a draft of the recipe around it", () => {
    const next = produce({ all: Vector.from([layer("a")]), pen: { width: 1 } }, (draft) => {
      draft.all.update(0, updater((value) => void (value.pens = [value.pen = draft.pen])));
      draft.pen.width = 2;
      assertStrictEquals(produce(draft.pen, () => {}), draft.pen);
    });
    assertEquals(next.all.get(0), { ...layer("a"), pen: { width: 2 }, pens: [{ width: 2 }] });
  });

  it("works on a struct", () => {
    const points = Vector.from([{ x: 1 }], { layout: struct({ x: f64 }) });
    assertEquals(points.update(0, updater((point) => void point.x++)).get(0), { x: 2 });
  });
});
