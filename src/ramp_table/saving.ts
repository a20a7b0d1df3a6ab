/** What the codec needs of pages of rows. To the codec, a row is opaque. */

import type { PageSlice } from "../layout/saving.ts";
import type { SequenceTree } from "../storage/sequence/sequence_tree.ts";
import { RowFormat, type RowPage } from "./row_format.ts";
import { countValues, type RowSlice } from "./row_slice.ts";

export { RowFormat, rowFormatOf } from "./row_format.ts";

/** Tells `visit` where the values of each of some `rows` are stored. */
export function forEachRow(
  format: RowFormat,
  rows: PageSlice,
  visit: (values: PageSlice) => void,
): void {
  for (let i = 0; i < rows.length; i++) {
    const { page, start, end } = format.read(rows.page as RowPage, rows.offset + i);
    visit({ page, offset: start, length: end - start, position: rows.position + i });
  }
}

/** The rows that lie in one page of `values`, each from one of `starts` up to the next. */
export function cutRows(format: RowFormat, values: unknown, starts: readonly number[]): unknown[] {
  return starts.slice(1).map((end, i) => format.cut(values, starts[i], end));
}

/** Writes a copy of a row from `cutRows`. The row itself would keep all the others in memory. */
export function writeRow(format: RowFormat, page: unknown, offset: number, row: unknown): void {
  format.write(page as RowPage, offset, format.detach(row as RowSlice));
}

/** How many values a splice at `index` packs again. It is 0 unless the tree holds rows. */
export function valuesPackedAt(tree: SequenceTree, index: number): number {
  const { format, size } = tree;
  if (!(format instanceof RowFormat) || size === 0) return 0;
  const { page, length } = tree.locate(Math.min(index, size - 1));
  const rows = (format as RowFormat).unpack(page as RowPage, 0, length);
  return countValues(rows.filter((row) => !format.isLong(row)));
}

/** Returns a function that tells how many values the writes to `page` from now on have packed. */
export function watchPacking(tree: SequenceTree, page: unknown): () => number {
  if (!(tree.format instanceof RowFormat)) return () => 0;
  const rows = page as RowPage;
  const { values } = rows;
  return () => rows.values === values ? 0 : rows.starts.at(-1)!;
}
