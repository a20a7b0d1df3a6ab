import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { Arena, keyFrom, Slab, SlotMap } from "@firn/collections";
import { tableOf } from "../../src/keyed/reads.ts";
import { checkTable } from "../support/invariants.ts";
import { check, range } from "../support/random.ts";
import { widths } from "../support/widths.ts";

const next = (result) => Array.isArray(result) ? result[0] : result;

/** Each is given the collection in either phase, and the empty version that it came from. */
const interruptions = {
  deleteLast: (c) => c.delete([...c.keys()].at(-1)),
  deleteFirst: (c) => c.delete([...c.keys()][0]),
  set: (c) => c.size > 0 ? c.set([...c.keys()].at(-1), "set") : c,
  insertAhead: (c) => c.insertAt(c.keyAtSlot(0) === 0 ? c.size + 1 : keyFrom(c.size + 1, 1), "at"),
  insertAll: (c) => c.insertAll(range(11)),
  reserve: (c) => c.reserve(200),
  shrink: (c) => c.shrink(),
  clear: (c) => c.clear(),
  copy: (c) => (c.map((value) => value), c),
  rival: (c, empty) => (empty.insertAll(range(c.size + 2)), c),
};

const scripts = fc.array(
  fc.tuple(fc.integer({ min: 0, max: 45 }), fc.constantFrom(...Object.keys(interruptions))),
  { minLength: 2, maxLength: 6 },
);

for (const [width, atWidth] of widths) {
  describe(`a run of inserts in one edit, at ${width}`, () => {
    for (const type of [Slab, Arena, SlotMap]) {
      it(`issues the keys that single inserts into a ${type.name} do`, () => {
        let appending = 0;
        const property = fc.property(scripts, (script) => {
          const [one, other] = [type.empty(), type.empty()];
          const batch = one.transient();
          let single = other;
          for (const [count, name] of [...script, [20, "copy"]]) {
            for (let value = 0; value < count; value++) {
              const [version, key] = single.insert(value);
              assertEquals(batch.insert(value), key);
              single = version;
            }
            if (tableOf(batch).owner.memo !== undefined) appending++;
            interruptions[name](batch, one);
            single = next(interruptions[name](single, other));
            checkTable(tableOf(batch));
          }
          assertEquals([...batch.freeze()], [...single]);
        });
        atWidth(() => check(property, 40));
        assert(appending > 0);
      });
    }

    it("reaches no copy that was made meanwhile", () =>
      atWidth(() => {
        const t = SlotMap.empty().transient();
        const copies = range(40, (n) => (t.insert(n), n % 13 === 12 ? t.map((v) => v) : undefined));
        assertEquals(copies.filter(Boolean).map((copy) => [...copy.values()]), [
          range(13),
          range(26),
          range(39),
        ]);
      }));
  });
}
