import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  Chunked,
  ClumpedOffsets,
  f32,
  Offsets,
  RampTable,
  Select,
  Sparse,
  u32,
  Vector,
} from "@firn/collections";
import {
  blockFrom,
  blockPartsOf,
  flatFrom,
  fromParts,
  itemsOf,
  partsOf,
  rowFormatOf,
} from "../../src/ragged/parts.ts";
import { Tree } from "../../src/storage/tree/tree.ts";
import { layouts } from "../support/layouts.ts";
import { range } from "../support/random.ts";

const numbers = (...values) => Vector.from(values, { layout: u32 });

function tableOf(format, parts) {
  const rows = new Tree(format, format.pageBits, blockFrom(format, parts), 0, parts.lengths.length);
  return fromParts({ kind: "RampTable", rows });
}

describe("The parts of a page of rows", () => {
  for (const [name, layout, sample] of layouts) {
    it(`rebuild it, in ${name}`, () => {
      const rows = [3, 0, 300, 200, 200, 200].map((length) => range(length, sample));
      const table = RampTable.from(rows, { layout }).set(0, [sample(9)]).push([]).push(rows[0]);
      const { format, root } = partsOf(table).rows;
      const { lengths, values, replaced } = blockPartsOf(root);
      const reloaded = (flat) => flatFrom(format, itemsOf(format, flat));
      const loaded = tableOf(format, {
        lengths,
        values: reloaded(values),
        replaced: replaced.map(([offset, flat]) => [offset, reloaded(flat)]),
      });
      assertEquals(loaded.toArray(), table.toArray());
    });
  }

  it("share values between versions, before and after", () => {
    const before = RampTable.from(range(9, () => range(100)), { layout: f32 }).push(range(999));
    const [old, next] = [before, before.set(0, [1])].map((t) => blockPartsOf(partsOf(t).rows.root));
    assertStrictEquals(next.values, old.values);
    assertStrictEquals(next.replaced.at(-1)[1], old.replaced.at(-1)[1]);
    const loaded = tableOf(rowFormatOf(f32), next);
    assertStrictEquals(loaded.get(1).buffer, before.get(1).buffer);
    assertStrictEquals(loaded.get(9), before.get(9));
  });

  it("may hold rows of any length side by side", () => {
    for (const layout of [u32, undefined]) {
      const { format } = partsOf(RampTable.empty({ layout })).rows;
      const values = flatFrom(format, range(70_003));
      const table = tableOf(format, { lengths: [1, 70_000, 0, 2], values, replaced: [] });
      assertEquals([...table.delete(1)].map((row) => [...row]), [[0], [], [70_001, 70_002]]);
      assertEquals(table.get(1).length, 70_000);
    }
  });

  it("are checked", () => {
    const format = rowFormatOf(u32);
    const values = flatFrom(format, [1, 2]);
    assertThrows(() => flatFrom(format, [-1]), RangeError);
    for (const lengths of [[1], [3], [3, -1], [1.5, 0.5]]) {
      assertThrows(() => blockFrom(format, { lengths, values, replaced: [] }), RangeError);
    }
    assertThrows(() => blockFrom(format, { lengths: [2], values, replaced: [[1, values]] }));
  });
});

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

  it("are checked", () => {
    const faults = [
      [RampTable.empty(), [{ rows: [] }, { rows: new Tree(u32) }, { kind: "Heap" }]],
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
