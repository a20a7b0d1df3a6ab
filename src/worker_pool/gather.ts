/** Copies some rows of a sequence into a column, straight from its pages. */

import { NumberFormat } from "../layout/number_format.ts";
import type { PageFormat } from "../layout/page_format.ts";
import type { PackedPage } from "../layout/pool.ts";
import { StructFormat } from "../layout/struct_format.ts";
import { boundariesIn } from "../offsets/offsets.ts";
import type { Partition } from "../offsets/partition.ts";
import { countValues, fieldOf, lengthOf, type RowSlice } from "../ramp_table/row_slice.ts";
import type { SequenceTree } from "../storage/sequence/sequence_tree.ts";
import type { Vector } from "../vector/vector.ts";
import { treeOf } from "../vector/vector_reads.ts";
import { partsOf, type RowFormat } from "../views/parts.ts";
import { columnOf, type SentColumn } from "./columns.ts";

export type Range = readonly [start: number, end: number];

/** A column of the items that lie in `ranges`, of a frozen vector or ragged sequence. */
export function gather(sequence: object, ranges: Range[]): SentColumn {
  const parts = partsOf(sequence);
  switch (parts?.kind) {
    case "RampTable": {
      const slices = ranges.flatMap((range) => parts.rows.toArray(...range) as RowSlice[]);
      const values = gatherSlices((parts.rows.format as RowFormat).values, slices);
      return { type: "rows", sizes: new Uint32Array(slices.map(lengthOf)), values };
    }
    case "Chunked":
      return gatherChunks(boundariesIn(parts.offsets).chunks, ranges, (r) => gather(parts.data, r));
    case "Select": {
      const { target, indexes, start } = parts;
      const window = ranges.map(([from, to]): Range => [start + from, start + to]);
      if (indexes === null) return gather(target, window);
      const selected = window.flatMap((range) => treeOf(indexes).toArray(...range));
      return gather(target, selected.map((index) => [index, index + 1]));
    }
    case "Sparse": {
      const { indexes, data } = parts;
      return { type: "pairs", indexes: gather(indexes, ranges), values: gather(data, ranges) };
    }
    default: {
      const tree = treeOf(sequence as Vector<unknown>);
      return gatherSlices(tree.format, slicesIn(tree, ranges));
    }
  }
}

/** A column of the chunks in `ranges`. `gatherValues` is given the ranges that they cover. */
export function gatherChunks(
  partition: Partition,
  ranges: Range[],
  gatherValues: (ranges: Range[]) => SentColumn,
): SentColumn {
  const sizes: number[] = [];
  for (const [start, end] of ranges) {
    for (let chunk = start; chunk < end; chunk++) sizes.push(partition.sizeOf(chunk));
  }
  const covered = ranges.map(([from, to]): Range => [
    partition.startOf(from),
    partition.startOf(to),
  ]);
  return { type: "rows", sizes: new Uint32Array(sizes), values: gatherValues(covered) };
}

function slicesIn(tree: SequenceTree, ranges: Range[]): RowSlice[] {
  const slices: RowSlice[] = [];
  for (const [start, end] of ranges) {
    for (let index = start; index < end;) {
      const { page, offset, length } = tree.locate(index);
      const count = Math.min(length - offset, end - index);
      slices.push({ page, start: offset, end: offset + count });
      index += count;
    }
  }
  return slices;
}

function gatherSlices(format: PageFormat<unknown>, slices: RowSlice[]): SentColumn {
  if (format instanceof StructFormat) {
    const fields = format.fields.map((field, i) => gatherSlices(field, fieldOf(format, i, slices)));
    return { type: "structs", names: format.names, fields };
  }
  if (!(format instanceof NumberFormat)) {
    const values: unknown[] = [];
    for (const { page, start, end } of slices) {
      for (let offset = start; offset < end; offset++) values.push(format.read(page, offset));
    }
    return columnOf(values);
  }
  const values = new format.type(countValues(slices));
  let at = 0;
  for (const { page, start, end } of slices) {
    const numbers = page as PackedPage | number[];
    if (end - start === numbers.length) values.set(numbers, at);
    else if (Array.isArray(numbers)) values.set(numbers.slice(start, end), at);
    else values.set(numbers.subarray(start, end), at);
    at += end - start;
  }
  return { type: format.scalar.valueType === "boolean" ? "bools" : "values", values } as SentColumn;
}
