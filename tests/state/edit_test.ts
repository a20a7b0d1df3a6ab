import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  edit,
  f32,
  History,
  RampTable,
  SlotMap,
  Timeline,
  TransientClosedError,
  TransientVector,
  Vector,
} from "@firn/collections";
import { range } from "../support/random.ts";
import { itTypeChecks } from "../support/types.ts";

const sample = () => ({ a: Vector.from([1]), b: Vector.from([2]), title: "" });

describe("edit", () => {
  it("edits a collection, a record and an array, and shares what it did not write", () => {
    assertEquals(edit(Vector.from([1]), (items) => items.push(2)), Vector.from([1, 2]));
    const doc = sample();
    const next = edit(doc, (draft) => {
      draft.a.push(draft.b.get(0));
      draft.title = "Plan";
    });
    assertEquals(next, { a: Vector.from([1, 2]), b: doc.b, title: "Plan" });
    assertStrictEquals(next.b, doc.b);
    assertEquals(doc, sample());
    const list = edit([doc.a, doc.b], (draft) => draft.reverse()[0].push(3));
    assertEquals(list, [Vector.from([2, 3]), doc.a]);
  });

  it("adds, deletes and spreads fields, of frozen and prototype-free records too", () => {
    const symbol = Symbol();
    const next = edit(Object.freeze(sample()), (draft) => {
      const { a } = { ...draft };
      assert(a instanceof TransientVector);
      a.push(5);
      delete draft.b;
      draft.extra = undefined;
      draft.__proto__ = { polluted: true };
    });
    assertEquals(Object.keys(next), ["a", "title", "extra", "__proto__"]);
    assertEquals([next.a.size, next.polluted], [2, undefined]);
    assertEquals(edit({ [symbol]: 1 }, (draft) => draft[symbol]++)[symbol], 2);
    assertStrictEquals(Object.getPrototypeOf(edit(Object.create(null), (d) => d.x = 1)), null);
  });

  it("takes a frozen collection or a transient in any field, and lets either be written", () => {
    const doc = sample();
    const next = edit(doc, (draft) => {
      draft.a = Vector.from([7]);
      draft.a.push(8);
      draft.b = draft.b.map((n) => n * 2);
      draft.c = Vector.from([9]).transient();
      draft.c.push(10);
    });
    assertEquals([next.a, next.b, next.c].map((v) => v.toArray()), [[7, 8], [4], [9, 10]]);
  });

  it("swaps and aliases collections", () => {
    const doc = sample();
    const swapped = edit(doc, (draft) => [draft.a, draft.b] = [draft.b, draft.a]);
    assert(swapped.a === doc.b && swapped.b === doc.a);
    const aliased = edit(doc, (draft) => (draft.b = draft.a).push(5));
    assertStrictEquals(aliased.a, aliased.b);
    assertEquals(aliased.a.toArray(), [1, 5]);
  });

  it("makes no state, step or notice of a change that is none", () => {
    const doc = {
      holes: Vector.from([undefined, NaN, 7]),
      floats: Vector.from([0.1], { layout: f32 }),
      ratio: NaN,
    };
    const history = new History(doc);
    history.subscribe(() => assert(false, "A subscriber was called"));
    for (
      const recipe of [
        () => {},
        (draft) => draft.holes.set(0, undefined),
        (draft) => draft.holes.set(1, NaN),
        (draft) => draft.floats.set(0, 0.1),
        (draft) => (draft.holes.set(2, 8), draft.holes.set(2, 7)),
        (draft) => (draft.ratio = 1, draft.ratio = NaN),
        (draft) => Object.assign(draft, { ...draft }),
      ]
    ) {
      assertStrictEquals(edit(doc, recipe), doc);
      history.edit(recipe);
    }
    assertEquals([history.push({ ...doc }), history.canUndo], [false, false]);
    assertStrictEquals(history.present, doc);
  });

  it("counts -0, a new undefined field, a new order and a used key as changes", () => {
    const push = (before, after) => new History(before).push(after);
    assert(push(0, -0) && push({ a: 0 }, { a: -0 }) && push([0], [-0]));
    assert(push({}, { a: undefined }) && push({ a: undefined }, {}));
    assert(push({ a: 1, b: 1 }, { b: 1, a: 1 }) && push([], {}) && push(new Array(1), [1]));
    const history = new History(SlotMap.empty());
    history.edit((map) => map.delete(map.insert(1)));
    assert(history.canUndo);
  });

  it("changes nothing and closes its transients if the recipe throws", () => {
    for (const state of [sample(), Vector.from([1])]) {
      const history = new History(state);
      let leaked;
      const recipe = (draft) => {
        (leaked = draft.a ?? draft).push(2);
        throw new SyntaxError("Stop");
      };
      assertThrows(() => history.edit(recipe), SyntaxError);
      assertThrows(() => leaked.size, TransientClosedError);
      assert(history.present === state && !history.canUndo);
    }
  });

  it("changes nothing if one of its transients cannot be frozen", () => {
    const history = new History({ ...sample(), rows: RampTable.from([[1]]) });
    let leaked;
    const recipe = (draft) => {
      (leaked = draft.a).push(2);
      draft.rows.pushValue(2);
      draft.b.push(3);
    };
    assertThrows(() => history.edit(recipe), Error, "finishKey");
    assertThrows(() => leaked.size, TransientClosedError);
    assertEquals(history.present, { ...sample(), rows: RampTable.from([[1]]) });
  });

  it("throws at once for a recipe that writes, awaits and writes", async () => {
    const history = new History(sample());
    let finished;
    const recipe = async (draft) => {
      draft.a.push(2);
      await 0;
      draft.title = "Late";
    };
    assertThrows(() => history.edit((draft) => finished = recipe(draft)), TypeError, "promise");
    assert(await finished.catch((error) => error) instanceof TransientClosedError);
    assertEquals([history.present, history.canUndo], [sample(), false]);
  });

  it("leaves nothing open that could reach a version", () => {
    let draft, replaced;
    const next = edit(sample(), (given) => {
      replaced = (draft = given).a;
      draft.a = Vector.empty();
    });
    assertThrows(() => draft.title = "x", TransientClosedError);
    assertThrows(() => draft.b, TransientClosedError);
    assertThrows(() => replaced.push(1), TransientClosedError);
    delete draft.title;
    assertEquals(next.title, "");
  });

  it("refuses a state that has no fields", () => {
    for (const state of [1, null, new Map(), Vector.empty().transient()]) {
      assertThrows(() => edit(state, () => {}), TypeError, "Cannot edit");
    }
  });

  itTypeChecks("has types that allow no lost write", new URL("types_fixture.ts", import.meta.url));
});

