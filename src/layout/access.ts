/**
 * The quick way to one item of the two commonest layouts. A call through `format` meets every class
 * of format, and a single `page[offset]` would meet every class of array; engines give up on both.
 * So a collection keeps its format's access code, and the branches below, though alike, are each an
 * inline cache. Their casts change no value, but keep a minifier from merging them into one.
 */

import { refuseTransient } from "../support/phase.ts";

// Not exported as they are, since V8 folds only the constants that stay in their module.
const OPAQUE = 0, ANY = 1, F64 = 2, FLAT = 3;

/** A page is anything other than an array of its items. */
export const OPAQUE_ACCESS = OPAQUE;
export const ANY_ACCESS = ANY;
export const F64_ACCESS = F64;
/** A page is an array of its items, which the format reads and writes. */
export const FLAT_ACCESS = FLAT;

/** What is asked of any other format. */
interface Fallback<T> {
  validate(value: unknown): T;
  same(a: T, b: T): boolean;
  read(page: unknown, offset: number): T;
  write(page: unknown, offset: number, value: T): void;
  erase(page: unknown, offset: number): void;
}

/** `format.validate(value)`. */
export function validateItem<T>(access: number, format: Fallback<T>, value: unknown): T {
  if (access === ANY) refuseTransient(value);
  else if (access !== F64 || typeof value !== "number") return format.validate(value);
  return value as T;
}

/** `format.same(a, b)`. */
export function sameItem<T>(access: number, format: Fallback<T>, a: T, b: T): boolean {
  return access === ANY || access === F64 ? Object.is(a, b) : format.same(a, b);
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

/** Writes an unchecked value if it plainly fits, and says so. Unlike `validateItem`, it boxes nothing. */
export function offerItem(access: number, page: unknown, offset: number, value: unknown): boolean {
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
