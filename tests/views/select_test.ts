import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Chunked, History, RampTable, Select, u32, u8, Vector } from "@firn/collections";
import { rowsOf, upTo } from "../support/ragged.ts";
import { range } from "../support/random.ts";

describe("Select: reads", () => {
  const letters = Vector.from("abc");

  it("follow a list or a range", () => {
    const listed = Select.from([0, 2, 4, 0, 1], Vector.from([5, 6, 7, 8, 9]));
    assertEquals([[...listed.indexes()], [...listed]], [[0, 2, 4, 0, 1], [5, 7, 9, 5, 6]]);
    assertEquals([...Select.from([1, 2, 1], letters)], ["b", "c", "b"]);
    assertEquals([...Select.from([0, 2, 0, 4], upTo(5))], [1, 3, 1, 5]);
    assertEquals(Select.from([4, 0, 1, 4], upTo(5)).size, 4);
    const ranged = Select.fromRange({ start: 1, end: 3 }, letters);
    assertEquals([ranged.size, [...ranged], [...ranged.indexes()]], [2, ["b", "c"], [1, 2]]);
    assert(ranged.equals(Select.from([1, 2], letters)));
  });

  it("pick chunks and rows", () => {
    const pairs = Select.from([0, 2, 0, 4], Chunked.fromStride(2, upTo(12)));
    assertEquals(rowsOf(pairs), [[1, 2], [5, 6], [1, 2], [9, 10]]);
    assertEquals(pairs.target().data(), upTo(12));
    const table = RampTable.from([[1], [2, 3]], { layout: u8 });
    assertEquals(Select.from([1], table).get(0), Uint8Array.of(2, 3));
  });

  it("collapse into a sequence like the target", () => {
    assertEquals(Select.from([1, 2, 1], letters).collapse(), Vector.from("bcb"));
    const words = ["World", "Coffee", "Cat", " ", "Hello", "Refrigerator", "!"];
    const bytes = Chunked.from(words.map((word) => new TextEncoder().encode(word)), { layout: u8 });
    const sentence = Select.from([4, 3, 0, 6, 3, 4, 6], bytes).collapse().data();
    assertEquals(
      new TextDecoder().decode(sentence.toTypedArray(Uint8Array)),
      "Hello World! Hello!",
    );
  });

  it("copy into an array that has room", () => {
    const select = Select.from([3, 3, 4, 0], upTo(5));
    const array = [0, 0, 0, 0, 0];
    select.copyInto(array);
    assertThrows(() => select.copyInto(array, 2), RangeError, "the length is 5");
    assertThrows(() => select.copyInto("abcd"), TypeError);
    assertEquals(array, [4, 4, 5, 1, 0]);
    const typed = new Uint8Array(5);
    select.copyInto(typed, 1);
    assertEquals([...typed], [0, 4, 4, 5, 1]);
  });

  it("split over one target", () => {
    const halves = Select.from([3, 2, 0, 4, 2], upTo(5)).splitAt(2);
    assertEquals(rowsOf(halves), [[4, 3], [1, 5, 3]]);
    assertEquals(halves.map((half) => [...half.indexes()]), [[3, 2], [0, 4, 2]]);
    assertStrictEquals(halves[0].target(), halves[1].target());
  });

  it("stay one step from the target through 50,000 views", () => {
    const target = upTo(50_003);
    let [ranged, listed] = [target, target];
    for (let depth = 0; depth < 50_000; depth++) {
      ranged = depth % 2 ? ranged.slice(1) : Select.fromRange({ start: 1 }, ranged);
      listed = depth % 2 ? Select.fromRange({}, listed) : Select.from([1, 2, 0], listed);
    }
    assertEquals([[...ranged], [...listed]], [[50_001, 50_002, 50_003], [2, 3, 1]]);
    assert(ranged.target() === target && listed.target() === target);
  });

  it("refuse an index outside the target", () => {
    for (const indexes of [[0, 3], [0, -1], [0, 0.5], Vector.from([0, 3], { layout: u32 })]) {
      assertThrows(() => Select.from(indexes, letters), RangeError, "at position 1");
    }
    assertThrows(() => Select.from(["0"], letters), TypeError, "at position 0");
    assertThrows(() => Select.from([0], Vector.empty()), RangeError, "none to pick");
    assertThrows(() => Select.fromRange({ end: 4 }, letters), RangeError, "index 4");
    assertThrows(() => Select.from([2], letters).mapTarget((t) => t.slice(1)), RangeError);
  });
});

