import { assertEquals, assertLess, assertNotStrictEquals, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { f64, IdMap, Vector } from "../../mod.ts";
import { reduced } from "../../src/derive/mod.ts";
import { range } from "../support/random.ts";

const TAG = Symbol("tag");
const withItems = (array, items) => Object.assign(array, items);

/** Makers of two results that differ only in the way that is named. */
const pairs = {
  "a field under a symbol": [() => ({ [TAG]: 1 }), () => ({ [TAG]: 2 })],
  "the order of fields": [() => ({ a: 1, b: 2 }), () => ({ b: 2, a: 1 })],
  "an item in place of a hole": [
    () => withItems([], { 0: 1, 2: 3 }),
    () => withItems([], { 2: 3 }),
  ],
  "an item under a slot's key, beyond any length": [
    () => withItems([], { [2 ** 40]: 1 }),
    () => withItems([], { [2 ** 40]: 2 }),
  ],
  "the order of ids": [
    () => IdMap.from([["a", 1], ["b", 2]]),
    () => IdMap.from([["b", 2], ["a", 1]]),
  ],
  "a layout": [() => Vector.from([1]), () => Vector.from([1], { layout: f64 })],
};

describe("reduced keeps its last result for a copy of it, but not for a change of", () => {
  for (const [difference, [one, other]] of Object.entries(pairs)) {
    it(difference, () => {
      const last = reduced({ initial: null, map: (value) => value, combine: (a, b) => b ?? a });
      const resultOf = (make) => last(Vector.from([make()]));
      const first = resultOf(one);
      assertStrictEquals(resultOf(one), first);
      const second = resultOf(other);
      assertNotStrictEquals(second, first);
      assertNotStrictEquals(resultOf(one), second);
    });
  }
});

describe("what reduced combines", () => {
  function counted() {
    const calls = { map: 0, combine: 0 };
    const sum = reduced({
      initial: 0,
      map: ({ n }) => (calls.map++, n),
      combine: (a, b) => (calls.combine++, a + b),
    });
    return (version) => {
      calls.map = calls.combine = 0;
      return { total: sum(version), ...calls };
    };
  }
  // One more entry takes another level of branches.
  const SIZE = 32 * 16 * 16;
  const full = IdMap.from(range(SIZE, (id) => [id, { n: 1 }]));

  it("is nothing if an entry maps to what it did", () => {
    const sum = counted();
    sum(full);
    assertEquals(sum(full.setField(7, "colour", "red")), { total: SIZE, map: 1, combine: 0 });
  });

  it("is little when a map gains or loses a level", () => {
    const sum = counted();
    sum(full);
    for (const [version, added] of [[full.set("new", { n: 1 }), 1], [full, 0]]) {
      const { total, map, combine } = sum(version);
      assertEquals([total, map], [SIZE + added, added]);
      assertLess(combine, 50);
    }
  });
});
