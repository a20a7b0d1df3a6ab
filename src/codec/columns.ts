/** Values are saved by column: one for each field of a struct, or one for any other layout. */

import type { PageFormat } from "../layout/page_format.ts";
import {
  addSlice,
  type ColumnPath,
  columnPathsOf,
  type NumberScalar,
  type PackedPage,
  pageOfColumns,
  type PageSlice,
  totalLength,
} from "../layout/saving.ts";
import { cutRows, forEachRow, RowFormat, writeRow } from "../ramp_table/saving.ts";
import { MAX_SIZE } from "../storage/sequence/saving.ts";
import { adoptJson } from "./json.ts";
import type { Reader } from "./reader.ts";
import type { Writer } from "./writer.ts";

/** Validated values of one column. */
export type Values = PackedPage | unknown[];

/** Below this, a loop is quicker than making a view. */
const SHORTEST_BULK_COPY = 8;
/** From this length on, a typed array goes into the file without a copy in between. */
const SHORTEST_DIRECT_WRITE = 256;
/** From this length on, a raw column is aligned. This is part of the format. */
const SHORTEST_ALIGNED = 256;

/** How one column is written and read. Pages are of the whole layout, except in `same`. */
export abstract class ColumnCodec {
  /** A patch includes this many unchanged values rather than stop and start again. */
  readonly longestGap: number = 2;
  readonly format: PageFormat<unknown>;

  constructor(readonly path: ColumnPath) {
    this.format = path.format;
  }

  abstract write(out: Writer, slices: readonly PageSlice[]): void;
  /** Reads and checks `count` values. They may lie in the caller's bytes: copy them to keep them. */
  abstract read(input: Reader, count: number): Values;

  /** Whether two pages of this column alone hold the same value at these offsets. */
  same(page: unknown, offset: number, other: unknown, otherOffset: number): boolean {
    return Object.is(this.format.read(page, offset), this.format.read(other, otherOffset));
  }

  /** Stores `length` of `values`, from `from` on, at `offset` in an owned page. */
  fill(page: unknown, offset: number, values: Values, from: number, length: number): void {
    const column = this.path.ownPageIn(page);
    for (let i = 0; i < length; i++) this.format.write(column, offset + i, values[from + i]);
  }
}

/** Numbers, bigints and booleans are raw bytes. */
class RawColumn extends ColumnCodec {
  constructor(path: ColumnPath, private readonly scalar: NumberScalar) {
    super(path);
  }

  write(out: Writer, slices: readonly PageSlice[]): void {
    if (totalLength(slices) >= SHORTEST_ALIGNED) out.align();
    let written = 0;
    slices.forEach(({ page, length }, i) => {
      if (length < SHORTEST_DIRECT_WRITE) return;
      const column = this.path.pageIn(page) as PackedPage;
      if (column.length !== length || !ArrayBuffer.isView(column)) return;
      this.writeCopy(out, slices.slice(written, i));
      out.bytes(column);
      written = i + 1;
    });
    this.writeCopy(out, slices.slice(written));
  }

  private writeCopy(out: Writer, slices: readonly PageSlice[]): void {
    if (slices.length === 0) return;
    const { format } = this;
    const copy = new this.scalar.array(totalLength(slices));
    let at = 0;
    for (const { page, offset, length } of slices) {
      const column = this.path.pageIn(page) as PackedPage;
      if (column.length === length) copy.set(column, at);
      else {for (let i = 0; i < length; i++) {
          copy[at + i] = format.read(column, offset + i) as number;
        }}
      at += length;
    }
    out.bytes(copy as unknown as ArrayBufferView);
  }

  read(input: Reader, count: number): Values {
    const { array, takesAnyBits, valueType } = this.scalar;
    const width = array.BYTES_PER_ELEMENT;
    if (count >= SHORTEST_ALIGNED) input.align();
    const bytes = input.bytes(count * width);
    if (count >= SHORTEST_ALIGNED && takesAnyBits && bytes.byteOffset % width === 0) {
      return new array(bytes.buffer as ArrayBuffer, bytes.byteOffset, count);
    }
    const values = new array(bytes.slice().buffer, 0, count);
    if (valueType === "boolean") {
      if (bytes.some((byte) => byte > 1)) input.fail("has a bool that is neither 0 nor 1");
    } else if (!takesAnyBits) {
      for (let i = 0; i < count; i++) values[i] = this.format.validate(values[i]) as number;
    }
    return values;
  }

  override fill(page: unknown, offset: number, values: Values, from: number, length: number): void {
    const column = this.path.ownPageIn(page) as Values;
    if (length < SHORTEST_BULK_COPY || Array.isArray(column)) {
      super.fill(page, offset, values, from, length);
    } else column.set((values as PackedPage).subarray(from, from + length), offset);
  }
}

/** Values that are held by reference go into the graph. */
class GraphColumn extends ColumnCodec {
  write(out: Writer, slices: readonly PageSlice[]): void {
    for (const { page, offset, length } of slices) {
      const column = this.path.pageIn(page) as unknown[];
      out.values(column.length === length ? column : column.slice(offset, offset + length));
    }
  }

  read(input: Reader, count: number): Values {
    const { format } = this;
    const isJson = format.scalar?.valueType === "json";
    const values = input.values(count);
    for (let i = 0; i < count; i++) {
      values[i] = isJson ? adoptJson(input, values[i]) : format.validate(values[i]);
    }
    return values;
  }
}

/** The rows of a `RampTable` are their lengths, and then the columns of all their values. */
class RowColumn extends ColumnCodec {
  /** An unchanged row may be of any length. */
  override readonly longestGap = 0;

  override same(page: unknown, offset: number, other: unknown, otherOffset: number): boolean {
    return this.format.same(this.format.read(page, offset), this.format.read(other, otherOffset));
  }

  write(out: Writer, slices: readonly PageSlice[]): void {
    const format = this.format as RowFormat;
    const values: PageSlice[] = [];
    for (const slice of slices) {
      forEachRow(format, slice, (row) => {
        out.uint(row.length);
        if (row.length > 0) addSlice(values, row);
      });
    }
    for (const column of columnsOf(format.values)) column.write(out, values);
  }

  read(input: Reader, count: number): Values {
    const format = this.format as RowFormat;
    const starts = [0];
    for (let i = 0; i < count; i++) starts.push(starts[i] + input.uint("a row length", MAX_SIZE));
    const columns = columnsOf(format.values).map((c) => c.read(input, starts[count]).slice());
    return cutRows(format, pageOfColumns(format.values, columns), starts);
  }

  override fill(page: unknown, offset: number, rows: Values, from: number, length: number): void {
    for (let i = 0; i < length; i++) {
      writeRow(this.format as RowFormat, page, offset + i, rows[from + i]);
    }
  }
}

const known = /* @__PURE__ */ new WeakMap<object, readonly ColumnCodec[]>();

/** The columns of a layout, depth first in the order of its fields. */
export function columnsOf(format: PageFormat<unknown>): readonly ColumnCodec[] {
  if (!known.has(format)) known.set(format, columnPathsOf(format).map(codecFor));
  return known.get(format)!;
}

function codecFor(path: ColumnPath): ColumnCodec {
  const { scalar } = path.format;
  if (scalar?.array !== undefined) return new RawColumn(path, scalar);
  return path.format instanceof RowFormat ? new RowColumn(path) : new GraphColumn(path);
}
