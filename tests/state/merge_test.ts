import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  Arena,
  enableChecks,
  f64,
  IdMap,
  keyFrom,
  merge,
  MISSING,
  Offsets,
  RampTable,
  SecondaryMap,
  Select,
  Slab,
  SlotMap,
  SortedMap,
  SortedSet,
  struct,
  u8,
  Vector,
} from "@firn/collections";
import { range } from "../support/random.ts";

const preferMine = { onConflict: ({ mine }) => mine };
const mergeLists = (...lists) => merge(...lists.map((items) => Vector.from(items))).toArray();
const mergeText = (...texts) => mergeLists(...texts).join("");

describe("merge of records", () => {
  it("keeps the changes of both, and makes a common one once", () => {
    const base = { a: 0, b: 0, c: 0, gone: 0, at: { x: 0, y: 0 } };
    const mine = { a: 1, b: 0, c: 3, at: { x: 1, y: 0 }, added: [1] };
    const theirs = { a: 0, b: 2, c: 3, gone: 0, at: { x: 0, y: 2 }, added: [1] };
    const onConflict = () => assert(false);
    const merged = { a: 1, b: 2, c: 3, at: { x: 1, y: 2 }, added: [1] };
    assertEquals(merge(base, mine, theirs, { onConflict }), merged);
  });

  it("gives a conflict to theirs, also over a missing field or a plain array", () => {
    const base = { a: 0, b: 0, c: 0, list: [0, 0] };
    const [mine, theirs] = [{ a: 1, c: 1, list: [1, 0] }, { a: 2, b: 2, list: [0, 2] }];
    assertEquals(merge(base, mine, theirs), theirs);
    assertEquals(merge(base, mine, theirs, preferMine), mine);
    assertEquals(merge(0, 1, 2), 2);
    assertEquals(merge({}, { a: undefined }, { b: 1 }), { a: undefined, b: 1 });
  });

  it("counts a copy as unchanged, and keeps the very object of the side that changed", () => {
    const base = { a: { n: 0, list: [0] }, b: { n: 0 } };
    const mine = { ...base, a: { n: 1, list: [0] } };
    assertStrictEquals(merge(base, mine, structuredClone(base)), mine);
    assertStrictEquals(merge(base, structuredClone(base), mine), mine);
    const theirs = { a: structuredClone(base.a), b: { n: 2 } };
    const { a, b } = merge(base, mine, theirs);
    assert(a === mine.a && b === theirs.b);
  });

  it("treats `__proto__` and the names of Object's methods as any other field", () => {
    const parse = (inner) => JSON.parse(`{ "__proto__": ${JSON.stringify(inner)} }`);
    const both = merge(parse({}), parse({ a: 1 }), parse({ b: 2 }));
    assertEquals(JSON.stringify(both), '{"__proto__":{"b":2,"a":1}}');
    const added = merge({}, { ...parse({ a: 1 }), constructor: 1 }, { x: 1 });
    assertEquals(Object.keys(added), ["x", "__proto__", "constructor"]);
    assertEquals(Object.keys(merge(parse({}), {}, { ...parse({}), x: 1 })), ["x"]);
    assert(Object.getPrototypeOf(added) === Object.prototype && added.a === undefined);
  });
});

