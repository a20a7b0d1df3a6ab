import { assert, assertEquals, assertLess, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { f64, u8, Vector } from "@firn/collections";
import { branchWidth } from "../../src/storage/branch.ts";
import { treeOf } from "../../src/vector/vector_reads.ts";
import { checkTree } from "../support/invariants.ts";
import { range } from "../support/random.ts";
import { widths } from "../support/widths.ts";

describe("a large vector", () => {
  for (const layout of [undefined, f64]) {
    it(`takes 500,000 items in any one call, in ${layout?.name ?? "the default layout"}`, () => {
      const items = range(500_000);
      const ends = Vector.from([-1, -2], { layout });
      const spliced = ends.splice(1, 0, items);
      assert(spliced.slice(1, -1).every((item, index) => item === index));
      assertEquals(ends.edit((t) => t.concat(items.values())).at(-1), 499_999);
      assert(ends.apply(ends.diff(spliced)).equals(spliced));
    });
  }

  for (const [width, atWidth] of widths) {
    it(`stays low and filled through 40,000 inserts in the middle, at ${width}`, () =>
      atWidth(() => {
        let vector = Vector.empty();
        for (let n = 0; n < 20_000; n++) vector = vector.splice(n >> 1, 0, [n]);
        vector = vector.edit((t) => {
          for (let n = 20_000; n < 40_000; n++) t.splice(n >> 1, 0, [n]);
        });
        const tree = treeOf(vector);
        checkTree(tree);
        assertLess((branchWidth() / 2) ** (tree.height - 1), 40_000 / 2 ** (tree.pageBits - 1));
        const odd = range(20_000, (n) => 2 * n + 1);
        assertEquals(vector.toArray(), odd.concat(odd.map((n) => n - 1).reverse()));
      }));
  }

  it("is no taller as a slice of a slice, 50,000 times over", () => {
    const whole = Vector.from(range(50_100));
    let part = whole;
    for (let n = 0; n < 50_000; n++) part = n % 2 ? part.slice(1) : part.slice(0, -1);
    assertEquals(part.toArray(), range(100, (n) => 25_000 + n));
    assertLess(treeOf(part).height, treeOf(whole).height);
  });

  it("works up to 2,147,483,647 items, and refuses more", () => {
    const limit = 2 ** 31 - 1;
    const nearly = Vector.from(range(64), { layout: u8 }).repeat(2 ** 25 - 1).concat(range(62));
    const full = nearly.edit((t) => t.push(62));
    for (const index of [0, 2 ** 30 + 5, limit - 1]) assertEquals(full.get(index), index % 64);
    assertEquals(full.set(limit - 1, 9).slice(-2).toArray(), [61, 9]);
    assertEquals(full.delete(1).get(limit - 2), 62);
    for (const target of [full, full.transient()]) {
      assertThrows(() => target.push(0), RangeError, `the limit is ${limit}`);
      assertThrows(() => target.splice(5, 1, nearly), RangeError, `the limit is ${limit}`);
      assertEquals(target.size, limit);
    }
  });
});
