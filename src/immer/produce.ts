import { current, isDraft, nothing, produce as immerProduce } from "immer";
import type { History } from "../history/history.ts";
import type { StepOptions } from "../history/options.ts";
import { runRecipeOf } from "../history/outside.ts";
import { checkSynchronous } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import {
  checks,
  freezeIfChecking,
  freezingAfterwards,
  watchIfChecking,
} from "../support/dev_checks.ts";
import { phaseOf, refuseTransient } from "../support/phase.ts";
import type { Draft, Recipe } from "./draft.ts";
import { isInstance, withoutChanging } from "./instances.ts";
import { type Patch, patchesWithMoves } from "./patches.ts";
import { isInRecipe, RecipeRun, withoutDrafts } from "./recipe_run.ts";
import { isWrapped } from "./wrapper.ts";

/** What came of a recipe. */
interface Outcome<S> {
  /** The state with the writes to the draft. */
  readonly next: S;
  /** The final value of what the recipe returned, unless that was its own draft. */
  readonly result: unknown;
  /** The values of the old state that the recipe put somewhere. */
  readonly placed: ReadonlySet<unknown>;
}

function runRecipe<S>(state: S, recipe: (draft: Draft<S>) => unknown): Outcome<S> {
  if (typeof recipe !== "function") {
    const hint = typeof state === "function" ? ": for a curried recipe, use `updater`" : "";
    throw new TypeError(`Cannot use ${describe(recipe)} as a recipe${hint}`);
  }
  if (!isInRecipe()) refuseTransient(state);
  return watchIfChecking(() => outcomeOf(state, recipe));
}

function outcomeOf<S>(state: S, recipe: (draft: Draft<S>) => unknown): Outcome<S> {
  const run = new RecipeRun();
  let result: unknown;
  try {
    // Inside a holder, a state that is a collection or a primitive is a field like any other.
    const { root } = immerProduce({ root: state as unknown }, (holder) => {
      const draft = (run.expose(holder, false, true) as { root: Draft<S> }).root;
      const returned = isInstance(state)
        ? withoutChanging(state, () => recipe(draft))
        : recipe(draft);
      checkSynchronous(returned);
      // In a cycle, a collection is given a value that is still being filled.
      result = freezingAfterwards(() =>
        run.finish(returned === draft ? undefined : returned, state)
      );
    });
    return { next: root as S, result, placed: run.placed };
  } finally {
    run.close();
  }
}

/** The state that a recipe of `produce` made from `base`, by writing or by returning it. */
function stateAfter<S>(base: S, { next, result }: Outcome<S>): S {
  if (result === undefined) return next;
  if (Object.is(next, base)) return (result === nothing ? undefined : result) as S;
  throw new TypeError(
    "Cannot both write to a draft and return a new state: put braces round the recipe's body",
  );
}

/**
 * Runs an Immer recipe in which every collection, at any depth, is a transient. Returns the next
 * state: the same one if nothing changed. If the recipe throws, nothing has changed.
 *
 * A draft may be stored in a collection. It is replaced with its final value.
 *
 * @throws {TypeError} If `state` is a transient outside a recipe; or if the recipe is not a
 * function, returns a promise, both writes to its draft and returns another state, or changes a
 * state that is an instance of a class and not `immerable`.
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Vector } from "@firn/collections";
 * import { produce } from "@firn/collections/immer";
 *
 * const before = { pen: { width: 1 }, page: { strokes: Vector.empty<{ width: number }>() } };
 * const after = produce(before, (doc) => {
 *   doc.pen.width = 2;
 *   doc.page.strokes.push(doc.pen);
 * });
 * assertEquals(after.page.strokes.toArray(), [{ width: 2 }]);
 * ```
 */
