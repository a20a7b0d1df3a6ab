/** Whole values, which are written and read as all of their columns. */

import type { Items as Validated, PageFormat } from "../layout/page_format.ts";
import { StructFormat } from "../layout/struct_format.ts";
import { type Column, columnsOf, type PageSlice, type Values } from "./columns.ts";
import type { Reader } from "./reader.ts";
import type { Writer } from "./writer.ts";

export function writeItems(
  out: Writer,
  format: PageFormat<unknown>,
  runs: readonly PageSlice[],
): void {
  if (runs.length === 0) return;
  for (const column of columnsOf(format)) column.write(out, runs);
}

/** Values that were read, to be taken from first to last. */
export class Items {
  readonly #format: PageFormat<unknown>;
  readonly #columns: readonly Column[];
  readonly #values: Values[];
  #taken = 0;

  constructor(input: Reader, format: PageFormat<unknown>, count: number) {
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
  takePage(length: number, bulk: boolean): unknown {
    if (this.isPlain) return this.#format.pack(this.take(length), bulk);
    const page = this.#format.blank(length, bulk);
    this.takeInto(page, 0, length);
    return page;
  }

  /** The next `length`, to be packed at once. Unless they are plain, at most a page of them. */
  take(length: number): Validated<unknown> {
    if (length === 0) return [];
    if (!this.isPlain) return this.#format.unpack(this.takePage(length, false), 0, length);
    const values = this.#values[0];
    const start = this.#taken;
    this.#taken += length;
    return Array.isArray(values)
      ? values.slice(start, this.#taken)
      : values.subarray(start, this.#taken) as never;
  }

  /** Whether the values were read just as they are to be stored. */
  get isPlain(): boolean {
    return !(this.#format instanceof StructFormat) && this.#format.name !== "bool";
  }
}
