/** The conformance suite stores values under keys, so a set's share of its rules is tested here. */
import {
  assert,
  assertEquals,
  assertFalse,
  assertNotEquals,
  assertStrictEquals,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { inspect } from "node:util";
import { reactive } from "vue";
import {
  apply,
  diff,
  edit,
  enableChecks,
  SortedSet,
  TransientClosedError,
  TransientSortedSet,
  Vector,
} from "@firn/collections";
import { applyPatches, produceWithPatches } from "@firn/collections/immer";
import { range } from "../support/random.ts";

const abc = SortedSet.from(["c", "a", "b", "a"]);
const BAD_KEYS = [false, null, undefined, 1n, NaN, Infinity, ["a"]];

describe("SortedSet", () => {
  it("iterates as a Set does, in order", () => {
    const model = new Set("abc");
    for (const part of ["keys", "values", "entries", Symbol.iterator]) {
      assertEquals([...abc[part]()], [...model[part]()]);
    }
    const visits = [];
    abc.forEach((...args) => visits.push(args));
    assertEquals(visits, [...model.entries()]);
    assertEquals([...abc.values({ end: "c", fromEnd: true })], ["b", "a"]);
    assertEquals([abc.firstKey(), abc.lastKey(), abc.get("b")], ["a", "c", "b"]);
    assertEquals(new Set("bz").intersection(abc), new Set("b"));
  });

  it("holds 0 for -0", () => {
    const zero = SortedSet.from([-0]);
    const large = SortedSet.from(range(20));
    const sets = [zero, zero.clear().add(-0), large.intersection(new Map([[-0, "zero"]]))];
    for (const set of sets) assert(Object.is(set.firstKey(), 0) && Object.is(set.get(-0), 0));
  });

  it("reads a bad key calmly, and refuses to add one", () => {
    for (const key of BAD_KEYS) {
      assertEquals([abc.has(key), abc.get(key), abc.keyAfter(key)], [false, undefined, undefined]);
      assertStrictEquals(abc.delete(key), abc);
      assertStrictEquals(abc.difference(new Set([key])), abc);
      const type = typeof key === "number" ? RangeError : TypeError;
      assertThrows(() => abc.getOrThrow(key), type);
      assertThrows(() => abc.add(key), type, "Cannot add key");
      assertThrows(() => SortedSet.from([key]), type, "Cannot add key");
    }
  });

  it("refuses what is not like a set", () => {
    for (const name of ["union", "intersection", "difference", "isSubsetOf"]) {
      for (const other of [["a"], "a", null, undefined]) {
        assertThrows(() => abc[name](other), TypeError, `Cannot call ${name} with`);
      }
    }
    assertThrows(() => abc.diff(new Set()), TypeError, "Cannot diff");
    assertThrows(() => SortedSet.fromJSON({}), TypeError, "expected an array");
  });

  it("goes through the smaller of two sets", () => {
    const large = SortedSet.from(range(100));
    const small = { size: 1, has: () => assert(false), keys: () => [7].values() };
    const endless = { size: Infinity, has: (key) => key < 2, keys: () => assert(false) };
    assertEquals([...large.intersection(small)], [7]);
    assertEquals([...large.intersection(endless)], [0, 1]);
    assertEquals([large.difference(small).size, large.difference(endless).size], [99, 98]);
  });

  it("is a value", () => {
    assertEquals(SortedSet.fromJSON(JSON.parse(JSON.stringify(abc))), abc);
    assertNotEquals(abc.add("d"), abc);
    assert(Vector.from([abc]).equals(Vector.from([SortedSet.from("abc")])));
    assertFalse(Vector.from([abc]).equals(Vector.from([SortedSet.from("abd")])));
    assertStringIncludes(inspect(abc), "SortedSet(3)");
    assert(reactive({ set: Object.freeze(abc) }).set.add("d").has("d"));
  });

  it("works in edit, diff and apply of a state, and in patches", () => {
    const before = { tags: abc };
    const recipe = ({ tags }) => {
      tags.delete("a");
      tags.add("d");
    };
    const after = edit(before, recipe);
    assertEquals([...after.tags], ["b", "c", "d"]);
    assertEquals(apply(before, diff(before, after)), after);
    const [produced, patches, inverse] = produceWithPatches(before, recipe);
    assertEquals(produced, after);
    assertEquals(patches, [
      { op: "remove", path: ["tags", "a"] },
      { op: "add", path: ["tags", "d"], value: "d" },
    ]);
    assertEquals([applyPatches(before, patches), applyPatches(after, inverse)], [after, before]);
  });

  it("refuses a second key for add while checks are on", () => {
    const disable = enableChecks();
    try {
      assertThrows(() => abc.add("d", "e"), TypeError, "add(a).add(b)");
      assertThrows(() => abc.edit((set) => set.add("d", "e")), TypeError, "add(a).add(b)");
    } finally {
      disable();
    }
  });
});

describe("TransientSortedSet", () => {
  it("closes every method and iterator at freeze", () => {
    const transient = abc.transient();
    const iterators = [transient.keys(), transient.entries()];
    assertStrictEquals(transient.freeze(), abc);
    for (const iterator of iterators) assertThrows(() => iterator.next(), TransientClosedError);
    const { prototype } = TransientSortedSet;
    for (const name of [prototype, Object.getPrototypeOf(prototype)].flatMap(Reflect.ownKeys)) {
      if (name === "constructor" || name === Symbol.toStringTag) continue;
      assertThrows(() => transient[name]("a"), TransientClosedError);
    }
  });

  it("is unchanged by a write that throws", () => {
    const transient = abc.transient();
    const insert = (key, after) => ({ type: "insert", key, after });
    const changes = [{ type: "delete", key: "a", before: "a" }, insert("d", "d"), insert("e", "f")];
    assertThrows(() => transient.apply(changes), TypeError, "change 2");
    assertThrows(() => transient.apply([insert("a", "a")]), RangeError, "already");
    assertThrows(() => transient.union(new Set(["d", null])), TypeError, "null");
    assertThrows(() => transient.retain((key) => transient.delete(key)), TypeError, "callback");
    assertThrows(() => Vector.from([transient]), TypeError, "transient");
    assertStrictEquals(transient.freeze(), abc);
  });

  it("can be written while it is iterated, and be its own operand", () => {
    const transient = SortedSet.from(range(100)).transient();
    const seen = [];
    for (const key of transient) seen.push(key), transient.delete(key + 1);
    assertEquals(seen, range(50, (i) => i * 2));
    transient.union(transient);
    transient.intersection(transient);
    assertEquals([...transient], seen);
    transient.difference(transient);
    assertEquals(transient.size, 0);
  });
});
