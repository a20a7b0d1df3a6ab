/**
 * Estimates, in bytes, of the memory that loading takes. A few bytes of a file can ask for a page to
 * be copied, so the length of a file does not bound that by itself.
 */

import { NumberFormat } from "../layout/number_format.ts";
import type { PageFormat } from "../layout/page_format.ts";
import { RowFormat, type RowPage } from "../ramp_table/row_format.ts";
import { lengthOf } from "../ramp_table/row_slice.ts";
import type { SequenceTree } from "../storage/sequence/sequence_tree.ts";
import { type Column, columnsOf } from "./columns.ts";

/** Copying the branches above a page. */
export const PATH_BYTES = 1024;
const COLUMN_BYTES = 512;
const REFERENCE_BYTES = 8;

/** Replacing one page. */
export function bytesPerPage(format: PageFormat<unknown>): number {
  const layout = format instanceof RowFormat ? format.values : format;
  return PATH_BYTES + COLUMN_BYTES * columnsOf(layout).length;
}

/** Packing the values of the pages at `indexes` again, if they are blocks of rows. */
export function rowBytesAt(tree: SequenceTree<unknown>, ...indexes: number[]): number {
  const { format, size } = tree;
  if (!(format instanceof RowFormat) || size === 0) return 0;
  let values = 0;
  for (const index of indexes) {
    const { page, length } = tree.locate(Math.min(index, size - 1));
    for (const row of (format as RowFormat).unpack(page as never, 0, length)) {
      if (!format.isLong(row)) values += lengthOf(row);
    }
  }
  return values * bytesPerValue(format.values);
}

/** Packing the values of a block of rows, if a write has replaced those that it had `before`. */
export function repackedBytes(
  { format }: SequenceTree<unknown>,
  block: RowPage,
  before: unknown,
): number {
  if (!(format instanceof RowFormat) || block.values === before) return 0;
  return block.starts.at(-1)! * bytesPerValue(format.values);
}

function bytesPerValue(layout: PageFormat<unknown>): number {
  const widthOf = ({ format }: Column) =>
    format instanceof NumberFormat ? format.type.BYTES_PER_ELEMENT : REFERENCE_BYTES;
  return columnsOf(layout).reduce((bytes, column) => bytes + widthOf(column), 0);
}
