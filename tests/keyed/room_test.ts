import { assert, assertEquals, assertLess, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Arena, Slab, SlotMap } from "@firn/collections";
import { itInBothPhases } from "../support/phases.ts";
import { range, seeded } from "../support/random.ts";
import { withNarrowNodes } from "../support/widths.ts";

for (const type of [Slab, Arena, SlotMap]) {
  describe(`The room that a ${type.name} has reserved`, () => {
    itInBothPhases(
      "survives deleting every entry, until it shrinks",
      (open) =>
        withNarrowNodes(() => {
          const map = open(type.empty());
          map.reserve(70);
          const reserved = map.capacity();
          for (const count of [1, 70, 200]) {
            for (const key of map.insertAll(range(count))) map.delete(key);
            assertEquals(map.capacity(), reserved);
          }
          map.shrink();
          map.delete(map.insert(0));
          assertEquals(map.capacity(), 0);
        }),
    );

    it("is not reserved twice", () => {
      const map = type.empty().reserve(100);
      assertStrictEquals(map.reserve(50), map);
      assertLess(99, map.map(String).reserve(100).capacity());
    });
  });
}

for (const type of [Slab, Arena]) {
  describe(`The next key of a ${type.name}`, () => {
    itInBothPhases("is the one that an insert then hands out", (open) => {
      const below = seeded(3);
      const map = open(type.from([...type.empty().insertAll(range(40))[0]].slice(20)));
      for (let i = 0; i < 500; i++) {
        const next = map.nextKey();
        if (below(2)) assertEquals(map.insert(i), next);
        else map.delete([...map.keys()][below(map.size + 1)]);
      }
    });

    it("changes nothing", () => {
      const [map] = type.empty().insert("a");
      assert(map.edit((open) => open.nextKey()) === map);
    });
  });
}
