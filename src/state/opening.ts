import { Collection } from "../collection/collection.ts";
import { abandon } from "../collection/phases.ts";
import { phaseOf } from "../support/phase.ts";

/** Any transient. */
export interface Transient {
  freeze(): unknown;
}

/** Whether `value` is a frozen collection that has a transient. Views have none. */
export function canOpen(value: unknown): value is { transient(): Transient } {
  return phaseOf(value) === "frozen" && "transient" in (value as object);
}

/** Closes a transient, if it is open, and throws its writes away. */
export function discard(transient: Transient): void {
  if (transient instanceof Collection) return abandon(transient);
  try {
    (transient as Transient).freeze();
  } catch {
    // It belongs to another copy of Firn, where only `freeze` can close it, and was closed already.
  }
}
