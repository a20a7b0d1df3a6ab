import { assertEquals, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { SlotMap, struct, Vector } from "@firn/collections";
import { layoutOf } from "../../src/layout/layout.ts";
import { NumberFormat } from "../../src/layout/number_format.ts";

describe("a new layout that rounds", () => {
  const scalar = { name: "u8c", valueType: "number", array: Uint8ClampedArray, takesAnyBits: true };
  const layout = layoutOf(new NumberFormat(scalar));

  for (const size of [1, 1000]) {
    it(`rounds alike in every page of ${size} items`, () => {
      const vector = Vector.from(Array(size).fill(1.7), { layout });
      assertEquals(vector.toArray(), Array(size).fill(2));
      assertStrictEquals(vector.set(0, 1.7), vector);

      const rows = Vector.from(Array(size).fill({ a: 0 }), { layout: struct({ a: layout }) })
        .updateColumns(["a"], ({ a }) => a.fill(1.7));
      assertEquals(rows.toArray(), Array(size).fill({ a: 2 }));
    });
  }

  it("knows a write that changes nothing in a map", () => {
    const [map, key] = SlotMap.empty({ layout }).insert(1.7);
    assertStrictEquals(map.set(key, 2.2), map);
  });
});
