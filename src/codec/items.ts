/** Whole values, which are written and read as all of their columns. */

import type { Items, PageFormat } from "../layout/page_format.ts";
import type { PageSlice } from "../layout/saving.ts";
import { type ColumnCodec, columnsOf, type Values } from "./columns.ts";
import type { Reader } from "./reader.ts";
import type { Writer } from "./writer.ts";

export function writeItems(
  out: Writer,
  format: PageFormat<unknown>,
  slices: readonly PageSlice[],
): void {
  if (slices.length === 0) return;
  for (const column of columnsOf(format)) column.write(out, slices);
}

/** Reads what `writeItems` wrote, and hands the items out from first to last. */
export class ItemQueue {
  /** Whether the file has the items as one list. If not, they are put together in a page. */
  readonly isList: boolean;
  readonly #format: PageFormat<unknown>;
  readonly #columns: readonly ColumnCodec[];
  readonly #values: Values[];
  #taken = 0;

  constructor(input: Reader, format: PageFormat<unknown>, count: number) {
    this.isList = format.scalar === undefined ? !format.buildsValues : format.readsAsStored;
    this.#format = format;
    this.#columns = count > 0 ? columnsOf(format) : [];
    this.#values = this.#columns.map((column) => column.read(input, count));
  }

  /** Stores the next `length` at `offset` in an owned page. */
  takeInto(page: unknown, offset: number, length: number): void {
    for (let i = 0; i < this.#columns.length; i++) {
      this.#columns[i].fill(page, offset, this.#values[i], this.#taken, length);
    }
    this.#taken += length;
  }

  /** A new page of the next `length`. `bulk` says that it is full and one of many. */
  takePage(length: number, bulk = false): unknown {
    if (this.isList) return this.#format.pack(this.take(length), bulk);
    const page = this.#format.blank(length, bulk);
    this.takeInto(page, 0, length);
    return page;
  }

  /** The next `length`, to be stored at once. Unless `isList`, ask for a page of them at most. */
  take(length: number): Items<unknown> {
    if (length === 0) return [];
    if (!this.isList) return this.#format.unpack(this.takePage(length), 0, length);
    const values = this.#values[0];
    const start = this.#taken;
    this.#taken += length;
    return Array.isArray(values)
      ? values.slice(start, this.#taken)
      : values.subarray(start, this.#taken) as never;
  }
}