describe("a transient", () => {
  const nestings = [
    (t) => t,
    (t) => ({ t }),
    (t) => [1, [{ deep: t }]],
    (t) => ({ map: new Map([[1, t]]) }),
    (t) => new Set([t]),
    (t) => range(50_000).reduce((inner) => ({ inner }), t),
  ];

  it("gets into a history by no route", () => {
    for (const nest of nestings) {
      const bad = nest(Vector.empty().transient());
      const history = new History(sample());
      for (
        const attempt of [
          () => new History(bad),
          () => Timeline.from(bad),
          () => history.timeline.push(bad),
          () => history.push(bad),
          () => history.push({ ...history.present, title: bad }),
          () => history.push(1, { meta: bad }),
          () => history.begin({ meta: bad }),
          () => history.rebase(() => bad),
          () => history.reset(bad),
          () => history.edit((draft) => draft.title = [nest(draft.a)]),
          () => history.edit((draft) => draft.title = [draft]),
        ]
      ) {
        assertThrows(
          attempt,
          TypeError,
          "transient",
        );
      }
      assertEquals(history.timeline, Timeline.from(sample()));
    }
  });

  it("includes the draft of an edit", () => {
    for (const store of [(d) => d.self = d, (d) => d.items.push(d), (d) => new History(d)]) {
      assertThrows(() => edit({ items: Vector.empty() }, store), TypeError, "transient");
    }
    assertThrows(() => edit({}, (draft) => edit(draft, () => {})), TypeError, "Cannot edit");
  });

  it("is looked for only in what is new, also after a move and in a cycle", () => {
    let reads = 0;
    const watched = () => ({
      get child() {
        return void reads++;
      },
    });
    const history = new History({ items: range(1000, watched), tree: { leaf: watched() } });
    const cycle = {};
    cycle.self = cycle;
    reads = 0;
    history.edit((doc) => doc.items = [cycle, ...doc.items]);
    history.edit((doc) => doc.items = doc.items.toReversed());
    history.edit((doc) => doc.tree = { wrapped: doc.tree });
    history.edit((doc) => doc.tree = doc.tree.wrapped);
    assert(reads <= 2, `${reads} reads`);
  });
});
