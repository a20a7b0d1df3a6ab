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

/**
 * A page of a table's tree, with up to 64 rows. Most are inline: side by side in `values`. A row
 * that is long, or was written since the page was last packed, is detached: it has its own values.
 *
 * ```text
 * rows      [a b] [] [x y z] [d]      the third was [c] when the page was packed
 * starts    0 2 2 3 4
 * values    a b c d
 * detached  - - [x y z] -
 * ```
 */
export interface RowPage {
  /** How many rows there are. */
  size: number;
  /** Where each inline row starts in `values`, and where the last ends. */
  starts: Uint16Array | number[];
  values: unknown;
  /** The detached rows, by offset. Where there is one, `starts` and `values` are out of date. */
  detached: (RowSlice | undefined)[] | undefined;
}

/** A `RowSlice` that is still being made. */
type OpenSlice = { -readonly [Field in keyof RowSlice]: RowSlice[Field] };

const PAGE_BITS = 6;
/** Longer rows are always detached, so that no write copies them, and `starts` fits 16 bits. */
const LONGEST_INLINE = 256;
/** A page may have this many short rows detached before it is packed again. */
const DETACHED_ALLOWANCE = 3;
/** A large page costs more to pack, so it is allowed one such row for every so many values. */
const VALUES_PER_DETACHED_ROW = 512;
/** Deno is slow to make a typed array, so a page that is made alone cuts its `starts` from this. */
const BLANK_STARTS = /* @__PURE__ */ Array.from({ length: (1 << PAGE_BITS) + 1 }, () => 0);

/** The format of a table's tree. Its items are rows, whose values have the format `values`. */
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
    // The short rows share one page, which can only be made once they have all been read.
    const short: unknown[] = [];
    const slices = Array.from(rows, (row): OpenSlice => {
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

  /** The row from `start` up to `end` of a page of values. A long one is copied out of it. */
  cut(page: unknown, start: number, end: number): RowSlice {
    const slice = { page, start, end };
    return this.isLong(slice) ? this.detach(slice) : slice;
  }

  /** A copy of a row, in a page of its own. */
  detach(row: RowSlice): RowSlice {
    return { page: joinRows(this.values, [row], false), start: 0, end: lengthOf(row) };
  }

  /** Whether a row is too long ever to be inline. Such a row has its page of values to itself. */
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

  /** Keeps the new row detached, so that versions go on sharing the page's inline values. */
  write(rowPage: RowPage, offset: number, row: RowSlice): void {
    const detached = rowPage.detached ??= new Array(rowPage.size);
    const wasDetached = detached[offset] !== undefined;
    detached[offset] = row;
    if (wasDetached) return;
    let shortRows = 0;
    for (let at = 0; at < detached.length; at++) {
      if (detached[at] && !this.isLong(detached[at]!)) shortRows++;
    }
    const allowed = Math.max(DETACHED_ALLOWANCE, rowPage.starts.at(-1)! / VALUES_PER_DETACHED_ROW);
    // The old row stays in `values` until the page is packed, and would keep its objects alive.
    const wouldLeak = this.values.holdsReferences &&
      rowPage.starts[offset] < rowPage.starts[offset + 1];
    if (shortRows > allowed || wouldLeak) this.repack(rowPage);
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
      : BLANK_STARTS.slice(0, size + 1);
    const inline: OpenSlice[] = [];
    let detached: RowPage["detached"];
    let last: OpenSlice | undefined;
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
