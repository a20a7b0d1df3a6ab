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
  const { current: step, present, future, settings } = journal;
  const parent = journal.past.last();
  if (step.start === undefined && Object.is(present, step.state)) {
    journal.future = pushed(step, future);
    journal.present = parent.state;
  } else {
    const next = replay(step.state, startOf(step, parent), present, settings);
    const rest = future && detached(future, step);
    if (dropsEmpty && sameFields(next, present, settings.stepless)) {
      journal.current = heirOf(step, journal.past.pop());
      journal.future = rest;
      return false;
    }
    const state = carryFields(present, step.state, settings.restored);
    journal.future = pushed(rewritten(step, next, state), rest);
    journal.present = next;
  }
  journal.current = journal.past.pop();
  return true;
}

/** Makes the next step again. Returns false if it had no effect left, and was dropped. */
export function stepForward<S>(journal: Journal<S>, dropsEmpty: boolean): boolean {
  const { current: parent, present, settings } = journal;
  const { top: step, rest } = journal.future!;
  if (step.start === undefined && Object.is(present, parent.state)) {
    journal.current = step;
    journal.future = rest;
  } else {
    const start = startOf(step, parent);
    const next = replay(start, step.state, present, settings);
    journal.future = rest && detached(rest, step);
    if (dropsEmpty && sameFields(next, present, settings.stepless)) {
      journal.current = heirOf(step, parent);
      return false;
    }
    journal.current = rewritten(step, carryFields(present, start, settings.restored), next);
  }
  journal.past.push(parent);
  journal.present = journal.current.state;
  return true;
}

/** Ends one move or several, by giving untracked fields the values that they had before. */
export function finishMove<S>(journal: Journal<S>, previous: S): void {
  const { present, settings } = journal;
  journal.replacePresent(carryFields(present, previous, settings.untracked), present);
  journal.isJoinable = false;
  journal.enforceLimit();
}

function rewritten<S>(step: Version<S>, start: S, state: S): Version<S> {
  return versionOf(step.id, state, step.details, detachedBranches(step), { state: start });
}

/** `parent` with the branches of a step after it that is dropped. */
function heirOf<S>(dropped: Version<S>, parent: Version<S>): Version<S> {
  return withBranches(parent, detachedBranches(dropped, parent.branches));
}
