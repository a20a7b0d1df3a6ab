import { assert, assertEquals, assertFalse, assertStrictEquals, assertThrows } from "@std/assert";
import { afterAll, beforeAll, describe, it } from "@std/testing/bdd";
import {
  Arena,
  Chunked,
  edit,
  enableChecks,
  History,
  IdMap,
  merge,
  RampTable,
  SecondaryMap,
  Select,
  Slab,
  SlotMap,
  SortedMap,
  SortedSet,
  Sparse,
  Timeline,
  u8,
  Vector,
} from "@firn/collections";
import { grouped } from "@firn/collections/derive";
import { enableMapSet, produce, produceStep } from "@firn/collections/immer";

enableMapSet();

const numbers = Vector.from([1, 2]);

/** One of each collection, with an object in it where it can hold one. */
function everyCollection() {
  const values = Vector.from([{}]);
  const [slotMap, key] = SlotMap.empty().insert({});
  return [
    values,
    slotMap,
    Slab.empty().insert({})[0],
    Arena.empty().insert({})[0],
    SecondaryMap.from([[key, {}]]),
    IdMap.from([["a", {}]]),
    SortedMap.from([["a", {}]]),
    SortedSet.from(["a"]),
    RampTable.from([[{}]]),
    Chunked.fromSizes([1], values),
    Select.from([0], values),
    Sparse.from([[0, {}]], { dimension: 2 }),
  ];
}

const runners = {
  "edit": edit,
  "produce": produce,
  "a timeline": (state, recipe) => Timeline.from(state).edit(recipe).present,
  "a history": inHistory((history, recipe) => history.edit(recipe)),
  "produceStep": inHistory(produceStep),
};

function inHistory(run) {
  return (state, recipe) => {
    const history = new History(state);
    try {
      run(history, recipe);
    } catch (error) {
      assertFalse(history.canUndo);
      throw error;
    }
    return history.present;
  };
}

