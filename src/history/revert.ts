import { carryFields, sameFields } from "../state/fields.ts";
import { numberError } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import type { Journal } from "./journal.ts";
import { checkStep, type StepDetails } from "./options.ts";
import { replay } from "./replay.ts";
import { detailsOf, startOf } from "./version.ts";

/** Takes back the earlier step `id`, as a step of its own. */
export function revert<S>(journal: Journal<S>, id: number, details?: StepDetails): boolean {
  checkStep(details, journal.current.details);
  const { past: all, current, present, settings } = journal.committed();
  const past = all.fork();
  let step = current;
  while (step.id !== id && past.size > 0) step = past.pop();
  if (past.size === 0) {
    throw numberError(id, `Cannot revert step ${describe(id)}: undo reaches no step with that id`);
  }
  const undone = replay(step.state, startOf(step, past.last()), present, settings);
  const next = carryFields(undone, present, settings.stepless);
  if (sameFields(next, present)) return false;
  journal.recordAlone(next, detailsOf(details, details?.time));
  return true;
}
