/**
 * Rows as rows of values in flat pages. Such a page is one that its layout's format can read, but
 * it has any length and is never written once it is made.
 */

import { NumberFormat } from "../layout/number_format.ts";
import type { Items, PageFormat, ReadonlyPage } from "../layout/page_format.ts";
import { type PackedPage, takePage, takeScrap } from "../layout/pool.ts";
import { StructFormat, type StructPage } from "../layout/struct_format.ts";
import type { Sameness } from "../support/equality.ts";

type Format = PageFormat<unknown>;

/** The values of `page` from `start` up to `end`. */
export interface RowSlice {
  readonly page: unknown;
  readonly start: number;
  readonly end: number;
}

/** Larger pages would leave too much of a pool block unused. */
const MAX_POOLED_BYTES = 2048;

export function lengthOf({ start, end }: RowSlice): number {
  return end - start;
}

/** Whether a layout keeps plain arrays, of which no part can be handed out without a copy. */
export function usesPlainArrays(format: Format): boolean {
  return !(format instanceof NumberFormat || format instanceof StructFormat);
}

/** Whether values are stored in another form than they are read in. */
export function buildsRows(format: Format): boolean {
  return format.buildsValues || format.name === "bool";
}

/** A row over a new page of validated `items`. An array may become the page. */
export function rowOf(format: Format, items: Items<unknown>): RowSlice {
  return { page: pageOf(format, items), start: 0, end: items.length };
}

function pageOf(format: Format, items: Items<unknown>): unknown {
  if (format instanceof StructFormat) {
    const records = items as Record<string, unknown>[];
    const columnOf = (name: string) => records.map((record) => record[name]);
    return [0, ...format.fields.map((field, i) => pageOf(field, columnOf(format.names[i])))];
  }
  if (!(format instanceof NumberFormat)) return items;
  const page = takeScrap(format.type, items.length);
  // For a few values, a loop is quicker than the call.
  if (items.length > 16) page.set(items);
  else for (let i = 0; i < items.length; i++) format.write(page, i, items[i]);
  return page;
}

/** A new page of the values of all `rows`. `bulk` says that it is one of many. */
export function joinRows(format: Format, rows: readonly RowSlice[], bulk: boolean): unknown {
  if (format instanceof StructFormat) {
    const columnOf = (i: number) =>
      rows.map((row) => ({ ...row, page: (row.page as StructPage)[i + 1] }));
    return [0, ...format.fields.map((field, i) => joinRows(field, columnOf(i), bulk))];
  }
  if (!(format instanceof NumberFormat)) {
    return ([] as unknown[]).concat(...rows.map((row) => copyRow(format, row) as unknown[]));
  }
  const { type } = format;
  const length = rows.reduce((total, row) => total + lengthOf(row), 0);
  const isPooled = bulk && length > 0 && length * type.BYTES_PER_ELEMENT <= MAX_POOLED_BYTES;
  const joined = isPooled ? takePage(type, length, true) : new type(length);
  let at = 0;
  for (const row of rows) {
    joined.set(viewNumbers(row), at);
    at += lengthOf(row);
  }
  return joined;
}

function viewNumbers({ page, start, end }: RowSlice): PackedPage {
  const numbers = page as PackedPage;
  return end - start === numbers.length ? numbers : numbers.subarray(start, end);
}

/** The values of a row, without a copy unless they have to be built. */
export function viewRow(format: Format, row: RowSlice): ReadonlyPage<unknown> {
  if (buildsRows(format) || usesPlainArrays(format) && row.start === row.end) {
    return copyRow(format, row);
  }
  return (usesPlainArrays(format) ? row.page : viewNumbers(row)) as ReadonlyPage<unknown>;
}

/** What `viewRow` gives, but a copy. */
export function copyRow(format: Format, { page, start, end }: RowSlice): ReadonlyPage<unknown> {
  return buildsRows(format)
    ? format.unpack(page, start, end)
    : (page as unknown[]).slice(start, end);
}

/** Whether two rows, each in its own format, hold the same values. */
export function rowSameness(a: Format, b: Format, same: Sameness<unknown>): Sameness<RowSlice> {
  return (mine, theirs) => {
    const length = lengthOf(mine);
    if (length !== lengthOf(theirs)) return false;
    if (mine.page === theirs.page && mine.start === theirs.start) return true;
    for (let i = 0; i < length; i++) {
      if (!same(a.read(mine.page, mine.start + i), b.read(theirs.page, theirs.start + i))) {
        return false;
      }
    }
    return true;
  };
}
