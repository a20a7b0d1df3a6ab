/** The top level of a state: the fields of a record, or the items of an array. */

import { isPlainObject } from "../support/checks.ts";
import { copyFields, type Fields, setField } from "../support/fields.ts";
import { phaseOf } from "../support/phase.ts";
import { sameItems } from "../support/sparse_arrays.ts";
import { refuseTransients } from "./transients.ts";

/** Whether `next` is more than a shallow copy of `state`. Throws if it brings in a transient. */
export function checkDiffers(state: unknown, next: unknown): boolean {
  if (Object.is(state, next)) return false;
  if (phaseOf(next) === "frozen") return true;
  if (!isPlainObject(next) || !isPlainObject(state)) {
    refuseTransients(next, state);
    return !sameFields(state, next);
  }
  // The usual change, to a record's collections and primitives, is checked without allocating.
  let differs = false;
  for (const name in next) {
    const value = next[name];
    if (Object.is(value, state[name])) continue;
    differs = true;
    if (typeof value === "object" && phaseOf(value) !== "frozen") {
      refuseTransients(next, state);
      break;
    }
  }
  return differs || !sameFields(state, next);
}

/** Whether two states are one, or have the same fields in the same order, `ignored` aside. */
export function sameFields(a: unknown, b: unknown, ignored: readonly PropertyKey[] = []): boolean {
  if (Object.is(a, b)) return true;
  if (Array.isArray(a) && Array.isArray(b)) return sameItems(a, b, Object.is);
  if (!isPlainObject(a) || !isPlainObject(b)) return false;
  const differs = (name: PropertyKey) =>
    !Object.is((a as Fields)[name], (b as Fields)[name]) && !ignored.includes(name);
  // Most calls end here, before the slow listing of every key.
  for (const name in b) if (differs(name)) return false;
  const [names, others] = [a, b].map((fields) =>
    Reflect.ownKeys(fields).filter((name) => !ignored.includes(name))
  );
  return names.length === others.length &&
    names.every((name, i) => name === others[i] && !differs(name));
}

/** `state` with the fields `names` taken from `source`. It is copied only if one differs. */
export function carryFields<S>(state: S, source: S, names: readonly string[]): S {
  if (names.length === 0 || !isPlainObject(state) || !isPlainObject(source)) return state;
  let result: Fields = state;
  for (const name of names) {
    const exists = Object.hasOwn(source, name);
    if (exists === Object.hasOwn(state, name) && Object.is(state[name], source[name])) continue;
    if (result === state) result = copyFields(state);
    if (exists) setField(result, name, source[name]);
    else delete result[name];
  }
  return result as S;
}
