/** A position in each of two sequences. */
export type Pair = readonly [mine: number, theirs: number];

/** Of `pairs` that ascend in `theirs`, the most that also ascend in `mine`. O(n log n). */
export function longestAscending(pairs: Pair[]): Pair[] {
  /** `ends[n]` is the pair with the lowest `mine` that ends a chain of `n + 1`. */
  const ends: number[] = [];
  const previous = pairs.map(([mine], at) => {
    let high = ends.length;
    // Most pairs are in order, and extend the longest chain without a search.
    let low = high > 0 && pairs[ends[high - 1]][0] < mine ? high : 0;
    while (low < high) {
      const middle = low + high >>> 1;
      if (pairs[ends[middle]][0] < mine) low = middle + 1;
      else high = middle;
    }
    ends[low] = at;
    return low > 0 ? ends[low - 1] : -1;
  });
  if (ends.length === pairs.length) return pairs;
  const chain: Pair[] = [];
  for (let at = ends.at(-1)!; at >= 0; at = previous[at]) chain.push(pairs[at]);
  return chain.reverse();
}