describe("merge of deep, shared and cyclic data", () => {
  const nest = (depth, leaf, wrap = (inner) => ({ inner })) => range(depth).reduce(wrap, leaf);
  const leaves = [{ x: 0, y: 0 }, { x: 1, y: 0 }, { x: 0, y: 2 }];

  it("answers at 500 levels, and refuses beyond", () => {
    const wraps = [undefined, (v) => Vector.from([v]), (v) => SortedMap.from([[0, v]])];
    for (const wrap of wraps) {
      const at = (depth) => merge(...leaves.map((leaf) => nest(depth, leaf, wrap)));
      assert(Vector.from([at(500)]).equals(Vector.from([nest(500, { x: 1, y: 2 }, wrap)])));
      assertThrows(() => at(501), RangeError, "over 500 levels deep");
    }
  });

  it("answers at any depth if one side is a copy", () => {
    const [base, copy, changed] = [0, 0, 1].map((at) => nest(5000, leaves[at]));
    assertStrictEquals(merge(base, copy, changed), changed);
    assertStrictEquals(merge(base, changed, copy), changed);
  });

  it("merges an object once, however many ways lead to it", () => {
    const merged = merge(...leaves.map((leaf) => nest(100, leaf, (a) => ({ a, b: a }))));
    assertEquals(range(100).reduce(({ b }) => b, merged), { x: 1, y: 2 });
    assertStrictEquals(merged.a, merged.b);
  });

  it("refuses a cycle that both sides changed", () => {
    const [base, mine, theirs, copy] = [...leaves, leaves[0]].map((leaf) => {
      const parent = { ...leaf };
      return Object.assign(parent, { child: { parent } });
    });
    assertStrictEquals(merge(base, mine, copy), mine);
    assertStrictEquals(merge(base, copy, theirs), theirs);
    const message =
      'Cannot merge state["child"]["parent"]: both sides changed data that holds itself';
    assertThrows(() => merge(base, mine, theirs), RangeError, message);
  });
});

describe("merge of maps", () => {
  const layout = struct({ x: f64, y: f64 });
  const [a, b, c] = range(3, (slot) => keyFrom(slot, 1));
  for (const type of [IdMap, SortedMap, SlotMap, Arena, SecondaryMap]) {
    it(`goes into a ${type.name} by key, and lets a deletion win`, () => {
      for (const options of [undefined, { layout }]) {
        const base = type.from([a, b, c].map((key) => [key, { x: 0, y: 0 }]), options);
        const mine = base.set(a, { x: 1, y: 0 }).delete(b).set(c, { x: 1, y: 0 });
        const theirs = base.set(a, { x: 0, y: 2 }).set(b, { x: 0, y: 2 }).delete(c);
        assertEquals([...merge(base, mine, theirs)], [[a, { x: 1, y: 2 }]]);
        const keep = ({ mine, theirs }) => mine === MISSING ? theirs : mine;
        assertEquals([...merge(base, mine, theirs, { onConflict: keep }).values()], [
          { x: 1, y: 2 },
          { x: 0, y: 2 },
          { x: 1, y: 0 },
        ]);
      }
    });
  }

  it("goes into a SortedSet by key", () => {
    const base = SortedSet.from(["a", "b", "c"]);
    const mine = base.delete("a").delete("b").add("m").add("z");
    const theirs = base.delete("b").add("t").add("z");
    const onConflict = () => assert(false);
    assertEquals([...merge(base, mine, theirs, { onConflict })], ["c", "m", "t", "z"]);
  });

  it("refuses different entries in one slot, and points to IdMap", () => {
    for (const type of [SlotMap, Arena, Slab]) {
      const base = type.empty();
      const [[mine], [theirs]] = [base.insert("mine"), base.insert("theirs")];
      const states = [base, mine, theirs].map((shapes) => ({ shapes }));
      const { message } = assertThrows(() => merge(...states, preferMine), RangeError, "IdMap");
      assert(message.includes('state["shapes"]') && message.includes(`slot 0 of the ${type.name}`));
      assertEquals(merge(base, mine, base.apply(base.diff(mine))), mine);
    }
  });

  it("reuses a slot that one side freed, and gives a side table's slot to the newer key", () => {
    const [base, [first, second]] = SlotMap.empty().insertAll([1, 2]);
    const [mine, key] = base.delete(first).insert(3);
    assertEquals([...merge(base, mine, base.set(second, 4))], [[key, 3], [second, 4]]);
    const [empty, older, newer] = [[], [[first, 1]], [[key, 2]]].map((e) => SecondaryMap.from(e));
    assertEquals([merge(empty, older, newer), merge(empty, newer, older)], [newer, newer]);
  });

  it("reads nothing that only theirs changed", () => {
    let reads = 0;
    const counted = (n) => ({
      get n() {
        return reads++, n;
      },
    });
    const base = IdMap.from(range(1000, (i) => [i, i === 500 ? { n: 0 } : counted(0)]));
    const theirs = base.map((_, id) => id === 500 ? base.get(id) : counted(0));
    const merged = merge({ base }, { base: base.set(500, { n: 1 }) }, { base: theirs }).base;
    assertEquals([reads, merged.get(500)], [0, { n: 1 }]);
    assertStrictEquals(merged.get(7), theirs.get(7));
  });

  it("takes views, offsets and collections of unlike layouts as one value", () => {
    const source = Vector.from([1, 2, 3, 4]);
    const makers = [
      (items) => Offsets.fromSizes(items),
      (items) => Select.from(items, source),
      (items) => Vector.from(items, items[0] === 2 ? { layout: u8 } : undefined),
    ];
    for (const make of makers) {
      const [base, mine, theirs] = [[1, 1], [2, 1], [1, 3]].map(make);
      assertStrictEquals(merge(base, mine, theirs), theirs);
      assertStrictEquals(merge(base, mine, make([1, 1])), mine);
    }
  });
});

