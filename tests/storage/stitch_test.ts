import { assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { u8, Vector } from "@firn/collections";
import { NumberFormat } from "../../src/layout/number_format.ts";
import { treeOf } from "../../src/vector/vector_reads.ts";
import { checkTree } from "../support/invariants.ts";
import { range } from "../support/random.ts";
import { widths } from "../support/widths.ts";

describe("a typed array that is spliced between other items", () => {
  for (const [width, atWidth] of widths) {
    it(`lands in order, in well filled nodes, at ${width}`, () =>
      atWidth(() => {
        const check = (size, at, removed, length) => {
          const items = range(size, (n) => n % 100);
          const inserted = Uint8Array.from(range(length, (n) => 100 + n % 151));
          const index = at % (size + 1);
          const count = Math.min(removed, size - index);
          const spliced = Vector.from(items, { layout: u8 }).splice(index, count, inserted);
          assertEquals(spliced.toArray(), items.toSpliced(index, count, ...inserted));
          checkTree(treeOf(spliced));
        };
        const property = fc.property(fc.nat(500), fc.nat(500), fc.nat(70), fc.nat(700), check);
        fc.assert(property, { seed: 1, numRuns: 300 });
      }));
  }

  it("is unpacked only at its ends", () => {
    const first = Vector.from(range(1000, (n) => n % 251), { layout: u8 });
    const { packAll } = NumberFormat.prototype;
    let typed = 0;
    NumberFormat.prototype.packAll = function (items, end, length) {
      const pages = packAll.call(this, items, end, length);
      if (!Array.isArray(items)) typed += pages.length * length;
      return pages;
    };
    try {
      assertEquals(first.splice(500, 3, new Uint8Array(100_000)).size, 100_997);
    } finally {
      NumberFormat.prototype.packAll = packAll;
    }
    assertLess(100_000 - typed, 3 * 64);
  });
});
