import type { Sameness } from "../../support/equality.ts";
import { anchorsOf, type KeyOf } from "./anchors.ts";
import { type Comparison, isFinal, type Match, matchAt, shortestEdit } from "./shortest_edit.ts";

/** One step from a sequence to another. `index` counts in the result of the steps before it. */
export interface Splice<T> {
  index: number;
  removed: T[];
  inserted: T[];
}

/** One search looks this many inserted and removed items ahead. It costs the square of that. */
const SEARCH_DEPTH = 64;
/** Unrelated items match by chance, about twice for each edit if they have only two values. */
const MIN_MATCHED = 3 * SEARCH_DEPTH;

/**
 * Adds the splices between two arrays to `splices`. `after` starts at `index`. Up to 64 inserted
 * and removed items, they are the fewest possible. It takes O(n log n) at worst.
 */
export function diffItems<T>(
  before: T[],
  after: T[],
  same: Sameness<T>,
  index: number,
  splices: Splice<T>[],
  keyOf: KeyOf<T> = (item) => item,
): void {
  const whole = { before, after, same, mineEnd: before.length, theirsEnd: after.length };
  const end = { mine: before.length, theirs: after.length, length: 0 };
  let from = 0;
  let to = 0;
  for (const match of [...commonMatches(whole, keyOf), end]) {
    const { mine, theirs, length } = match;
    if (length === 0 && match !== end) continue;
    if (mine > from || theirs > to) {
      const removed = before.slice(from, mine);
      splices.push({ index: index + to, removed, inserted: after.slice(to, theirs) });
    }
    from = mine + length;
    to = theirs + length;
  }
}

/** The ranges of items that two arrays have in common, ascending in both. */
function commonMatches<T>(whole: Comparison<T>, keyOf: KeyOf<T>): Match[] {
  const { mineEnd, theirsEnd } = whole;
  if (mineEnd === 0 || theirsEnd === 0) return [];
  // Items overwritten in place are the usual case, and need no search.
  const inPlace = mineEnd === theirsEnd ? matchesInPlace(whole, 0, 0) : undefined;
  const overwritten = inPlace ? mineEnd - lengthOf(inPlace) : Infinity;
  // No list of splices is shorter than one overwrite.
  if (overwritten <= 1) return inPlace!;

  const budget = Math.min(SEARCH_DEPTH, 2 * overwritten - 1);
  const shortest = shortestEdit(whole, 0, 0, budget);
  if (isFinal(whole, shortest.at(-1)!)) return shortest;
  if (budget < SEARCH_DEPTH) return inPlace!;

  const shifted = anchoredMatches(whole, keyOf);
  // Among values that repeat, shifts save a few overwrites by chance. They must save half.
  return inPlace && 2 * (mineEnd - lengthOf(shifted)) > overwritten ? inPlace : shifted;
}

/** The matches of items that are equally far from two positions. */
function matchesInPlace<T>(comparison: Comparison<T>, mine: number, theirs: number): Match[] {
  const matches: Match[] = [];
  for (let step = 0; mine + step < comparison.mineEnd; step++) {
    const match = matchAt(comparison, mine + step, theirs + step);
    if (match.length > 0) matches.push(match);
    step += match.length;
  }
  return matches;
}

/** Matches the anchors, and searches only the gaps between them. */
function anchoredMatches<T>(whole: Comparison<T>, keyOf: KeyOf<T>): Match[] {
  const { before, after, same } = whole;
  const matches: Match[] = [];
  let from = 0;
  let to = 0;
  for (const [mine, theirs] of anchorsOf(before, after, keyOf)) {
    if (mine < from || theirs < to || !same(before[mine], after[theirs])) continue;
    matchGap({ before, after, same, mineEnd: mine, theirsEnd: theirs }, from, to, matches);
    // A match stops where the items differ, so the anchors that it covers need no visit.
    const match = matchAt(whole, mine, theirs);
    matches.push(match);
    from = mine + match.length;
    to = theirs + match.length;
  }
  matchGap(whole, from, to, matches);
  return matches;
}

/** Adds the matches of one search after another, until a search finds no more than chance would. */
function matchGap<T>(gap: Comparison<T>, mine: number, theirs: number, matches: Match[]): void {
  const suffix = commonSuffix(gap, mine, theirs);
  const rest = { ...gap, mineEnd: suffix.mine, theirsEnd: suffix.theirs };
  while (mine < rest.mineEnd && theirs < rest.theirsEnd) {
    const way = shortestEdit(rest, mine, theirs, SEARCH_DEPTH);
    const last = way.at(-1)!;
    if (!isFinal(rest, last) && lengthOf(way) < MIN_MATCHED) {
      const isAsLong = rest.mineEnd - mine === rest.theirsEnd - theirs;
      const plain = isAsLong ? matchesInPlace(rest, mine, theirs) : [matchAt(rest, mine, theirs)];
      for (const match of plain) matches.push(match);
      break;
    }
    matches.push(...way);
    mine = last.mine + last.length;
    theirs = last.theirs + last.length;
  }
  matches.push(suffix);
}

/** The match that ends both arrays, and starts no earlier than two positions. */
function commonSuffix<T>(comparison: Comparison<T>, from: number, to: number): Match {
  const { before, after, same, mineEnd } = comparison;
  let { mineEnd: mine, theirsEnd: theirs } = comparison;
  while (mine > from && theirs > to && same(before[mine - 1], after[theirs - 1])) {
    mine--;
    theirs--;
  }
  return { mine, theirs, length: mineEnd - mine };
}

function lengthOf(matches: Match[]): number {
  return matches.reduce((sum, { length }) => sum + length, 0);
}
