import { assert, assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { f64, i32, struct, Vector } from "@firn/collections";
import { seeded } from "../../examples/support/seeded.ts";
import { diffItems } from "../../src/storage/sequence/diff_items.ts";
import { range } from "../support/random.ts";

/** How many items the diff removes and inserts, once it is known to be right. */
function editsBetween(before, after) {
  const changes = before.diff(after);
  assert(before.apply(changes).equals(after));
  return changes.reduce((sum, { removed, inserted }) => sum + removed.length + inserted.length, 0);
}

const letterOf = (n) => "etaoin shrdlu"[Math.floor(Math.abs(Math.sin(n) * 1e6)) % 13];

const contents = {
  "numbers": [(n) => n + 0.5, f64],
  "ids": [(n) => `shape:${n}`],
  "objects": [(n) => ({ n })],
  "structs": [(n) => ({ id: n, x: n / 7 }), struct({ id: i32, x: f64 })],
  "letters": [letterOf],
};

for (const [name, [itemOf, layout]] of Object.entries(contents)) {
  describe(`the diff of ${name}`, () => {
    const build = (size) => Vector.from(range(size, itemOf), { layout });

    it("has one removal for every 30th item deleted", () => {
      const before = build(3000);
      const after = before.retain((_, index) => index % 30 !== 0);
      assertEquals(editsBetween(before, after), 100);
      assertEquals(editsBetween(after, before), 100);
    });

    it("follows scattered inserts and deletes in 100,000 items, shared or not", () => {
      const below = seeded(1);
      const before = build(100_000);
      const after = before.edit((t) => {
        for (let n = 1; n <= 2000; n++) {
          t.delete(below(t.size));
          t.splice(below(t.size), 0, [itemOf(-n)]);
        }
      });
      assertLess(editsBetween(before, after), 4040);
      assertLess(editsBetween(before, Vector.from(after.toArray(), { layout })), 4040);
    });

    it("has a removal and an insert for each move", () => {
      const below = seeded(2);
      const before = build(5000);
      const after = before.edit((t) =>
        range(300, () => t.splice(below(4999), 0, [t.take(below(5000))]))
      );
      assertLess(editsBetween(before, after), 610);
    });

    it("is not led astray by pages that have moved", () => {
      const before = build(10_000);
      for (const steps of [200, -200]) {
        assertEquals(editsBetween(before, before.rotate(steps)), 400);
      }
      const thinned = before.slice(200).retain((_, index) => index % 20 !== 0);
      assertLess(editsBetween(before, thinned.concat(before.slice(0, 200))), 900);
    });
  });
}

describe("the diff of values that repeat", () => {
  it("finds deletes in a regular pattern", () => {
    const before = Vector.from(range(3000, (n) => n % 7));
    assertEquals(editsBetween(before, before.retain((_, index) => index % 30 !== 0)), 100);
  });

  it("reports many writes in place as such", () => {
    const below = seeded(3);
    const before = Vector.from(range(5000, () => below(3)));
    const after = before.edit((t) => range(1000, () => t.set(below(5000), below(3))));
    assert(before.diff(after).every(({ removed, inserted }) => removed.length === inserted.length));
  });
});

describe("diffItems", () => {
  for (const values of [2, 26, 2 ** 30]) {
    it(`makes few comparisons between unrelated arrays of ${values} values`, () => {
      const below = seeded(values);
      const [before, after] = [50_000, 49_000].map((size) => range(size, () => below(values)));
      let comparisons = 0;
      diffItems(before, after, (a, b) => (comparisons++, a === b), 0, []);
      assertLess(comparisons, 50 * before.length);
    });
  }

  it("gives splices that are apart and lead to the second array", () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(90), fc.nat(90)), { size: "medium" });
    const property = fc.property(fc.integer({ min: 1, max: 11 }), edits, (bits, edits) => {
      const below = seeded(edits.length + 1);
      const items = (count) => range(count, () => below(2 ** bits));
      const before = items(1500);
      const after = [...before];
      for (const [at, gone, added] of edits) {
        const most = at % 5 === 0 ? 90 : 3;
        after.splice(at % (after.length + 1), gone % most, ...items(added % most));
      }
      const splices = [];
      diffItems(before, after, Object.is, 0, splices);
      let end = -1;
      for (const { index, removed, inserted } of splices) {
        assertLess(end, index);
        assertEquals(before.splice(index, removed.length, ...inserted), removed);
        end = index + inserted.length;
      }
      assertEquals(before, after);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
