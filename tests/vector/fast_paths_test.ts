import { assert, assertEquals, assertFalse, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { f64, Vector } from "@firn/collections";
import { treeOf } from "../../src/vector/vector_reads.ts";
import { checkTree, countRuns } from "../support/invariants.ts";
import { layouts } from "../support/layouts.ts";
import { useSpares } from "../support/pool.ts";
import { check, range, seeded } from "../support/random.ts";
import { widths } from "../support/widths.ts";

class Abort extends Error {}

function abort() {
  throw new Abort();
}

/** Reads every item in each of the ways that has a path of its own. */
function assertHolds(vector, items) {
  const visited = [];
  vector.forEach((item) => visited.push(item));
  const byIndex = range(vector.size, (index) => vector.get(index));
  const byPage = [...vector.pages()].flatMap((page) => [...page]);
  for (const read of [visited, byIndex, byPage, [...vector]]) assertEquals(read, items);
  checkTree(treeOf(vector));
}

/** Each writes to a transient `t` whose last page is being filled, and does the same to `items`. */
const interruptions = {
  setNearEnd({ t, items, pick, value }, at = items.length - 1 - pick(3)) {
    t.set(at, items[at] = value());
  },
  setAnywhere({ t, items, pick, value }, at = pick(items.length)) {
    t.set(at, items[at] = value());
  },
  pop: ({ t, items }) => assertEquals(t.pop(), items.pop()),
  type({ t, items, pick, value }, at = pick(items.length)) {
    for (const item of range(1 + pick(5), value)) {
      t.splice(at, 0, [item]);
      items.splice(at++, 0, item);
    }
  },
  slice({ t, items, pick, keep }, start = pick(items.length)) {
    keep(t.slice(start), items.slice(start));
  },
  snapshot: ({ t, items, keep, layout }) => keep(Vector.from(t, { layout }), [...items]),
  concat({ t, items, other }) {
    t.concat(other.vector.slice(-100));
    items.push(...other.items.slice(-100));
  },
  lend({ t, items, other, keep }) {
    keep(other.vector.truncate(9).concat(t), other.items.slice(0, 9).concat(items));
  },
  compare({ t, items, other }) {
    assertEquals(other.vector.apply(other.vector.diff(t)).toArray(), items);
  },
  read: ({ t, items }) => assertHolds(t, items),
  refusedPush: ({ t }) => assertThrows(() => t.push(t), TypeError),
  failedRetain: ({ t }) => assertThrows(() => t.retain(abort), Abort),
  failedApply({ t, items, value }) {
    const change = { type: "splice", index: 1, removed: items.slice(1), inserted: [value()] };
    assertThrows(() => t.apply([change, null]), TypeError);
  },
};

const edits = fc.array(
  fc.record({
    names: fc.array(fc.constantFrom(...Object.keys(interruptions)), { maxLength: 5 }),
    aborts: fc.constantFrom(false, false, true),
    seed: fc.nat(),
  }),
  { minLength: 3, maxLength: 6 },
);

/** Returns how many interruptions met a page that was made at full length and is not full yet. */
function run(edits, layout, sample, scale) {
  const start = range(Math.max(300, scale * 17), sample);
  const versions = [{ vector: Vector.from(start, { layout }), items: start }];
  const keep = (vector, items) => versions.push({ vector, items });
  const origins = [...versions];
  let roomy = 0;
  for (const { names, aborts, seed } of edits) {
    const pick = seeded(seed);
    const value = () => sample(pick(10_000));
    const origin = origins[pick(origins.length)];
    const items = [...origin.items];
    const recipe = (t) => {
      for (const name of [...names, undefined]) {
        const added = range(pick(pick(8) ? scale * 3 : scale * 20), value);
        for (const item of added) t.push(item);
        items.push(...added);
        if (treeOf(t).shortcut?.capacity > 0) roomy++;
        const other = versions[pick(versions.length)];
        interruptions[name]?.({ t, items, pick, value, keep, other, layout });
        checkTree(treeOf(t));
      }
      if (aborts) abort();
    };
    if (aborts) assertThrows(() => origin.vector.edit(recipe), Abort);
    else origins.push(versions[keep(origin.vector.edit(recipe), items) - 1]);
  }
  for (const { vector, items } of versions) assertHolds(vector, items);
  return roomy;
}

for (const [width, atWidth, scale] of widths) {
  describe(`pushes between other writes, at ${width}`, () => {
    const names = ["the default layout", "f64", "u8", "i64", "bool", "struct"];
    for (const [name, layout, sample] of layouts.filter(([name]) => names.includes(name))) {
      it(`corrupt no version in ${name}`, () => {
        let roomy = 0;
        const property = fc.property(edits, (e) => void (roomy += run(e, layout, sample, scale)));
        atWidth(() => check(property, name === "struct" ? 1 : scale === 4 ? 8 : 2));
        assertEquals(roomy > 0, name !== "struct");
      });
    }
  });

  describe(`pages that are read as one run, at ${width}`, () => {
    for (const [name, layout, sample] of layouts) {
      const bytes = layout?.scalar?.array?.BYTES_PER_ELEMENT;
      // The pool pads a page of four bytes, so those never lie side by side.
      if (bytes === undefined || scale === 4 && bytes === 1) continue;
      it(`never show a later write, or hide it, in ${name}`, () =>
        atWidth(() => {
          const items = range(300 + scale * 45, sample);
          useSpares(layout, items[0]);
          const built = Vector.from(items, { layout });
          const pushed = built.clear().edit((t) => items.forEach((item) => t.push(item)));
          const [at, item] = [scale * 20, sample(scale * 20 + 1)];
          for (const vector of [built, pushed]) {
            assert(countRuns(treeOf(vector)) > 0);
            assertHolds(vector.set(at, item), items.with(at, item));
            assertHolds(vector.edit((t) => t.delete(at)), items.toSpliced(at, 1));
            assertHolds(vector.slice(at + 1).concat(vector), items.slice(at + 1).concat(items));
            assertThrows(() => vector.edit((t) => [t.fill(item), t.clear(), abort()]), Abort);
            assertHolds(vector, items);
          }
        }));
    }
  });

  it(`versions that share tables of starts stay apart, at ${width}`, () =>
    atWidth(() => {
      const pick = seeded(7);
      const start = range(scale * 20);
      const versions = [{ vector: Vector.from(start), items: start, cursor: scale }];
      for (let step = 0; step < 300; step++) {
        let { vector, items, cursor } = versions.at(-1 - pick(Math.min(versions.length, 3)));
        if (pick(8) === 0) cursor = pick(items.length);
        const [count, added] = pick(2) ? [0, [-step]] : [Math.min(1, items.length - cursor), []];
        versions.push({
          vector: vector.splice(cursor, count, added),
          items: items.toSpliced(cursor, count, ...added),
          cursor: cursor + added.length,
        });
      }
      const tables = versions.map(({ vector }) => treeOf(vector).root[1]?.table).filter(Boolean);
      assert(new Set(tables).size < tables.length, "no table was shared");
      for (const { vector, items } of versions) {
        assertEquals(range(vector.size, (index) => vector.get(index)), items);
      }
    }));
}

describe("the last write of an edit", () => {
  const first = Vector.from(range(500), { layout: f64 });

  it("does not hide an earlier one by changing nothing", () => {
    const next = first.edit((t) => [t.set(3, -1), t.set(400, 400)]);
    assertEquals([next.get(3), first.get(3)], [-1, 3]);
  });

  it("is no change once it is taken back, or cut off", () => {
    assert(first.edit((t) => [t.set(3, -1), t.set(3, 3)]) === first);
    assert(first.edit((t) => [t.push(1), t.set(500, 2), t.pop()]) === first);
    assertFalse(first.edit((t) => [t.push(1), t.delete(0)]) === first);
  });
});
