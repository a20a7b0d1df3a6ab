import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import {
  edit,
  enableChecks,
  History,
  IdMap,
  Slab,
  SlotMap,
  slotOf,
  SortedMap,
  Timeline,
  Vector,
} from "@firn/collections";
import { decode, encode } from "@firn/collections/codec";
import { produceStep } from "@firn/collections/immer";
import { survivors } from "../support/memory.ts";
import { check, range } from "../support/random.ts";

const outside = { undoable: false };
const assign = (history, fields, options) =>
  history.push({ ...history.present, ...fields }, options);

describe("an outside change", () => {
  it("keeps redo and the open group, and is no part of either", () => {
    const history = new History({ text: "", peer: 0 });
    assign(history, { text: "a" }, { group: "typing" });
    assign(history, { peer: 1 }, outside);
    assign(history, { text: "ab" }, { group: "typing" });
    history.undo();
    assertEquals([history.present, history.canUndo], [{ text: "", peer: 1 }, false]);
    assign(history, { peer: 2 }, outside);
    history.redo();
    assertEquals(history.present, { text: "ab", peer: 2 });
  });

  it("outlasts the cancel of a gesture, and its undo", () => {
    const history = new History({ x: 0, peer: 0 });
    history.begin();
    assign(history, { x: 1 });
    history.begin();
    assign(history, { x: 2 });
    assign(history, { peer: 1 }, outside);
    history.cancel();
    assertEquals(history.present, { x: 1, peer: 1 });
    assign(history, { peer: 2 }, outside);
    assertEquals(history.timeline.cancel().present, { x: 0, peer: 2 });
    history.undo();
    assertEquals(history.present, { x: 0, peer: 2 });
  });

  it("may be a server's copy of the user's own record, whose step stays", () => {
    const history = new History(IdMap.from([["a", { x: 0, y: 0 }]]));
    history.edit((shapes) => shapes.set("a", { x: 1, y: 0 }));
    history.edit((shapes) => shapes.set("a", { x: 1, y: 0 }), outside);
    history.undo();
    assertEquals(history.present.get("a"), { x: 0, y: 0 });
  });

  it("leaves steps that undo drops, which subscribers hear of", () => {
    const history = new History({ x: 0 });
    assign(history, { x: 1 });
    assign(history, { x: 2 }, outside);
    const seen = [];
    history.subscribe((present, previous) => seen.push([present === previous, history.canUndo]));
    assertEquals([history.canUndo, history.undo(), history.canRedo], [true, false, false]);
    assertEquals(seen, [[true, false]]);
  });

  it("does not make undo or revert bring back an id that is there again", () => {
    const history = new History(Vector.from(["a", "b", "c"]));
    history.edit((order) => order.splice(0, 1));
    const { id } = history.peekUndo();
    history.edit((order) => order.push("d"));
    assertEquals([history.revert(id), history.revert(id)], [true, false]);
    history.goTo(id);
    history.edit((order) => order.push("a"), outside);
    history.undo();
    assertEquals(history.present.toArray(), ["b", "c", "a"]);
  });

  it("does not stop undo in data that holds itself", () => {
    const [start, own, other] = [[0, 0], [1, 0], [1, 2]].map(([x, y]) => {
      const point = { x, y };
      return Object.assign(point, { self: point });
    });
    const { present } = Timeline.from(start).push(own).push(other, outside).undo();
    assertEquals([present.x, present.y], [0, 2]);
  });

  it("is freed by the next one", async () => {
    const history = new History({ x: 0, peer: {} });
    assign(history, { x: 1 });
    const references = range(100, (i) => {
      if (i === 50) history.begin();
      assign(history, { peer: { i } }, outside);
      return new WeakRef(history.present.peer);
    });
    // The present, and the start of the gesture.
    assertEquals(await survivors(references, 2), 2);
    assert(history.inGesture);
  });

  it("must be asked for with a boolean", () => {
    assertThrows(() => new History(0).push(1, { undoable: 0 }), TypeError, "undoable");
  });
});

