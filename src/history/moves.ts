/**
 * Undo and redo. With no outside change they only move along the versions. After one, a step is
 * merged into the present, and then rewritten as what that did, so that the way back is exact.
 */

import { carryFields, sameFields } from "../state/fields.ts";
import type { Journal } from "./journal.ts";
import { replay } from "./replay.ts";
import { pushed } from "./stack.ts";
import {
  detached,
  detachedBranches,
  startOf,
  type Version,
  versionOf,
  withBranches,
} from "./version.ts";

/** Whether a write changed anything. An undo or a redo may find only steps to drop. */
export type Outcome = boolean | "dropped";

export function undo<S>(journal: Journal<S>): Outcome {
  if (!journal.canUndo) return false;
  journal.commitAll();
  const previous = journal.present;
  let hasMoved = false;
  while (!hasMoved && journal.past.size > 0) hasMoved = stepBack(journal, true);
  finishMove(journal, previous);
  return hasMoved || "dropped";
}

export function redo<S>(journal: Journal<S>): Outcome {
  if (!journal.canRedo) return false;
  journal.commitAll();
  const previous = journal.present;
  let hasMoved = false;
  while (!hasMoved && journal.future !== undefined) hasMoved = stepForward(journal, true);
  finishMove(journal, previous);
  return hasMoved || "dropped";
}

/** Takes back the step of `current`. Returns false if it had no effect left, and was dropped. */
export function stepBack<S>(journal: Journal<S>, dropsEmpty: boolean): boolean {
  const { current } = journal;
  if (!isExact(current, current.state, journal.present)) return mergeBack(journal, dropsEmpty);
  journal.future = pushed(current, journal.future);
  journal.current = journal.past.pop();
  journal.present = journal.current.state;
  return true;
}

/** Makes the next step again. Returns false if it had no effect left, and was dropped. */
export function stepForward<S>(journal: Journal<S>, dropsEmpty: boolean): boolean {
  const { top, rest } = journal.future!;
  if (!isExact(top, journal.current.state, journal.present)) {
    return mergeForward(journal, dropsEmpty);
  }
  journal.past.push(journal.current);
  journal.current = top;
  journal.future = rest;
  journal.present = top.state;
  return true;
}

/** Ends one move or several, by giving untracked fields the values that they had before. */
export function finishMove<S>(journal: Journal<S>, previous: S): void {
  const { present, settings: { untracked } } = journal;
  if (untracked.length > 0) {
    journal.replacePresent(carryFields(present, previous, untracked), present);
  }
  journal.isJoinable = false;
  journal.enforceLimit();
}

/** Whether nothing lies between `step` and its parent, or between its near end and the present. */
function isExact<S>(step: Version<S>, nearEnd: S, present: S): boolean {
  return step.start === undefined && Object.is(nearEnd, present);
}

function mergeBack<S>(journal: Journal<S>, dropsEmpty: boolean): boolean {
  const { current: step, present, future, settings } = journal;
  const next = replay(step.state, startOf(step, journal.past.last()), present, settings);
  journal.current = journal.past.pop();
  journal.future = future && detached(future, step);
  if (dropsEmpty && sameFields(next, present, settings.stepless)) {
    journal.current = heirOf(step, journal.current);
    return false;
  }
  const state = carryFields(present, step.state, settings.restored);
  journal.future = pushed(rewritten(step, next, state), journal.future);
  journal.present = next;
  return true;
}

function mergeForward<S>(journal: Journal<S>, dropsEmpty: boolean): boolean {
  const { current: parent, present, settings } = journal;
  const { top: step, rest } = journal.future!;
  const start = startOf(step, parent);
  const next = replay(start, step.state, present, settings);
  journal.future = rest && detached(rest, step);
  if (dropsEmpty && sameFields(next, present, settings.stepless)) {
    journal.current = heirOf(step, parent);
    return false;
  }
  journal.past.push(parent);
  journal.current = rewritten(step, carryFields(present, start, settings.restored), next);
  journal.present = next;
  return true;
}

function rewritten<S>(step: Version<S>, start: S, state: S): Version<S> {
  return versionOf(step.id, state, step.details, detachedBranches(step), { state: start });
}

/** `parent` with the branches of a step after it that is dropped. */
function heirOf<S>(dropped: Version<S>, parent: Version<S>): Version<S> {
  return withBranches(parent, detachedBranches(dropped, parent.branches));
}
