import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as immer from "immer";
import {
  Arena,
  Chunked,
  edit,
  enableChecks,
  f64,
  History,
  IdMap,
  Offsets,
  RampTable,
  SecondaryMap,
  Select,
  Slab,
  SlotMap,
  SortedMap,
  Sparse,
  Vector,
} from "@firn/collections";
import {
  applyPatches,
  enableMapSet,
  patchesBetween,
  produce,
  produceStep,
  produceWithPatches,
  setAutoFreeze,
  updater,
} from "@firn/collections/immer";
import { range } from "../support/random.ts";

enableMapSet();
immer.enablePatches();

const secret = Symbol("secret");
const records = (count) => range(count, (id) => ({ id, x: id, y: id }));

/** Each kind of collection with two values, and how to write and read the first. */
function everyCollection(a, b) {
  const [slots, keys] = SlotMap.empty().insertAll([a, b]);
  const direct = [
    Vector.from([a, b]),
    slots,
    Arena.empty().insertAll([a, b])[0],
    IdMap.from([["b", a], ["a", b]]),
    Slab.empty().insertAll([a, b])[0],
    SecondaryMap.empty().set(keys[0], a).set(keys[1], b),
    SortedMap.from([["a", a], ["b", b]]),
    Select.from([0, 1], Vector.from([a, b])),
  ].map((items) => [items, (value) => value, (item) => item]);
  const first = (row) => [...row][0];
  return [
    ...direct,
    [RampTable.from([[a], [b]]), (value) => [value], first],
    [Chunked.fromSizes([1, 1], Vector.from([a, b])), (value) => [value], first],
    [Sparse.from([[0, a], [1, b]], { dimension: 2 }), (value) => [0, value], (item) => item[1]],
  ].map(([items, wrap, unwrap]) => {
    const [key] = items.keys();
    return { items, write: (t, value) => t.set(key, wrap(value)), read: (c) => unwrap(c.get(key)) };
  });
}

class Point {
  [immer.immerable] = true;
  at = { x: 0 };
  tags = Vector.empty();
  get place() {
    return this.at;
  }
  set x(x) {
    this.at.x = x;
  }
}

describe("a nested recipe", () => {
  it("takes a draft", () => {
    const next = produce({ a: { n: 1 } }, (d) => void (d.a = produce(d.a, (a) => void a.n++)));
    assertEquals(next, { a: { n: 2 } });
  });

  it("leaves drafts in what it did not change, so later writes miss the old state", () => {
    const start = () => ({ a: { n: 1, inner: { n: 1 }, items: Vector.from([1]) } });
    const before = start();
    const after = produce(before, (d) => {
      const { items } = d.a;
      d.a = produce(d.a, (a) => void a.n++);
      d.a.inner.n++;
      items.push(2);
    });
    assertEquals(after, { a: { n: 2, inner: { n: 2 }, items: Vector.from([1, 2]) } });
    assertEquals(before, start());
  });

  it("sees the writes to every kind of collection, and makes its own apart", () => {
    for (const { items, write, read } of everyCollection(1, 2)) {
      const next = produce({ a: { items } }, (d) => {
        write(d.a.items, 5);
        d.b = produce(d.a, (a) => void write(a.items, read(a.items) + 1));
        d.c = produce(d.a.items, (t) => void write(t, 7));
        assertEquals(read(immer.current(d).a.items), 5);
        write(d.a.items, 8);
      });
      assertEquals([items, next.a.items, next.b.items, next.c].map(read), [1, 8, 6, 7]);
    }
  });

  it("shares no page with the transient that it started from", () => {
    const next = produce({ a: Vector.from(range(200), { layout: f64 }) }, (d) => {
      for (const i of range(200)) d.a.set(i, 1);
      d.b = produce(d.a, (a) => a.set(0, 2));
      for (const i of range(200)) d.a.set(i, 3);
    });
    assertEquals([next.a.toArray(), next.b.toArray()], [
      range(200, () => 3),
      range(200, (i) => i ? 1 : 2),
    ]);
  });

  it("takes a Set and a Map of objects", () => {
    const next = produce(
      { set: new Set([{ n: 1 }, { n: 5 }]), map: new Map([[1, { n: 1 }]]) },
      (d) => {
        d.sets = produce(d.set, (set) => void [...set][0].n++);
        d.maps = produce(d.map, (map) => void map.get(1).n++);
      },
    );
    assertEquals([[...next.set], [...next.sets]], [[{ n: 1 }, { n: 5 }], [{ n: 2 }, { n: 5 }]]);
    assertEquals([next.map.get(1), next.maps.get(1)], [{ n: 1 }, { n: 2 }]);
  });

  it("changes nothing if it throws, and may store a transient of the outer one", () => {
    const next = produce({ items: Vector.from([1]), all: Vector.from([{}]) }, (d) => {
      assertThrows(
        () => produce(d, (inner) => (inner.items.push(9), JSON.parse("{"))),
        SyntaxError,
      );
      d.all.update(0, updater((value) => void (value.items = d.items)));
      d.items.push(2);
    });
    assertEquals(next.items, Vector.from([1, 2]));
    assertStrictEquals(next.all.get(0).items, next.items);
  });

  it("gives patches that outlive the outer one", () => {
    let patches;
    produce({ a: { pen: { n: 1 }, items: Vector.from([1]) } }, (d) => {
      d.a.items.push(2);
      [, patches] = produceWithPatches(d.a, (a) => {
        a.items.push(3);
        a.pens = [a.pen];
      });
    });
    assertEquals(patches, [
      { op: "add", path: ["items", 2], value: 3 },
      { op: "add", path: ["pens"], value: [{ n: 1 }] },
    ]);
  });
});

