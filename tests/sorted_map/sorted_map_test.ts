import { assert, assertEquals, assertLess, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { f32, f64, SortedMap, struct, text, u8 } from "@firn/collections";
import { sortedTreeOf } from "../../src/sorted_map/reads.ts";
import { everyUnshared } from "../../src/storage/btree/compare.ts";
import { survivors } from "../support/memory.ts";
import { range } from "../support/random.ts";
import { itTypeChecks } from "../support/types.ts";
import { widths } from "../support/widths.ts";
import { checkSortedTree } from "./invariants.ts";

const counting = (size, options) => SortedMap.from(range(size, (n) => [n, n]), options);

describe("SortedMap keys", () => {
  it("keeps a number apart from its string, and puts numbers first", () => {
    const map = SortedMap.from([["1", "s"], [1e300, "big"], ["", "empty"], [1, "n"], [
      -1.5,
      "low",
    ]]);
    assertEquals([...map.keys()], [-1.5, 1, 1e300, "", "1"]);
    assertEquals([map.get(1), map.get("1"), map.get("-1.5")], ["n", "s", undefined]);
  });

  it("takes -0 for 0", () => {
    for (const map of [SortedMap.from([[-0, "a"]]), SortedMap.empty().set(-0, "a")]) {
      assert(Object.is(map.firstKey(), 0));
      assertEquals([map.get(0), map.get(-0)], ["a", "a"]);
    }
  });

  it("lets the later of two entries win, and names a bad one", () => {
    assertEquals([...SortedMap.from([["a", 1], ["b", 2], ["a", 3]])], [["a", 3], ["b", 2]]);
    assertThrows(() => SortedMap.from([["a", 1], "ab"]), TypeError, "entries[1]");
    assertThrows(() => SortedMap.from([[NaN, 1]]), RangeError, "entries[0]");
    assertThrows(() => SortedMap.from([["a", 300]], { layout: u8 }), RangeError, "entries[0]");
    assertThrows(() => SortedMap.from({ a: 1 }), TypeError, "iterable");
  });

  it("refuses a change that does not fit", () => {
    const insert = (key) => counting(3).apply([{ type: "insert", key, after: 0 }]);
    assertThrows(() => insert(1), RangeError, "key 1 already");
    assertThrows(() => insert(null), RangeError, "null is not a string");
  });

  itTypeChecks("infers them widely, and keeps brands", new URL("./types.ts", import.meta.url));
});

describe("SortedMap ranges", () => {
  it("take infinite and crossed bounds", () => {
    const map = counting(3).set("a", 3);
    assertEquals([...map.values({ start: -Infinity, end: Infinity })], [0, 1, 2]);
    assertEquals([...map.values({ start: 2, end: 1 })], []);
    assertEquals([...SortedMap.empty().values({ after: "a", fromEnd: true })], []);
    assertEquals([map.keyAfter(undefined), map.keyBefore(NaN)], [undefined, undefined]);
  });

  it("refuse what is not a range", () => {
    const map = counting(3);
    assertThrows(() => map.keys("a"), TypeError, '"a"');
    assertThrows(() => map.keys({ reverse: true }), TypeError, '"reverse"');
    assertThrows(() => map.keys({ start: 0, after: 0 }), TypeError, "both");
    assertThrows(() => map.keys({ end: null }), TypeError, "null");
    assertThrows(() => map.keys({ end: NaN }), RangeError, "NaN");
  });

  it("follow the writes to a transient, in both directions", () => {
    for (const step of [1, -1]) {
      const transient = counting(300).transient();
      const seen = [];
      for (const [key, value] of transient.entries({ fromEnd: step < 0 })) {
        seen.push(value);
        transient.delete(key);
        transient.delete(key + step);
        if (transient.has(key + 2 * step)) transient.set(key + 2 * step, "new");
      }
      assertEquals(seen, range(150, (n) => n > 0 ? "new" : step > 0 ? 0 : 299));
    }
  });
});

describe("SortedMap of structs", () => {
  const layout = struct({ x: f32, name: text });
  const first = SortedMap.from(range(3000, (n) => [`k${n}`, { x: n, name: `k${n}` }]), { layout });

  it("reads and writes single fields", () => {
    assertEquals(first.setField("k7", "x", 1).get("k7"), { x: 1, name: "k7" });
    assertEquals([first.getField("k7", "x"), first.getField("k", "x")], [7, undefined]);
    assertStrictEquals(first.setField("k7", "x", 7), first);
    assertThrows(() => first.setField("k", "x", 1), RangeError, '"k"');
  });

  it("updates columns in either phase, with the right keys", () => {
    const double = (map) =>
      map.updateColumns(["x", "name"], ({ x, name }, length, keyAt) => {
        for (let i = 0; i < length; i++) x[i] *= name[i] === keyAt(i) ? 2 : NaN;
      });
    const expected = first.map(({ x, name }) => ({ x: x * 2, name }), { layout });
    assert(double(first).equals(expected) && first.edit(double).equals(expected));
    let sum = 0;
    first.scanColumns(["x"], ({ x }) => [...x].forEach((value) => sum += value));
    assertEquals(sum, 2999 * 1500);
  });
});

describe("SortedMap storage", () => {
  for (const [width, atWidth] of widths) {
    it(`stays balanced through 40,000 inserts in the middle, and back, at ${width}`, () => {
      atWidth(() => {
        let map = SortedMap.empty({ layout: f64 });
        for (let n = 1; n <= 40_000; n++) map = map.set((n % 2 ? 1 : -1) / n, n);
        checkSortedTree(sortedTreeOf(map));
        const few = map.retain((n) => n % 10_000 === 0);
        checkSortedTree(sortedTreeOf(few));
        assertEquals([...few.values()], [10_000, 20_000, 30_000, 40_000]);
      });
    });
  }

  it("compares only what two versions do not share, also after leaves have split", () => {
    const first = counting(100_000);
    const next = first.edit((t) => {
      for (let n = 1; n < 100; n++) t.set(500 + n / 100, n);
      for (let n = 0; n < 100; n++) t.delete(70_000 + n);
    });
    let visits = 0;
    everyUnshared(sortedTreeOf(first), sortedTreeOf(next), () => ++visits > 0);
    assertLess(visits, 500);
    assertEquals(first.diff(next).length, 199);
  });

  it("builds only the structs that a comparison reports", () => {
    const layout = struct({ n: f64, at: struct({ x: u8 }) });
    const entries = range(1000, (n) => [n, { n, at: { x: 0 } }]);
    const [first, twin] = range(2, () => SortedMap.from(entries, { layout }));
    const next = twin.delete(500).set(501, { n: 501, at: { x: 1 } });
    const formats = Object.getPrototypeOf(layout);
    const { read } = formats;
    const built = [];
    formats.read = function (page, offset) {
      const row = read.call(this, page, offset);
      if (this === layout) built.push(row.n);
      return row;
    };
    try {
      assert(first.equals(twin));
      assertEquals(first.diff(next).map(({ key }) => key), [500, 501]);
    } finally {
      formats.read = read;
    }
    assertEquals(built, [500, 501, 501]);
  });

  it("tells apart by rank the keys that begin alike, however they were added", () => {
    const prefixes = ["shape:", "https://example.com/users/", "https://example.com/documents/"];
    const entries = range(6000, (n) => [prefixes[n % 3] + (n * 7919 % 10_007).toString(36), n]);
    const grown = SortedMap.empty().edit((t) => entries.forEach(([key, n]) => t.set(key, n)));
    for (const map of [SortedMap.from(entries), grown]) {
      let ties = 0;
      sortedTreeOf(map).forEachLeaf(({ ranks }) => ties += ranks.length - new Set(ranks).size);
      assertLess(ties, map.size / 10);
    }
  });

  it("lets go of removed values", async () => {
    const watch = () => {
      const all = SortedMap.from(range(1000, (n) => [n, { n }]));
      const references = Array.from(all.values(), (value) => new WeakRef(value));
      return [all.retain((_, key) => key === 500), references];
    };
    const [kept, references] = watch();
    assertEquals([await survivors(references, 1), kept.size], [1, 1]);
  });
});
