import { assert, assertEquals, assertLess, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { f64, key, TransientClosedError, u32, Vector } from "@firn/collections";
import { decode, encode } from "@firn/collections/codec";
import { treeOf } from "../../src/vector/vector_reads.ts";
import { checkTree } from "../support/invariants.ts";
import { layouts } from "../support/layouts.ts";
import { survivors } from "../support/memory.ts";
import { useSpares } from "../support/pool.ts";
import { check, range, seeded } from "../support/random.ts";
import { widths } from "../support/widths.ts";

const chosen = layouts.filter(([name]) => /default|f64|u8|i64|bool|struct/.test(name));
const isPending = (vector) => treeOf(vector).shortcut?.growth !== undefined;

/** Reads every item in the ways that leave a pending page where it is. */
function assertReads(vector, items) {
  const visited = [];
  vector.forEach((item) => visited.push(item));
  for (const read of [visited, vector.toArray(), range(vector.size, (i) => vector.get(i))]) {
    assertEquals(read, items);
  }
}

/** Each writes to either phase through `write`, and does the same to `items`. */
const steps = {
  type(write, items, at, item) {
    items.splice(at, 0, item);
    write((v) => v.splice(at, 0, [item]));
  },
  erase(write, items, at) {
    items.splice(at, 1);
    write((v) => v.delete(at));
  },
  replace(write, items, at, item) {
    items.splice(at, 1, item);
    write((v) => v.splice(at, 1, [item]));
  },
  set(write, items, at, item) {
    items[at] = item;
    write((v) => v.set(at, item));
  },
  push(write, items, _, item) {
    items.push(item);
    write((v) => v.push(item));
  },
  repeatTail(write, items, at) {
    items.push(...items.slice(at, at + 70));
    write((v) => v.concat(v.slice(at, at + 70)));
  },
};
const names = ["type", "type", "type", "erase", "erase", ...Object.keys(steps)];

/** Edits near a cursor, on any version, and looks at no tree until the end. */
function branchOut(seed, layout, sample, scale) {
  const pick = seeded(seed);
  const start = range(scale * 5, sample);
  const versions = [{ vector: Vector.from(start, { layout }), items: start, at: scale }];
  for (let round = 0; round < 60; round++) {
    const from = versions.at(-1 - pick(Math.min(versions.length, pick(4) ? 1 : 5)));
    let { vector, at } = from;
    const items = [...from.items];
    const step = (write) => {
      at = Math.min(pick(10) ? at + pick(2) : pick(items.length), items.length - 1);
      steps[names[pick(names.length)]](write, items, at, sample(pick(10_000)));
    };
    if (pick(3)) step((write) => vector = write(vector));
    else {
      const batch = (t) => range(1 + pick(3), () => step((write) => write(t)));
      if (pick(4)) vector = vector.edit(batch);
      else {
        assertThrows(() => vector.edit((t) => [batch(t), JSON.parse("{")]), SyntaxError);
        continue;
      }
    }
    versions.push({ vector, items, at });
  }
  const pending = versions.filter(({ vector }) => isPending(vector)).length;
  for (const { vector, items } of versions.toReversed().slice(0, 20)) assertReads(vector, items);
  const loaded = decode(encode(versions.map(({ vector }) => vector)));
  versions.forEach(({ vector, items }, i) => {
    const other = versions[pick(versions.length)].vector;
    assert(other.apply(other.diff(vector)).equals(loaded[i]));
    assertEquals([...vector], items);
    checkTree(treeOf(vector));
  });
  return pending;
}

for (const [width, atWidth, scale] of widths) {
  describe(`pending pages, at ${width}`, () => {
    for (const [name, layout, sample] of chosen) {
      it(`corrupt no version in ${name}`, () => {
        let pending = 0;
        const run = (seed) => void (pending += branchOut(seed, layout, sample, scale));
        atWidth(() => check(fc.property(fc.nat(), run), scale === 4 ? 8 : 1));
        assert(pending > 0);
      });
    }
  });

  describe(`a long batch of scattered writes, at ${width}`, () => {
    for (const [name, layout, sample] of chosen) {
      it(`reaches no slice that was taken meanwhile in ${name}`, () =>
        atWidth(() => {
          const pick = seeded(3);
          const start = range(scale * 90 + 1, sample);
          const first = Vector.from(start, { layout });
          const items = [...start];
          const kept = [[first, start]];
          const write = (t, at) => t.set(at, items[at] = sample(pick(10_000)));
          let listed = 0;
          const last = first.edit((t) => {
            for (const between of ["slice", "push", "erase", "sweep", "slice"]) {
              range(300, () => write(t, pick(items.length)));
              if (treeOf(t).shortcut.pages.length > 0) listed++;
              if (between === "slice") kept.push([t.slice(), [...items]]);
              else if (between === "sweep") items.forEach((_, at) => write(t, at));
              else steps[between]((edit) => edit(t), items, pick(items.length), sample(1));
            }
          });
          assertEquals(listed, 5);
          if (layout !== undefined) useSpares(layout, sample(2));
          for (const [vector, items] of kept) assertReads(vector, items);
          assertReads(last, items);
          checkTree(treeOf(last));
        }));
    }
  });

  describe(`a vector that is read at random, at ${width}`, () => {
    const size = scale === 4 ? 1000 : 20_000;
    for (const layout of [f64, u32, key()]) {
      it(`gets a read index, which hides no later write, in ${layout.name}`, () =>
        atWidth(() => {
          useSpares(layout, 0);
          const items = range(size);
          const first = Vector.from(items, { layout }).set(size >> 1, size >> 1 | 1).push(7);
          items[size >> 1] |= 1;
          items.push(7);
          const readAll = (vector) => range(vector.size, (i) => vector.get(i));
          assertEquals(readAll(first), items);
          assert(treeOf(first).shortcut.runs.length > 1);
          const writes = [(t) => t.set(5, 0), (t) => t.delete(5), (t) => t.push(1)];
          const results = [items.with(5, 0), items.toSpliced(5, 1), [...items, 1]];
          writes.forEach((write, i) => {
            const t = first.transient();
            readAll(t);
            write(t);
            assertEquals(readAll(t), results[i]);
            assertEquals(readAll(first), items);
            assertEquals(readAll(write(first)), results[i]);
          });
        }));
    }
  });
}

describe("typing", () => {
  const first = Vector.from("x".repeat(5000)).splice(2000, 0, "a");

  it("copies no branch while it stays in one page", () => {
    const second = first.splice(2001, 0, "b");
    const third = second.edit((t) => [t.splice(2002, 0, "cd"), t.delete(2003)]);
    assertEquals(new Set([first, second, third].map((v) => treeOf(v).top)).size, 1);
    assertEquals(third.slice(1999, 2004).join(""), "xabcx");
  });

  it("leaves later items as quick to read as before, once one has been", () => {
    const typed = first.splice(2001, 0, "b");
    assertEquals([typed.get(0), typed.get(2001), isPending(typed)], ["x", "b", true]);
    assertEquals([typed.get(5001), isPending(typed)], ["x", false]);
  });

  it("does not keep a removed object alive", async () => {
    const watched = [];
    const watch = (object) => (watched.push(new WeakRef(object)), object);
    const kept = range(200, () => Vector.from([...range(40), watch({})]).pop()[0]);
    // An engine that scans its stack conservatively may hold on to a few by chance.
    assertLess(await survivors(watched, 9), 10);
    assertEquals(kept[0].size, 40);
  });
});

describe("a transient whose last page is in focus", () => {
  const open = (layout) => {
    const t = Vector.empty({ layout }).transient();
    for (let i = 0; i < 400; i++) t.push(i);
    t.set(399, -1);
    return t;
  };

  for (const layout of [undefined, f64]) {
    const name = layout?.name ?? "the default layout";

    it(`still refuses a bad index or value in ${name}`, () => {
      const t = open(layout);
      for (const index of [400, 398.5, "398", NaN, 2 ** 32 + 398, 398n]) {
        assertThrows(() => t.set(index, 0), Error, "Cannot set index");
      }
      const invalid = layout ? "1" : t;
      assertThrows(() => t.set(398, invalid), TypeError);
      assertThrows(() => t.push(invalid), TypeError);
      assertEquals(t.freeze().slice(397).toArray(), [397, 398, -1]);
    });

    it(`takes no write from a callback, or once it is closed, in ${name}`, () => {
      for (const write of [(t) => t.set(398, 0), (t) => t.push(0)]) {
        const t = open(layout);
        assertThrows(() => t.update(397, () => write(t)), TypeError, "callback");
        const frozen = t.freeze();
        assertThrows(() => write(t), TransientClosedError);
        assertEquals(frozen.slice(397).toArray(), [397, 398, -1]);
      }
    });

    it(`stops an iterator when it grows in ${name}`, () => {
      const t = open(layout);
      const values = t.values();
      t.push(0);
      assertThrows(() => values.next(), TypeError, "iterating");
    });
  }
});
