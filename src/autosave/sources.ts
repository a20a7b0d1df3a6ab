/** Where a record looks for the objects that the log has already. */

import type { FlatVersion, Journal, JournalDiff } from "../history/log.ts";
import type { Source } from "./delta/places.ts";
import { isSameStep, type Reference } from "./records.ts";

/** A state that the log has, and its name there. */
type State = [reference: Reference, value: unknown];

/** Both ends of each step that was undone or redone. */
export function* likelySources(
  old: Journal<unknown>,
  now: Journal<unknown>,
  { before }: JournalDiff,
): Iterable<Source> {
  for (const [parent, step] of stepsIn(before)) {
    const isCrossed = (step.id > old.current.id) !== (step.id > now.current.id);
    if (isCrossed) yield* bothWays(startOf(step, parent), stateOf(step));
  }
}

/**
 * What has left its place in the present, and both ends of each step that was dropped, or that a
 * merge has rewritten. After a deep change, all that the log has.
 */
export function* otherSources(
  old: Journal<unknown>,
  now: Journal<unknown>,
  { before, after }: JournalDiff,
  isDeep: boolean,
): Iterable<Source> {
  yield { reference: null, value: old.present, except: now.present };
  const kept = new Map(after.map((version) => [version.id, version]));
  for (const [parent, step] of stepsIn(before)) {
    const heir = kept.get(step.id);
    const isRewritten = heir === undefined || heir.start !== undefined && !isSameStep(step, heir);
    if (isDeep || isRewritten) yield* bothWays(startOf(step, parent), stateOf(step));
    if (isDeep) yield* bothWays(stateOf(parent), startOf(step, parent));
  }
  if (isDeep) yield { reference: null, value: old.present, except: undefined };
}

function* stepsIn(versions: JournalDiff["before"]): Iterable<[FlatVersion, FlatVersion]> {
  for (const parent of versions.values()) {
    for (const id of [parent.next, ...parent.branches]) {
      const step = versions.get(id!);
      if (step !== undefined) yield [parent, step];
    }
  }
}

function stateOf({ id, state }: FlatVersion): State {
  return [id, state];
}

function startOf({ id, start }: FlatVersion, parent: FlatVersion): State {
  return start ? [["start", id], start.state] : stateOf(parent);
}

function bothWays([a, first]: State, [b, second]: State): Source[] {
  return [
    { reference: a, value: first, except: second },
    { reference: b, value: second, except: first },
  ];
}
