/** Values are saved by column: one for each field of a struct, or one for any other layout. */

import { NumberFormat } from "../storage/formats/number_format.ts";
import type { PageFormat } from "../storage/formats/page_format.ts";
import { StructFormat, type StructPage } from "../storage/formats/struct_format.ts";
import type { PackedPage } from "../storage/pool.ts";
import { adoptJson } from "./json.ts";
import type { Lineage } from "./lineage.ts";
import type { Reader } from "./reader.ts";
import type { Writer } from "./writer.ts";

/** Neighbouring values in one page. `position` is where the first stands in its collection. */
export interface Run {
  readonly page: unknown;
  readonly offset: number;
  length: number;
  readonly position: number;
}

/** Admitted values of one column. */
export type Values = PackedPage | unknown[];

/** Below this, a loop is quicker than making a view. */
const SHORTEST_BULK_COPY = 8;
/** About what copying the branches above a page takes, and what one column of a page takes. */
export const PATH_BYTES = 1024, COLUMN_BYTES = 512;

/** One column of a layout, and the way to it through the structs that it lies in. */
export class Column {
  constructor(
    readonly format: PageFormat<unknown>,
    private readonly path: readonly (readonly [struct: StructFormat, field: number])[],
  ) {}

  /** This column's own page within a page of the whole layout. */
  in(page: unknown): unknown {
    for (let i = 0; i < this.path.length; i++) page = (page as StructPage)[this.path[i][1] + 1];
    return page;
  }

  /** Stores `length` of `values`, from `from` on, at `offset` in an owned page of the layout. */
  fill(page: unknown, offset: number, values: Values, from: number, length: number): void {
    for (const [struct, field] of this.path) page = struct.ownColumn(page as StructPage, field);
    if (length >= SHORTEST_BULK_COPY && ArrayBuffer.isView(page) && !Array.isArray(values)) {
      return (page as unknown as PackedPage).set(values.subarray(from, from + length), offset);
    }
    for (let i = 0; i < length; i++) this.format.write(page, offset + i, values[from + i]);
  }

  write(out: Writer, runs: readonly Run[]): void {
    const { format } = this;
    if (!(format instanceof NumberFormat)) {
      for (const { page, offset, length } of runs) {
        const own = this.in(page);
        for (let i = 0; i < length; i++) out.value(format.read(own, offset + i));
      }
      return;
    }
    const packed = new format.type(lengthOf(runs));
    let at = 0;
    for (const { page, offset, length } of runs) {
      const own = this.in(page) as PackedPage;
      if (own.length === length) packed.set(own, at);
      else for (let i = 0; i < length; i++) packed[at + i] = format.read(own, offset + i);
      at += length;
    }
    out.bytes(packed as unknown as ArrayBufferView);
  }

  read(input: Reader, count: number): Values {
    const { format } = this;
    if (!(format instanceof NumberFormat)) {
      const values = input.values(count);
      return Array.from(
        values,
        (v) => format.name === "json" ? adoptJson(input, v) : format.admit(v),
      );
    }
    const { buffer } = input.bytes(count * format.type.BYTES_PER_ELEMENT).slice();
    const packed = new format.type(buffer, 0, count);
    // Every other layout can hold any bits.
    if (format.name === "key") {
      for (let i = 0; i < count; i++) {
        packed[i] = format.admit(packed[i]);
      }
    }
    if (format.name === "bool" && new Uint8Array(buffer).some((byte) => byte > 1)) {
      input.fail("has a bool that is neither 0 nor 1");
    }
    return packed;
  }
}

const known = /* @__PURE__ */ new WeakMap<object, readonly Column[]>();

/** The columns of a layout, depth first in the order of its fields. */
export function columnsOf(format: PageFormat<unknown>): readonly Column[] {
  const list = (format: PageFormat<unknown>, path: [StructFormat, number][]): Column[] =>
    format instanceof StructFormat
      ? format.fields.flatMap((field, i) => list(field, [...path, [format, i]]))
      : [new Column(format, path)];
  if (!known.has(format)) known.set(format, list(format, []));
  return known.get(format)!;
}

export function lengthOf(runs: readonly { readonly length: number }[]): number {
  return runs.reduce((sum, run) => sum + run.length, 0);
}

/** About what it takes to replace one page of a layout. */
export function bytesPerPage(format: PageFormat<unknown>): number {
  return PATH_BYTES + COLUMN_BYTES * columnsOf(format).length;
}

/** Writes every column of `runs`. */
export function writeRows(out: Writer, format: PageFormat<unknown>, runs: readonly Run[]): void {
  if (runs.length > 0) { for (const column of columnsOf(format)) column.write(out, runs); }
}

/** Whole values that were read by column, to be taken from first to last. */
export class Rows {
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

  /** A new page of the next `length`. `bulk` says that it is one of many. */
  takePage(length: number, bulk: boolean): unknown {
    const page = this.#format.blank(length, bulk);
    this.takeInto(page, 0, length);
    return page;
  }

  /** The next `length`, at most a page of them, as they read. */
  take(length: number): unknown[] {
    return this.#format.unpack(this.takePage(length, false), 0, length);
  }
}

/** A new page of structs may still have the columns of an old one, which shows where it is from. */
export function meetColumns<S>(lineage: Lineage<S>, columns: readonly Column[], page: unknown) {
  for (const column of columns) if (column.in(page) !== page) lineage.meet(column.in(page));
}
