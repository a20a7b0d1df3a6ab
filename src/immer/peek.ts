import { Collection, peekState } from "../collection/collection.ts";
import { derive } from "../collection/phases.ts";
import type { Transient } from "../state/transients.ts";
import type { State } from "../storage/state.ts";

/**
 * The version that freezing `transient` would give now, while it stays open. There is none if it is
 * closed, or belongs to another copy of Firn.
 */
export function peek(transient: Transient): unknown {
  const state = transient instanceof Collection ? peekState<State>(transient) : undefined;
  if (state?.owner === undefined) return undefined;
  const { origin, base, altered } = state.owner;
  return derive(origin, state, (fork) => fork.owner!.altered = altered || !fork.sameAs(base));
}
