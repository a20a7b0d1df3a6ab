/** The ways to cut a sequence into parts, as ranges of indexes. */

import { checkInteger } from "../support/checks.ts";

/** The options of `chunks`. */
export interface ChunkOptions {
  /** Leave out the remainder that does not fill a chunk. */
  readonly exact?: boolean;
  /** Start at the end, so that the last chunk comes first. */
  readonly fromEnd?: boolean;
}

/** The options of `split`. */
export interface SplitOptions {
  /** The most parts to make. The final part holds all the rest, separators included. */
  readonly limit?: number;
  /** Start at the end, so that the last part comes first. */
  readonly fromEnd?: boolean;
}

/** A range, counted from the start or from the end, as indexes. */
function toIndexes(size: number, from: number, to: number, fromEnd = false): [number, number] {
  return fromEnd ? [size - to, size - from] : [from, to];
}

/** How many chunks there are, and where each lies. */
export function chunkRanges(
  size: number,
  length: number,
  { exact, fromEnd }: ChunkOptions = {},
): { count: number; rangeOf(chunk: number): [number, number] } {
  checkInteger("make chunks of length", length, 1, Infinity);
  return {
    count: (exact ? Math.floor : Math.ceil)(size / length),
    rangeOf: (chunk) =>
      toIndexes(size, chunk * length, Math.min(size, (chunk + 1) * length), fromEnd),
  };
}

/** The ranges between the indexes at which `separates` holds. */
export function splitRanges(
  size: number,
  separates: (index: number) => unknown,
  { limit = Infinity, fromEnd }: SplitOptions = {},
): [number, number][] {
  if (limit !== Infinity) checkInteger("split with limit", limit, 0, Infinity);
  const ranges: [number, number][] = [];
  let from = 0;
  for (let step = 0; step < size && ranges.length + 1 < limit; step++) {
    if (!separates(fromEnd ? size - 1 - step : step)) continue;
    ranges.push(toIndexes(size, from, step, fromEnd));
    from = step + 1;
  }
  if (limit > 0) ranges.push(toIndexes(size, from, size, fromEnd));
  return ranges;
}
