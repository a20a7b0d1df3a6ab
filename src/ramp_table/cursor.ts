import { stateOf } from "../collection/collection.ts";
import type { ReadonlyPage } from "../layout/page_format.ts";
import type { SequenceTree } from "../storage/sequence/sequence_tree.ts";
import type { RowPage } from "./row_format.ts";
import { buildsRows, type RowSlice } from "./row_slice.ts";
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
 * The blocks of a tree, field by field in flat lists. Each object on the way to a row is a cache
 * miss in a large table, and this way has none but the values.
 */
interface RowIndex {
  /** For each full block's worth of indexes, the block that has the first of them. */
  readonly hints: Int32Array;
  /** Whether every block but the last is full, so that no hint is needed. */
  readonly isDense: boolean;
  /** The index of each block's first row, and then the size. */
  readonly firsts: Int32Array;
  /** The starts of all blocks. Each block has one more than it has rows. */
  readonly starts: Uint16Array;
  readonly values: unknown[];
  readonly detached: RowPage["detached"][];
}

function buildRowIndex(rows: SequenceTree<RowSlice>): RowIndex {
  const blocks: RowPage[] = [];
  const hints: number[] = [];
  const firsts = [0];
  for (let index = 0; index < rows.size; firsts.push(index)) {
    const { page, length } = rows.locate(index);
    index += length;
    while (hints.length * 2 ** rows.pageBits < index) hints.push(blocks.length);
    blocks.push(page as RowPage);
  }
  const starts = new Uint16Array(rows.size + blocks.length);
  blocks.forEach((block, at) => starts.set(block.starts, firsts[at] + at));
  return {
    hints: new Int32Array(hints),
    isDense: firsts[blocks.length - 1] === blocks.length - 1 << rows.pageBits,
    firsts: new Int32Array(firsts),
    starts,
    values: blocks.map((block) => block.values),
    detached: blocks.map((block) => block.detached),
  };
}

function point(cursor: { values: unknown; start: number; end: number }, row?: RowSlice): boolean {
  cursor.values = row?.page ?? cursor.values;
  cursor.start = row?.start ?? 0;
  cursor.end = row?.end ?? 0;
  return row !== undefined;
}

/** Reads the blocks of a frozen table in place. */
class PageCursor implements RowCursor<unknown> {
  values: ReadonlyPage<unknown> = [];
  start = 0;
  end = 0;
  readonly #rows: SequenceTree<RowSlice>;
  #rowIndex: RowIndex | undefined = undefined;
  /** A rowIndex costs a descent for each block, so it is made once as many have been spent. */
  #descentsLeft: number;

  constructor(rows: SequenceTree<RowSlice>) {
    this.#rows = rows;
    this.#descentsLeft = rows.size >> rows.pageBits;
  }

  seek(index: number): boolean {
    const rows = this.#rows;
    const rowIndex = this.#rowIndex;
    // `isIndex`, written out: its other callers leave it compiled for any value.
    const isRow = typeof index === "number" && index >>> 0 === index && index < rows.size;
    if (!isRow) return point(this);
    if (rowIndex === undefined) {
      if (--this.#descentsLeft < 0) this.#rowIndex = buildRowIndex(rows);
      return point(this, rows.get(index));
    }
    const { hints, isDense, firsts, starts, values, detached } = rowIndex;
    let at = index >> rows.pageBits;
    if (!isDense) { for (at = hints[at]; firsts[at + 1] <= index;) at++; }
    const row = detached[at]?.[index - firsts[at]];
    if (row !== undefined) return point(this, row);
    this.values = values[at] as ReadonlyPage<unknown>;
    this.start = starts[index + at];
    this.end = starts[index + at + 1];
    return true;
  }
}

/** A cursor on a table in either phase. Where rows are copied or built, it holds what `get` gives. */
export function cursorOn(
  sequence: { get(index: number): ReadonlyPage<unknown> | undefined },
): RowCursor<unknown> {
  const table = stateOf<RowTable>(sequence);
  if (table.owner === undefined && !buildsRows(table.format)) return new PageCursor(table.rows);
  const cursor = {
    values: [] as ReadonlyPage<unknown>,
    start: 0,
    end: 0,
    seek(index: number): boolean {
      const page = sequence.get(index);
      return point(cursor, page && { page, start: 0, end: page.length });
    },
  };
  return cursor;
}
