/** What the codec needs of pages: slices of them, and the columns that structs are made of. */

import type { PageFormat } from "./page_format.ts";
import { sharedStructPage, StructFormat, type StructPage } from "./struct_format.ts";

export type { PackedPage } from "./pool.ts";
export type { NumberScalar } from "./scalar.ts";

/** Neighbouring positions in a collection: indexes of a sequence, or slots of a table. */
export interface Span {
  readonly position: number;
  length: number;
}

/** A span whose values lie in one page, from `offset` on. */
export interface PageSlice extends Span {
  readonly page: unknown;
  readonly offset: number;
}

/** Takes the values that two versions both have, outside the nodes that they share. */
export interface SliceComparer {
  /** Whether any value of `slice` differs from those of `basePage` from `baseOffset` on. */
  compare(basePage: unknown, baseOffset: number, slice: PageSlice): boolean;
}

/** Adds to ascending `spans`, lengthening the last one if it ends at `position`. */
export function addSpan(spans: Span[], position: number, length = 1): void {
  const last = spans.length > 0 ? spans[spans.length - 1] : undefined;
  if (last !== undefined && last.position + last.length === position) last.length += length;
  else spans.push({ position, length });
}

/** Adds to `slices`, lengthening the last one if `slice` follows it in the same page. */
export function addSlice(slices: PageSlice[], slice: PageSlice): void {
  const last = slices.at(-1);
  const follows = last && last.page === slice.page && last.offset + last.length === slice.offset;
  if (follows) last.length += slice.length;
  else slices.push(slice);
}

export function totalLength(spans: readonly Span[]): number {
  return spans.reduce((sum, span) => sum + span.length, 0);
}

/** A field that is not itself a struct, however deep it lies. Any other layout is one column. */
export class ColumnPath {
  constructor(
    readonly format: PageFormat<unknown>,
    private readonly steps: readonly { struct: StructFormat; field: number }[],
  ) {}

  /** This column's page, within a page of the whole layout. */
  pageIn(page: unknown): unknown {
    const { steps } = this;
    for (let i = 0; i < steps.length; i++) {
      page = steps[i].struct.columnOf(page as StructPage, steps[i].field);
    }
    return page;
  }

  /** The same within an owned page, ready to be written. */
  ownPageIn(page: unknown): unknown {
    for (const { struct, field } of this.steps) page = struct.ownColumn(page as StructPage, field);
    return page;
  }
}

/** The columns of a layout, depth first in the order of its fields. */
export function columnPathsOf(
  format: PageFormat<unknown>,
  steps: ColumnPath["steps"] = [],
): ColumnPath[] {
  if (!(format instanceof StructFormat)) return [new ColumnPath(format, steps)];
  return format.fields.flatMap((inner, field) =>
    columnPathsOf(inner, [...steps, { struct: format, field }])
  );
}

/** A page that is only to be read, made of one page for each column. It empties `columns`. */
export function pageOfColumns(format: PageFormat<unknown>, columns: unknown[]): unknown {
  if (!(format instanceof StructFormat)) return columns.shift();
  return sharedStructPage(format.fields.map((field) => pageOfColumns(field, columns)));
}