describe("a draft in two places", () => {
  it("is one object, in new data of any kind", () => {
    const holders = [
      [(v) => [v], (h) => h[0]],
      [(v) => ({ [secret]: v }), (h) => h[secret]],
      [(v) => Object.freeze({ v }), (h) => h.v],
      [(v) => new Map([[1, v]]), (h) => h.get(1)],
      [(v) => new Map([[v, 1]]), (h) => [...h.keys()][0]],
      [(v) => new Set([v]), (h) => [...h][0]],
      [(v) => Object.assign(new Point(), { at: v }), (h) => h.at],
      [(v) => Vector.from([{ [secret]: v }]), (h) => h.get(0)[secret]],
    ];
    for (const [hold, find] of holders) {
      for (const name of ["picked", secret]) {
        const next = produce({ all: [{ n: 1 }] }, (d) => {
          d.all[0].n = 2;
          d[name] = hold(d.all[0]);
        });
        assertEquals(next.all, [{ n: 2 }]);
        assertStrictEquals(find(next[name]), next.all[0], String(hold));
      }
    }
  });

  it("is one object, in every kind of collection, and as a key of a Map", () => {
    for (const { items, write, read } of everyCollection({}, {})) {
      const next = produce({ items, pen: { tip: { n: 1 } }, map: new Map() }, (d) => {
        write(d.items, d.pen);
        d.tip = d.pen.tip;
        d.tip.n++;
        d.map.set(d.tip, 1);
      });
      assertStrictEquals(read(next.items), next.pen);
      assert(next.pen.tip === next.tip && next.tip.n === 2 && next.map.has(next.tip));
    }
  });

  it("is one object in the state and in the result of a step", () => {
    const history = new History({ all: [{ n: 1 }] });
    const result = produceStep(history, (d) => (d.all[0].n++, d.all[0]));
    assertStrictEquals(result, history.present.all[0]);
  });

  it("may be inside itself", () => {
    const { a } = produce({ a: { kids: Vector.empty() } }, (d) => {
      d.a.kids.push({ parent: d.a });
      d.a.kids.push(Object.freeze([d.a]));
      d.a.list = [d.a];
    });
    assert(a.kids.get(0).parent === a && a.kids.get(1)[0] === a && a.list[0] === a);
  });
});

describe("a draft", () => {
  it("finds new data that holds a collection", () => {
    produce({ layers: [] }, (d) => {
      const layer = { items: Vector.empty() };
      d.layers.push(0, layer);
      assertEquals([d.layers.indexOf(layer), d.layers.includes(layer), d.layers.indexOf({})], [
        1,
        true,
        -1,
      ]);
    });
  });

  it("of an immerable instance is written through its accessors", () => {
    const before = { point: new Point(), all: Vector.empty() };
    const [next, patches] = produceWithPatches(before, (d) => {
      d.point.x = 1;
      d.point.place.y = 2;
      d.point.tags.push("a");
      d.all.push(d.point);
    });
    for (const { point } of [next, applyPatches(before, patches)]) {
      assert(point instanceof Point);
      assertEquals([point.at, point.tags.toArray()], [{ x: 1, y: 2 }, ["a"]]);
    }
    assertStrictEquals(next.all.get(0), next.point);
    assertEquals(before.point.at, { x: 0 });
  });

  it("of a Set has the runtime's set operations", () => {
    produce({ a: new Set([1, 2]), b: new Set([2, 3]) }, (d) => {
      assertEquals([[...d.a.union(d.b)], d.a.isSubsetOf(d.b)], [[1, 2, 3], false]);
    });
  });

  it("holds frozen collections below a Map, as in Immer's own recipes", () => {
    const next = produce(new Map([["a", { items: Vector.empty() }]]), (map) => {
      map.get("a").items = map.get("a").items.push(1);
    });
    assertEquals(next.get("a").items, Vector.from([1]));
  });
});