describe("slots beside other writers", () => {
  const inserts = {
    edit: (history) => history.edit((doc) => doc.shapes.insert("theirs"), outside),
    produceStep: (history) => produceStep(history, (doc) => doc.shapes.insert("theirs"), outside),
    "a timeline's edit"(history) {
      let key;
      history.reset(history.timeline.edit((doc) => key = doc.shapes.insert("theirs"), outside));
      return key;
    },
  };
  for (const [name, insert] of Object.entries(inserts)) {
    it(`an outside insert by ${name} leaves free the slots that undo and redo need`, () => {
      const [shapes, [first]] = SlotMap.empty().insertAll(["first"]);
      const history = new History({ shapes });
      history.edit((doc) => doc.shapes.insert("second"));
      history.edit((doc) => doc.shapes.delete(first));
      history.edit((doc) => doc.shapes.insertAt(first + 2, "third"));
      history.undo();
      assertEquals([slotOf(insert(history)), history.undoCount], [3, 2]);
      assertEquals([...history.timeline.redo().present.shapes.values()], [
        "second",
        "third",
        "theirs",
      ]);
      assertEquals([...history.timeline.undo().present.shapes.values()], [
        "first",
        "second",
        "theirs",
      ]);
      assertEquals(slotOf(history.edit((doc) => doc.shapes.insert("own"))), 0);
    });
  }

  it("inserts reuse slots again after an outside recipe throws", () => {
    const [shapes, key] = SlotMap.empty().insert(1);
    assertThrows(() => new History(shapes).edit(() => assert(false), outside));
    assertEquals(slotOf(shapes.delete(key).insert(2)[1]), 0);
  });

  it("the entry that is there stays in a clash", () => {
    for (const type of [Slab, SlotMap]) {
      const [shapes, keys] = type.empty().insertAll(["a", "b"]);
      const history = new History(shapes);
      history.push(shapes.delete(keys[1]).delete(keys[0]));
      history.push(history.present.insert("theirs")[0], outside);
      history.undo();
      assertEquals([...history.present.values()], ["theirs", "b"]);
    }
  });
});

describe("restored fields", () => {
  it("make no step, and come back as they were on each side of one", () => {
    const history = new History({ text: "", caret: 0 }, { restored: ["caret"] });
    assign(history, { caret: 1 });
    const before = history.present;
    assign(history, { text: "a", caret: 2 });
    assign(history, { caret: 3 });
    history.undo();
    assertStrictEquals(history.present, before);
    assign(history, { caret: 4 });
    history.redo();
    assertEquals([history.present, history.undoCount], [{ text: "a", caret: 2 }, 1]);
  });

  it("are names, and not also untracked", () => {
    const using = (options) => () => new History({ x: 0 }, options);
    assertThrows(using({ restored: "x" }), TypeError, "restored fields");
    assertThrows(using({ restored: [0] }), TypeError, "a restored field");
    assertThrows(using({ restored: ["x"], untracked: ["x"] }), TypeError, 'restore field "x"');
  });
});

