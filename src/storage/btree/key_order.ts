import { numberError } from "../../support/checks.ts";
import { describe } from "../../support/describe.ts";

/** A key of a `SortedMap`: any string or any finite number. */
export type SortedKey = string | number;

/** Ascending keys, each beside its rank. Neither list is ever written, so nodes share them. */
export interface KeyList {
  readonly keys: readonly SortedKey[];
  readonly ranks: readonly number[];
}

const RANKED_UNITS = 7;
/** A rank has seven bits for each code unit. Higher units count as this, and end the rank. */
const LAST_DIGIT = 127;
const LOWEST_STRING_RANK = 2 ** 60;
/** The gap between neighbouring doubles from `LOWEST_STRING_RANK` on. */
const RANK_STEP = 2 ** 8;

export function isSortedKey(value: unknown): value is SortedKey {
  return typeof value === "string" || Number.isFinite(value);
}

/** Returns `key` as it will be stored, or throws. `action` completes "Cannot ...". */
export function validateKey(action: string, key: unknown): SortedKey {
  if (isSortedKey(key)) return key === 0 ? 0 : key; // A key is never -0.
  throw numberError(key, `Cannot ${action} ${describe(key)}: expected a string or a finite number`);
}

/** Numbers come before strings, and strings go by UTF-16 code unit. */
export function precedes(a: SortedKey, b: SortedKey): boolean {
  if (typeof a === "string") return typeof b === "string" && a < b;
  return typeof b === "string" || a < b;
}

/**
 * A number that sorts as its key does, though different keys may have the same rank: that of a
 * string packs its first seven characters. A node's ranks lie side by side in memory and its strings
 * do not, so a search compares ranks, and reads a string only to break a tie.
 */
export function rankOf(key: SortedKey): number {
  if (typeof key === "number") return Math.min(key, LOWEST_STRING_RANK);
  let digits = 0;
  let end = key.length;
  for (let i = 0; i < RANKED_UNITS; i++) {
    let digit = i < end ? key.charCodeAt(i) : 0;
    if (digit >= LAST_DIGIT) {
      digit = LAST_DIGIT;
      end = 0;
    }
    digits = digits * (LAST_DIGIT + 1) + digit;
  }
  return LOWEST_STRING_RANK + digits * RANK_STEP;
}

/** Ascending `keys`, with their ranks. */
export function keyListOf(keys: readonly SortedKey[]): KeyList {
  // Not `map`, whose result V8 may mark as holey. `toSpliced` is many times slower on those.
  return { keys, ranks: Array.from(keys, rankOf) };
}

/** Puts `keys` in order, and says at which position each was. Of equal keys, the last is kept. */
export function sortKeys(keys: readonly SortedKey[]): KeyList & { positions: readonly number[] } {
  // Ranks decide nearly every comparison, and spare fetching two strings.
  const ranks = keys.map(rankOf);
  const compare = (a: number, b: number) =>
    ranks[a] - ranks[b] || (keys[a] === keys[b] ? 0 : precedes(keys[a], keys[b]) ? -1 : 1);
  const order = keys.map((_, position) => position).sort(compare);
  // The sort is stable, so equal keys are still in the order given.
  const positions = order.filter((at, i) =>
    i + 1 === order.length || compare(at, order[i + 1]) !== 0
  );
  // As in `keyListOf`, these two must not come from `map`.
  return {
    keys: Array.from(positions, (at) => keys[at]),
    ranks: Array.from(positions, (at) => ranks[at]),
    positions,
  };
}

/** The position of the last key that is not after `key`, or `low - 1` if none from `low` on is. */
export function floorIn(list: KeyList, key: SortedKey, rank: number, low: number): number {
  const { ranks } = list;
  // A scan fetches the cache lines of a cold node at once, where a binary search waits for each.
  while (low < ranks.length && ranks[low] < rank) low++;
  let high = low;
  while (high < ranks.length && ranks[high] === rank) high++;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (key === list.keys[middle]) return middle;
    else if (precedes(key, list.keys[middle])) high = middle;
    else low = middle + 1;
  }
  return low - 1;
}

/** Whether `key` is at `position`, which may be -1. The rank spares fetching another string. */
export function holds(list: KeyList, position: number, key: SortedKey, rank: number): boolean {
  return position >= 0 && list.ranks[position] === rank && list.keys[position] === key;
}
