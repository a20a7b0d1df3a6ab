import { type Change, refusalOf } from "../collection/changes.ts";
import { kindOf } from "../collection/kind.ts";
import { stateIn } from "../collection/ragged/reads.ts";
import { type Changeable, isChangeable } from "../state/changes.ts";
import { copyFields, type Fields, hasFields, setField } from "../state/fields.ts";
import { refuseTransients } from "../state/transients.ts";
import { checkIterable, isIndex } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { MAX_DEPTH, type Patch } from "./patches.ts";

type Key = Patch["path"][number];

interface Patchable extends Changeable {
  has(key: Key): boolean;
  get(key: Key): unknown;
}

/**
 * Makes the changes of `patches`, Immer's own included, and returns the next state. A path
 * follows only a value's own fields, so no patch can reach a prototype.
 *
 * @throws {TypeError} If a patch is malformed, or its value is a transient.
 * @throws {RangeError} If a patch does not fit the state. The message gives its position.
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Vector } from "@firn/collections";
 * import { applyPatches } from "@firn/collections/immer";
 *
 * const doc = { tags: Vector.from(["b"]) };
 * const next = applyPatches(doc, [{ op: "add", path: ["tags", 0], value: "a" }]);
 * assertEquals(next.tags.toArray(), ["a", "b"]);
 * ```
 */
export function applyPatches<S>(state: S, patches: Iterable<Patch>): S {
  checkIterable("read patches from", patches);
  const copies = new Set<unknown>();
  let next: unknown = state;
  let position = 0;
  for (const patch of patches) {
    try {
      checkPatch(patch);
      next = patch.path.length === 0 ? patch.value : patched(next, patch, 0, copies);
    } catch (cause) {
      if (!(cause instanceof TypeError || cause instanceof RangeError)) throw cause;
      const reason = refusalOf(cause)?.reason ?? cause.message;
      const type = cause instanceof TypeError ? TypeError : RangeError;
      throw new type(`Cannot apply patch ${position}: ${reason}`, { cause });
    }
    position++;
  }
  return next as S;
}

function checkPatch(patch: Patch): void {
  const isKey = (key: unknown) => typeof key === "string" || typeof key === "number";
  if (!["add", "remove", "replace"].includes(patch?.op)) {
    throw new TypeError('expected op "add", "remove" or "replace"');
  }
  if (!Array.isArray(patch.path) || !patch.path.every(isKey)) {
    throw new TypeError("expected a path of strings and numbers");
  }
  if (patch.path.length > MAX_DEPTH) {
    throw new RangeError(`its path has ${patch.path.length} parts, and the most is ${MAX_DEPTH}`);
  }
  refuseTransients(patch.value, undefined);
}

/** `holder` after the part of `patch` from `depth` on. `copies` may be written in place. */
function patched(holder: unknown, patch: Patch, depth: number, copies: Set<unknown>): unknown {
  const key = patch.path[depth];
  const isLast = depth === patch.path.length - 1;
  const op = isLast ? patch.op : "replace";
  const isCollection = isChangeable(holder);
  if (!isCollection && !hasFields(holder)) throw missing(holder, key);
  const collection = holder as Patchable;
  const exists = isCollection ? collection.has(key) : hasField(holder as Fields, key);
  if (!exists && op !== "add") throw missing(holder, key);

  const before = !exists
    ? undefined
    : isCollection
    ? valueAt(collection, key)
    : (holder as Fields)[key];
  // What a collection holds is never written in place, since it compares old values with new.
  const after = isLast
    ? patch.value
    : patched(before, patch, depth + 1, isCollection ? new Set() : copies);
  if (op === "replace" && Object.is(before, after)) return holder;
  if (isCollection) return collection.apply([changeOf(collection, op, key, before, after)]);

  const fields = copies.has(holder) ? holder as Fields : copyFields(holder as Fields);
  copies.add(fields);
  if (Array.isArray(fields) && op !== "replace") spliceArray(fields, op, key, after);
  else if (op === "remove") delete fields[key];
  else setField(fields, key, after);
  return fields;
}

/** The value under `key`. A row comes as a plain array, as it does in the collection's `diff`. */
function valueAt(collection: Patchable, key: Key): unknown {
  const value = collection.get(key);
  const rows = typeof value === "object" ? stateIn(collection) : undefined;
  return rows && typeof key === "number" ? rows.toArray(key, key + 1)[0] : value;
}

function hasField(fields: Fields, key: Key): boolean {
  return Array.isArray(fields) ? isIndex(key, fields.length) : Object.hasOwn(fields, key);
}

function spliceArray(items: unknown[], op: "add" | "remove", key: Key, value: unknown): void {
  const index = key === "-" ? items.length : key;
  if (!isIndex(index, items.length + 1)) throw missing(items, key);
  if (op === "add") items.splice(index, 0, value);
  else items.splice(index, 1);
}

function changeOf(
  holder: object,
  op: Patch["op"],
  key: Key,
  before: unknown,
  after: unknown,
): Change {
  if (kindOf(holder).changes === "keyed") {
    const type = op === "add" ? "insert" : op === "remove" ? "delete" : "update";
    return { type, key, before, after };
  }
  const removed = op === "add" ? [] : [before];
  return { type: "splice", index: key, removed, inserted: op === "remove" ? [] : [after] };
}

function missing(holder: unknown, key: Key): RangeError {
  return new RangeError(`there is no ${describe(key)} in ${describe(holder)}`);
}
