import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Arena, f64, json, keyFrom, Slab, SortedMap, Vector } from "@firn/collections";
import { itInBothPhases } from "../support/phases.ts";

const makers = {
  Vector: (value, options) => [Vector.from([value], options), 0],
  Slab: (value, options) => [Slab.from([[3, value]], options), 3],
  Arena: (value, options) => [Arena.from([[keyFrom(3, 1), value]], options), keyFrom(3, 1)],
  SortedMap: (value, options) => [SortedMap.from([["a", value]], options), "a"],
};

for (const [name, make] of Object.entries(makers)) {
  describe(`The fields of plain objects in a ${name}`, () => {
    for (const layout of [undefined, json]) {
      itInBothPhases(
        `are read, and written to a copy, in ${layout?.name ?? "no layout"}`,
        (open) => {
          const [before, key] = make({ x: 1, y: 2 }, { layout });
          const collection = open(before);
          collection.setField(key, "x", 5);
          collection.setField(key, "__proto__", 7);
          assertEquals([collection.getField(key, "x"), before.getField(key, "x")], [5, 1]);
          assertEquals(Object.entries(collection.get(key)), [["x", 5], ["y", 2], ["__proto__", 7]]);
          assertStrictEquals(collection.getField(99, "x"), undefined);
          assertThrows(() => collection.setField(99, "x", 0), RangeError, "99");
          assertStrictEquals(before.setField(key, "x", 1), before);
        },
      );
    }

    it("cannot be set on what cannot be copied, or to a transient", () => {
      const [dates, key] = make(new Date(0));
      assertThrows(() => dates.setField(key, "x", 1), TypeError, "use `update`");
      const transient = Vector.empty().transient();
      assertThrows(() => make({})[0].setField(key, "x", transient), TypeError, "transient");
      assertThrows(() => make(1, { layout: f64 })[0].getField(key, "x"), TypeError, "struct");
    });
  });
}
