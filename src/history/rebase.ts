import { differAt, findDifference, type Path } from "../state/difference.ts";
import { carryFields, checkDiffers } from "../state/fields.ts";
import { onceForEach } from "./conversion.ts";
import { caughtUp, mapStarts } from "./gesture.ts";
import type { Journal } from "./journal.ts";
import { journalFromLines, linesOf, type VersionLine } from "./lines.ts";
import { type Held, type Version, withEnds, withState } from "./version.ts";

/** Puts every version through `change`, and drops the steps that then change nothing. */
export function rebase<S>(journal: Journal<S>, change: (state: S) => S): boolean {
  let hasChanged = false;
  const rebased = onceForEach("rebase", change, (state, next) => {
    const differs = checkDiffers(state, next);
    hasChanged ||= differs;
    return differs ? next : state;
  });

  // Each rebase gives every version its own copy of the pages that it writes, so neighbours share
  // less and less, and comparing them whole would get slower with every call. Instead, look first
  // at the place where the step differed last time.
  const differences = new Map<number, Path>();
  const stepChanges = (id: number, before: S, state: S): boolean => {
    const after = carryFields(state, before, journal.settings.stepless);
    const known = journal.differences?.get(id);
    const path = known && differAt(known, before, after) ? known : findDifference(before, after);
    if (path !== undefined) differences.set(id, path);
    return path !== undefined;
  };

  // By old id: the rebased version, or for a dropped step the nearest kept version before it.
  const keptVersions = new Map<number | undefined, Version<S>>();
  // By id: the state of a dropped step, if the kept version before it cannot stand in for that.
  const gaps = new Map<number | undefined, Held<S>>();
  const lines: VersionLine<S>[] = [];
  for (const { from, versions } of linesOf(journal)) {
    const kept: Version<S>[] = [];
    let [last, gap] = [keptVersions.get(from), gaps.get(from)];
    for (const version of versions) {
      const start = version.start ? { state: rebased(version.start.state) } : gap;
      const state = rebased(version.state);
      gap = undefined;
      if (last === undefined || stepChanges(version.id, (start ?? last).state, state)) {
        kept.push(last = withEnds(version, start, state));
      } else if (start || journal.settings.restored.length > 0) {
        gaps.set(version.id, gap = { state });
      }
      keptVersions.set(version.id, last);
    }
    if (kept.length > 0) lines.push({ from: keptVersions.get(from)?.id, versions: kept });
  }
  const gesture = mapStarts(caughtUp(journal.gesture, journal.present), rebased);
  const present = rebased(journal.present);
  if (!hasChanged) return false;

  const { id, state } = journal.current;
  const base = Object.is(state, journal.present) ? present : rebased(state);
  const next = journalFromLines(lines, keptVersions.get(id)!.id, journal.settings);
  const current = gaps.has(id) ? next.current : withState(next.current, base);
  journal.differences = differences;
  journal.isJoinable &&= current.id === id;
  Object.assign(journal, { past: next.past, current, future: next.future, present, gesture });
  return true;
}
