/**
 * What one side did to a sequence. `diff` finds a short way from one version to the next, but a
 * merge needs the likeliest one, since the other side's changes land between these.
 */

import type { SpliceChange } from "../../collection/changes.ts";
import { diffItems, type Splice } from "../../storage/sequence/diff_items.ts";
import { equalValues } from "../../support/equality.ts";
import { hashOf, isObject, isSameItem, itemsIn, likeness, type Sequence } from "./items.ts";

/** A splice whose `start` counts in the base. If its lists are as long, it replaces in place. */
export interface Hunk {
  readonly start: number;
  readonly removed: readonly unknown[];
  readonly inserted: readonly unknown[];
}

/** Hunks with at most this many items between them may be parts of one change. */
const NEARBY = 32;
/** The most pairs of records to compare, in search of the one that was edited. */
const MAX_COMPARISONS = 4096;
/** A shift of more items than this is never read as overwrites. */
const LONGEST_OVERWRITE = 4096;
/** A shift is believed if it saves more overwrites than this. */
const CHANCE_MATCHES = 8;

export function endOf({ start, removed }: Hunk): number {
  return start + removed.length;
}

/** The hunks that turn the contents of `base` into those of `side`, ascending. */
export function hunksBetween(base: Sequence, side: Sequence): Hunk[] {
  const hunks = hunksOf(base.diff(side) as SpliceChange<unknown>[]);
  const result: Hunk[] = [];
  for (const cluster of clustersOf(hunks)) {
    for (const hunk of joinFragments(base, alignCluster(base, cluster))) {
      result.push(...splitAtEdits(hunk));
    }
  }
  return result;
}

/**
 * Rereads short shifts as overwrites. Among repeating values, as in a grid, a few writes in place
 * often look like a removal and an insert by chance.
 */
export function preferOverwrites(base: Sequence, hunks: readonly Hunk[]): Hunk[] {
  // Each group ends where the items are back at their old indexes.
  const groups: Hunk[][] = [];
  let shift = 0;
  for (const hunk of hunks) {
    if (shift === 0) groups.push([]);
    groups.at(-1)!.push(hunk);
    shift += hunk.inserted.length - hunk.removed.length;
  }
  return groups.flatMap((group) => {
    if (group.length === 1 || endOf(group.at(-1)!) - group[0].start > LONGEST_OVERWRITE) {
      return group;
    }
    const { start, removed, inserted } = joined(base, group);
    const overwrites = removed.flatMap((item, i) => replacement(start + i, item, inserted[i]));
    return overwrites.length <= editCount(group) + CHANCE_MATCHES ? overwrites : group;
  });
}

function hunksOf(splices: readonly Omit<SpliceChange<unknown>, "type">[]): Hunk[] {
  let shift = 0;
  return splices.map(({ index, removed, inserted }) => {
    const start = index - shift;
    shift += inserted.length - removed.length;
    return { start, removed, inserted };
  });
}

function clustersOf(hunks: readonly Hunk[]): Hunk[][] {
  const clusters: Hunk[][] = [];
  hunks.forEach((hunk, i) => {
    if (i === 0 || hunk.start - endOf(hunks[i - 1]) > NEARBY) clusters.push([hunk]);
    else clusters.at(-1)!.push(hunk);
  });
  return clusters;
}

/** Copies and edits hide from `diff` which records stayed, so those are matched once more. */
function alignCluster(base: Sequence, cluster: readonly Hunk[]): readonly Hunk[] {
  const whole = cluster.length === 1 ? cluster[0] : joined(base, cluster);
  if (whole.removed.length === 0 || whole.inserted.length === 0) return [whole];
  return whole.removed.some(isObject) ? alignItems(whole) : cluster;
}