describe("an instance of a class", () => {
  class Counter {
    n = 0;
  }

  it("cannot be changed as the state of a recipe", () => {
    const counter = new Counter();
    const recipe = (d) => void d.n++;
    const attempts = [
      () => produce(counter, recipe),
      () => produceWithPatches(counter, recipe),
      () => produceStep(new History(counter), recipe),
      () => Vector.from([counter]).update(0, updater(recipe)),
      () => SortedMap.from([[0, counter]]).update(0, updater(recipe)),
      () => produce(new Date(0), (date) => void date.setTime(1)),
      () => produce(new Uint8Array(1), (bytes) => void bytes[0]++),
    ];
    for (const attempt of attempts) assertThrows(attempt, TypeError, "`immerable`");
    const patches = [{ op: "replace", path: ["counter", "n"], value: 1 }];
    assertThrows(() => applyPatches({ counter }, patches), RangeError, "`immerable`");
    assertEquals(counter.n, 0);
  });

  it("gets back all that a recipe changed in it", () => {
    const make = () =>
      Object.assign(new Counter(), {
        list: [{ n: 1 }],
        map: new Map([[1, 2]]),
        set: new Set([1]),
        date: new Date(0),
        bytes: new Uint8Array(2),
      });
    const writes = [
      (c) => c.added = 1,
      (c) => delete c.n,
      (c) => c.list[0].n++,
      (c) => c.list.push(1),
      (c) => c.list.pop(),
      (c) => c.map.set(1, 3),
      (c) => c.set.clear(),
      (c) => c.date.setTime(1),
      (c) => c.bytes[1]++,
    ];
    const counter = make();
    for (const write of writes) {
      assertThrows(() => produce(counter, (c) => void write(c)), TypeError, "`immerable`");
      assertThrows(() => produce(counter, (c) => void (write(c), JSON.parse("{"))), SyntaxError);
      assertEquals(counter, make());
    }
  });

  it("may be read and replaced by a recipe", () => {
    const later = (date) => new Date(date.getTime() + 1);
    assertEquals(produce(new Date(0), later), new Date(1));
    assertEquals(Vector.from([new Date(0)]).update(0, updater(later)).get(0), new Date(1));
    assertEquals(produceStep(new History(new Counter()), ({ n }) => n), 0);
  });

  it("may be replaced by a recipe if it is frozen", () => {
    assertEquals(produce(Object.freeze(new Counter()), ({ n }) => n + 1), 1);
    assertEquals(produce(Offsets.from([0, 2]), (at) => at.move(1, 1)), Offsets.from([0, 3]));
  });
});

describe("applyPatches", () => {
  const patches = [
    { op: "add", path: ["items", 1], value: 2 },
    { op: "add", path: ["pen", "tip"], value: { n: 1 } },
  ];
  const start = () => ({ items: Vector.from([1]), pen: {} });

  it("changes a draft of any recipe in place", () => {
    for (const run of [produce, immer.produce, edit]) {
      const before = start();
      const next = run(before, (draft) => assertStrictEquals(applyPatches(draft, patches), draft));
      assertEquals([before, next], [start(), {
        items: Vector.from([1, 2]),
        pen: { tip: { n: 1 } },
      }]);
    }
  });

  it("changes every kind of transient in place", () => {
    for (const { items, write, read } of everyCollection({ n: 1 }, { n: 2 })) {
      const changes = patchesBetween(items, items.edit((t) => write(t, { n: 3 })));
      assertEquals(read(items.edit((t) => applyPatches(t, changes))), { n: 3 });
      assertEquals(read(produce({ items }, (d) => void applyPatches(d.items, changes)).items), {
        n: 3,
      });
    }
  });

  it("keeps the recipe's later writes out of the patches", () => {
    const next = produce(start(), (draft) => void applyPatches(draft, patches).pen.tip.n++);
    assertEquals([next.pen.tip, patches[1].value], [{ n: 2 }, { n: 1 }]);
  });

  it("takes Immer's patches for a Map with any keys, and for a Set", () => {
    const key = {};
    const before = { map: new Map([["a", { n: 1 }], [key, 1], [true, 1]]), set: new Set([1, 2]) };
    const [after, forward, back] = immer.produceWithPatches(before, ({ map, set }) => {
      map.get("a").n++;
      map.set(key, 2).delete(true);
      set.add(3).delete(1);
    });
    assertEquals([applyPatches(before, forward), applyPatches(after, back)], [after, before]);
  });

  it("is as lenient as Immer with fields that are missing", () => {
    const state = { n: 1 };
    assertStrictEquals(applyPatches(state, [{ op: "remove", path: ["m"] }]), state);
    assertEquals(applyPatches(state, [{ op: "replace", path: ["m"], value: 2 }]), { n: 1, m: 2 });
  });
});

