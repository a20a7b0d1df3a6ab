import { assert, assertEquals, assertFalse, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { inspect, isDeepStrictEqual } from "node:util";
import { Slab, SortedMap, Timeline, Vector } from "@firn/collections";
import { check } from "../support/random.ts";

const holders = {
  Timeline: (value) => Timeline.from(value),
  Vector: (value) => Vector.from([value]),
  Slab: (value) => Slab.from([[0, value]]),
  SortedMap: (value) => SortedMap.from([["a", value]]),
};

for (const [name, holding] of Object.entries(holders)) {
  describe(`equals through a ${name}`, () => {
    it("answers for a value that holds itself", () => {
      const family = (surname) => {
        const parent = {};
        parent.kids = holding({ parent, again: parent });
        parent.surname = surname;
        return parent.kids;
      };
      assert(family("a").equals(family("a")));
      assertFalse(family("a").equals(family("b")));
      assertStringIncludes(inspect(family("a"), { depth: null }), `[${name}]`);
    });

    it("answers at any depth", () => {
      const nested = (value) => {
        for (let i = 0; i < 5000; i++) value = holding(value);
        return value;
      };
      assert(nested(1).equals(nested(1)));
      assertFalse(nested(1).equals(nested(2)));
    });

    it("compares a shared part once, however many paths lead to it", () => {
      const doubled = (value) => {
        for (let i = 0; i < 200; i++) value = holding([value, value]);
        return value;
      };
      assert(doubled(1).equals(doubled(1)));
      assertFalse(doubled(1).equals(doubled(2)));
    });
  });
}

it("equals agrees with Node on plain data", () => {
  const data = fc.jsonValue({ maxDepth: 3 }).map((value) => JSON.stringify(value));
  check(fc.property(data, data, fc.boolean(), (a, b, isCopy) => {
    const [left, right] = [JSON.parse(a), JSON.parse(isCopy ? a : b)];
    assertEquals(Vector.from([left]).equals(Vector.from([right])), isDeepStrictEqual(left, right));
  }));
});