export function produce<S>(state: S, recipe: Recipe<NoInfer<S>>): S {
  if (checks.enabled && typeof arguments[2] === "function") {
    throw new TypeError("Cannot give `produce` a listener for patches: use `produceWithPatches`");
  }
  const base = undrafted(state);
  const next = stateAfter(base, runRecipe(base, recipe));
  // Immer's own result would hold drafts. This one holds parts of the old state in their place.
  if (!Object.is(base, state)) freezeIfChecking(next);
  return next;
}

/**
 * Like {@linkcode produce}, but also returns the patches that make the change and those that undo
 * it.
 *
 * @throws {TypeError} If {@linkcode produce} would.
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Vector } from "@firn/collections";
 * import { produceWithPatches } from "@firn/collections/immer";
 *
 * const [, patches, inverse] = produceWithPatches({ tags: Vector.from(["a"]) }, (doc) => {
 *   doc.tags.push("b");
 * });
 * assertEquals(patches, [{ op: "add", path: ["tags", 1], value: "b" }]);
 * assertEquals(inverse, [{ op: "remove", path: ["tags", 1] }]);
 * ```
 */
export function produceWithPatches<S>(
  state: S,
  recipe: Recipe<NoInfer<S>>,
): [next: S, patches: Patch[], inverse: Patch[]] {
  const base = undrafted(state);
  const outcome = runRecipe(base, recipe);
  const next = stateAfter(base, outcome);
  // Patches outlive an enclosing recipe, so they must hold none of its drafts.
  const [before, after] = isInRecipe()
    ? freezingAfterwards(() => withoutDrafts([base, next]))
    : [base, next];
  const { placed } = outcome;
  return [
    next,
    patchesWithMoves(before, after, (_, value) => placed.has(value)),
    patchesWithMoves(after, before, (value) => placed.has(value)),
  ];
}

/**
 * Runs a recipe on the present of a history, as one step. Like `history.edit`, it returns what the
 * recipe returned.
 *
 * @throws {TypeError} If `history` is a `Timeline`; or if the recipe is not a function, returns a
 * promise, or changes the history or a present that is an instance of a class and not `immerable`.
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { History, SlotMap } from "@firn/collections";
 * import { produceStep } from "@firn/collections/immer";
 *
 * const history = new History({ page: { shapes: SlotMap.empty<string>() } });
 * const key = produceStep(history, (doc) => doc.page.shapes.insert("circle"), { label: "Add" });
 * assertEquals(history.present.page.shapes.get(key), "circle");
 * ```
 */
export function produceStep<S, Meta, Result>(
  history: History<S, Meta>,
  recipe: (draft: Draft<S>) => Result,
  options?: StepOptions<Meta>,
): Result {
  if (phaseOf(history) !== undefined) {
    throw new TypeError(
      `Cannot make a step in ${describe(history)}, which is frozen: push what \`produce\` returns`,
    );
  }
  const { present } = history;
  const { next, result } = runRecipeOf(options, runRecipe, present, recipe);
  if (!Object.is(history.present, present)) {
    throw new TypeError("Cannot make a step with a recipe that changed the history itself");
  }
  history.push(next, options);
  return result as Result;
}

/**
 * Turns a recipe into a function from a value to the next, for a collection's `update`. That
 * function throws where {@linkcode produce} would.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { SlotMap } from "@firn/collections";
 * import { updater } from "@firn/collections/immer";
 *
 * const [shapes, key] = SlotMap.empty<{ at: { x: number } }>().insert({ at: { x: 0 } });
 * const moved = shapes.update(key, updater((shape) => {
 *   shape.at.x += 5;
 * }));
 * assertEquals(moved.get(key), { at: { x: 5 } });
 * ```
 */
export function updater<T>(recipe: Recipe<NoInfer<T>>): (value: T) => T {
  return (value) => produce(value, recipe);
}

/** The state may be a draft of Immer's own, such as a Redux Toolkit reducer's. */
function undrafted<S>(state: S): S {
  return !isWrapped(state) && isDraft(state) ? current(state as never) : state;
}