describe("Select: writes", () => {
  it("show at every repeat, and in a new version of the target", () => {
    const target = upTo(5);
    assertEquals([...Select.from([4, 0, 2, 4], target).set(0, 100)], [100, 1, 3, 100]);
    assertEquals([...Select.from([0, 2, 0, 4], target).set(2, 100)], [100, 3, 100, 5]);
    assertEquals(target, upTo(5));
    const letters = Select.from([1, 2, 4, 1], Vector.from("abcdefgh"));
    const flattened = letters.edit((t) => t.forEach((_, position) => t.set(position, "a")));
    assertEquals([[...letters].join(""), flattened.target().join("")], ["bceb", "aaadafgh"]);
  });

  it("replace whole chunks", () => {
    const select = Select.from([1, 0, 4, 4, 1], Chunked.fromStride(3, upTo(15))).set(0, [0, 0, 0]);
    assertEquals(select.toArray(), [[0, 0, 0], [1, 2, 3], [13, 14, 15], [13, 14, 15], [0, 0, 0]]);
  });

  it("other than set leave the target's items where they are", () => {
    const select = Select.from([0, 0, 1], upTo(3)).delete(2).splice(0, 1, [9]);
    assertEquals([[...select], [...select.target()]], [[9, 1], [1, 2, 3, 9]]);
  });

  it("keep the indexes when the target is mapped or saved", () => {
    const doubled = Select.from([2, 2], upTo(3)).mapTarget((target) => target.map((n) => n * 2));
    const loaded = Select.fromJSON(JSON.parse(JSON.stringify(doubled)));
    assertEquals([[...loaded], [...loaded.set(0, 1)]], [[6, 6], [1, 1]]);
    assertEquals(Select.fromRange({ start: 98 }, upTo(100)).toJSON(), { target: [99, 100] });
  });

  it("are found by diff after a shift", () => {
    const first = Select.from(range(10_000).reverse(), upTo(10_000));
    const removed = [10_000];
    assertEquals(first.diff(first.slice(1)), [{ type: "splice", index: 0, removed, inserted: [] }]);
  });
});

describe("Select: setIndex", () => {
  const target = upTo(5);

  it("points one item elsewhere, in a list, a slice of one or a range", () => {
    const selections = [
      Select.from([1, 2, 3], target),
      Select.from([0, 1, 2, 3, 4], target).slice(1, 4),
      Select.fromRange({ start: 1, end: 4 }, target),
    ];
    for (const before of selections) {
      for (const after of [before.setIndex(1, 4), before.edit((t) => t.setIndex(1, 4))]) {
        assertEquals([[...after.indexes()], [...after]], [[1, 4, 3], [2, 5, 4]]);
        assertStrictEquals(after.target(), target);
      }
      assertEquals([...before], [2, 3, 4]);
      assertStrictEquals(before.setIndex(1, 2), before);
      assertThrows(() => before.setIndex(3, 0), RangeError, "the selection has 3 items");
      assertThrows(() => before.setIndex(0, 5), RangeError, "the target has 5 items");
    }
  });
});

describe("Select: a long one", () => {
  let reads = 0;
  const counted = (n) => ({
    get n() {
      reads++;
      return n;
    },
  });
  const long = Select.from(range(10_000).reverse(), Vector.from(range(10_000, counted)));

  it("equals another list exactly when their items do", () => {
    const twice = Select.from(range(300), Vector.from(range(600, (i) => i % 300)));
    for (const at of [0, 63, 64, 200, 299]) {
      // The second write hides the first from the look at the last one.
      const hidden = (selection) => selection.setIndex(7, 307);
      assert(twice.equals(hidden(twice.setIndex(at, at + 300))));
      assert(twice.equals(hidden(twice.set(at, -1).set(at, at))));
      assert(!twice.equals(hidden(twice.setIndex(at, at + 1))));
      assert(!twice.equals(hidden(twice.set(at, -1))));
    }
    assert(!twice.slice(0, 9).equals(twice.slice(1, 10)));
    assert(twice.slice(1).equals(twice.delete(0).setIndex(0, 301)));
  });

  it("answers canUndo in a gesture from the last write, without reading what comes before", () => {
    const history = new History(long);
    history.begin();
    history.push(long.set(9_000, counted(-1)));
    reads = 0;
    assert(!long.equals(history.present));
    // Each side names one position, and both are read there. The first is the same object in both.
    assertEquals(reads, 2);
    assert(history.canUndo);
  });

  it("loses an item from the middle of a range, and keeps its target", () => {
    const next = Select.fromRange({ start: 1, end: 5 }, upTo(6)).delete(1);
    assertEquals([[...next.indexes()], [...next], next.target().size], [[1, 3, 4], [2, 4, 5], 6]);
  });
});
