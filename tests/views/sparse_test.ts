import {
  assert,
  assertEquals,
  assertFalse,
  assertNotEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Chunked, enableChecks, Sparse, u8, Vector } from "@firn/collections";
import { upTo } from "../support/ragged.ts";

const dimension = 4;
const matrixOf = (sizes, indexes, data) =>
  Chunked.fromSizes(sizes, Sparse.fromIndexes(indexes, data, { dimension }));
const arraysOf = (matrix) =>
  [matrix.offsets(), matrix.data().indexes(), matrix.data().data()]
    .map((part) => part.toArray());
const add = (a, b) => a + b;

describe("Sparse", () => {
  it("names the position of what does not fit", () => {
    const from = (indexes) => Sparse.fromIndexes(indexes, upTo(2), { dimension });
    assertThrows(() => from([0, 4]), RangeError, "index 4 at position 1");
    assertThrows(() => from([0]), RangeError, "missing at position 1");
    assertThrows(() => from([0, 1]).push([4, 1]), RangeError, "index 4 at position 2");
    assertThrows(() => from([0, 1]).set(1, 7), TypeError, "position 1");
    assertThrows(() => from([0, 1]).concat(Sparse.from([[8, 1]], { dimension: 9 })), RangeError);
    assertThrows(() => Sparse.from([]), TypeError, "dimension");
  });

  it("counts its dimension as part of its value", () => {
    const [small, large] = [4, 5].map((dimension) => Sparse.from([[1, "a"]], { dimension }));
    assertFalse(small.equals(large));
    assertNotEquals(small, large);
    assertThrows(() => small.diff(large), RangeError, "dimension 4");
    assert(small.mapData((data) => data.set(0, "b")).equals(small.set(0, [1, "b"])));
  });

  it("maps its data with checks on", () => {
    const sparse = Sparse.from([[1, 2]], { dimension: 4 });
    const disable = enableChecks();
    try {
      assertEquals(sparse.mapData((data) => data.set(0, 3)).toArray(), [[1, 3]]);
    } finally {
      disable();
    }
  });
});

describe("Chunks of a Sparse", () => {
  const indexes = [0, 2, 1, 1, 2, 0, 2];

  it("sort by index", () => {
    const sorted = matrixOf([3, 2], [0, 2, 1, 2, 0], upTo(5)).sortByIndex();
    assertEquals(arraysOf(sorted), [[0, 3, 5], [0, 1, 2, 0, 2], [1, 3, 2, 5, 4]]);
    assertEquals([...sorted.get(1)], [[0, 5], [2, 4]]);
    assertStrictEquals(sorted.sortByIndex(), sorted);
  });

  it("compress, sorted or not", () => {
    const matrix = matrixOf([4, 3], indexes, upTo(7));
    const compressed = matrix.sortByIndex().compress(add);
    assertEquals(arraysOf(compressed), [[0, 3, 5], [0, 1, 2, 0, 2], [1, 7, 2, 6, 12]]);
    assertEquals(matrix.edit((t) => [t.compress(add), t.sortByIndex()]), compressed);
  });

  it("prune, and report where each entry went", () => {
    const matrix = matrixOf([4, 3], indexes, Vector.from([1, 2, 0.1, 0.01, 5, 0.001, 7]));
    const mapping = indexes.map(() => null);
    const moved = (from, to) => mapping[from] = to;
    const pruned = matrix.sortByIndex().prune((value) => value > 0.01, { combine: add, moved });
    assertEquals(arraysOf(pruned), [[0, 3, 4], [0, 1, 2, 2], [1, 0.11, 2, 12]]);
    assertEquals(mapping, [0, 1, 1, 2, null, 3, 3]);
    const diagonal = matrix.prune((_, index, chunk) => index === chunk);
    assertEquals(diagonal.toArray(), [[[0, 1]], []]);
  });

  it("change nothing when a combined value does not fit", () => {
    const data = Vector.from([1, 2, 3, 200, 200], { layout: u8 });
    const matrix = matrixOf([2, 1, 2], [0, 0, 0, 0, 0], data);
    const transient = matrix.transient();
    assertThrows(() => transient.compress(add), RangeError, "400");
    assertStrictEquals(transient.freeze(), matrix);
  });

  it("are the only ones that can", () => {
    assertThrows(() => Chunked.from([[1]]).sortByIndex(), TypeError, "expected a Sparse");
  });
});
