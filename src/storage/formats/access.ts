/**
 * The quick way to one item. A call through `format` meets every class of format, and a single
 * `page[offset]` would meet every class of array; engines give up on both. So a collection keeps
 * its format's access code, and the branches below, though alike, are each an inline cache.
 */

import { refuseTransient } from "../../support/phase.ts";

// Not exported, since V8 folds only the constants that stay in their module.
const OPAQUE = 0, ANY = 1, F64 = 2, REFERENCE = 3, KEY = 4, F32 = 5, I32 = 6, U32 = 7;
const NARROW = 8, BIG = 9, BOOL = 10;

const CODES = new Map(Object.entries({
  any: ANY,
  text: REFERENCE,
  json: REFERENCE,
  f64: F64,
  key: KEY,
  f32: F32,
  i32: I32,
  u32: U32,
  i16: NARROW,
  u16: NARROW,
  i8: NARROW,
  u8: NARROW,
  i64: BIG,
  u64: BIG,
  bool: BOOL,
}));

/** What is asked of a format whose pages only it understands. */
interface Fallback<T> {
  admit(value: unknown): T;
  same(a: T, b: T): boolean;
  read(page: unknown, offset: number): T;
  write(page: unknown, offset: number, value: T): void;
  erase(page: unknown, offset: number): void;
  unpack(page: unknown, start: number, end: number): T[];
}

/** The access code of the format called `name`. */
export function accessOf(name: string): number {
  return CODES.get(name) ?? OPAQUE;
}

/** Whether a page is anything other than an array of its items. */
export function isOpaque(access: number): boolean {
  return access === OPAQUE;
}

/** Whether full pages may be typed arrays. */
export function isPacked(access: number): boolean {
  return access !== OPAQUE && access !== ANY && access !== REFERENCE;
}

/** `format.admit(value)`. */
export function admitItem<T>(access: number, format: Fallback<T>, value: unknown): T {
  if (access === ANY) refuseTransient(value);
  else if (access !== F64 || typeof value !== "number") return format.admit(value);
  return value as T;
}

/** `format.same(a, b)`. */
export function sameItem<T>(access: number, format: Fallback<T>, a: T, b: T): boolean {
  return access === ANY || access === F64 ? Object.is(a, b) : format.same(a, b);
}

/** `format.read(page, offset)`. */
export function readItem<T>(access: number, format: Fallback<T>, page: unknown, offset: number): T {
  const items = page as T[];
  if (access === ANY) return items[offset];
  if (access === F64) return items[offset];
  return access === OPAQUE ? format.read(page, offset) : readRarer(access, items, offset);
}

/** A page as packed doubles, if it is that. A loop that meets only those is twice as quick. */
export function doublesIn(page: unknown): Float64Array | undefined {
  return page instanceof Float64Array ? page : undefined;
}

/** Apart from `readItem`, which has to stay small enough to be inlined everywhere. */
function readRarer<T>(access: number, items: T[], offset: number): T {
  if (access === REFERENCE) return items[offset];
  if (access === KEY) return items[offset];
  if (access === F32) return items[offset];
  if (access === I32) return items[offset];
  if (access === U32) return items[offset];
  if (access === BIG) return items[offset];
  if (access === BOOL) return (items[offset] === 1) as T;
  return Array.isArray(items) ? items[offset] : items[offset];
}

/** `format.write(page, offset, value)`. */
export function writeItem<T>(
  access: number,
  format: Fallback<T>,
  page: unknown,
  offset: number,
  value: T,
): void {
  const items = page as T[];
  if (access === ANY) items[offset] = value;
  else if (access === F64) items[offset] = value;
  else if (access === OPAQUE) format.write(page, offset, value);
  else writeRarer(access, items, offset, value);
}

/** Writes an unchecked value if it plainly fits, and says so. Unlike `admitItem`, it boxes nothing. */
export function offerItem(access: number, page: unknown, offset: number, value: unknown): boolean {
  if (access === F64 && typeof value === "number") (page as number[])[offset] = value;
  else if (access === ANY && typeof value !== "object") (page as unknown[])[offset] = value;
  else return false;
  return true;
}

function writeRarer(access: number, items: unknown[], offset: number, value: unknown): void {
  if (access === REFERENCE) items[offset] = value;
  else if (access === KEY) items[offset] = value;
  else if (access === F32) items[offset] = value;
  else if (access === I32) items[offset] = value;
  else if (access === U32) items[offset] = value;
  else if (access === BIG) items[offset] = value;
  else if (access === BOOL) items[offset] = value ? 1 : 0;
  else if (Array.isArray(items)) items[offset] = value;
  else (items as unknown[])[offset] = value;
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

/** The values of a frozen page, without a copy if the page holds them as they read. */
export function viewPage<T>(
  access: number,
  format: Fallback<T>,
  page: unknown,
  length: number,
): ArrayLike<T> & Iterable<T> {
  return access === OPAQUE || access === BOOL ? format.unpack(page, 0, length) : page as T[];
}