describe("revert, migrate and causes", () => {
  it("revert refuses a step that undo does not reach", () => {
    const timeline = Timeline.from(0).push(1).push(2).undo();
    for (const id of [0, 2, 9]) assertThrows(() => timeline.revert(id), RangeError, `step ${id}`);
    assertThrows(() => timeline.revert("1"), TypeError, 'step "1"');
  });

  it("migrate converts each state once, after a close relative", () => {
    const timeline = Timeline.from("a", { keepBranches: true })
      .push("ab").push("abX").undo().push("abc").push("abc!", outside).push("abc!d")
      .push("abc!d?", outside);
    const order = [];
    const migrated = timeline.migrate((text) => (order.push(text), { text }));
    assertEquals(order, ["a", "ab", "abX", "abc", "abc!", "abc!d", "abc!d?"]);
    assertEquals(migrated.migrate(({ text }) => text).toJSON(), timeline.toJSON());
  });

  it("a migration that fails changes nothing", () => {
    const history = new History(1);
    history.push(2);
    const { timeline } = history;
    const results = [undefined, Promise.resolve(), { open: Vector.empty().transient() }];
    for (const result of results) {
      assertThrows(() => history.migrate((n) => n === 1 ? 0 : result), TypeError);
    }
    assertThrows(() => history.migrate(), TypeError, "a migration");
    assertEquals(history.steps(), timeline.steps());
  });

  it("each change tells its cause", () => {
    const history = new History({ x: 0, y: 0 });
    const writes = [
      ["edit", () => assign(history, { x: 1 })],
      ["outside", () => history.edit((doc) => doc.y++, outside)],
      ["revert", () => history.revert(1)],
      ["undo", history.undo],
      ["redo", history.redo],
      ["goTo", () => history.goTo(1)],
      ["clearRedo", history.clearRedo],
      ["begin", () => history.begin()],
      ["commit", history.commit],
      ["begin", () => history.begin()],
      ["cancel", history.cancel],
      ["rebase", () => history.rebase((doc) => ({ ...doc, y: 9 }))],
      ["migrate", () => history.migrate((doc) => ({ ...doc, z: 0 }))],
      ["clear", history.clear],
      ["reset", () => history.reset({ x: 0, y: 0 })],
    ];
    const causes = [];
    history.subscribe((_present, _previous, { cause }) => causes.push(cause));
    for (const [, write] of writes) write();
    assertEquals(causes, writes.map(([cause]) => cause));
  });

  it("under checks, names are checked and new states are frozen", () => {
    const start = () => Timeline.from({ at: { x: 0, y: 0 } }).push({ at: { x: 1, y: 0 } });
    const disable = enableChecks();
    try {
      assertThrows(
        () => new History({ x: 0 }, { restored: ["y"] }),
        TypeError,
        'restore field "y"',
      );
      assertThrows(() => start().push({}, { undoble: false }), TypeError, "undoable");
      const changed = start().push({ at: { x: 1, y: 2 } }, outside);
      const loaded = Timeline.fromJSON(JSON.parse(JSON.stringify(changed)));
      const migrated = changed.migrate(structuredClone);
      for (const { present } of [changed, changed.undo(), changed.revert(1), migrated, loaded]) {
        assert(Object.isFrozen(present) && Object.isFrozen(present.at));
      }
    } finally {
      disable();
    }
  });
});

describe("a saved history with outside changes", () => {
  const timeline = Timeline.from({ x: 0, y: 0 }).push({ x: 0, y: 1 }).push({ x: 5, y: 1 }, outside)
    .push({ x: 5, y: 2 }).push({ x: 6, y: 2 }, outside);

  it("has a fixed shape", () => {
    assertEquals(timeline.toJSON(), {
      states: [[0, 0], [0, 1], [5, 2], [5, 1], [6, 2]].map(([x, y]) => ({ x, y })),
      starts: [[2, 3]],
      present: 4,
      steps: [{ id: 0 }, { id: 1 }, { id: 2 }],
      branches: [],
      position: 2,
      nextId: 3,
      options: {},
    });
  });

  it("has more states than steps, which the first release refuses", () => {
    const restoring = Timeline.from({ x: 0 }, { restored: ["x"] });
    for (const one of [timeline, timeline.push({ x: 7, y: 7 }), timeline.undo(), restoring]) {
      const { states, steps } = one.toJSON();
      assert(states.length > steps.length);
    }
  });

  it("is refused if an index is wrong", () => {
    const faults = [
      { present: 2 },
      { present: 5 },
      { present: undefined },
      { starts: [[0, 3]] },
      { starts: [[3, 3]] },
      { starts: [[2, 1]] },
      { starts: [7] },
      { starts: 1 },
    ];
    for (const fault of faults) {
      assertThrows(
        () => Timeline.fromJSON({ ...timeline.toJSON(), ...fault }),
        Error,
        "Cannot load",
      );
    }
  });

  it("equals only a timeline with the same outside changes", () => {
    assert(timeline.equals(decode(encode(timeline))));
    assert(!timeline.equals(timeline.push({ x: 7, y: 2 }, outside)));
    const json = timeline.toJSON();
    assert(!timeline.equals(Timeline.fromJSON({ ...json, states: json.states.with(3, {}) })));
  });
});

