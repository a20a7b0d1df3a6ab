/**
 * A row is a slice of a page of values. Its layout's format can read such a page, but unlike the
 * pages of a vector it has any length, and is never written once it is made.
 */

import { NumberFormat } from "../layout/number_format.ts";
import type { Items, PageFormat, ReadonlyPage } from "../layout/page_format.ts";
import { type PackedPage, takePage, takeScrap } from "../layout/pool.ts";
import { sharedStructPage, StructFormat, type StructPage } from "../layout/struct_format.ts";
import type { Sameness } from "../support/equality.ts";

type Format = PageFormat<unknown>;

/** One row: the values of `page` from `start` up to `end`. */
export interface RowSlice {
  readonly page: unknown;
  readonly start: number;
  readonly end: number;
}

/** Larger pages would leave too much of a pool block unused. */
const MAX_POOLED_BYTES = 2048;
/** Up to this many values, a loop is quicker than a typed array's `set`. */
const LONGEST_LOOPED = 16;

export function lengthOf({ start, end }: RowSlice): number {
  return end - start;
}

export function countValues(rows: readonly RowSlice[]): number {
  return rows.reduce((total, row) => total + lengthOf(row), 0);
}

/** The same rows, in the column of the field at `position`. */
export function fieldOf(
  format: StructFormat,
  position: number,
  rows: readonly RowSlice[],
): RowSlice[] {
  return rows.map((row) => ({ ...row, page: format.columnOf(row.page as StructPage, position) }));
}

/**
 * Whether a layout keeps values in plain arrays. Those have no `subarray`, so each row needs an
 * array of its own if it is to be read without a copy.
 */
export function usesPlainArrays(format: Format): boolean {
  return !(format instanceof NumberFormat || format instanceof StructFormat);
}

/** A row of validated `items`, in a page of its own. A plain array may become that page. */
export function rowOf(format: Format, items: Items<unknown>): RowSlice {
  return { page: pageOf(format, items), start: 0, end: items.length };
}

function pageOf(format: Format, items: Items<unknown>): unknown {
  if (format instanceof StructFormat) {
    const records = items as Record<string, unknown>[];
    const columnOf = (name: string) => records.map((record) => record[name]);
    return sharedStructPage(
      format.fields.map((field, i) => pageOf(field, columnOf(format.names[i]))),
    );
  }
  if (!(format instanceof NumberFormat)) return items;
  const page = takeScrap(format.type, items.length);
  if (items.length > LONGEST_LOOPED) page.set(items);
  else for (let i = 0; i < items.length; i++) format.write(page, i, items[i]);
  return page;
}

/** A new page of the values of all `rows`. `bulk` says that it is one of many. */
export function joinRows(format: Format, rows: readonly RowSlice[], bulk: boolean): unknown {
  if (format instanceof StructFormat) {
    const columns = format.fields.map((field, i) =>
      joinRows(field, fieldOf(format, i, rows), bulk)
    );
    return sharedStructPage(columns);
  }
  if (!(format instanceof NumberFormat)) {
    return ([] as unknown[]).concat(...rows.map((row) => copyRow(format, row) as unknown[]));
  }
  const { type } = format;
  const length = countValues(rows);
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

/** The values of a row, without a copy unless the layout stores them in another form. */
export function viewRow(format: Format, row: RowSlice): ReadonlyPage<unknown> {
  if (!format.readsAsStored || usesPlainArrays(format) && row.start === row.end) {
    return copyRow(format, row);
  }
  return (usesPlainArrays(format) ? row.page : viewNumbers(row)) as ReadonlyPage<unknown>;
}

/** What `viewRow` gives, but a copy. */
export function copyRow(format: Format, { page, start, end }: RowSlice): ReadonlyPage<unknown> {
  return format.readsAsStored
    ? (page as unknown[]).slice(start, end)
    : format.unpack(page, start, end);
}

/** Compares a row in format `a` with one in format `b`, value by value. */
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