describe("with checks on", () => {
  let disable;
  beforeAll(() => void (disable = enableChecks()));
  afterAll(() => disable());

  it("assigning to a collection throws, in either phase", () => {
    for (const items of everyCollection().flatMap((frozen) => [frozen, frozen.transient()])) {
      assertThrows(() => items[0] = 1, TypeError, "`set(key, value)`");
      assertThrows(() => Object.assign(items, { id: 1 }), TypeError, '"id"');
      assertThrows(() => items.length = 0, TypeError, "`truncate(size)`");
      const mark = Symbol();
      items[mark] = 1;
      assertEquals(items[mark], 1);
    }
  });

  it("an update whose callback returns nothing throws", () => {
    for (const frozen of everyCollection().filter((items) => "update" in items)) {
      for (const items of [frozen, frozen.transient()]) {
        const [key] = items.keys();
        assertThrows(() => items.update(key, () => {}), TypeError, "return the new value");
        assert(items.equals(frozen));
      }
    }
    assertEquals(numbers.update(0, () => undefined).toArray(), [undefined, 2]);
  });

  it("an id that would be split into characters throws, and text does not", () => {
    const ids = Vector.from(["shape:a"]);
    for (const order of [ids, ids.transient()]) {
      assertThrows(() => order.splice(0, 0, "shape:b"), TypeError, "split into characters");
      assertThrows(() => order.concat("shape:b"), TypeError, "concat([a, b])");
    }
    assertEquals(Vector.from("😀b").splice(1, 0, "cd").concat("ef").join(""), "😀cdbef");
  });

  it("a sorted set refuses options", () => {
    assertThrows(() => SortedSet.empty({ layout: u8 }), TypeError, "no layout");
    assertThrows(() => SortedSet.from([1], (a, b) => b - a), TypeError, "one order");
  });

  it("`edit` throws at a write below the state's own fields", () => {
    const state = { view: { zoom: 1 } };
    assertThrows(() => edit(state, (doc) => doc.view.zoom++), TypeError, "read");
    assertEquals(state.view.zoom, 1);
  });

  it("`edit` throws if a recipe returns the next state, but not for other results", () => {
    for (const run of [edit, runners["a timeline"], runners["a history"]]) {
      const state = { title: "", all: Vector.from([{ title: "", all: [] }]) };
      assertThrows(() => run(state, (doc) => ({ ...doc, title: "a" })), TypeError, "assign its");
      for (const read of [(doc) => doc, (doc) => doc.all.get(0), ({ title }) => ({ title })]) {
        assertStrictEquals(run(state, read), state);
      }
      assertEquals(run({ next: null }, (doc) => doc.next = { next: null }).next, { next: null });
    }
  });

  for (const [name, run] of Object.entries(runners)) {
    const start = () => ({
      layers: IdMap.from([["a", { items: numbers }]]),
      map: new Map([["a", numbers]]),
    });
    const itemsOf = (doc) => doc.layers.get("a").items;

    it(`${name} throws if a write to a frozen part of the state is dropped`, () => {
      const recipes = [
        (doc) => void itemsOf(doc).push(3),
        (doc) => void itemsOf(doc).pop(),
        (doc) => void doc.map.get("a").set(0, 3),
        (doc) => doc.layers.update("a", (layer) => (layer.items.clear(), layer)),
        (doc) => {
          const layer = doc.layer = { items: Vector.empty() };
          layer.items.push(3);
        },
      ];
      for (const recipe of recipes) assertThrows(() => run(start(), recipe), TypeError, "drop");
      for (const items of everyCollection()) {
        const state = { all: Vector.from([items]) };
        assertThrows(() => run(state, (doc) => void doc.all.get(0).clear()), TypeError, "of clear");
      }
    });

    it(`${name} takes any use of the result`, () => {
      const uses = [
        (doc, next) => doc.layers.setField("a", "items", next),
        (doc, next) => doc.copy = { next },
        (doc, next) => doc.copy = next.transient(),
        (_, next) => next.size,
        (_, next) => [...next],
        (_, next) => numbers.diff(next),
        (_, next) => numbers.equals(next),
        (_, next) => merge(numbers, numbers, next),
        (_, next) => Vector.from(next),
        (_, next) => Select.from([0], next),
      ];
      for (const use of uses) {
        const next = run(start(), (doc) => void (use(doc, itemsOf(doc).push(3)), doc.done = true));
        assert(next.done);
      }
    });

    it(`${name} leaves alone the writes to other collections, and Firn's own`, () => {
      let log = Vector.empty();
      const views = {
        numbers,
        chunks: Chunked.fromSizes([2], numbers),
        picked: Select.from([0], numbers),
        sparse: Sparse.fromIndexes([0, 1], numbers, { dimension: 3 }),
      };
      const byParity = grouped((n) => [n % 2]);
      const counts = IdMap.from([["a", 1]]);
      const next = run({ ...views, groups: byParity(counts) }, (doc) => {
        log = log.push("edited");
        doc.chunks.set(0, [3, 4]);
        doc.picked.set(0, 5);
        doc.sparse.push([2, 6]);
        byParity(counts.set("b", 3));
      });
      assertEquals(log.toArray(), ["edited"]);
      assertEquals([next.numbers.toArray(), next.picked.get(0)], [[1, 2], 5]);
    });
  }

  it("a collection's own `edit` throws for a dropped write too", () => {
    const layers = Vector.from([{ items: numbers }]);
    assertThrows(() => layers.edit((all) => void all.get(0).items.push(3)), TypeError, "of push");
  });
});

describe("with checks off again", () => {
  it("a lost write passes, as it does in production", () => {
    enableChecks()();
    const state = { layer: { items: numbers }, order: Vector.from(["ab"]) };
    const recipe = (doc) => {
      doc.layer.items.push(3);
      doc.order[0] = "cd";
      return { ...doc };
    };
    assertStrictEquals(edit(state, recipe), state);
    assertFalse(Object.isFrozen(state));
  });
});