describe("a document that two people edit at random", () => {
  const start = {
    shapes: SortedMap.from(range(4, (id) => [`s${id}`, { x: 0, y: 0 }])),
    order: Vector.from(range(4, (id) => `s${id}`)),
    text: Vector.from("hello all"),
  };
  const load = ({ shapes, order, text }) => ({
    shapes: SortedMap.fromJSON(shapes),
    order: Vector.fromJSON(order),
    text: Vector.fromJSON(text),
  });
  const writes = [
    (
      doc,
      _at,
      _n,
      turn,
    ) => (doc.shapes.set(`n${turn}`, { x: 0, y: 0 }), doc.order.push(`n${turn}`)),
    (doc, at) => (doc.shapes.delete(doc.order.get(at)), doc.order.splice(at, 1)),
    (doc, at, n) => doc.shapes.update(doc.order.get(at), (s) => ({ ...s, ["xy"[n % 2]]: n })),
    (doc, at, n) => {
      const id = doc.order.get(at);
      doc.order.splice(at, 1);
      doc.order.splice(n % (doc.order.size + 1), 0, [id]);
    },
    (doc, _at, n) => doc.text.splice(n % (doc.text.size + 1), 0, "all".slice(n % 3)),
    (doc, _at, n) => doc.text.size > 0 && doc.text.splice(n % doc.text.size, 1),
  ];
  const actions = fc.array(
    fc.tuple(
      fc.constantFrom("own", "own", "group", "outside", "outside", "undo", "redo"),
      fc.nat(5),
      fc.nat(99),
      fc.nat(99),
    ),
    { minLength: 15, maxLength: 40 },
  );

  function play(actions, afterEach = () => {}) {
    return actions.reduce((timeline, [who, how, at, n], turn) => {
      const { size } = timeline.present.order;
      const write = (doc) => void writes[size === 0 ? 0 : how](doc, at % size, n, turn);
      const options = { own: {}, group: { group: 1 }, outside }[who];
      const next = options
        ? timeline.push(edit(timeline.present, write), options)
        : timeline[who]();
      afterEach(next.present);
      return next;
    }, Timeline.from(start));
  }

  function undoAll(timeline) {
    const states = [];
    while (timeline.canUndo) states.push((timeline = timeline.undo()).present);
    return states;
  }

  it("always has each shape once in its order", () => {
    const verify = ({ shapes, order }) => assertEquals([...order].sort(), [...shapes.keys()]);
    check(fc.property(actions, (actions) => undoAll(play(actions, verify)).forEach(verify)), 200);
  });

  it("is unchanged by any number of undos and as many redos", () => {
    const property = fc.property(actions, fc.nat(12), (actions, count) => {
      const history = new History(start);
      history.reset(play(actions));
      const { present } = history;
      const undone = range(count, history.undo).filter(Boolean);
      for (const _ of undone) assert(history.redo());
      assertEquals(history.present, present);
    });
    check(property, 200);
  });

  it("undoes in the same way after it is saved, as bytes or as JSON", () => {
    check(fc.property(actions, (actions) => {
      const timeline = play(actions);
      const json = JSON.parse(JSON.stringify(timeline));
      for (const loaded of [decode(encode(timeline)), Timeline.fromJSON(json, { load })]) {
        assert(loaded.equals(timeline));
        assertEquals(undoAll(loaded), undoAll(timeline));
      }
    }));
  });
});
