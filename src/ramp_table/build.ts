/** The ways to build a table other than row by row. */

import type { PageFormat } from "../layout/page_format.ts";
import { checkInteger, checkIterable } from "../support/checks.ts";
import {
  checkArray,
  checkAt,
  checkCovers,
  checkPair,
  checkRecord,
  readOffsets,
} from "../support/list_checks.ts";
import { rowFormatOf } from "./row_format.ts";
import { rowOf, type RowSlice } from "./row_slice.ts";
import { RowTable } from "./row_table.ts";

/** One stray index would otherwise ask for gigabytes of empty rows. */
const MAX_ROWS_FROM_PAIRS = 0x400_0000;

/** A table of `values`, cut at `offsets`, which count from the first of them. */
function cutTable(
  format: PageFormat<unknown>,
  offsets: ArrayLike<number>,
  values: RowSlice,
): RowTable {
  const rowFormat = rowFormatOf(format);
  const empty = rowFormat.validate([]);
  const rows: RowSlice[] = [];
  for (let i = 1; i < offsets.length; i++) {
    const start = offsets[i - 1] - offsets[0];
    const end = offsets[i] - offsets[0];
    rows.push(start === end ? empty : rowFormat.cut(values.page, start, end));
  }
  return RowTable.of(format, rows);
}

export function tableFromCSR(format: PageFormat<unknown>, csr: unknown): RowTable {
  checkRecord("build a RampTable from", csr, ["offsets", "values"]);
  const offsets = readOffsets(csr.offsets as Iterable<unknown>);
  const values = rowOf(format, format.validateAll(csr.values as Iterable<unknown>));
  const endOf = (row: number) => offsets[row + 1] - offsets[0];
  checkCovers("row", { count: offsets.length - 1, endOf }, values.end);
  return cutTable(format, offsets, values);
}

/** Groups the values by row with a counting sort, which keeps their order within each row. */
export function tableFromPairs(
  format: PageFormat<unknown>,
  pairs: Iterable<unknown>,
  size: number | undefined,
): RowTable {
  checkIterable("read pairs from", pairs);
  if (size !== undefined) checkInteger("build a table of size", size, 0, MAX_ROWS_FROM_PAIRS);
  const bounds = [0, (size ?? MAX_ROWS_FROM_PAIRS) - 1] as const;
  const rows: number[] = [];
  const values: unknown[] = [];
  for (const pair of pairs) {
    checkPair(pair, rows.length);
    rows.push(checkAt("row index", pair[0], rows.length, bounds));
    values.push(format.validate(pair[1]));
  }
  size ??= rows.reduce((highest, row) => Math.max(highest, row), -1) + 1;
  const offsets = new Uint32Array(size + 1);
  for (const row of rows) offsets[row + 1]++;
  for (let row = 0; row < size; row++) offsets[row + 1] += offsets[row];
  const next = offsets.slice();
  const sorted = values.slice();
  rows.forEach((row, i) => sorted[next[row]++] = values[i]);
  return cutTable(format, offsets, rowOf(format, sorted));
}

export function tableFromJSON(format: PageFormat<unknown>, json: unknown): RowTable {
  const action = "load a RampTable from";
  const rows = Array.from(checkArray(action, json), (row, i) => {
    const validate = (value: unknown, j: number) => format.validate(value, ` at [${i}][${j}]`);
    return rowOf(format, Array.from(checkArray(action, row, ` at [${i}]`), validate));
  });
  return RowTable.of(format, rows);
}