describe("the patches of a recipe", () => {
  it("move a record without rewriting it", () => {
    const all = records(300);
    const [, patches] = produceWithPatches(all, (d) => void d.push(d.shift()));
    assertEquals(patches, [{ op: "remove", path: [0] }, { op: "add", path: [299], value: all[0] }]);
    assertStrictEquals(patches[1].value, all[0]);
  });

  it("swap two records in any container", () => {
    const [a, b] = records(2);
    const shapes = [
      (a, b) => ({ a, b }),
      (a, b) => ({ left: { a }, right: [b] }),
      (a, b) => new Map([[1, a], [2, b]]),
      ...range(everyCollection(a, b).length, (i) => (a, b) => everyCollection(a, b)[i].items),
    ];
    for (const shape of shapes) {
      const patches = patchesBetween(shape(a, b), shape(b, a));
      assertEquals(patches.length, 2, String(shape(a, b)));
      assert(patches.every(({ value }) => typeof value !== "number"));
    }
  });

  it("point a field at another record in one step", () => {
    const all = records(3);
    const [, patches, inverse] = produceWithPatches(
      { all, open: all[0] },
      (d) => void (d.open = d.all[2]),
    );
    assertEquals([patches.length, inverse.length], [1, 1]);
    assert(patches[0].value === all[2] && inverse[0].value === all[0]);
  });

  it("name a field that has a symbol as its key", () => {
    const before = { [secret]: { n: 1 } };
    const [after, patches, inverse] = produceWithPatches(before, (d) => void d[secret].n++);
    assertEquals(patches, [{ op: "replace", path: [secret, "n"], value: 2 }]);
    assertEquals(applyPatches(after, inverse)[secret], { n: 1 });
  });

  it("go into a Map and a Set, unless that would lose their order", () => {
    const before = { map: new Map([["a", { n: 1 }], ["b", 2]]), set: new Set([1, 2]) };
    const [after, patches, inverse] = produceWithPatches(before, ({ map, set }) => {
      map.get("a").n++;
      set.delete(1);
    });
    assertEquals(patches, [
      { op: "replace", path: ["map", "a", "n"], value: 2 },
      { op: "remove", path: ["set", 0], value: 1 },
    ]);
    assertEquals([...applyPatches(after, inverse).set], [1, 2]);
  });
});

describe("settings", () => {
  it("turn freezing off and on", () => {
    const isFrozen = () => Object.isFrozen(produce({ n: 0 }, (d) => void d.n++));
    setAutoFreeze(false);
    const whileOff = isFrozen();
    setAutoFreeze(true);
    assertEquals([whileOff, isFrozen()], [false, true]);
  });

  it("refuse habits that do nothing, only while checks are on", () => {
    const doc = { items: Vector.from([1]) };
    const habits = [
      [() => produce(doc, (d) => void (d.items[0] = 2)), "set(key, value)"],
      [() => produce(doc, (d) => void (d.items.length = 0)), "truncate(size)"],
      [() => produce(doc, () => {}, () => {}), "produceWithPatches"],
    ];
    for (const [habit] of habits) assertStrictEquals(habit(), doc);
    const disable = enableChecks();
    try {
      for (const [habit, advice] of habits) assertThrows(habit, TypeError, advice);
      for (const { items, write, read } of everyCollection(1, 2)) {
        assertEquals(read(produce(items, (t) => void write(t, 3))), 3);
      }
    } finally {
      disable();
    }
  });
});
