/** Values are saved by column: one for each field of a struct, or one for any other layout. */

import { NumberFormat } from "../layout/number_format.ts";
import type { PageFormat } from "../layout/page_format.ts";
import type { PackedPage } from "../layout/pool.ts";
import { StructFormat, type StructPage } from "../layout/struct_format.ts";
import { RowFormat, type RowPage } from "../ramp_table/row_format.ts";
import type { RowSlice as Row } from "../ramp_table/row_slice.ts";
import { MAX_SIZE } from "../storage/sequence/sequence_tree.ts";
import type { Lineage } from "./bases.ts";
import { adoptJson } from "./json.ts";
import type { Reader } from "./reader.ts";
import type { Writer } from "./writer.ts";

/** Neighbouring values in one page. `position` is where the first stands in its collection. */
export interface PageSlice {
  readonly page: unknown;
  readonly offset: number;
  length: number;
  readonly position: number;
}

/** Validated values of one column. */
export type Values = PackedPage | unknown[];

type Path = readonly (readonly [struct: StructFormat, field: number])[];

/** Below this, a loop is quicker than making a view. */
const SHORTEST_BULK_COPY = 8;

/** From this length on, a packed page goes straight into the file. */
const SHORTEST_UNGATHERED = 256;

/** From this length on, a raw column is aligned. This is part of the format. */
const LONG_COLUMN = 256;

/** One column of a layout, and the way to it through the structs that it lies in. */
export abstract class Column<F extends PageFormat<unknown> = PageFormat<unknown>> {
  /** Writing this many unchanged values again costs about as much as skipping them. */
  readonly longestBridge: number = 2;

  constructor(readonly format: F, private readonly path: Path) {}

  abstract write(out: Writer, runs: readonly PageSlice[]): void;
  /** Reads and checks `count` values. They may lie in the caller's bytes: copy them to keep them. */
  abstract read(input: Reader, count: number): Values;

  /** This column's own page within a page of the whole layout. */
  in(page: unknown): unknown {
    for (let i = 0; i < this.path.length; i++) page = (page as StructPage)[this.path[i][1] + 1];
    return page;
  }

  /** Whether two of this column's own pages hold the same value at these offsets. */
  same(page: unknown, offset: number, other: unknown, otherOffset: number): boolean {
    return Object.is(this.format.read(page, offset), this.format.read(other, otherOffset));
  }

  /** Stores `length` of `values`, from `from` on, at `offset` in an owned page of the layout. */
  fill(page: unknown, offset: number, values: Values, from: number, length: number): void {
    for (const [struct, field] of this.path) page = struct.ownColumn(page as StructPage, field);
    this.store(page, offset, values, from, length);
  }

  protected store(own: unknown, offset: number, values: Values, from: number, length: number) {
    for (let i = 0; i < length; i++) this.format.write(own, offset + i, values[from + i]);
  }
}

/** Numbers, bigints and booleans are raw bytes. */
class RawColumn extends Column<NumberFormat<unknown>> {
  write(out: Writer, runs: readonly PageSlice[]): void {
    if (lengthOf(runs) >= LONG_COLUMN) out.align();
    let written = 0;
    runs.forEach(({ page, length }, i) => {
      if (length < SHORTEST_UNGATHERED) return;
      const own = this.in(page) as PackedPage;
      if (own.length !== length || !ArrayBuffer.isView(own)) return;
      this.gather(out, runs.slice(written, i));
      out.bytes(own);
      written = i + 1;
    });
    this.gather(out, runs.slice(written));
  }

  private gather(out: Writer, runs: readonly PageSlice[]): void {
    if (runs.length === 0) return;
    const { format } = this;
    const packed = new format.type(lengthOf(runs));
    let at = 0;
    for (const { page, offset, length } of runs) {
      const own = this.in(page) as PackedPage;
      if (own.length === length) packed.set(own, at);
      else for (let i = 0; i < length; i++) packed[at + i] = format.read(own, offset + i) as number;
      at += length;
    }
    out.bytes(packed as unknown as ArrayBufferView);
  }

  read(input: Reader, count: number): Values {
    const { format } = this;
    const width = format.type.BYTES_PER_ELEMENT;
    if (count >= LONG_COLUMN) input.align();
    const bytes = input.bytes(count * width);
    const takesAnyBits = format.name !== "key" && format.name !== "bool";
    if (count >= LONG_COLUMN && takesAnyBits && bytes.byteOffset % width === 0) {
      return new format.type(bytes.buffer as ArrayBuffer, bytes.byteOffset, count);
    }
    const { buffer } = bytes.slice();
    const packed = new format.type(buffer, 0, count);
    if (format.name === "key") {
      for (let i = 0; i < count; i++) packed[i] = format.validate(packed[i]) as number;
    } else if (format.name === "bool" && new Uint8Array(buffer).some((byte) => byte > 1)) {
      input.fail("has a bool that is neither 0 nor 1");
    }
    return packed;
  }

