/** The values that Immer can draft: plain objects, arrays, maps, sets and `immerable` instances. */

import { isDraftable } from "immer";
import { type Fields, setField } from "../support/fields.ts";
import { indexesOf, isSparse } from "../support/sparse_arrays.ts";

/** Whether `value` is an object of any kind. */
export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** Whether `value` is a plain object, an array, or an instance that is marked `immerable`. */
export function hasDraftableFields(value: unknown): value is Fields {
  return isObject(value) && isDraftable(value) && !(value instanceof Map || value instanceof Set);
}

/** The names of the fields that a spread would copy. Unlike `Object.keys`, it has the symbols. */
export function namesOf(fields: object): (string | symbol)[] {
  const symbols = Object.getOwnPropertySymbols(fields);
  const names: (string | symbol)[] = Object.keys(fields);
  for (const symbol of symbols) {
    if (Object.prototype.propertyIsEnumerable.call(fields, symbol)) names.push(symbol);
  }
  return names;
}

/** The items of an array, or the values of an object's fields. */
export function membersOf(fields: Fields): readonly unknown[] {
  return Array.isArray(fields) && !isSparse(fields)
    ? fields
    : namesOf(fields).map((name) => fields[name]);
}

/** An empty container of the same kind as `container`. */
export function emptyLike<T extends object>(container: T): T {
  if (container instanceof Map) return new Map() as T;
  if (container instanceof Set) return new Set() as T;
  return Array.isArray(container) ? [] as T : Object.create(Object.getPrototypeOf(container));
}

/** Puts what `convert` makes of each value of `source` into the empty `copy`, and returns that. */
export function fill<T extends object>(
  copy: T,
  source: T,
  convert: (value: unknown) => unknown = (value) => value,
): T {
  if (copy instanceof Map && source instanceof Map) {
    for (const [key, value] of source) copy.set(key, convert(value));
  } else if (copy instanceof Set && source instanceof Set) {
    for (const member of source) copy.add(convert(member));
  } else if (Array.isArray(copy) && Array.isArray(source)) {
    if (isSparse(source)) { for (const i of indexesOf(source)) copy[i] = convert(source[i]); }
    else for (const item of source) copy.push(convert(item));
    copy.length = source.length;
  } else {
    for (const name of namesOf(source)) {
      setField(copy as Fields, name, convert((source as Fields)[name]));
    }
  }
  return copy;
}

/** A writable copy of one container, with the same values in it. */
export function shallowCopy<T extends object>(container: T): T {
  return fill(emptyLike(container), container);
}

/** A writable copy of every container in `value`. Those that `isKept` picks are not copied. */
export function deepCopy(value: unknown, isKept: (value: object) => boolean): unknown {
  const copies = new Map<object, object>();
  const copyOf = (source: unknown): unknown => {
    if (!isObject(source) || !isDraftable(source) || isKept(source)) return source;
    if (!copies.has(source)) copies.set(source, emptyLike(source));
    return copies.get(source);
  };
  const result = copyOf(value);
  // The loop also reaches the entries that it adds.
  for (const [source, copy] of copies) fill(copy, source, copyOf);
  return result;
}
