import { withUnusedSlots } from "../keyed/unused_slots.ts";
import type { StepOptions } from "./options.ts";

/** Calls `run(state, recipe)`. An outside change must leave alone the slots that undo needs. */
export function runRecipeOf<S, Recipe, R>(
  options: StepOptions | undefined,
  run: (state: S, recipe: Recipe) => R,
  state: S,
  recipe: Recipe,
): R {
  if (options?.undoable !== false) return run(state, recipe);
  return withUnusedSlots(() => run(state, recipe));
}
