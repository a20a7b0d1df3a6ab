/** Copies some rows of a sequence into a column, straight from its pages. */

import { NumberFormat } from "../layout/number_format.ts";
import type { PageFormat } from "../layout/page_format.ts";
import type { PackedPage } from "../layout/pool.ts";
import { StructFormat, type StructPage } from "../layout/struct_format.ts";
import { boundariesIn } from "../offsets/offsets.ts";
import type { Partition } from "../offsets/partition.ts";
import { lengthOf, type RowSlice } from "../ramp_table/row_slice.ts";
import type { SequenceTree } from "../storage/sequence/sequence_tree.ts";
import type { Vector } from "../vector/vector.ts";
import { treeOf } from "../vector/vector_reads.ts";
import { partsOf, type RowFormat } from "../views/parts.ts";
import { type Column, columnOf } from "./columns.ts";

export type Range = readonly [start: number, end: number];

/** A column of the items that lie in `ranges`, of a frozen vector or ragged sequence. */
export function gather(sequence: object, ranges: Range[]): Column {
  const parts = partsOf(sequence);
  switch (parts?.kind) {
    case "RampTable": {
      const runs = ranges.flatMap((range) => parts.rows.toArray(...range) as RowSlice[]);
      const values = gatherRuns((parts.rows.format as RowFormat).values, runs);
      return { kind: "rows", sizes: new Uint32Array(runs.map(lengthOf)), values };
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
      return { kind: "pairs", indexes: gather(indexes, ranges), values: gather(data, ranges) };
    }
    default: {
      const tree = treeOf(sequence as Vector<unknown>);
      return gatherRuns(tree.format, runsIn(tree, ranges));
    }
  }
}

/** A column of the chunks in `ranges`. `gatherValues` is given the ranges that they cover. */
export function gatherChunks(
  partition: Partition,
  ranges: Range[],
  gatherValues: (ranges: Range[]) => Column,
): Column {
  const sizes: number[] = [];
  for (const [start, end] of ranges) {
    for (let chunk = start; chunk < end; chunk++) sizes.push(partition.sizeOf(chunk));
  }
  const covered = ranges.map(([from, to]): Range => [
    partition.startOf(from),
    partition.startOf(to),
  ]);
  return { kind: "rows", sizes: new Uint32Array(sizes), values: gatherValues(covered) };
}

function runsIn(tree: SequenceTree<unknown>, ranges: Range[]): RowSlice[] {
  const runs: RowSlice[] = [];
  for (const [start, end] of ranges) {
    for (let index = start; index < end;) {
      const { page, offset, length } = tree.locate(index);
      const count = Math.min(length - offset, end - index);
      runs.push({ page, start: offset, end: offset + count });
      index += count;
    }
  }
  return runs;
}

function gatherRuns(format: PageFormat<unknown>, runs: RowSlice[]): Column {
  if (format instanceof StructFormat) {
    const runsOf = (field: number) =>
      runs.map(({ page, start, end }) => ({ page: (page as StructPage)[field + 1], start, end }));
    const fields = format.fields.map((field, i) => gatherRuns(field, runsOf(i)));
    return { kind: "structs", names: format.names, fields };
  }
  const length = runs.reduce((total, run) => total + lengthOf(run), 0);
  if (!(format instanceof NumberFormat)) {
    const values: unknown[] = [];
    for (const { page, start, end } of runs) {
      for (let offset = start; offset < end; offset++) values.push(format.read(page, offset));
    }
    return columnOf(values);
  }
  const values = new format.type(length);
  let at = 0;
  for (const { page, start, end } of runs) {
    const numbers = page as PackedPage | number[];
    if (end - start === numbers.length) values.set(numbers, at);
    else if (Array.isArray(numbers)) values.set(numbers.slice(start, end), at);
    else values.set(numbers.subarray(start, end), at);
    at += end - start;
  }
  return { kind: format.name === "bool" ? "bools" : "values", values } as Column;
}
