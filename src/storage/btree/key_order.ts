import { numberError } from "../../support/checks.ts";
import { describe } from "../../support/describe.ts";

/** A key of a `SortedMap` or a `SortedSet`: any string or any finite number. */
export type SortedKey = string | number;

export function isSortedKey(value: unknown): value is SortedKey {
  return typeof value === "string" || Number.isFinite(value);
}

/** Returns `key` as it will be stored, or throws. `action` completes "Cannot ...". */
export function validateKey(action: string, key: unknown): SortedKey {
  if (isSortedKey(key)) return key === 0 ? 0 : key; // A key is never -0.
  throw numberError(key, `Cannot ${action} ${describe(key)}: expected a string or a finite number`);
}

/** Numbers come before strings, and strings go by UTF-16 code unit. */
export function precedes(a: SortedKey, b: SortedKey): boolean {
  if (typeof a === "string") return typeof b === "string" && a < b;
  return typeof b === "string" || a < b;
}
