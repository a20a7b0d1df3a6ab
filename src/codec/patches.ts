/** Values overwritten in place, column by column, so that the other columns stay shared. */

import type { PageFormat } from "../layout/page_format.ts";
import { type Column, columnsOf, lengthOf, type PageSlice } from "./columns.ts";
import { PATH_BYTES } from "./costs.ts";
import type { Reader } from "./reader.ts";
import { readSpans, writeSpans } from "./spans.ts";
import type { Writer } from "./writer.ts";

/** The overwritten values of one version. */
export class Patches {
  /** About how many values and positions they take to write. */
  cost = 0;
  readonly #columns: readonly Column[];
  /** Has holes for the columns that did not change. */
  readonly #runs: PageSlice[][] = [];

  constructor(format: PageFormat<unknown>) {
    this.#columns = columnsOf(format);
  }

  /** Notes where `run`, which follows all earlier ones, differs from `before` from `start` on. */
  compare(before: unknown, start: number, { page, offset, length, position }: PageSlice): void {
    for (let number = 0; number < this.#columns.length; number++) {
      const column = this.#columns[number];
      const { longestBridge } = column;
      const old = column.in(before);
      const now = column.in(page);
      if (old === now && start === offset) continue;
      let open: PageSlice | undefined;
      for (let i = 0; i < length; i++) {
        if (column.same(old, start + i, now, offset + i)) continue;
        const gap = open === undefined ? Infinity : offset + i - open.offset - open.length;
        if (gap <= longestBridge) open!.length += gap + 1;
        else {
          open = { page, offset: offset + i, length: 1, position: position + i };
          (this.#runs[number] ??= []).push(open);
        }
        this.cost += Math.min(gap, longestBridge) + 1;
      }
    }
  }

  write(out: Writer): void {
    this.#runs.forEach((runs, number) => {
      out.uint(number + 1);
      writeSpans(out, runs);
      this.#columns[number].write(out, runs);
    });
    out.uint(0);
  }
}

/**
 * Reads patches for positions below `bound`, and makes them. `own` finds a position in a page that
 * is ready to be written, and says how many of the next `length` follow it there.
 */
export function readPatches(
  input: Reader,
  format: PageFormat<unknown>,
  bound: number,
  own: (position: number, length: number) => Omit<PageSlice, "position">,
): void {
  const columns = columnsOf(format);
  for (let number; (number = input.uint("a column", columns.length)) > 0;) {
    const column = columns[number - 1];
    const spans = readSpans(input, bound);
    const values = column.read(input, lengthOf(spans));
    let from = 0;
    for (const { position, length } of spans) {
      for (let done = 0; done < length;) {
        input.charge(PATH_BYTES);
        const run = own(position + done, length - done);
        column.fill(run.page, run.offset, values, from, run.length);
        done += run.length;
        from += run.length;
      }
    }
  }
}
