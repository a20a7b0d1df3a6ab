import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  Chunked,
  ClumpedOffsets,
  Offsets,
  RampTable,
  Select,
  Sparse,
  u32,
  Vector,
} from "@firn/collections";
import { SequenceTree } from "../../src/storage/sequence/sequence_tree.ts";
import { fromParts, partsOf } from "../../src/views/parts.ts";
import { range } from "../support/random.ts";

const numbers = (...values) => Vector.from(values, { layout: u32 });

describe("The parts of a collection", () => {
  const data = Vector.from(["a", "b", "c"]);

  it("are absent for other collections", () => assertEquals(partsOf(data), undefined));

  it("keep what a view lies over", () => {
    const select = Select.from([2, 2, 0], data).slice(1);
    const loaded = fromParts(partsOf(select));
    assertStrictEquals(loaded.target(), data);
    assertStrictEquals(partsOf(loaded).indexes, partsOf(select).indexes);
    assertEquals(loaded.toArray(), ["c", "a"]);
    assert(fromParts(partsOf(Chunked.fromStride(3, data))).offsets() instanceof ClumpedOffsets);
  });

  it("are checked again where pages that passed have new neighbours", () => {
    const clumps = range(1024, (n) => ({ count: 1 + n % 2, stride: 3 + n % 2 }));
    const parts = partsOf(ClumpedOffsets.fromClumps(clumps));
    const { counts, totals } = parts;
    assertEquals(fromParts(parts).clumps(), clumps);
    assertThrows(() => fromParts({ ...parts, totals: totals.rotate(1) }), RangeError, "divide");
    const seam = { counts: counts.set(511, 1), totals: totals.set(511, 3) };
    assertEquals(fromParts({ ...parts, ...seam }).clumps().length, 1022);
    const ahead = { counts: numbers(1).concat(counts), totals: numbers(3).concat(totals) };
    assertEquals(fromParts({ ...parts, ...ahead }).clumps()[0], { count: 2, stride: 3 });
  });

  it("are checked", () => {
    const faults = [
      [RampTable.empty(), [{ rows: [] }, { rows: new SequenceTree(u32) }, { kind: "Heap" }]],
      [Offsets.from([0, 1]), [{ first: -1 }, { sizes: data }, { sizes: numbers(2 ** 31) }]],
      [ClumpedOffsets.from([0, 2, 4]), [{ totals: numbers(5) }, { counts: numbers(1, 1) }]],
      [Chunked.fromSizes([3], data), [{ offsets: [0, 3] }, { data: numbers(1) }, { data: 7 }]],
      [Select.from([0], data), [{ indexes: numbers(3) }, { size: 2 }, { start: -1 }]],
      [Select.fromRange({}, data), [{ start: 1 }, { target: Offsets.from([0]) }]],
      [Sparse.from([[4, 1]], { dimension: 5 }), [{ dimension: 4 }, { data }, { indexes: [4] }]],
    ];
    for (const [collection, changes] of faults) {
      for (const change of changes) {
        assertThrows(() => fromParts({ ...partsOf(collection), ...change }), Error, "Cannot");
      }
    }
  });
});
