/**
 * The keys of a node, and how they are searched. Strings lie scattered in memory, so each key has a
 * rank beside it: a number that sorts as the key does, though different keys may tie. A search
 * compares ranks, and reads a string only to break a tie.
 *
 * The rank of a string packs seven characters. Real ids begin alike, so a list has a prefix, and
 * its ranks pack what follows that. Any prefix is correct, since a key that lacks it ranks below or
 * above all that have it. A good one only makes ties rare.
 */

import { precedes, type SortedKey } from "./key_order.ts";

/** Keys, each beside its rank after `prefix`. Neither array is ever written, so nodes share them. */
export interface KeyList {
  readonly keys: readonly SortedKey[];
  readonly ranks: readonly number[];
  readonly prefix: string;
}

const RANKED_UNITS = 7;
/** A rank has seven bits for each code unit. Higher units count as this, and end the rank. */
const LAST_DIGIT = 127;
const LOWEST_STRING_RANK = 2 ** 60;
const HIGHEST_RANK = 2 ** 61;
/** The gap between neighbouring doubles from `LOWEST_STRING_RANK` on. */
const RANK_STEP = 2 ** 8;
/** Prefixes grow by this much, so that most nodes on a path have the same, and one rank serves. */
const PREFIX_STEP = 4;
/** No list has a prefix of this length. A search starts from it: `undefined` is slower to compare. */
export const NO_PREFIX = "?";
/** How many times a sort ranks tied keys again after a longer prefix, before it compares them. */
const SORT_ROUNDS = 3;

export function rankOf(key: SortedKey, prefix: string): number {
  if (typeof key === "number") return Math.min(key, LOWEST_STRING_RANK);
  const start = prefix.length;
  // This is `startsWith`, which V8 runs more slowly on a long prefix.
  const hasPrefix = start === 0 || key.lastIndexOf(prefix, 0) === 0;
  if (!hasPrefix) return key < prefix ? LOWEST_STRING_RANK : HIGHEST_RANK;
  let digits = 0;
  let end = key.length;
  for (let i = start; i < start + RANKED_UNITS; i++) {
    let digit = i < end ? key.charCodeAt(i) : 0;
    if (digit >= LAST_DIGIT) {
      digit = LAST_DIGIT;
      end = 0;
    }
    digits = digits * (LAST_DIGIT + 1) + digit;
  }
  return LOWEST_STRING_RANK + digits * RANK_STEP;
}

/** `keys` with their ranks, by default after the prefix that they all have. */
export function keyListOf(keys: readonly SortedKey[], prefix: string = prefixOf(keys)): KeyList {
  // Not `map`, whose result V8 may mark as holey. `toSpliced` is many times slower on those.
  return { keys, ranks: Array.from(keys, (key) => rankOf(key, prefix)), prefix };
}

/** The ranks of `list`, as they would be after `prefix`. */
export function ranksAfter(list: KeyList, prefix: string): readonly number[] {
  return list.prefix === prefix ? list.ranks : keyListOf(list.keys, prefix).ranks;
}

/**
 * An ascending `list`, ranked after a prefix of its own if its ranks often tie and that helps. It
 * shares the string `nearby` if that is the same, since a search is then likely to have it cached.
 */
export function withFewerTies(list: KeyList, nearby: string): KeyList {
  const { keys } = list;
  const ties = countTies(list);
  if (ties * 4 < keys.length) return list;
  // The first bound of a branch is never searched, and may be far from the others.
  const prefix = prefixOf([keys[1], keys[keys.length - 1]]);
  if (prefix === list.prefix) return list;
  const other = keyListOf(keys, prefix === nearby ? nearby : prefix);
  return countTies(other) < ties ? other : list;
}

function countTies({ ranks }: KeyList): number {
  let ties = 0;
  for (let i = 1; i < ranks.length; i++) if (ranks[i] === ranks[i - 1]) ties++;
  return ties;
}

/** What all `keys` start with, cut to a multiple of `PREFIX_STEP`. */
function prefixOf(keys: readonly SortedKey[]): string {
  const [first] = keys;
  if (typeof first !== "string") return "";
  let prefix = first;
  for (const key of keys) {
    if (typeof key !== "string" || prefix.length < PREFIX_STEP) return "";
    if (key.startsWith(prefix)) continue;
    let length = 0;
    while (key[length] === prefix[length]) length++;
    prefix = prefix.slice(0, length);
  }
  return prefix.slice(0, prefix.length - prefix.length % PREFIX_STEP);
}

/** Puts `keys` in order, and says at which position each was. Of equal keys, the last is kept. */
export function sortKeys(keys: readonly SortedKey[]): KeyList & { positions: readonly number[] } {
  const list = keyListOf(keys);
  const { ranks, prefix } = list;
  const order = orderOf(list, SORT_ROUNDS);
  const positions = order.filter((at, i) =>
    i + 1 === order.length || ranks[at] !== ranks[order[i + 1]] || keys[at] !== keys[order[i + 1]]
  );
  // As in `keyListOf`, these two must not come from `map`.
  return {
    keys: Array.from(positions, (at) => keys[at]),
    ranks: Array.from(positions, (at) => ranks[at]),
    prefix,
    positions,
  };
}

/** The positions in `list` by ascending key. Equal keys stay in the order given. */
function orderOf({ keys, ranks }: KeyList, rounds: number): number[] {
  const order = keys.map((_, position) => position);
  if (rounds === 0) {
    const compare = (a: SortedKey, b: SortedKey) => a === b ? 0 : precedes(a, b) ? -1 : 1;
    return order.sort((a, b) => ranks[a] - ranks[b] || compare(keys[a], keys[b]));
  }
  order.sort((a, b) => ranks[a] - ranks[b]);
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && ranks[order[end]] === ranks[order[start]]) end++;
    if (end - start === 1) continue;
    const tied = order.slice(start, end);
    const inner = orderOf(keyListOf(tied.map((at) => keys[at])), rounds - 1);
    inner.forEach((at, i) => order[start + i] = tied[at]);
  }
  return order;
}

/** The position of the last key that is not after `key`, or `low - 1` if none from `low` on is. */
export function floorIn(list: KeyList, key: SortedKey, rank: number, low: number): number {
  const { ranks } = list;
  // A scan fetches the cache lines of a cold node at once, where a binary search waits for each.
  while (low < ranks.length && ranks[low] < rank) low++;
  return low < ranks.length && ranks[low] === rank ? floorAmongTies(list, key, low) : low - 1;
}

/** Like `floorIn`, where the key at `low` is the first with the rank of `key`. */
function floorAmongTies({ keys, ranks }: KeyList, key: SortedKey, low: number): number {
  let high = low + 1;
  while (high < ranks.length && ranks[high] === ranks[low]) high++;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (key === keys[middle]) return middle;
    else if (precedes(key, keys[middle])) high = middle;
    else low = middle + 1;
  }
  return low - 1;
}

/** Whether `key` is at `position`, which may be -1. The rank spares fetching another string. */
export function holds(list: KeyList, position: number, key: SortedKey, rank: number): boolean {
  return position >= 0 && list.ranks[position] === rank && list.keys[position] === key;
}