describe("merge of sequences", () => {
  it("keeps both inserts between their neighbours, and theirs first", () => {
    assertEquals(mergeText("abcd", "aXbcdZ", "abcYd"), "aXbcYdZ");
    assertEquals(mergeText("ab", "aXb", "aYb"), "aYXb");
    assertEquals(mergeText("abcd", "ad", "abYcd"), "aYd");
    assertEquals(mergeText("abcd", "aXbcd", "aYd"), "aXYd");
    assertEquals(mergeText("hello", "Oh hello!", "hello!"), "Oh hello!!");
  });

  it("makes equal replacements once, and takes equal sides for one change", () => {
    assertEquals(mergeText("a cat.", "a mouse.", "a mouse.!"), "a mouse.!");
    assertEquals(mergeText("hello", "hello!", "hello!"), "hello!");
  });

  it("merges two replacements of one item", () => {
    const [zero, x, y] = [{ x: 0, y: 0 }, { x: 1, y: 0 }, { x: 0, y: 2 }];
    assertEquals(mergeLists([7, zero], [7, x], [8, 7, y]), [8, 7, { x: 1, y: 2 }]);
    assertEquals(mergeLists([1, 2, 3], [4, 5, 3], [1, 6, 7]), [4, 6, 7]);
    const beside = { x: 8, y: 8 };
    assertEquals(mergeLists([zero], [beside, x], [y]), [beside, { x: 1, y: 2 }]);
    assertEquals(mergeLists([zero, 7], [x, 7], [7]), [7]);
  });

  it("keeps a new item that stands where both removed one", () => {
    assertEquals(mergeLists(["a", "b"], ["a"], ["a", "c"]), ["a", "c"]);
    assertEquals(mergeLists([{ id: 1 }], [], [{ id: 2 }]), [{ id: 2 }]);
  });

  it("never blends two records whose ids differ", () => {
    const [old, edited] = [{ id: 1, x: 0, y: 0 }, { id: 1, x: 5, y: 0 }];
    const [own, other] = [{ id: 2, x: 5, y: 0 }, { id: 3, x: 0, y: 7 }];
    assertEquals(mergeLists([old], [own], [other]), [other, own]);
    assertEquals(mergeLists([old], [edited], [other]), [other]);
    assertEquals(mergeLists([old], [other], [edited]), [other]);
  });

  it("keeps the size of a grid whose tiles have ids that repeat", () => {
    const [grass, sand, water] = range(3, (id) => ({ id }));
    assertEquals(mergeLists([grass, grass], [sand, grass], [water, grass]), [water, grass]);
  });

  it("follows moves among items that look alike, without comparing every pair", () => {
    let reads = 0;
    const shapes = {
      dated: (n) => new Date(n),
      deep: (n) => ({ a: { b: { c: { n } } } }),
      long: (n) => [...range(300, () => 0), n],
      keyed: (n) => IdMap.from([["n", n]]),
    };
    for (const [name, make] of Object.entries(shapes)) {
      const items = range(1000, (n) => {
        const value = make(n);
        return {
          get value() {
            return reads++, value;
          },
        };
      });
      reads = 0;
      const merged = mergeLists(items, items.toReversed(), items.toSpliced(500, 1));
      assert(reads < 200 * items.length, `${reads} reads of ${name} items`);
      const expected = items.toSpliced(500, 1).reverse();
      assert(merged.length === 999 && merged.every((item, i) => item === expected[i]), name);
    }
  });

  it("has a moved item once, and not at all if either side removed it", () => {
    assertEquals(mergeText("abcde", "bcdea", "bcade"), "bcade");
    assertEquals(mergeText("abcde", "bcdea", "bcde"), "bcde");
    assertEquals(mergeText("abcde", "bcde", "bcdea"), "bcde");
    assertEquals(mergeText("abcde", "ebcda", "bcde"), "ebcd");
    assertEquals(mergeText("abcde", "bcdea", "Xbcde"), "Xbcde");
  });

  it("lets an edit follow a record that the other side moved", () => {
    const [a, b, c] = ["a", "b", "c"].map((id) => ({ id, x: 0, y: 0 }));
    const [moved, edited] = [[b, c, { ...a, x: 1 }], [{ ...a, y: 2 }, b, c]];
    assertEquals(mergeLists([a, b, c], moved, edited), [b, c, { id: "a", x: 1, y: 2 }]);
    assertEquals(mergeLists([a, b, c], edited, moved), [b, c, { id: "a", x: 1, y: 2 }]);
  });

  it("sees no moves among letters that repeat", () => {
    assertEquals(mergeText("quiz: see below", "see below, zq", "see below"), "see below, zq");
  });

  it("keeps a typed word whole beside a similar one", () => {
    assertEquals(mergeText("so a1b2abc", "so abc", "so a1b2ab_c"), "so ab_c");
    assertEquals(mergeText("the tall tower", "the tower", "the tall to-wer"), "the to-wer");
  });

  it("finds its place in long text of which theirs rewrote much", () => {
    const words = range(300, (i) => `w${i * 7919 % 1000} `);
    const rewritten = words.map((word, i) => i % 3 === 0 ? `(${word})` : word);
    const withMine = (list) => list.with(151, `${list[151].slice(0, 2)}!${list[151].slice(2)}`);
    const texts = [words, withMine(words), rewritten].map((list) => list.join(""));
    assertEquals(mergeText(...texts), withMine(rewritten).join(""));
  });

  it("goes by row in a RampTable", () => {
    const base = RampTable.from([[1], [2, 3], [4]]);
    const merged = merge(base, base.set(1, [5]).push([6]), base.splice(0, 1).set(1, [7, 8]));
    assertEquals(merged.toArray(), [[5], [7, 8], [6]]);
  });
});

