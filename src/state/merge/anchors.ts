import { areDistinct, hashOf, isSameItem } from "./items.ts";

/** Where items repeat, as letters do, it takes this many in a row to mark a place. */
const PHRASE_LENGTH = 6;

/** An index in each of two lists. */
export type Anchor = readonly [before: number, after: number];

/**
 * Places where two lists surely agree, ascending in both, in O(n log n) however much they differ.
 * As in a patience diff, they are the items or phrases that each list has exactly once.
 */
export function anchorsBetween(before: readonly unknown[], after: readonly unknown[]): Anchor[] {
  const length = areDistinct(before) ? 1 : PHRASE_LENGTH;
  const codes = new Map<unknown, number>();
  const [old, now] = [before, after].map((items) => uniquePhrases(items, length, codes));
  const pairs: Anchor[] = [];
  for (const [phrase, from] of old) {
    const to = now.get(phrase) ?? -1;
    if (from >= 0 && to >= 0 && isSameItem(before[from], after[to])) pairs.push([from, to]);
  }
  return longestAscending(pairs);
}

/** By the hash of each phrase, in order: where it starts, or -1 if it repeats. */
function uniquePhrases(
  items: readonly unknown[],
  length: number,
  codes: Map<unknown, number>,
): Map<number, number> {
  const coded = items.map((item) => {
    const hash = hashOf(item);
    if (!codes.has(hash)) codes.set(hash, codes.size);
    return codes.get(hash)!;
  });
  const starts = new Map<number, number>();
  for (let start = 0; start + length <= coded.length; start++) {
    let phrase = 0;
    for (let i = 0; i < length; i++) phrase = Math.imul(phrase, 1_000_003) + coded[start + i] | 0;
    starts.set(phrase, starts.has(phrase) ? -1 : start);
  }
  return starts;
}

/** The most pairs that ascend in their second index, of `pairs` that ascend in their first. */
function longestAscending(pairs: readonly Anchor[]): Anchor[] {
  // `ends[n]` is the pair with the lowest second index that ends a chain of n + 1.
  const ends: number[] = [];
  const previous = pairs.map(([, to], at) => {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = low + high >> 1;
      if (pairs[ends[middle]][1] < to) low = middle + 1;
      else high = middle;
    }
    ends[low] = at;
    return low > 0 ? ends[low - 1] : -1;
  });
  const chain: Anchor[] = [];
  for (let at = ends.at(-1) ?? -1; at >= 0; at = previous[at]) chain.push(pairs[at]);
  return chain.reverse();
}
