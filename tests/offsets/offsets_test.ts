import {
  assert,
  assertEquals,
  assertFalse,
  assertNotEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { ClumpedOffsets, Offsets } from "@firn/collections";
import { range } from "../support/random.ts";

for (const type of [Offsets, ClumpedOffsets]) {
  describe(type.name, () => {
    const offsets = type.from([0, 4, 9]);

    it("moves a boundary", () => {
      const moves = [[1, -2], [1, 2], [2, 2], [2, -2]].map((move) => [...offsets.move(...move)]);
      assertEquals(moves, [[0, 2, 9], [0, 6, 9], [0, 4, 11], [0, 4, 7]]);
      assertEquals([...type.from([3, 4]).move(0, -2)], [1, 4]);
      assertStrictEquals(offsets.move(1, 0), offsets);
    });

    it("refuses to move one past its neighbour, or below 0", () => {
      assertThrows(() => offsets.move(1, 6), RangeError, "offset 9 at position 2");
      assertThrows(() => offsets.move(2, -6), RangeError, "offset 3 at position 2");
      assertThrows(() => offsets.move(0, -1), RangeError, "position 0");
      assertThrows(() => offsets.move(3, 1), RangeError, "the list has 3 offsets");
      assertThrows(() => offsets.push(8), RangeError, "position 3");
    });

    it("counts positions from a first offset that is not 0", () => {
      const shifted = type.from([2, 5, 6, 8]);
      assertEquals([...shifted], [2, 5, 6, 8]);
      assertEquals(range(3, (chunk) => shifted.rangeOf(chunk).start), [0, 3, 4]);
      assertEquals([shifted.chunkCount(), shifted.valueCount(), shifted.sizeOf(2)], [3, 6, 2]);
      assertEquals(range(7, (at) => shifted.chunkAt(at)), [0, 0, 0, 1, 2, 2, undefined]);
      assertEquals([...shifted.sizes({ fromEnd: true })], [2, 1, 3]);
      assertEquals([...shifted.values({ fromEnd: true })], [8, 6, 5, 2]);
    });

    it("searches", () => {
      assertEquals(offsets.binarySearch(4), { found: true, index: 1 });
      assertEquals(offsets.binarySearch(5), { found: false, index: 2 });
    });

    it("extends, splits and drops a prefix", () => {
      assertEquals([...offsets.concat([10, 11, 13])], [0, 4, 9, 10, 12]);
      assertEquals(offsets.splitAt(1).map((part) => [...part]), [[0, 4], [4, 9]]);
      assertEquals([...offsets.slice(2)], [9]);
      assertThrows(() => offsets.slice(3), RangeError, "one has to remain");
      assertThrows(() => offsets.splitAt(3), RangeError);
    });

    it("checks its input", () => {
      assertThrows(() => type.from([]), RangeError, "at least one");
      assertThrows(() => type.from([0, 5, 3]), RangeError, "offset 3 at position 2");
      assertThrows(() => type.from([0, 1.5]), RangeError, "position 1");
      assertThrows(() => type.from([0, "1"]), TypeError, "position 1");
      assertThrows(() => type.from([0, 2 ** 32 + 1]), RangeError, "limit");
      assertThrows(() => type.from([2 ** 53 - 1]).concat([0, 1]), RangeError, "safe integer");
      assertThrows(() =>
        offsets.apply([{ type: "splice", index: 0, removed: [0, 4, 9], inserted: [] }])
      );
    });

    it("misses at a bad index", () => {
      for (const bad of [false, null, "1", 1.5, NaN, -1, 2 ** 32]) {
        const reads = ["get", "sizeOf", "rangeOf", "chunkAt"].map((read) => offsets[read](bad));
        assertEquals(reads, range(4, () => undefined));
        assertThrows(() => offsets.getOrThrow(bad), Error, `${bad}`);
      }
    });

    it("is a value", () => {
      assertEquals(offsets, type.from([0]).push(4).push(9));
      assertNotEquals(offsets, offsets.move(1, 1));
      assertFalse(offsets.equals(type.from([1, 5, 10])));
      const shifted = offsets.slice(1);
      assert(type.fromJSON(JSON.parse(JSON.stringify(shifted))).equals(shifted));
      for (const wrong of [null, "[]", {}]) assertThrows(() => type.fromJSON(wrong), TypeError);
      const change = { type: "splice", index: 1, removed: [4], inserted: [5] };
      assertEquals(offsets.diff(offsets.move(1, 1)), [change]);
    });
  });
}

describe("Clumps", () => {
  const values = [0, 3, 6, 9, 12, 16, 20, 24, 27, 30, 33, 36, 39];
  const clumped = ClumpedOffsets.fromBoundaries([0, 4, 7, 12], [0, 12, 24, 39]);
  const clumps = (...pairs) => pairs.map(([count, stride]) => ({ count, stride }));

  it("convert to and from plain offsets", () => {
    assert(ClumpedOffsets.from(Offsets.from(values)).equals(clumped));
    assert(Offsets.from(clumped).equals(Offsets.from(values)));
    assertEquals([...clumped.sizes()], [3, 3, 3, 3, 4, 4, 4, 3, 3, 3, 3, 3]);
    assertEquals(clumped.clumps(), clumps([4, 3], [3, 4], [5, 3]));
  });

  it("split anywhere, and merge again", () => {
    const [left, right] = clumped.splitAt(5);
    assertEquals([left.clumps(), right.clumps()], [clumps([4, 3], [1, 4]), clumps([2, 4], [5, 3])]);
    assertEquals(left.concat(right).clumps(), clumped.clumps());
    assertEquals(
      ClumpedOffsets.fromClumps(clumps([1, 2], [0, 5], [1, 2])).clumps(),
      clumps([2, 2]),
    );
  });

  it("do not grow with the number of chunks", () => {
    const huge = ClumpedOffsets.fromClumps(clumps([1e9, 2]));
    const moved = huge.move(5e8, 1);
    assertEquals([moved.clumps().length, moved.chunkAt(2e9 - 1)], [4, 1e9 - 1]);
    assertEquals(huge.diff(moved).length, 1);
    assert(moved.move(5e8, -1).equals(huge));
  });

  it("are checked at once", () => {
    const from = ClumpedOffsets.fromBoundaries;
    assertThrows(() => from([0, 2, 5], [0, 4, 11]), RangeError, "position 1: 7 values");
    assertThrows(() => from([0, 0], [0, 4]), RangeError, "position 0");
    assertThrows(() => from([0, 2], [0, 4, 6]), RangeError, "1 clump");
    assertThrows(() => from([0, 2, 1], [0, 4, 6]), RangeError, "chunk offset 1 at position 2");
    assertThrows(
      () => ClumpedOffsets.fromClumps(clumps([1, 1], [1, -1])),
      RangeError,
      "position 1",
    );
    assertThrows(() => ClumpedOffsets.fromClumps([null]), TypeError, "position 0");
    assertThrows(() => ClumpedOffsets.fromClumps(clumps([2 ** 30, 4])), RangeError, "limit");
  });
});

for (const type of [Offsets, ClumpedOffsets]) {
  describe(`${type.name}: at the end`, () => {
    const offsets = type.from([2, 4, 6, 9]);

    it("stay the same when nothing is added", () => {
      for (const none of [[], [].values(), [7]]) assertStrictEquals(offsets.concat(none), offsets);
    });

    it("are truncated and cleared down to the first offset", () => {
      assertEquals(offsets.truncate(3), type.from([2, 4, 6]));
      assertEquals(offsets.clear(), type.from([2]));
      assertStrictEquals(offsets.truncate(5), offsets);
      for (const size of [0, 1.5]) {
        assertThrows(() => offsets.truncate(size), RangeError, `${size}`);
      }
    });

    it("are iterated backwards", () => {
      for (const part of ["keys", "values", "entries", "sizes"]) {
        assertEquals([...offsets[part]({ fromEnd: true })], [...offsets[part]()].reverse());
      }
    });
  });
}