  protected override store(
    own: unknown,
    offset: number,
    values: Values,
    from: number,
    length: number,
  ) {
    if (length < SHORTEST_BULK_COPY || Array.isArray(own)) {
      super.store(own, offset, values, from, length);
    } else (own as PackedPage).set((values as PackedPage).subarray(from, from + length), offset);
  }
}

/** Values that are held by reference go into the graph. */
class GraphColumn extends Column {
  write(out: Writer, runs: readonly PageSlice[]): void {
    for (const { page, offset, length } of runs) {
      const own = this.in(page);
      for (let i = 0; i < length; i++) out.value(this.format.read(own, offset + i));
    }
  }

  read(input: Reader, count: number): Values {
    const { format } = this;
    const validate = (value: unknown) =>
      format.name === "json" ? adoptJson(input, value) : format.validate(value);
    return Array.from(input.values(count), validate);
  }
}

/** The rows of a `RampTable` are their lengths, and then the columns of all their values. */
class RowColumn extends Column<RowFormat> {
  /** A row may be of any length. */
  override readonly longestBridge = 0;

  override same(page: unknown, offset: number, other: unknown, otherOffset: number): boolean {
    const { format } = this;
    return format.same(
      format.read(page as RowPage, offset),
      format.read(other as RowPage, otherOffset),
    );
  }

  write(out: Writer, runs: readonly PageSlice[]): void {
    const values: PageSlice[] = [];
    for (const { page: block, offset, length } of runs) {
      for (let i = 0; i < length; i++) {
        const { page, start, end } = this.format.read(block as RowPage, offset + i);
        out.uint(end - start);
        if (start < end) addRun(values, { page, offset: start, length: end - start, position: 0 });
      }
    }
    for (const column of columnsOf(this.format.values)) column.write(out, values);
  }

  read(input: Reader, count: number): Values {
    const starts = [0];
    for (let i = 0; i < count; i++) starts.push(starts[i] + input.uint("a row length", MAX_SIZE));
    const columns = columnsOf(this.format.values).map((column) =>
      column.read(input, starts[count]).slice()
    );
    const pageOf = (format: PageFormat<unknown>): unknown =>
      format instanceof StructFormat ? [0, ...format.fields.map(pageOf)] : columns.shift();
    const page = pageOf(this.format.values);
    return starts.slice(1).map((end, i) => this.format.cut(page, starts[i], end));
  }

  protected override store(
    own: unknown,
    offset: number,
    rows: Values,
    from: number,
    length: number,
  ) {
    for (let i = 0; i < length; i++) {
      // A block keeps a row that is written to it as it is, so it must not be part of a larger page.
      this.format.write(own as RowPage, offset + i, this.format.detach(rows[from + i] as Row));
    }
  }
}

const known = /* @__PURE__ */ new WeakMap<object, readonly Column[]>();

/** The columns of a layout, depth first in the order of its fields. */
export function columnsOf(format: PageFormat<unknown>): readonly Column[] {
  if (!known.has(format)) known.set(format, listColumns(format, []));
  return known.get(format)!;
}

function listColumns(format: PageFormat<unknown>, path: Path): Column[] {
  if (format instanceof StructFormat) {
    return format.fields.flatMap((field, i) => listColumns(field, [...path, [format, i]]));
  }
  if (format instanceof NumberFormat) return [new RawColumn(format, path)];
  return [
    format instanceof RowFormat ? new RowColumn(format, path) : new GraphColumn(format, path),
  ];
}

/** Adds to `runs`, lengthening the last one if `run` follows it in one page. */
export function addRun(runs: PageSlice[], run: PageSlice): void {
  const last = runs.at(-1);
  if (last !== undefined && last.page === run.page && last.offset + last.length === run.offset) {
    last.length += run.length;
  } else runs.push(run);
}

export function lengthOf(runs: readonly { readonly length: number }[]): number {
  return runs.reduce((sum, run) => sum + run.length, 0);
}

/** A new page of structs may still have the columns of an old one, which shows where it is from. */
export function meetColumns<S>(lineage: Lineage<S>, columns: readonly Column[], page: unknown) {
  for (const column of columns) if (column.in(page) !== page) lineage.meet(column.in(page));
}
