/** Opening, discarding and finding the transients in a state, whatever their class. */

import { Collection } from "../collection/collection.ts";
import { abandon } from "../collection/phases.ts";
import { isPlainObject } from "../support/checks.ts";
import { phaseOf, refuseTransient } from "../support/phase.ts";
import { indexesOf, isSparse } from "../support/sparse_arrays.ts";

/** Any transient. */
export interface Transient {
  freeze(): unknown;
}

/** Whether `value` is a frozen collection that has a transient. Views have none. */
export function canOpen(value: unknown): value is { transient(): Transient } {
  // Asking for the phase is slow, and of our own collections only the frozen have that method.
  const mayHave = value instanceof Collection || phaseOf(value) === "frozen";
  return mayHave && (value as { transient?: unknown }).transient !== undefined;
}

/** Closes a transient, if it is open, and throws its writes away. */
export function discard(transient: Transient): void {
  if (transient instanceof Collection) return abandon(transient);
  // It belongs to another copy of Firn, so only `freeze` can close it.
  try {
    (transient as Transient).freeze();
  } catch {
    // It was closed already.
  }
}

/**
 * Throws if `value` is a transient, or has one in its plain data. `before` is what it replaces,
 * and is known to be free of them, so the parts that the two share are not searched.
 */
export function refuseTransients(value: unknown, before: unknown): void {
  if (typeof value !== "object" || value === null || phaseOf(value) === "frozen") return;
  // Pairs of a value to search and the one that it replaces.
  const pending = [value, before];
  const cleared = new Set<unknown>();
  while (pending.length > 0) {
    const old = pending.pop();
    const next = pending.pop();
    if (cleared.has(next)) continue;
    refuseTransient(next);
    const members = membersOf(next);
    const oldMembers = membersOf(old);
    // An old member may be at another index now, as after an insert. It needs no search there.
    cleared.add(old);
    for (let i = 0; i < oldMembers.length; i++) {
      const member = oldMembers[i];
      if (typeof member === "object" && member !== members[i]) cleared.add(member);
    }
    if (cleared.has(next)) continue;
    cleared.add(next);
    for (let i = 0; i < members.length; i++) {
      const member = members[i];
      if (typeof member === "object" && member !== oldMembers[i]) {
        pending.push(member, oldMembers[i]);
      }
    }
  }
}

/** The values directly inside an array, a plain object, a `Map` or a `Set`. */
export function membersOf(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return isSparse(value) ? indexesOf(value).map((i) => value[i]) : value;
  if (isPlainObject(value)) {
    const members = Object.values(value);
    for (const symbol of Object.getOwnPropertySymbols(value)) members.push(value[symbol as never]);
    return members;
  }
  if (value instanceof Map) return [...value].flat();
  return value instanceof Set ? [...value] : [];
}