describe("onConflict", () => {
  it("is told the path and the three values, and can delete", () => {
    const state = (n) => ({ pages: IdMap.from([["p", Vector.from([0, n])]]) });
    const seen = [];
    const onConflict = (conflict) => (seen.push(conflict), MISSING);
    const merged = merge(state(1), state(2), state(3), { onConflict });
    assertEquals(seen, [{ path: ["pages", "p", 1], base: 1, mine: 2, theirs: 3 }]);
    assertEquals(merged.pages.get("p").toArray(), [0]);
  });

  it("must be a function that returns a value", () => {
    const using = (onConflict) => () => merge({ x: 0 }, { x: 1 }, { x: 2 }, { onConflict });
    assertThrows(using("mine"), TypeError, "expected a function");
    assertThrows(using(() => {}), TypeError, 'at state["x"] with undefined');
    assertThrows(using(() => Promise.resolve(1)), TypeError, "a Promise");
    assertThrows(using(() => [Vector.empty().transient()]), TypeError, "transient");
    assertThrows(() => merge(0, 1, 2, { onConflict: () => MISSING }), TypeError, "whole state");
    assertThrows(() => merge(0, 1, 2, () => 1), TypeError, "as options");
    assertThrows(() => merge(0, Vector.empty().transient(), 0), TypeError, "transient");
  });

  it("is the only option under checks, which freeze the result", () => {
    const disable = enableChecks();
    try {
      assertThrows(() => merge(0, 1, 2, { onconflict: () => 1 }), TypeError, "onConflict");
      assert(Object.isFrozen(merge({ a: {} }, { a: { x: 1 } }, { a: { y: 2 } }).a));
    } finally {
      disable();
    }
  });
});
