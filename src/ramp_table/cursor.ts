import type { ReadonlyPage } from "../layout/page_format.ts";
import type { SequenceTree } from "../storage/sequence/sequence_tree.ts";
import type { RowPage } from "./row_format.ts";
import type { RowSlice } from "./row_slice.ts";
import type { RowTable } from "./row_table.ts";

/**
 * Points at one row of a table after another, and makes no object for each. The row is the part of
 * `values` from `start` up to `end`.
 *
 * @typeParam T The type of the values.
 * @typeParam I The type of the row indexes.
 */
export interface RowCursor<T, I = number> {
  /** Values that include those of the row. */
  readonly values: ReadonlyPage<T>;
  /** Where the row starts in `values`. */
  readonly start: number;
  /** Where the row ends in `values`. */
  readonly end: number;
  /**
   * Moves to a row. If there is none, returns `false` and points at no values. O(log n) at first,
   * and O(1) once the cursor has been used enough to pay for an index of its own.
   */
  seek(index: I): boolean;
}

/**
 * The pages of a table's tree, field by field in flat lists. In a large table each object on the
 * way to a row is a cache miss, and through these lists the only such object is the row's values.
 */
interface RowIndex {
  /** The page of row `i << pageBits`, at `i`. The search for a later row's page starts there. */
  readonly hints: Int32Array;
  /** Whether every page but the last is full, so that a shift finds a row's page. */
  readonly isDense: boolean;
  /** The index of each page's first row, and then the number of rows. */
  readonly firstRows: Int32Array;
  /** The `starts` of all pages. Each has one extra, so row `i` of page number `p` is at `i + p`. */
  readonly starts: Uint16Array;
  readonly values: unknown[];
  readonly detached: RowPage["detached"][];
}

function buildRowIndex(rows: SequenceTree<RowSlice>): RowIndex {
  const pages: RowPage[] = [];
  const hints: number[] = [];
  const firstRows = [0];
  for (let index = 0; index < rows.size; firstRows.push(index)) {
    const { page, length } = rows.locate(index);
    index += length;
    while (hints.length * 2 ** rows.pageBits < index) hints.push(pages.length);
    pages.push(page as RowPage);
  }
  const starts = new Uint16Array(rows.size + pages.length);
  pages.forEach((page, at) => starts.set(page.starts, firstRows[at] + at));
  return {
    hints: new Int32Array(hints),
    isDense: firstRows[pages.length - 1] === pages.length - 1 << rows.pageBits,
    firstRows: new Int32Array(firstRows),
    starts,
    values: pages.map((page) => page.values),
    detached: pages.map((page) => page.detached),
  };
}

/** Points `cursor` at `row`, or at no values, and returns whether there was a row. */
function point(cursor: { values: unknown; start: number; end: number }, row?: RowSlice): boolean {
  cursor.values = row?.page ?? cursor.values;
  cursor.start = row?.start ?? 0;
  cursor.end = row?.end ?? 0;
  return row !== undefined;
}

/** Reads the pages of a frozen table in place. */
class PageCursor implements RowCursor<unknown> {
  values: ReadonlyPage<unknown> = [];
  start = 0;
  end = 0;
  readonly #rows: SequenceTree<RowSlice>;
  #rowIndex: RowIndex | undefined = undefined;
  /** Building the index takes a descent for each page, so it waits for that many seeks. */
  #descentsLeft: number;

  constructor(rows: SequenceTree<RowSlice>) {
    this.#rows = rows;
    this.#descentsLeft = rows.size >> rows.pageBits;
  }

  seek(index: number): boolean {
    const rows = this.#rows;
    const rowIndex = this.#rowIndex;
    // `isIndex`, written out: V8 compiles that for every type that its other callers pass.
    const isRow = typeof index === "number" && index >>> 0 === index && index < rows.size;
    if (!isRow) return point(this);
    if (rowIndex === undefined) {
      if (--this.#descentsLeft < 0) this.#rowIndex = buildRowIndex(rows);
      return point(this, rows.get(index));
    }
    const { hints, isDense, firstRows, starts, values, detached } = rowIndex;
    let at = index >> rows.pageBits;
    if (!isDense) { for (at = hints[at]; firstRows[at + 1] <= index;) at++; }
    const row = detached[at]?.[index - firstRows[at]];
    if (row !== undefined) return point(this, row);
    this.values = values[at] as ReadonlyPage<unknown>;
    this.start = starts[index + at];
    this.end = starts[index + at + 1];
    return true;
  }
}

/** A cursor on `table`. Where rows cannot be read in place, it points at the copies from `get`. */
export function cursorOn(
  table: RowTable,
  get: (index: number) => ReadonlyPage<unknown> | undefined,
): RowCursor<unknown> {
  if (table.owner === undefined && table.format.readsAsStored) return new PageCursor(table.rows);
  const cursor = {
    values: [] as ReadonlyPage<unknown>,
    start: 0,
    end: 0,
    seek(index: number): boolean {
      const page = get(index);
      return point(cursor, page && { page, start: 0, end: page.length });
    },
  };
  return cursor;
}
