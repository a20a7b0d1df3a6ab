/** A journal's tree of versions as flat lists, so that no depth of it needs recursion. */

import { chainOf, itemsOf, link } from "./chain.ts";
import { Journal } from "./journal.ts";
import type { Settings } from "./options.ts";
import { type Version, withBranches } from "./version.ts";

/** Versions that follow one another. */
export interface VersionLine<S> {
  /** The id of the version that comes before the first, in an earlier run. The main run has none. */
  readonly from: number | undefined;
  readonly versions: readonly Version<S>[];
}

/** The versions that undo and redo reach, oldest first. */
export function mainLine<S>({ past, current, future }: Journal<S>): Version<S>[] {
  return past.toArray().concat(current, itemsOf(future));
}

/** The main line, and then every branch. */
export function outline<S>(journal: Journal<S>): VersionLine<S>[] {
  const runs: VersionLine<S>[] = [{ from: undefined, versions: mainLine(journal) }];
  for (const { versions } of runs) {
    for (const { id, branches } of versions) {
      for (let rest = branches; rest !== undefined; rest = rest.rest) {
        runs.push({ from: id, versions: itemsOf(rest.top) });
      }
    }
  }
  return runs;
}

/** Reverses `outline`. The runs alone decide where branches are, and `presentId` is in the first. */
export function assemble<S>(
  runs: readonly VersionLine<S>[],
  presentId: number,
  settings: Settings,
): Journal<S> {
  const branches = new Map<number | undefined, Version<S>["branches"]>();
  let line: Version<S>[] = [];
  for (const { from, versions } of runs.toReversed()) {
    line = versions.map((version) => withBranches(version, branches.get(version.id)));
    if (from !== undefined) branches.set(from, link(chainOf(line)!, branches.get(from)));
  }
  const position = line.findIndex(({ id }) => id === presentId);
  const journal = new Journal(settings, line[position]);
  for (let i = 0; i < position; i++) journal.past.push(line[i]);
  journal.future = chainOf(line.slice(position + 1));
  journal.trim();
  return journal;
}
