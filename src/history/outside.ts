import { withUnusedSlots } from "../keyed/unused_slots.ts";
import type { StepOptions } from "./options.ts";

/** Runs the recipe of an edit. That of an outside change must leave alone the slots that undo needs. */
export function runRecipeOf<R>(options: StepOptions | undefined, run: () => R): R {
  return options?.undoable === false ? withUnusedSlots(run) : run();
}
