import { OPAQUE_ACCESS } from "../layout/access.ts";
import { EncodedFormat, type Items, type PageFormat } from "../layout/page_format.ts";
import { type PackedType, takePage } from "../layout/pool.ts";
import { checkIterable } from "../support/checks.ts";
import {
  joinRows,
  lengthOf,
  rowOf,
  rowSameness,
  type RowSlice,
  usesPlainArrays,
} from "./row_slice.ts";

/** The page of a table: some rows, most of them side by side in one page of values. */
export interface RowPage {
  /** How many rows there are. */
  size: number;
  /** Where each row starts in `values`, and where the last ends. */
  starts: Uint16Array | number[];
  values: unknown;
  /** Rows with a page of their own, which stand in for whatever `starts` says at their offsets. */
  detached: (RowSlice | undefined)[] | undefined;
}

const PAGE_BITS = 6;
/** Longer rows are always detached, so that no write copies them. A rowPage then fits 16-bit starts. */
const LONGEST_INLINE = 256;
/** A rowPage is packed again when more of its short rows are detached than both of these allow. */
const FEWEST_LOOSE_ROWS = 3;
const VALUES_PER_LOOSE_ROW = 512;
/** Deno takes half a microsecond over any buffer, so a lone rowPage has plain starts. */
const NO_STARTS = /* @__PURE__ */ Array.from({ length: (1 << PAGE_BITS) + 1 }, () => 0);

/** Keeps rows of values of another format, in blocks. */
export class RowFormat extends EncodedFormat<RowSlice, RowPage> {
  private readonly longestInline: number;

  constructor(readonly values: PageFormat<unknown>) {
    super(`rows(${values.name})`, PAGE_BITS, OPAQUE_ACCESS);
    this.longestInline = usesPlainArrays(values) ? 0 : LONGEST_INLINE;
  }

  validate(row: unknown): RowSlice {
    return rowOf(this.values, this.validateValues(row));
  }

  /** Copies each row before it asks for the next, since a generator may reuse its buffer. */
  override validateAll(rows: Iterable<unknown>): RowSlice[] {
    const short: unknown[] = [];
    const slices = Array.from(rows, (row): { page: unknown; start: number; end: number } => {
      const items = this.validateValues(row);
      if (items.length > this.longestInline) return rowOf(this.values, items);
      const start = short.length;
      for (let i = 0; i < items.length; i++) short.push(items[i]);
      return { page: undefined, start, end: short.length };
    });
    const { page } = rowOf(this.values, short);
    for (const slice of slices) slice.page ??= page;
    return slices;
  }

  /** A row cut from a page of many. One that is to be detached gets a page of its own. */
  cut(page: unknown, start: number, end: number): RowSlice {
    const slice = { page, start, end };
    return this.isLong(slice) ? this.detach(slice) : slice;
  }

  /** A copy of a row, in a page of its own. */
  detach(row: RowSlice): RowSlice {
    return { page: joinRows(this.values, [row], false), start: 0, end: lengthOf(row) };
  }

  /** Whether a row is always detached. Such a row fills its page. */
  isLong(row: RowSlice): boolean {
    return lengthOf(row) > this.longestInline;
  }

  same(a: RowSlice, b: RowSlice): boolean {
    return lengthOf(a) === lengthOf(b) && this.samenessWith(this)(a, b);
  }

  override samenessWith(other: PageFormat<unknown>): (a: unknown, b: unknown) => boolean {
    const theirs = (other as RowFormat).values;
    return rowSameness(this.values, theirs, this.values.samenessWith(theirs)) as never;
  }

  read({ starts, values, detached }: RowPage, offset: number): RowSlice {
    return detached?.[offset] ?? { page: values, start: starts[offset], end: starts[offset + 1] };
  }

  /** The row stays detached for now, so that the versions of a rowPage share its other values. */
  write(rowPage: RowPage, offset: number, row: RowSlice): void {
    const detached = rowPage.detached ??= new Array(rowPage.size);
    const wasDetached = detached[offset] !== undefined;
    detached[offset] = row;
    if (wasDetached) return;
    let loose = 0;
    for (let at = 0; at < detached.length; at++) {
      if (detached[at] && !this.isLong(detached[at]!)) loose++;
    }
    const allowed = Math.max(FEWEST_LOOSE_ROWS, rowPage.starts.at(-1)! / VALUES_PER_LOOSE_ROW);
    // What was written over stays among the values, where it must not keep objects alive.
    const holdsOn = this.values.holdsReferences &&
      rowPage.starts[offset] < rowPage.starts[offset + 1];
    if (loose > allowed || holdsOn) this.repack(rowPage);
  }

  append(rowPage: RowPage, row: RowSlice): void {
    (rowPage.detached ??= [])[rowPage.size++] = row;
    if (rowPage.size === 1 << this.pageBits) this.repack(rowPage);
  }

  copy({ size, starts, values, detached }: RowPage): RowPage {
    return { size, starts, values, detached: detached?.slice() };
  }

  pack(rows: Items<RowSlice>, bulk: boolean): RowPage {
    const size = rows.length;
    const starts = bulk
      ? takePage(Uint16Array as PackedType, size + 1, true) as unknown as Uint16Array
      : NO_STARTS.slice(0, size + 1);
    const inline: { page: unknown; start: number; end: number }[] = [];
    let detached: RowPage["detached"];
    let last: typeof inline[number] | undefined;
    for (let offset = 0, total = 0; offset < size; offset++) {
      const row = rows[offset];
      const { page, start, end } = row;
      if (this.isLong(row)) (detached ??= new Array(size))[offset] = row;
      else if (start < end) {
        // Rows that were neighbours already are copied as one.
        if (last !== undefined && last.page === page && last.end === start) last.end = end;
        else inline.push(last = { page, start, end });
        total += end - start;
      }
      starts[offset + 1] = total;
    }
    return { size, starts, values: joinRows(this.values, inline, bulk), detached };
  }

  blank(length: number, bulk: boolean): RowPage {
    return this.pack(new Array(length).fill(this.validate([])), bulk);
  }

  private validateValues(row: unknown): Items<unknown> {
    checkIterable("read a row from", row);
    return this.values.validateAll(row as Iterable<unknown>);
  }

  private repack(rowPage: RowPage): void {
    Object.assign(rowPage, this.pack(this.unpack(rowPage, 0, rowPage.size), false));
  }
}

const rowFormats = /* @__PURE__ */ new WeakMap<PageFormat<unknown>, RowFormat>();

/** The format for rows of `values`. */
export function rowFormatOf(values: PageFormat<unknown>): RowFormat {
  if (!rowFormats.has(values)) rowFormats.set(values, new RowFormat(values));
  return rowFormats.get(values)!;
}
