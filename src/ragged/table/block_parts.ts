/** A page of rows, taken apart for saving. */

import type { Items, PageFormat } from "../../storage/formats/page_format.ts";
import { StructFormat, type StructPage } from "../../storage/formats/struct_format.ts";
import { MAX_SIZE } from "../../storage/tree/tree.ts";
import { checkAt, checkCovers, readIntegers } from "../checks.ts";
import type { Block, RowFormat } from "./row_format.ts";
import { buildsRows, runOf } from "./runs.ts";

/** Any number of values. Blocks share them, and their identity tells which do. */
export type FlatValues = object;

/** Some rows: `values` cut into `lengths`, after which those in `replaced` give way to others. */
export interface BlockParts {
  lengths: number[];
  values: FlatValues;
  replaced: [offset: number, values: FlatValues][];
}

const MAX_START = 0xffff;

function sizeOf(format: PageFormat<unknown>, flat: unknown): number {
  if (!(format instanceof StructFormat)) return (flat as ArrayLike<unknown>).length;
  return sizeOf(format.fields[0], (flat as StructPage)[1]);
}

/** The values of `flat`, not to be written: a typed array for numbers, or else an array. */
export function itemsOf({ values: format }: RowFormat, flat: FlatValues): Items<unknown> {
  return buildsRows(format) ? format.unpack(flat, 0, sizeOf(format, flat)) : flat as Items<unknown>;
}

/** Checks `items` against the layout, and copies them. */
export function flatFrom({ values: format }: RowFormat, items: Iterable<unknown>): FlatValues {
  return runOf(format, format.admitAll(items)).page as FlatValues;
}

export function blockPartsOf(page: unknown): BlockParts {
  const { size, starts, values, apart } = page as Block;
  const replaced: BlockParts["replaced"] = [];
  apart?.forEach((row, offset) => row && replaced.push([offset, row.page as FlatValues]));
  // Rows that were appended lie beyond the starts.
  const lengths = Array.from({ length: size }, (_, at) => starts[at + 1] - starts[at] || 0);
  return { lengths, values: values as FlatValues, replaced };
}

/**
 * A page of `lengths.length` rows, which shares the flat values. Those must come from `flatFrom`,
 * for this format; all else is checked.
 */
export function blockFrom(format: RowFormat, parts: BlockParts): Block {
  const starts = [0];
  for (const length of readIntegers("row length", parts.lengths, MAX_SIZE)) {
    starts.push(starts.at(-1)! + length);
  }
  const size = starts.length - 1;
  const { values } = parts;
  checkCovers("row", { count: size, endOf: (at) => starts[at + 1] }, sizeOf(format.values, values));
  const rows = starts.slice(1).map((end, at) => ({
    page: values as unknown,
    start: starts[at],
    end,
  }));
  const fits = starts[size] <= MAX_START && !rows.some((row) => format.isLong(row));
  let apart: Block["apart"];
  parts.replaced.forEach(([offset, page], position) => {
    checkAt("row", offset, position, [0, size - 1]);
    (apart ??= [])[offset] = { page, start: 0, end: sizeOf(format.values, page) };
  });
  if (fits) return { size, starts: Uint16Array.from(starts), values, apart };
  // Rows that were cut for other limits than ours each get a page, until a write packs them.
  const own = rows.map((row, at) => apart?.[at] ?? format.detach(row));
  return { ...format.blank(size, false), apart: own };
}