/** Splits a hunk round the items that are in both of its lists, edited or not. */
function alignItems({ start, removed, inserted }: Hunk): Hunk[] {
  if (removed.length === 1 && inserted.length === 1) {
    return replacement(start, removed[0], inserted[0]);
  }
  const splices: Splice<unknown>[] = [];
  diffItems([...removed], [...inserted], isSameItem, 0, splices, hashOf);
  const hunks: Hunk[] = [];
  let [from, to] = [0, 0];
  const matchUpTo = (end: number) => {
    for (; from < end; from++, to++) {
      hunks.push(...replacement(start + from, removed[from], inserted[to]));
    }
  };
  for (const part of hunksOf(splices)) {
    matchUpTo(part.start);
    hunks.push({ ...part, start: start + part.start });
    [from, to] = [endOf(part), to + part.inserted.length];
  }
  matchUpTo(removed.length);
  return hunks;
}

/**
 * Joins neighbouring inserts, or removals, that one would explain. A word that is typed before a
 * similar word comes from `diff` in fragments, between the letters that the two have in common.
 */
function joinFragments(base: Sequence, hunks: readonly Hunk[]): Hunk[] {
  const result: Hunk[] = [];
  for (let hunk of hunks) {
    for (let both; result.length > 0 && (both = asOne(base, result.at(-1)!, hunk)); result.pop()) {
      hunk = both;
    }
    result.push(hunk);
  }
  return result;
}

function asOne(base: Sequence, first: Hunk, second: Hunk): Hunk | undefined {
  const onlyInserts = first.removed.length + second.removed.length === 0;
  if (!onlyInserts && first.inserted.length + second.inserted.length > 0) return undefined;
  if (second.start - endOf(first) > NEARBY) return undefined;
  const { start, removed, inserted } = joined(base, [first, second]);
  const [kept, all] = onlyInserts ? [removed, inserted] : [inserted, removed];
  const hunkOf = (start: number, items: unknown[]): Hunk =>
    onlyInserts ? { start, removed: [], inserted: items } : { start, removed: items, inserted: [] };
  const count = all.length - kept.length;
  const isKeptAt = (offset: number) => kept.every((item, i) => equalValues(item, all[offset + i]));
  if (isKeptAt(count)) return hunkOf(start, all.slice(0, count));
  return isKeptAt(0) ? hunkOf(start + kept.length, all.slice(kept.length)) : undefined;
}

/** Finds the records that were edited right beside an insert or a removal, by their fields. */
function splitAtEdits(hunk: Hunk): Hunk[] {
  const { start, removed, inserted } = hunk;
  const comparisons = removed.length * inserted.length;
  if (removed.length === inserted.length || comparisons > MAX_COMPARISONS) return [hunk];
  let [best, from, to] = [0, 0, 0];
  removed.forEach((old, i) =>
    inserted.forEach((now, j) => {
      const score = likeness(old, now);
      if (score > best) [best, from, to] = [score, i, j];
    })
  );
  if (best === 0) return editCount([hunk]) > 0 ? [hunk] : [];
  const before = { start, removed: removed.slice(0, from), inserted: inserted.slice(0, to) };
  const after = {
    start: start + from + 1,
    removed: removed.slice(from + 1),
    inserted: inserted.slice(to + 1),
  };
  const edited = replacement(start + from, removed[from], inserted[to]);
  return [...splitAtEdits(before), ...edited, ...splitAtEdits(after)]
    .filter((part) => editCount([part]) > 0);
}

/** One hunk for several, and for the items between them. */
function joined(base: Sequence, hunks: readonly Hunk[]): Hunk {
  const { start } = hunks[0];
  const removed = itemsIn(base, start, endOf(hunks.at(-1)!));
  const inserted: unknown[] = [];
  let at = start;
  for (const hunk of hunks) {
    while (at < hunk.start) inserted.push(removed[at++ - start]);
    for (const item of hunk.inserted) inserted.push(item);
    at = endOf(hunk);
  }
  return { start, removed, inserted };
}

/** The hunk that replaces one item, unless its contents stay. */
function replacement(start: number, item: unknown, next: unknown): Hunk[] {
  return equalValues(item, next) ? [] : [{ start, removed: [item], inserted: [next] }];
}

function editCount(hunks: readonly Hunk[]): number {
  return hunks.reduce((sum, { removed, inserted }) => sum + removed.length + inserted.length, 0);
}
