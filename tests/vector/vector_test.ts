import { assert, assertEquals, assertFalse, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { f32, f64, i64, struct, u8, Vector } from "@firn/collections";
import { itInBothPhases } from "../support/phases.ts";
import { range } from "../support/random.ts";

const letters = (text) => Vector.from(text);
const words = (parts) => Array.from(parts, (part) => part.join(""));

for (const phase of ["frozen", "transient"]) {
  const of = (values, options, vector = Vector.from(values, options)) =>
    phase === "frozen" ? vector : vector.transient();

  describe(`the reads of a ${phase} vector`, () => {
    it("name its first, last and next index", () => {
      const ends = (v) => [v.firstKey(), v.lastKey(), v.nextKey(), v.at(0), v.at(-1)];
      assertEquals(ends(of([1, 2, 4])), [0, 2, 3, 1, 4]);
      assertEquals(ends(of([])), [undefined, undefined, 0, undefined, undefined]);
      assertEquals([...of([1, 2, 4]).keys()], [0, 1, 2]);
      assertEquals([...of([1, 2, 4]).entries()], [[0, 1], [1, 2], [2, 4]]);
    });

    it("count from the end in at and slice, and coerce nothing", () => {
      const vector = of("abcd");
      for (const miss of [4, -5, 0.5, -0.5, "1", NaN]) assertEquals(vector.at(miss), undefined);
      const bounds = [undefined, -Infinity, -9, -1, 0, 1, 4, 9, Infinity];
      for (const start of bounds) {
        for (const end of bounds) {
          assertEquals(vector.slice(start, end).join(""), "abcd".slice(start, end));
        }
      }
      assertThrows(() => vector.slice(0.5), RangeError, "0.5");
      assertThrows(() => vector.slice("1"), TypeError, '"1"');
    });

    it("find from either end", () => {
      const vector = of([1, 2, 4, 2, 1]);
      const each = (find) => [1, 2, 3, 4].map(find);
      assertEquals(each((n) => vector.findIndex((item) => item === n)), [0, 1, undefined, 2]);
      assertEquals(each((n) => vector.findLastIndex((item) => item === n)), [4, 3, undefined, 2]);
      assertEquals(each((n) => vector.indexOf(n)), [0, 1, undefined, 2]);
      assertEquals(each((n) => vector.lastIndexOf(n)), [4, 3, undefined, 2]);
      assertEquals(each((n) => vector.includes(n)), [true, true, false, true]);
      assertEquals(each((n) => vector.find((item) => item > n)), [2, 4, 4, undefined]);
      assertEquals(each((n) => vector.findLast((_, index) => index < n)), [1, 2, 4, 2]);
      assertEquals(each((n) => vector.some((item) => item > n)), [true, true, true, false]);
      assertEquals(each((n) => vector.every((item) => item <= n)), [false, false, false, true]);
    });

    it("match a value as the layout would store it", () => {
      assertEquals(of([1, 0.1, NaN], { layout: f32 }).indexOf(0.1), 1);
      assertEquals(of([1, NaN]).indexOf(NaN), 1);
      assertFalse(of([44], { layout: u8 }).includes(300));
      assert(of([{ n: 1 }], { layout: struct({ n: u8 }) }).includes({ n: 1 }));
      assertFalse(of([{ n: 1 }]).includes({ n: 1 }));
    });

    it("test for a prefix or a suffix", () => {
      const tries = ["", "a", "ab", "bc", "abc", "abcd", "zabc"];
      assertEquals(tries.filter((text) => of("abc").startsWith(text)), ["", "a", "ab", "abc"]);
      assertEquals(tries.filter((text) => of("abc").endsWith(text)), ["", "bc", "abc"]);
    });

    it("search sorted items for the first match, or where to insert", () => {
      const search = (n) => Object.values(of([2, 10, 10, 30]).binarySearch(n));
      assertEquals([1, 10, 11, 31].map(search), [[false, 0], [true, 1], [false, 3], [false, 4]]);
      const byLength = (word, length) => word.length - length;
      assertEquals(of(["a", "bb", "cccc"]).binarySearch(2, byLength), { found: true, index: 1 });
      assertEquals(of([]).binarySearch(1), { found: false, index: 0 });
    });

    it("give windows and chunks", () => {
      const vector = of("abcde");
      assertEquals(words(vector.windows(4)), ["abcd", "bcde"]);
      assertEquals(words(vector.windows(6)), []);
      assertEquals(words(vector.chunks(2)), ["ab", "cd", "e"]);
      assertEquals(words(vector.chunks(2, { exact: true })), ["ab", "cd"]);
      assertEquals(words(vector.chunks(2, { fromEnd: true })), ["de", "bc", "a"]);
      assertEquals(words(vector.chunks(2, { exact: true, fromEnd: true })), ["de", "bc"]);
      assertEquals(words(of("").chunks(2)), []);
      assertThrows(() => vector.windows(0), RangeError, "at least 1");
      assertThrows(() => vector.chunks(0), RangeError, "at least 1");
    });

    it("split at an index, or at separators", () => {
      const split = (options) => words(of("a,b,,c,").split((item) => item === ",", options));
      assertEquals(split(), ["a", "b", "", "c", ""]);
      assertEquals(split({ fromEnd: true }), ["", "c", "", "b", "a"]);
      assertEquals(split({ limit: 2 }), ["a", "b,,c,"]);
      assertEquals(split({ limit: 3, fromEnd: true }), ["", "c", "a,b,"]);
      assertEquals(split({ limit: 0 }), []);
      assertThrows(() => split({ limit: -1 }), RangeError, "limit -1");
      assertEquals(words(of("abc").splitAt(1)), ["a", "bc"]);
      assertEquals(words(of("abc").splitAt(3)), ["abc", ""]);
      assertThrows(() => of("abc").splitAt(4), RangeError, "index 4: the vector has 3 items");
    });

    it("map, filter and reduce, with indexes", () => {
      const bytes = of([1, 2, 4], { layout: u8 });
      assertEquals(bytes.map((n, index) => n * 100 + index).toArray(), [100, 201, 402]);
      assertThrows(() => bytes.map((n) => n * 100, { layout: u8 }), RangeError, "400");
      assertEquals(bytes.filter((_, index) => index !== 1).toArray(), [1, 4]);
      assertThrows(() => bytes.filter(() => true).push(300), RangeError, "u8");
      assertEquals(bytes.reduce((text, n, index) => `${text} ${index}:${n}`, ">"), "> 0:1 1:2 2:4");
      assertEquals(bytes.join(), "1,2,4");
    });

    it("copy to typed arrays, and refuse what does not fit", () => {
      const source = Float64Array.from(range(3000));
      const vector = of(source, { layout: f64 });
      const copy = vector.toTypedArray(Float64Array);
      assertEquals(copy, source);
      copy[0] = source[0] = -1;
      assertEquals(vector.get(0), 0);
      assertEquals(vector.toTypedArray(Int16Array), Int16Array.from(range(3000)));
      assertEquals(of([0.1]).toTypedArray(Float32Array), Float32Array.of(0.1));
      assertEquals(of([-1n], { layout: i64 }).toTypedArray(BigInt64Array), BigInt64Array.of(-1n));
      assertThrows(() => vector.toTypedArray(Uint8Array), RangeError, "256, at index 256");
      assertThrows(() => of(["1"]).toTypedArray(Float64Array), TypeError, '"1", at index 0');
    });
  });
}

describe("the writes of a vector", () => {
  const results = [
    ["set", [2, "x"], "abxde"],
    ["update", [2, (letter) => letter.toUpperCase()], "abCde"],
    ["splice", [1, 2, "xyz"], "axyzde"],
    ["splice", [5, 0, letters("x")], "abcdex"],
    ["truncate", [9], "abcde"],
    ["swap", [0, 3], "dbcae"],
    ["reverse", [], "edcba"],
    ["rotate", [7], "cdeab"],
    ["rotate", [-1], "eabcd"],
    ["fill", ["x"], "xxxxx"],
    ["fill", ["x", { start: 3 }], "abcxx"],
    ["copyWithin", [1, { end: 3 }], "aabce"],
    ["repeat", [2], "abcdeabcde"],
    ["repeat", [0], ""],
    ["sort", [(a, b) => b.localeCompare(a)], "edcba"],
    ["sortBy", [(letter) => "ae".includes(letter)], "bcdae"],
  ];
  for (const [method, args, expected] of results) {
    itInBothPhases(`${method} gives "${expected}"`, (open) => {
      const vector = open(letters("abcde"));
      vector[method](...args);
      assertEquals(vector.join(""), expected);
    });
  }

  itInBothPhases("name the bound that they break, and change nothing", (open) => {
    const first = letters("abcde");
    const vector = open(first);
    const refusals = [
      ["set", [7, "x"], RangeError, "Cannot set index 7: the vector has 5 items"],
      ["splice", [6, 0], RangeError, "splice at index 6"],
      ["splice", [3, 3], RangeError, "remove 3 items at index 3"],
      ["splice", [3], TypeError, "remove undefined items"],
      ["concat", [7], TypeError, "7: expected an iterable"],
      ["truncate", [-1], RangeError, "size -1"],
      ["swap", [0, 5], RangeError, "swap index 5"],
      ["rotate", [0.5], RangeError, "0.5"],
      ["fill", ["x", { start: 3, end: 2 }], RangeError, "from 3 to 5"],
      ["fill", ["x", 1], TypeError, "expected { start, end }"],
      ["copyWithin", [3, { end: 3 }], RangeError, "copy 3 items to index 3"],
      ["repeat", [2 ** 30], RangeError, "from 0 to 429496729"],
      ["sort", [() => JSON.parse("{")], SyntaxError, "JSON"],
    ];
    for (const [method, args, type, part] of refusals) {
      assertThrows(() => vector[method](...args), type, part);
    }
    assertStrictEquals(vector.freeze(), first);
  });

  it("go by index while a transient is iterated", () => {
    const raised = Vector.from([1, 2, 4]).edit((t) => t.forEach((n, at) => t.set(at, n + at)));
    assertEquals(raised.toArray(), [1, 3, 6]);
  });

  it("sort numbers as numbers, and ask for each key once", () => {
    const sorted = Vector.from([undefined, 10, NaN, 9, -1]).sort();
    assertEquals(sorted.toArray(), [-1, 9, 10, NaN, undefined]);
    assertStrictEquals(sorted.sort(), sorted);
    let calls = 0;
    const byRest = Vector.from(range(300)).sortBy((n) => (calls++, n % 3));
    assertEquals([byRest.toArray(), calls], [range(300).sort((a, b) => a % 3 - b % 3), 300]);
  });

  it("flatten parts, with or without a separator", () => {
    const parts = [letters("ab"), [], "c"];
    assertEquals(Vector.flatten(parts).join(""), "abc");
    assertEquals(Vector.flatten(parts, { separator: ", " }).join(""), "ab, , c");
    assertThrows(() => Vector.flatten([[1], [300]], { layout: u8 }), RangeError, "300");
  });

  it("check the items of a vector in another layout", () => {
    const bytes = Vector.from([1], { layout: u8 });
    assertEquals(bytes.concat(Vector.from(range(256), { layout: f64 })).size, 257);
    assertThrows(() => bytes.concat(Vector.from(range(257), { layout: f64 })), RangeError, "256");
  });
});
