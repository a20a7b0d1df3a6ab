import { mergeStep } from "../state/merge/merge.ts";
import type { StepDetails } from "./options.ts";
import type { Held } from "./version.ts";

/** A `begin` that has not been committed or cancelled yet. */
export interface Gesture<S> {
  /** The id of its step. `steps()` shows it early, so it is used up even on `cancel`. */
  readonly id: number;
  /** The state to go back to on `cancel`. */
  readonly start: S;
  readonly details: StepDetails | undefined;
  /** The gesture that this one is nested in. */
  readonly outer: Gesture<S> | undefined;
  /** If there are outside changes that `start` lacks: the present just before the first. */
  readonly interrupted?: Held<S>;
}

/** The gestures, from the outermost in, with each `start` put through `change`. */
export function mapStarts<S, T>(
  gesture: Gesture<S> | undefined,
  change: (start: S) => T,
): Gesture<T> | undefined {
  const gestures: Gesture<S>[] = [];
  for (let open = gesture; open !== undefined; open = open.outer) gestures.push(open);
  return gestures.reduceRight<Gesture<T> | undefined>(
    (outer, { id, start, details }) => ({ id, start: change(start), details, outer }),
    undefined,
  );
}

/**
 * The gestures with the outside changes that led to `present` in their starts, and so no part of
 * them. This waits until a start is needed, so that a burst of outside changes takes one merge.
 */
export function caughtUp<S>(gesture: Gesture<S> | undefined, present: S): Gesture<S> | undefined {
  if (gesture?.interrupted === undefined) return gesture;
  const { state } = gesture.interrupted;
  return mapStarts(gesture, (start) => mergeStep(state, start, present));
}
