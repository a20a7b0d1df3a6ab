/** Turns a journal's tree of versions into lists and back. Deep trees then need no recursion. */

import { Journal } from "./journal.ts";
import type { Settings } from "./options.ts";
import { itemsOf, pushed, stackOf } from "./stack.ts";
import { type Version, withBranches } from "./version.ts";

/** Versions that follow one another, oldest first: the main line or a branch. */
export interface VersionLine<S> {
  /** For a branch, the id of the version that it follows, which is in an earlier line. */
  readonly from: number | undefined;
  readonly versions: readonly Version<S>[];
}

/** The versions that undo and redo reach, oldest first. */
export function mainLine<S>({ past, current, future }: Journal<S>): Version<S>[] {
  return past.toArray().concat(current, itemsOf(future));
}

/** The main line, and then every branch. */
export function linesOf<S>(journal: Journal<S>): VersionLine<S>[] {
  const lines: VersionLine<S>[] = [{ from: undefined, versions: mainLine(journal) }];
  // The loop also visits the lines that it appends.
  for (const { versions } of lines) {
    for (const { id, branches } of versions) {
      for (let rest = branches; rest !== undefined; rest = rest.rest) {
        lines.push({ from: id, versions: itemsOf(rest.top) });
      }
    }
  }
  return lines;
}

/**
 * Reverses `linesOf`. Each version's `branches` are rebuilt from the `from` of the lines.
 * `presentId` must be in the main line.
 */
export function journalFromLines<S>(
  lines: readonly VersionLine<S>[],
  presentId: number,
  settings: Settings,
): Journal<S> {
  const branches = new Map<number | undefined, Version<S>["branches"]>();
  let linked: Version<S>[] = [];
  // A branch is built before the version that holds it, so the main line comes last.
  for (const { from, versions } of lines.toReversed()) {
    linked = versions.map((version) => withBranches(version, branches.get(version.id)));
    if (from !== undefined) branches.set(from, pushed(stackOf(linked)!, branches.get(from)));
  }
  const position = linked.findIndex(({ id }) => id === presentId);
  const journal = new Journal(settings, linked[position]);
  for (let i = 0; i < position; i++) journal.past.push(linked[i]);
  journal.future = stackOf(linked.slice(position + 1));
  journal.enforceLimit();
  return journal;
}
