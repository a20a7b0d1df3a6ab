/** Records and arrays, treated alike. */

import { isPlainObject } from "./checks.ts";
import { copyItems } from "./sparse_arrays.ts";

/** A record or an array, seen as its fields. */
export type Fields = Record<PropertyKey, unknown>;

/** Whether `value` is a record or an array. */
export function hasFields(value: unknown): value is Fields {
  return Array.isArray(value) || isPlainObject(value);
}

/** A shallow copy of a record or an array. */
export function copyFields(fields: Fields): Fields {
  if (Array.isArray(fields)) return copyItems(fields) as unknown as Fields;
  return fields instanceof Object
    ? { ...fields }
    : Object.assign(Object.create(Object.getPrototypeOf(fields)), fields);
}

/** Sets a field. Plain assignment to one named `__proto__` would change the prototype. */
export function setField(fields: Fields, name: PropertyKey, value: unknown): void {
  if (name !== "__proto__") fields[name] = value;
  else {
    const attributes = { writable: true, enumerable: true, configurable: true };
    Object.defineProperty(fields, name, { value, ...attributes });
  }
}
