import { differAt, findDifference, type Path } from "../state/difference.ts";
import { carryFields, checkDiffers } from "../state/fields.ts";
import { checkSynchronous } from "../support/checks.ts";
import type { Gesture, Journal } from "./journal.ts";
import { journalFromLines, linesOf, type VersionLine } from "./lines.ts";
import { type Version, withState } from "./version.ts";

/** Puts every version through `change`, and drops the steps that then change nothing. */
export function rebase<S>(journal: Journal<S>, change: (state: S) => S): boolean {
  const results = new Map<S, S>();
  let hasChanged = false;
  const rebased = (state: S): S => {
    // Versions that held one object still do afterwards. Primitives skip this: to a map, -0 is 0.
    if (typeof state === "object" && results.has(state)) return results.get(state)!;
    const next = change(state);
    if (next === undefined && state !== undefined) {
      throw new TypeError("Cannot rebase with a callback that returns nothing: return the state");
    }
    if (next instanceof Promise) checkSynchronous(next);
    const differs = checkDiffers(state, next);
    hasChanged ||= differs;
    results.set(state, differs ? next : state);
    return differs ? next : state;
  };

  // Each rebase gives every version its own copy of the pages that it writes, so neighbours share
  // less and less, and comparing them whole would get slower with every call. Instead, look first
  // at the place where the step differed last time.
  const differences = new Map<number, Path>();
  const stepChanges = (id: number, before: S, state: S): boolean => {
    const after = carryFields(state, before, journal.settings.untracked);
    const known = journal.differences?.get(id);
    const path = known && differAt(known, before, after) ? known : findDifference(before, after);
    if (path !== undefined) differences.set(id, path);
    return path !== undefined;
  };

  // By old id: the rebased version, or for a dropped step the nearest kept version before it.
  const keptVersions = new Map<number | undefined, Version<S>>();
  const lines: VersionLine<S>[] = [];
  for (const { from, versions } of linesOf(journal)) {
    const kept: Version<S>[] = [];
    let last = keptVersions.get(from);
    for (const version of versions) {
      const state = rebased(version.state);
      if (last === undefined || stepChanges(version.id, last.state, state)) {
        kept.push(last = withState(version, state));
      }
      keptVersions.set(version.id, last);
    }
    if (kept.length > 0) lines.push({ from: keptVersions.get(from)?.id, versions: kept });
  }
  const gestures: Gesture<S>[] = [];
  for (let open = journal.gesture; open !== undefined; open = open.outer) gestures.push(open);
  const gesture = gestures.reduceRight<Gesture<S> | undefined>(
    (outer, open) => ({ ...open, start: rebased(open.start), outer }),
    undefined,
  );
  const present = rebased(journal.present);
  if (!hasChanged) return false;

  const base = gesture === undefined ? present : rebased(journal.current.state);
  const { past, current, future } = journalFromLines(
    lines,
    keptVersions.get(journal.current.id)!.id,
    journal.settings,
  );
  journal.differences = differences;
  journal.isJoinable &&= current.id === journal.current.id;
  Object.assign(journal, { past, current: withState(current, base), future, present, gesture });
  return true;
}
