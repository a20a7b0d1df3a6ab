/**
 * Arrays with holes. One that is indexed by the keys of a `SlotMap` has a few items in a length of
 * over a hundred million, so it must be walked by its items. Keys from 2^32 - 1 on are not indexes
 * to JavaScript, and leave the length alone, but they count as such here.
 */

const WHOLE_NUMBER = /^(0|[1-9]\d{0,15})$/;

/** Whether a loop up to the length of `array` would meet a hole, or find none of its items. */
export function isSparse(array: readonly unknown[]): boolean {
  if (array.length === 0) return indexesOf(array).length > 0;
  // This stops at the first hole, and is much quicker than the loop.
  if (!array.includes(undefined)) return false;
  for (let i = 0; i < array.length; i++) if (!(i in array)) return true;
  return false;
}

/** The indexes at which `array` has an item. It takes time in their number, not in the length. */
export function indexesOf(array: readonly unknown[]): number[] {
  return Object.keys(array)
    .filter((name) => WHOLE_NUMBER.test(name) && Number.isSafeInteger(Number(name))).map(Number);
}

/** An array of holes. An engine would allocate every place of `new Array(length)`. */
export function blankSparseArray(length: number): unknown[] {
  const array: unknown[] = [];
  const LAST_INDEX = 2 ** 32 - 2;
  array[LAST_INDEX] = undefined;
  delete array[LAST_INDEX];
  array.length = length;
  return array;
}

/** A shallow copy, with the same holes. */
export function copyItems(array: readonly unknown[]): unknown[] {
  if (!isSparse(array)) return array.slice();
  const copy = blankSparseArray(array.length);
  for (const index of indexesOf(array)) copy[index] = array[index];
  return copy;
}

/** Whether two arrays have one length, and the `same` items. A hole counts as `undefined`. */
export function sameItems(
  a: readonly unknown[],
  b: readonly unknown[],
  same: (a: unknown, b: unknown) => boolean,
): boolean {
  if (a.length !== b.length) return false;
  let dense = 0;
  for (; dense < a.length && (a[dense] !== undefined || dense in a); dense++) {
    if (!same(a[dense], b[dense])) return false;
  }
  if (dense === a.length && dense > 0) return true;
  return indexesOf(a).every((index) => index < dense || same(a[index], b[index])) &&
    indexesOf(b).every((index) => index in a || b[index] === undefined);
}
