import type { Sameness } from "../../support/equality.ts";

/** One step from a sequence to another. `index` counts in the result of the steps before it. */
export interface Splice<T> {
  index: number;
  removed: T[];
  inserted: T[];
}

/** Beyond this many inserted and removed items, a range with no shared page is one splice. */
const MAX_EDIT_DISTANCE = 64;

/** Adds the splices between two arrays to `splices`. `after` starts at `index`. */
export function diffItems<T>(
  before: T[],
  after: T[],
  same: Sameness<T>,
  index: number,
  splices: Splice<T>[],
): void {
  let from = 0;
  let to = 0;
  const end = { mine: before.length, theirs: after.length, length: 0 };
  for (const { mine, theirs, length } of [...commonMatches(before, after, same), end]) {
    if (mine > from || theirs > to) {
      const removed = before.slice(from, mine);
      splices.push({ index: index + to, removed, inserted: after.slice(to, theirs) });
    }
    from = mine + length;
    to = theirs + length;
  }
}

/** Items that two arrays have in common, from a position in each. */
interface Match {
  readonly mine: number;
  readonly theirs: number;
  readonly length: number;
  readonly previous?: Match;
}

/** The ranges of items that two arrays have in common, ascending in both. */
function commonMatches<T>(before: T[], after: T[], same: Sameness<T>): Match[] {
  const matchAt = (mine: number, theirs: number, previous?: Match): Match => {
    const most = Math.min(before.length - mine, after.length - theirs);
    let length = 0;
    while (length < most && same(before[mine + length], after[theirs + length])) length++;
    return { mine, theirs, length, previous };
  };

  // Items overwritten in place are the usual case, and need no search.
  const inPlace: Match[] = [];
  let overwritten = 0;
  for (let at = 0; at < Math.min(before.length, after.length); at++) {
    const match = matchAt(at, at);
    if (match.length > 0) inPlace.push(match);
    at += match.length;
    if (at < before.length) overwritten++;
  }
  const sameLength = before.length === after.length;
  // No list of splices is shorter than one overwrite.
  if (sameLength && overwritten <= 1) return inPlace;
  const budget = Math.min(MAX_EDIT_DISTANCE, sameLength ? 2 * overwritten - 1 : Infinity);
  const shortest = shortestEdit(before.length, after.length, matchAt, budget);
  if (shortest !== undefined) return shortest;
  if (sameLength) return inPlace;

  const prefix = matchAt(0, 0);
  let mine = before.length;
  let theirs = after.length;
  while (Math.min(mine, theirs) > prefix.length && same(before[mine - 1], after[theirs - 1])) {
    mine--;
    theirs--;
  }
  return [prefix, { mine, theirs, length: before.length - mine }];
}

/** Myers's greedy search for the fewest insertions and removals, up to `budget` of them. */
function shortestEdit(
  beforeLength: number,
  afterLength: number,
  matchAt: (mine: number, theirs: number, previous?: Match) => Match,
  budget: number,
): Match[] | undefined {
  const reach = (match?: Match) => match === undefined ? -Infinity : match.mine + match.length;
  // `farthest[n]` is the best match after `n` removals, the other edits being insertions.
  let farthest = [matchAt(0, 0)];
  for (let edits = 0; edits <= budget; edits++) {
    const done = farthest.find(({ mine, theirs, length }) =>
      mine + length === beforeLength && theirs + length === afterLength
    );
    if (done !== undefined) {
      const matches: Match[] = [];
      for (let match: Match | undefined = done; match; match = match.previous) {
        if (match.length > 0) matches.push(match);
      }
      return matches.reverse();
    }
    const last = farthest;
    farthest = Array.from({ length: edits + 2 }, (_, removals) => {
      const removes = reach(last[removals - 1]) >= reach(last[removals]);
      const from = last[removes ? removals - 1 : removals];
      const mine = reach(from) + (removes ? 1 : 0);
      return matchAt(mine, from.theirs + from.length + (removes ? 0 : 1), from);
    });
  }
  return undefined;
}
