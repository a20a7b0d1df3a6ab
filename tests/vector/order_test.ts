import { assert, assertEquals, assertLess, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { enableChecks, f64, u8, Vector } from "@firn/collections";
import { seeded } from "../../examples/support/seeded.ts";
import { range } from "../support/random.ts";
import { widths } from "../support/widths.ts";

/** Versions that descend from one another, with splices that leave pages of uneven length. */
function versionsOf(scale, layout) {
  const below = seeded(scale);
  const versions = [Vector.from(range(20 * scale, () => below(2)), { layout })];
  while (versions.length < 40) {
    const from = versions[below(versions.length)];
    const at = below(from.size + 1);
    versions.push(below(4) === 0 ? from.slice(0, at) : from.splice(at, 0, [below(2)]));
  }
  return [...versions, versions[0].clear(), Vector.from(versions[0].toArray())];
}

for (const [width, atWidth, scale] of widths) {
  for (const [name, layout] of Object.entries({ any: undefined, f64, u8 })) {
    describe(`vectors of ${name} at ${width}`, () => {
      it("compare as their digits do in a string", () =>
        atWidth(() => {
          const versions = versionsOf(scale, layout).map((v) => [v, v.toArray().join("")]);
          for (const [a, mine] of versions) {
            for (const [b, theirs] of versions) {
              assertEquals(a.compare(b), mine < theirs ? -1 : mine > theirs ? 1 : 0);
            }
          }
        }));

      it("are read from the end", () =>
        atWidth(() => {
          for (const vector of versionsOf(scale, layout)) {
            const items = vector.toArray();
            assertEquals(vector.lastIndexOf(1) ?? -1, items.lastIndexOf(1));
            assertEquals([...vector.values({ fromEnd: true })], items.reverse());
          }
        }));
    });
  }
}

describe("compare", () => {
  it("takes an order of its own, and asks it nothing about shared pages", () => {
    const before = Vector.from(range(100_000, (n) => ({ n })));
    let calls = 0;
    const descending = (a, b) => (calls++, b.n - a.n);
    assertEquals(before.compare(before.set(90_000, { n: 0 }), descending), -1);
    assertEquals(before.push({ n: 0 }).transient().compare(before, descending), 1);
    assertLess(calls, 64);
  });

  it("refuses what is not a vector, and a write from its callback", () => {
    assertThrows(() => Vector.from([1]).compare([1]), TypeError, "Cannot compare a Vector with");
    const transient = Vector.from([2]).transient();
    assertThrows(() => Vector.from([1]).compare(transient, () => transient.clear()), TypeError);
    assertEquals(transient.toArray(), [2]);
  });
});

describe("a search while checks are on", () => {
  it("does not freeze the value sought, and leaves the checks on", () => {
    const disable = enableChecks();
    try {
      const sought = { n: 1 };
      const vector = Vector.from([{ n: 1 }]);
      for (const method of ["indexOf", "lastIndexOf", "includes"]) assert(!vector[method](sought));
      for (const method of ["startsWith", "endsWith"]) assert(!vector[method]([sought]));
      assert(!Vector.from([1], { layout: u8 }).includes(sought));
      assert(!Object.isFrozen(sought));
      assert(Object.isFrozen(vector.push(sought).at(-1)));
    } finally {
      disable();
    }
  });
});
