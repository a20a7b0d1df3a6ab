import { stateOf } from "../../collection/collection.ts";
import type { ReadonlyPage } from "../../storage/formats/page_format.ts";
import type { Tree } from "../../storage/tree/tree.ts";
import { isIndex } from "../../support/checks.ts";
import type { Block } from "./row_format.ts";
import { buildsRows, type Run } from "./runs.ts";
import type { Table } from "./table.ts";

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
  /** Moves to a row. If there is none, returns `false` and points at no values. O(log n). */
  seek(index: I): boolean;
}

/** Reads the blocks of a frozen table in place. */
class BlockCursor implements RowCursor<unknown> {
  values: ReadonlyPage<unknown> = [];
  start = 0;
  end = 0;
  readonly #rows: Tree<Run>;

  constructor(rows: Tree<Run>) {
    this.#rows = rows;
  }

  seek(index: number): boolean {
    if (!isIndex(index, this.#rows.size)) {
      this.start = this.end = 0;
      return false;
    }
    const { page, offset } = this.#rows.locate(index);
    const { starts, values, apart } = page as Block;
    const row = apart?.[offset];
    this.values = (row === undefined ? values : row.page) as ReadonlyPage<unknown>;
    this.start = row === undefined ? starts[offset] : 0;
    this.end = row === undefined ? starts[offset + 1] : row.end;
    return true;
  }
}

/** A cursor on a table in either phase. Where rows are copied or built, it holds what `get` gives. */
export function cursorOn(
  front: { get(index: number): ReadonlyPage<unknown> | undefined },
): RowCursor<unknown> {
  const table = stateOf<Table>(front);
  if (table.owner === undefined && !buildsRows(table.format)) return new BlockCursor(table.rows);
  const cursor = {
    values: [] as ReadonlyPage<unknown>,
    start: 0,
    end: 0,
    seek(index: number): boolean {
      const row = front.get(index);
      cursor.values = row ?? [];
      cursor.end = cursor.values.length;
      return row !== undefined;
    },
  };
  return cursor;
}
