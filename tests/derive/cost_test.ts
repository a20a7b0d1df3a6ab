import { assertEquals, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Arena, IdMap, SortedMap, Vector } from "../../mod.ts";
import { mapped } from "../../src/derive/mod.ts";

describe("mapped", () => {
  const numbers = Array.from({ length: 300 }, (_, i) => i);
  const pairs = numbers.map((i) => [i, i]);
  const arena = Arena.empty().insertAll(numbers)[0];
  for (const first of [arena, IdMap.from(pairs), SortedMap.from(pairs), Vector.from(numbers)]) {
    it(`computes only what changed in a ${first[Symbol.toStringTag]}`, () => {
      const seen = [];
      const select = mapped((n) => (seen.push(n), { n }));
      const keys = [...first.keys()];
      const before = select(first);
      const second = first.set(keys[7], -1).delete(keys[100]);
      const after = select(second);
      assertEquals(seen, [...numbers, -1]);
      assertEquals(after.toJSON(), second.map((n) => ({ n })).toJSON());
      assertStrictEquals(after.get(keys[8]), before.get(keys[8]));
    });
  }
});
