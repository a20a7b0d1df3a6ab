/** Values overwritten in place, column by column, so that the other columns stay shared. */

import type { PageFormat } from "../layout/page_format.ts";
import { type PageSlice, totalLength } from "../layout/saving.ts";
import { type ColumnCodec, columnsOf } from "./columns.ts";
import { PATH_BYTES } from "./costs.ts";
import type { Reader } from "./reader.ts";
import { readSpans, writeSpans } from "./spans.ts";
import type { Writer } from "./writer.ts";

/** The overwritten values of one version. */
export class Patches {
  /** About how many values and positions they take to write. */
  cost = 0;
  readonly #columns: readonly ColumnCodec[];
  /** For each column, its changed values. It has holes for the columns with none. */
  readonly #changed: PageSlice[][] = [];

  constructor(format: PageFormat<unknown>) {
    this.#columns = columnsOf(format);
  }

  /**
   * Adds the values of `slice` that differ from those of `basePage` from `baseOffset` on, and says
   * whether any did. Slices must come in ascending order.
   */
  compare(basePage: unknown, baseOffset: number, slice: PageSlice): boolean {
    const { page, offset, length, position } = slice;
    const costBefore = this.cost;
    for (let number = 0; number < this.#columns.length; number++) {
      const column = this.#columns[number];
      const { longestGap, path } = column;
      const old = path.pageIn(basePage);
      const now = path.pageIn(page);
      if (old === now && baseOffset === offset) continue;
      let last: PageSlice | undefined;
      for (let i = 0; i < length; i++) {
        if (column.same(old, baseOffset + i, now, offset + i)) continue;
        const gap = last === undefined ? Infinity : offset + i - last.offset - last.length;
        if (gap <= longestGap) last!.length += gap + 1;
        else {
          last = { page, offset: offset + i, length: 1, position: position + i };
          (this.#changed[number] ??= []).push(last);
        }
        this.cost += Math.min(gap, longestGap) + 1;
      }
    }
    return this.cost > costBefore;
  }

  write(out: Writer): void {
    this.#changed.forEach((slices, number) => {
      out.uint(number + 1);
      writeSpans(out, slices);
      this.#columns[number].write(out, slices);
    });
    out.uint(0);
  }
}

/**
 * Reads patches for positions below `bound`, and applies them. `ownSlice` gives as many of `count`
 * values as lie in one page, ready to be written.
 */
export function readPatches(
  input: Reader,
  format: PageFormat<unknown>,
  bound: number,
  ownSlice: (position: number, count: number) => PageSlice,
): void {
  const columns = columnsOf(format);
  for (let number; (number = input.uint("a column", columns.length)) > 0;) {
    const column = columns[number - 1];
    const spans = readSpans(input, bound);
    const values = column.read(input, totalLength(spans));
    let from = 0;
    for (const { position, length } of spans) {
      for (let done = 0; done < length;) {
        input.charge(PATH_BYTES);
        const slice = ownSlice(position + done, length - done);
        column.fill(slice.page, slice.offset, values, from, slice.length);
        done += slice.length;
        from += slice.length;
      }
    }
  }
}
