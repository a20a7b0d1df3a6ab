/** Myers's greedy search for the fewest insertions and removals between two arrays. */

import type { Sameness } from "../../support/equality.ts";

/** Items that two arrays have in common, from a position in each. */
export interface Match {
  readonly mine: number;
  readonly theirs: number;
  readonly length: number;
  /** In a search, the match before the edit that led here. */
  readonly previous?: Match;
}

/** Two arrays, each up to an end. */
export interface Comparison<T> {
  readonly before: T[];
  readonly after: T[];
  readonly same: Sameness<T>;
  readonly mineEnd: number;
  readonly theirsEnd: number;
}

/** The longest match from two positions. It may be empty. */
export function matchAt<T>(
  { before, after, same, mineEnd, theirsEnd }: Comparison<T>,
  mine: number,
  theirs: number,
  previous?: Match,
): Match {
  const most = Math.min(mineEnd - mine, theirsEnd - theirs);
  let length = 0;
  while (length < most && same(before[mine + length], after[theirs + length])) length++;
  return { mine, theirs, length, previous };
}

/** Whether a match reaches the end of both arrays. */
export function isFinal<T>({ mineEnd, theirsEnd }: Comparison<T>, match: Match): boolean {
  return match.mine + match.length === mineEnd && match.theirs + match.length === theirsEnd;
}

/**
 * The matches along the shortest way from two positions to the ends. If that takes more than
 * `budget` edits, they are those of the way that got farthest. The last may be empty.
 */
export function shortestEdit<T>(
  comparison: Comparison<T>,
  mine: number,
  theirs: number,
  budget: number,
): Match[] {
  const reach = (match?: Match) => match === undefined ? -Infinity : match.mine + match.length;
  // `farthest[n]` is the best match after `n` removals, the other edits being insertions.
  let farthest = [matchAt(comparison, mine, theirs)];
  for (let edits = 0;; edits++) {
    const final = farthest.find((match) => isFinal(comparison, match));
    if (final !== undefined) return wayTo(final);
    if (edits >= budget) return wayTo(bestOf(comparison, farthest));
    const last = farthest;
    farthest = [];
    for (let removals = 0; removals <= last.length; removals++) {
      const removes = removals > 0 && reach(last[removals - 1]) >= reach(last[removals]);
      const from = last[removes ? removals - 1 : removals];
      const theirs = from.theirs + from.length + (removes ? 0 : 1);
      farthest.push(matchAt(comparison, reach(from) + (removes ? 1 : 0), theirs, from));
    }
  }
}

/** The match that ends nearest to the ends of the arrays. */
function bestOf<T>({ mineEnd, theirsEnd }: Comparison<T>, matches: Match[]): Match {
  const rest = ({ mine, theirs, length }: Match) =>
    Math.abs(mineEnd - mine - length) + Math.abs(theirsEnd - theirs - length);
  return matches.reduce((best, match) => rest(match) < rest(best) ? match : best);
}

function wayTo(last: Match): Match[] {
  const matches = [last];
  for (let match = last.previous; match; match = match.previous) {
    if (match.length > 0) matches.push(match);
  }
  return matches.reverse();
}
