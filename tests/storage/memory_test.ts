import { assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Arena, keyFrom, SecondaryMap, Slab, SlotMap, Vector } from "@firn/collections";
import { tableOf } from "../../src/keyed/reads.ts";
import { survivors } from "../support/memory.ts";
import { range } from "../support/random.ts";
import { widths } from "../support/widths.ts";

/** How many array elements and fields a keyed collection keeps alive. */
function footprint(collection) {
  const reached = new Set([tableOf(collection)]);
  let cells = 0;
  for (const object of reached) {
    for (const member of Object.values(object)) {
      cells++;
      if (typeof member === "object" && member !== null) reached.add(member);
    }
  }
  return cells;
}

describe("values that no version holds are freed", () => {
  const keepers = {
    "a slice": (objects) => Vector.from(objects).slice(500, 501),
    "a slice of a transient": (objects) =>
      Vector.empty().edit((t) => objects.forEach((object) => t.push(object))).transient().slice(-1),
    "pops": (objects) => Vector.from(objects).edit((t) => range(999, () => void t.pop())),
    "deletes": (objects) => SlotMap.empty().insertAll(objects)[0].retain(({ n }) => n === 500),
  };
  for (const [name, keepOne] of Object.entries(keepers)) {
    it(`after ${name}`, async () => {
      const watched = [];
      const watch = (object) => (watched.push(new WeakRef(object)), object);
      const kept = (() => keepOne(range(1000, (n) => watch({ n }))))();
      // An engine that scans its stack conservatively may hold on to a page by chance.
      const bound = globalThis.Bun ? 100 : 2;
      assertLess(await survivors(watched, bound - 1), bound);
      assertEquals(kept.size, 1);
    });
  }
});

for (const type of [Slab, Arena, SlotMap]) {
  describe(`the memory of ${type.name}`, () => {
    it("falls when 100,000 entries are removed and it shrinks", () => {
      const [full, keys] = type.empty().insertAll(range(100_000));
      const shrunk = full.retain(() => false).shrink();
      assertLess(200_000, footprint(full));
      assertLess(footprint(shrunk), 100);
      const [refilled] = shrunk.insertAll(keys);
      assertEquals(keys.filter((key) => refilled.has(key)).length, type === Slab ? 100_000 : 0);
    });

    it("follows what is live, which is all that iteration walks", () => {
      const [full, keys] = type.empty().insertAll(range(100_000));
      const sparse = full.retain((n) => n % 40_000 === 7);
      let pages = 0;
      tableOf(sparse).forEachPage(() => pages++);
      assertEquals([pages, [...sparse.keys()]], [3, [keys[7], keys[40_007], keys[80_007]]]);
    });
  });
}

for (const [width, atWidth] of widths) {
  for (const type of [Slab, Arena, SlotMap, SecondaryMap]) {
    it(`a far-off key of ${type.name} allocates nothing for the gap, at ${width}`, () =>
      atWidth(() => {
        const put = type === SecondaryMap ? "set" : "insertAt";
        const keys = [0, 2 ** 27 - 1].map((slot) => type === Slab ? slot : keyFrom(slot, 9));
        const near = type.empty()[put](keys[0], "near");
        const both = near[put](keys[1], "far");
        const emptied = both.delete(keys[1]);
        for (const version of [both, emptied]) {
          const loaded = type.fromJSON(version.toJSON());
          assertLess(Math.max(footprint(version), footprint(loaded)), 2000);
          assertEquals([...loaded.transient().keys()], keys.slice(0, version.size));
        }
        assertEquals(near.diff(both), [{ type: "insert", key: keys[1], after: "far" }]);
        assertEquals(emptied.diff(near), []);
      }));
  }
}
