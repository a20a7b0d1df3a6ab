import {
  assert,
  assertEquals,
  assertFalse,
  assertRejects,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { afterEach, beforeEach, describe, it } from "@std/testing/bdd";
import { produce } from "immer";
import {
  Arena,
  Chunked,
  enableChecks,
  History,
  RampTable,
  SecondaryMap,
  Select,
  Slab,
  SlotMap,
  SortedMap,
  Timeline,
  u8,
  Vector,
} from "@firn/collections";
import { decode, encode } from "@firn/collections/codec";
import { enableMapSet, produce as produceWithFirn } from "@firn/collections/immer";
import { WorkerPool } from "@firn/collections/shared";
import { functions } from "../worker_pool/support.ts";

describe("with checks on", () => {
  let disable;
  beforeEach(() => void (disable = enableChecks()));
  afterEach(() => disable());

  it("an update that writes to the old value throws, and changes nothing", () => {
    const shapes = SortedMap.from([["a", { x: 0 }]]);
    assertThrows(() => shapes.update("a", (shape) => (shape.x = 9, shape)), TypeError);
    assertEquals(shapes.get("a"), { x: 0 });
  });

  it("freezing goes through maps, sets, symbols, cycles and any depth", () => {
    const symbol = Symbol();
    const cyclic = { map: new Map([[{}, {}]]), set: new Set([[]]), [symbol]: {} };
    cyclic.self = cyclic;
    const bottom = {};
    let deep = bottom;
    for (let i = 0; i < 50_000; i++) deep = [deep];
    Vector.from([Object.freeze(cyclic), deep]);
    const inside = [...cyclic.map.keys(), ...cyclic.map.values(), ...cyclic.set, cyclic[symbol]];
    assert([...inside, bottom].every(Object.isFrozen));
  });

  it("freezing leaves alone instances, typed arrays, getters and Immer's drafts", () => {
    const [instance, bytes] = [new class {}(), new Uint8Array(1)];
    Vector.from([{ instance, bytes }, {
      get never() {
        throw new Error("A getter ran");
      },
    }]);
    assertFalse(Object.isFrozen(instance));
    const next = produce({ a: { n: 1 } }, (draft) => {
      Vector.from([draft.a]);
      draft.a.n++;
    });
    assertEquals(next, { a: { n: 2 } });
  });

  it("freezing does not look again at what it has frozen", () => {
    let looks = 0;
    const shared = new Proxy({}, { ownKeys: (target) => (looks++, Reflect.ownKeys(target)) });
    const first = Vector.from([{ shared }]);
    const before = looks;
    first.push({ shared }).update(0, (old) => ({ ...old }));
    assert(before > 0);
    assertEquals(looks, before);
  });

  it("arguments that an array would have used throw, naming the right form", () => {
    const rows = Vector.from([1, 2]);
    const sequences = [
      rows,
      RampTable.from([[1]]),
      Select.from([0], rows),
      Chunked.fromSizes([2], rows),
    ];
    for (const sequence of sequences.flatMap((frozen) => [frozen, frozen.transient()])) {
      assertThrows(() => sequence.push([8], [9]), TypeError, "concat([a, b])");
      assertThrows(() => sequence.concat([], []), TypeError, "concat(a).concat(b)");
      assertThrows(() => sequence.splice(0, 0, [], []), TypeError, "[a, b]");
      assertThrows(() => sequence.reduce(() => 0), TypeError, "reduce(combine, initial)");
      assertThrows(() => sequence.some(() => 0, {}), TypeError, "arrow function");
      assertEquals(sequence.reduce(() => 7, undefined), 7);
    }
    for (const name of ["indexOf", "lastIndexOf", "includes"]) {
      assertThrows(() => rows[name](1, 1), TypeError, `Vector's ${name} with 1 as argument 2`);
    }
  });

  it("an unknown option throws, naming those that there are", () => {
    for (const type of [Vector, Slab, Arena, SlotMap, SecondaryMap, SortedMap, RampTable]) {
      assertThrows(() => type.empty({ layuot: u8 }), TypeError, '"layuot": expected { layout, key');
      assertThrows(() => type.from([], { layuot: u8 }), TypeError, '"layuot"');
    }
    assertThrows(() => Slab.empty({ sparse: true }), TypeError, '"sparse"');
    assertEquals(SecondaryMap.empty({ sparse: true }).size, 0);
    assertThrows(() => Vector.from([1]).fill(0, { from: 1 }), TypeError, "{ start, end }");
  });
});

describe("turning checks off", () => {
  it("brings back the very methods, and the lenience", () => {
    const { push } = Vector.prototype;
    enableChecks()();
    assertStrictEquals(Vector.prototype.push, push);
    const value = {};
    assertEquals(Vector.empty({ layuot: u8 }).push(value, 9).toArray(), [value]);
    assertFalse(Object.isFrozen(value));
  });

  it("waits for every caller that turned them on", () => {
    const [first, second] = [enableChecks(), enableChecks()];
    first();
    first();
    assertThrows(() => Vector.empty().push(8, 9), TypeError);
    second();
    assertEquals(Vector.empty().push(8, 9).size, 1);
  });
});

describe("a history with checks on", () => {
  let disable;
  beforeEach(() => void (disable = enableChecks()));
  afterEach(() => disable());

  it("throws at a write to a stored object, and has not changed", () => {
    const history = new History({ shapes: SortedMap.from([["a", { x: 0 }]]), view: { zoom: 1 } });
    assertThrows(() => history.edit((doc) => doc.shapes.getOrThrow("a").x = 9), TypeError);
    assertThrows(() => history.edit((doc) => doc.view.zoom = 2), TypeError);
    assertEquals([history.present.shapes.get("a"), history.present.view], [{ x: 0 }, { zoom: 1 }]);
    assertFalse(history.canUndo);
  });

  it("freezes every state, however it came in", () => {
    const fresh = (n) => ({ list: [{ n }], view: {} });
    const history = new History(fresh(0), { untracked: ["view"] });
    const steps = [
      () => history.push(fresh(1)),
      () => history.edit((doc) => doc.list = [{ n: 2 }]),
      () => history.begin() ?? history.push(fresh(3)),
      () => history.cancel(),
      () => history.undo(),
      () => history.rebase((state) => fresh(state.list[0].n + 10)),
      () =>
        history.reset(Timeline.fromJSON(JSON.parse(JSON.stringify(history)), { load: (s) => s })),
      () => history.reset(decode(encode(history))),
      () => history.reset(fresh(4)),
    ];
    for (const step of steps) {
      step();
      for (const state of [history.present, ...history.steps().map(({ state }) => state)]) {
        assert([state, state.list, state.list[0], state.view].every(Object.isFrozen), `${step}`);
      }
    }
  });

  it("refuses unknown options, and untracked names that the state lacks", () => {
    const state = { view: { zoom: 1 } };
    for (const make of [(options) => new History(state, options), (o) => Timeline.from(state, o)]) {
      assertThrows(() => make({ limt: 5 }), TypeError, '"limt": expected { limit,');
      assertThrows(() => make({ untracked: ["view.zoom"] }), TypeError, "which has { view }");
      assertThrows(() => make().push(1, { lable: "" }), TypeError, '"lable"');
      assertThrows(() => make().begin({ lable: "" }), TypeError, '"lable"');
    }
  });
});

describe("other entry points with checks on", () => {
  let disable;
  beforeEach(() => void (disable = enableChecks()));
  afterEach(() => disable());

  it("a recipe can store its draft of a Map, and go on writing to it", () => {
    enableMapSet();
    const next = produceWithFirn({ m: new Map(), v: Vector.empty() }, (draft) => {
      draft.m.set(1, { n: 0 });
      draft.v.push(draft.m);
      draft.m.get(1).n++;
    });
    assertEquals([next.m.get(1), next.v.get(0).get(1)], [{ n: 1 }, { n: 1 }]);
  });

  it("a pool refuses unknown options", async () => {
    assertThrows(() => WorkerPool.create(functions, { workers: 1 }), TypeError, "{ size, spawn }");
    const pool = WorkerPool.create(functions, { size: 1 });
    const rows = Vector.from([1]);
    await assertRejects(() => pool.map(rows, "f", { batch: 1 }), TypeError, '"batch"');
    await assertRejects(() => pool.reduce(rows, "f", { start: 0 }), TypeError, '"start"');
    await pool.close();
  });
});
