import { type Items, PageFormat } from "../../storage/formats/page_format.ts";
import { type PackedType, takePage } from "../../storage/pool.ts";
import { checkIterable } from "../../support/checks.ts";
import { joinRuns, keepsArrays, lengthOf, type Run, runOf, sameRuns } from "./runs.ts";

/** The page of a table: some rows, most of them side by side in one page of values. */
export interface Block {
  /** How many rows there are. */
  size: number;
  /** Where each row starts in `values`, and where the last ends. */
  starts: Uint16Array;
  values: unknown;
  /** Rows with a page of their own, which stand in for whatever `starts` says at their offsets. */
  apart: (Run | undefined)[] | undefined;
}

const PAGE_BITS = 6;
/** Longer rows are always apart, so that no write copies them. A block then fits 16-bit starts. */
const LONGEST_INLINE = 256;
/** A written row stays apart, and its block's values shared, if it has this many to itself. */
const VALUES_PER_LOOSE_ROW = 512;

/** Keeps rows of values of another format, in blocks. */
export class RowFormat extends PageFormat<Run, Block> {
  private readonly longestInline: number;

  constructor(readonly values: PageFormat<unknown>) {
    super(`rows(${values.name})`, PAGE_BITS);
    this.longestInline = keepsArrays(values) ? 0 : LONGEST_INLINE;
  }

  admit(row: unknown, place = ""): Run {
    checkIterable(`read a row${place} from`, row);
    return runOf(this.values, this.values.admitAll(row as Iterable<unknown>));
  }

  /** A row cut from a page of many. One that is to be apart gets a page of its own. */
  cut(page: unknown, start: number, end: number): Run {
    const run = { page, start, end };
    return this.isLong(run) ? this.detach(run) : run;
  }

  /** A copy of a row, in a page of its own. */
  detach(row: Run): Run {
    return { page: joinRuns(this.values, [row], false), start: 0, end: lengthOf(row) };
  }

  /** Whether a row is always apart. Such a row fills its page. */
  isLong(row: Run): boolean {
    return lengthOf(row) > this.longestInline;
  }

  same(a: Run, b: Run): boolean {
    return this.samenessWith(this)(a, b);
  }

  override samenessWith(other: PageFormat<unknown>): (a: unknown, b: unknown) => boolean {
    const theirs = (other as RowFormat).values;
    return sameRuns(this.values, theirs, this.values.samenessWith(theirs)) as never;
  }

  read({ starts, values, apart }: Block, offset: number): Run {
    return apart?.[offset] ?? { page: values, start: starts[offset], end: starts[offset + 1] };
  }

  write(block: Block, offset: number, row: Run): void {
    // A row that is written over stays in `values`, where it must not keep objects alive.
    const inline = this.values.holdsReferences ? 0 : block.starts.at(-1)!;
    const apart = block.apart ??= [];
    const wasApart = apart[offset] !== undefined;
    apart[offset] = row;
    if (wasApart) return;
    let loose = 1;
    apart.forEach((other, at) => other && at !== offset && !this.isLong(other) && loose++);
    if (loose * VALUES_PER_LOOSE_ROW > inline) this.repack(block);
  }

  append(block: Block, row: Run): void {
    (block.apart ??= [])[block.size++] = row;
    if (block.size === 1 << this.pageBits) this.repack(block);
  }

  copy({ size, starts, values, apart }: Block): Block {
    return { size, starts, values, apart: apart?.slice() };
  }

  pack(rows: Items<Run>, bulk: boolean): Block {
    const size = rows.length;
    const starts = bulk
      ? takePage(Uint16Array as PackedType, size + 1, true) as unknown as Uint16Array
      : new Uint16Array(size + 1);
    const inline: { page: unknown; start: number; end: number }[] = [];
    let apart: Block["apart"];
    let last: typeof inline[number] | undefined;
    for (let offset = 0, total = 0; offset < size; offset++) {
      const row = rows[offset];
      const { page, start, end } = row;
      if (this.isLong(row)) (apart ??= new Array(size))[offset] = row;
      else if (start < end) {
        // Rows that were neighbours already are copied as one.
        if (last !== undefined && last.page === page && last.end === start) last.end = end;
        else inline.push(last = { page, start, end });
        total += end - start;
      }
      starts[offset + 1] = total;
    }
    return { size, starts, values: joinRuns(this.values, inline, bulk), apart };
  }

  blank(length: number, bulk: boolean): Block {
    return this.pack(new Array(length).fill(this.admit([])), bulk);
  }

  private repack(block: Block): void {
    Object.assign(block, this.pack(this.unpack(block, 0, block.size), false));
  }
}

const rowFormats = /* @__PURE__ */ new WeakMap<PageFormat<unknown>, RowFormat>();

/** The format for rows of `values`. */
export function rowFormatOf(values: PageFormat<unknown>): RowFormat {
  if (!rowFormats.has(values)) rowFormats.set(values, new RowFormat(values));
  return rowFormats.get(values)!;
}
