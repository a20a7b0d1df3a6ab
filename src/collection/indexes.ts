/** Checks of the indexes and ranges that the writes of a sequence take. */

import { checkInteger, isIndex, numberError } from "../support/checks.ts";
import { describe, plural } from "../support/describe.ts";
import { checkOptionNames } from "../support/dev_checks.ts";

/** The part of a vector from `start` up to, but not including, `end`. */
export interface IndexRange<I = number> {
  /** The first index. It is 0 by default. */
  readonly start?: I;
  /** The index after the last. It is the size by default. */
  readonly end?: I;
}

/** What an error calls a sequence and one of its items. */
export type Nouns = readonly [whole: string, item: string];

const VECTOR: Nouns = ["vector", "item"];

function outOfRange(action: string, index: unknown, size: number, [whole, item] = VECTOR): Error {
  const message = `Cannot ${action} index ${describe(index)}`;
  return numberError(index, `${message}: the ${whole} has ${plural(size, item)}`);
}

/** Throws unless there is an item at `index`. */
export function checkIndex(action: string, index: number, size: number, nouns?: Nouns): void {
  if (!isIndex(index, size)) throw outOfRange(action, index, size, nouns);
}

/** Throws unless `index` is that of an item, or the end. */
export function checkBoundary(action: string, index: number, size: number, nouns?: Nouns): void {
  if (!isIndex(index, size + 1)) throw outOfRange(action, index, size, nouns);
}

/** Throws unless there are `count` items to remove from `index` on. */
export function checkSplice(index: number, count: number, size: number, nouns = VECTOR): void {
  checkBoundary("splice at", index, size, nouns);
  if (isIndex(count, size - index + 1)) return;
  const action = `Cannot remove ${describe(count)} ${nouns[1]}s at index ${index}`;
  throw numberError(count, `${action}: the ${nouns[0]} has ${plural(size, nouns[1])}`);
}

/** The start and the end of a range, which must lie in a sequence of `size`. */
export function boundsOf(
  action: string,
  size: number,
  range: IndexRange = {},
  nouns?: Nouns,
): [number, number] {
  if (typeof range !== "object" || range === null) {
    throw new TypeError(`Cannot ${action} range ${describe(range)}: expected { start, end }`);
  }
  checkOptionNames(range, ["start", "end"]);
  const { start = 0, end = size } = range;
  checkBoundary(`${action} from`, start, size, nouns);
  checkInteger(`${action} up to index`, end, start, size);
  return [start, end];
}
