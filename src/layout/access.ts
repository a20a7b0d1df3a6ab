/**
 * Fast paths to one item of the two commonest layouts: the default one and `f64`.
 *
 * An engine compiles each line for the types that it has seen there, and gives up once it has seen
 * many. `format.read(...)` sees every class of format, and one shared `page[offset]` would see
 * every class of array. So a collection keeps its format's access code, and each code has its own
 * line below. The unary `+` changes no value, but keeps a minifier from merging two such lines.
 */

import { checks, freezeIfChecking } from "../support/dev_checks.ts";
import { refuseTransient } from "../support/phase.ts";

// V8 folds a constant only if it is not exported, so the functions below use these.
const OPAQUE = 0, ANY = 1, F64 = 2, FLAT = 3;

/** A page is anything other than an array of its items. */
export const OPAQUE_ACCESS = OPAQUE;
/** A page is a plain array of values of any type. */
export const ANY_ACCESS = ANY;
/** A page is an array of doubles, all of which are valid. */
export const F64_ACCESS = F64;
/** A page is an array of its items, which the format reads and writes. */
export const FLAT_ACCESS = FLAT;

/** The methods of a format that serve where there is no fast path. */
interface Fallback<T> {
  validate(value: unknown): T;
  same(a: T, b: T): boolean;
  sameAt(a: unknown, b: unknown, offset: number): boolean;
  read(page: unknown, offset: number): T;
  write(page: unknown, offset: number, value: T): void;
  erase(page: unknown, offset: number): void;
}

/** The `validate` of the default layout, which takes anything but a transient. */
export function validateReference<T>(value: T): T {
  refuseTransient(value);
  freezeIfChecking(value);
  return value;
}

/** `format.validate(value)`. */
export function validateItem<T>(access: number, format: Fallback<T>, value: unknown): T {
  if (access === ANY) validateReference(value);
  else if (access !== F64 || typeof value !== "number") return format.validate(value);
  return value as T;
}

/** `format.validate(value)` for a value that is only looked for, so that checks do not freeze it. */
export function validateSought<T>(format: Fallback<T>, value: unknown): T {
  const { enabled } = checks;
  checks.enabled = false;
  try {
    return format.validate(value);
  } finally {
    checks.enabled = enabled;
  }
}

/** `format.same(a, b)`. */
export function sameItem<T>(access: number, format: Fallback<T>, a: T, b: T): boolean {
  return access === ANY || access === F64 ? Object.is(a, b) : format.same(a, b);
}

/** The first offset from `start` on at which two pages of one format differ, or else `end`. */
export function firstDifference(
  access: number,
  format: Fallback<unknown>,
  a: unknown,
  b: unknown,
  start: number,
  end: number,
): number {
  if (a === b) return end;
  if (access === ANY) {
    while (start < end && Object.is((a as unknown[])[start], (b as unknown[])[start])) start++;
  } else while (start < end && format.sameAt(a, b, start)) start++;
  return start;
}

/** `format.read(page, offset)`. */
export function readItem<T>(access: number, format: Fallback<T>, page: unknown, offset: number): T {
  if (access === ANY) return (page as T[])[offset];
  return access === F64 ? +(page as number[])[offset] as T : format.read(page, offset);
}

/** `format.write(page, offset, value)`. */
export function writeItem<T>(
  access: number,
  format: Fallback<T>,
  page: unknown,
  offset: number,
  value: T,
): void {
  if (access === ANY) (page as T[])[offset] = value;
  else if (access === F64) (page as number[])[offset] = +value;
  else format.write(page, offset, value);
}

/**
 * Writes an unchecked value if its `typeof` alone shows that it is valid, and says whether it did.
 * This is quicker than `validateItem`, whose result the engine has to box.
 */
export function tryWriteItem(
  access: number,
  page: unknown,
  offset: number,
  value: unknown,
): boolean {
  if (access === F64 && typeof value === "number") (page as number[])[offset] = +value;
  else if (access === ANY && typeof value !== "object") (page as unknown[])[offset] = value;
  else return false;
  return true;
}

/** `format.erase(page, offset)`. */
export function eraseItem<T>(
  access: number,
  format: Fallback<T>,
  page: unknown,
  offset: number,
): void {
  if (access === ANY) (page as unknown[])[offset] = undefined;
  else format.erase(page, offset);
}
