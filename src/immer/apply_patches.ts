import { isDraft, isDraftable } from "immer";
import { type Change, refusalOf } from "../collection/changes.ts";
import { kindOf } from "../collection/kind.ts";
import { refuseTransients } from "../state/transients.ts";
import { checkIterable } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { type Fields, setField } from "../support/fields.ts";
import { phaseOf } from "../support/phase.ts";
import { deepCopy, isObject, shallowCopy } from "./containers.ts";
import { MAX_DEPTH, type Patch } from "./patches.ts";
import { type Indexed, valueAt } from "./splices.ts";
import { isWrapped } from "./wrapper.ts";

/** A collection with changes. A frozen one returns its next version, and a transient nothing. */
interface Patchable extends Indexed {
  apply(changes: Change[]): Patchable | undefined;
}

/** The most empty places that a `replace` may leave between the end of a sequence and its index. */
const MAX_GAP = 65_536;

/**
 * Makes the changes of `patches`, Immer's own included, and returns the next state. A draft or a
 * transient is changed in place. A path follows only a value's own fields, so no patch can reach a
 * prototype.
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
  const all = Array.from(patches);
  // As in Immer, what comes before a replacement of the whole state is not applied.
  const first = all.map((patch) => patch?.path?.length).lastIndexOf(0);
  const copies = new Set<unknown>();
  let next: unknown = state;
  all.forEach((patch, position) => {
    try {
      checkPatch(patch);
      if (position === first) next = patch.value;
      else if (position > first) next = patched(next, patch, 0, copies);
    } catch (cause) {
      if (!(cause instanceof TypeError || cause instanceof RangeError)) throw cause;
      const reason = refusalOf(cause)?.reason ?? cause.message;
      const type = cause instanceof TypeError ? TypeError : RangeError;
      throw new type(`Cannot apply patch ${position}: ${reason}`, { cause });
    }
  });
  return next as S;
}

function checkPatch(patch: Patch): void {
  if (!["add", "remove", "replace"].includes(patch?.op)) {
    throw new TypeError('expected op "add", "remove" or "replace"');
  }
  if (!Array.isArray(patch.path)) throw new TypeError("expected a path, which is an array of keys");
  if (patch.path.length > MAX_DEPTH) {
    throw new RangeError(`its path has ${patch.path.length} parts, and the most is ${MAX_DEPTH}`);
  }
  refuseTransients(patch.value, undefined);
}

/** `holder` after the part of `patch` from `depth` on. `copies` may be written in place. */
function patched(holder: unknown, patch: Patch, depth: number, copies: Set<unknown>): unknown {
  const isCollection = isPatchable(holder);
  if (!isObject(holder) || !isCollection && !isDraftable(holder)) {
    throw unreachable(holder, patch.path[depth]);
  }
  // Immer names a member of a set by the patch's value, and has its position in the path.
  const isMember = isCollection && kindOf(holder).name === "SortedSet" &&
    patch.value !== undefined &&
    depth === patch.path.length - 1;
  const key = isMember ? patch.value : keyIn(holder, patch.path[depth]);
  const exists = isCollection ? (holder as Patchable).has(key) : hasKey(holder, key);
  const read = () => isCollection ? valueAt(holder as Patchable, key) : valueIn(holder, key);

  let { op, value } = patch;
  if (depth < patch.path.length - 1) {
    if (!exists) throw missing(holder, key);
    // What a collection holds is never written in place, since it compares old values with new.
    const before = read();
    [op, value] = ["replace", patched(before, patch, depth + 1, isCollection ? new Set() : copies)];
    if (value === before) return holder;
  } else if (op === "replace" && exists && Object.is(read(), value)) return holder;
  else if (op !== "remove" && isInDraft(holder)) {
    // The recipe may go on to write to the value, which must not change the patch.
    value = deepCopy(value, isDraft);
  }
  if (isCollection) {
    const collection = holder as Patchable;
    return collection.apply([changeOf(collection, op, key, value)]) ?? holder;
  }
  const container = isInDraft(holder) || copies.has(holder) ? holder : shallowCopy(holder);
  if (!write(container, op, key, value)) return holder;
  copies.add(container);
  return container;
}

function isPatchable(value: unknown): boolean {
  return phaseOf(value) !== undefined && !isDraftable(value) && "apply" in (value as object);
}

/** Whether `container` is a draft of a recipe or of an `edit`, and so is written in place. */
function isInDraft(container: object): boolean {
  return isWrapped(container) || isDraft(container) ||
    phaseOf(container) === "transient" && isDraftable(container);
}

/** A part of a path, as `holder` takes it. A sequence also takes "2" for 2, and "-" for its end. */
function keyIn(holder: object, part: unknown): unknown {
  if (holder instanceof Map || holder instanceof Set) return part;
  if (!["string", "number", "symbol"].includes(typeof part)) {
    throw new TypeError(`expected a string, a number or a symbol in its path: ${describe(part)}`);
  }
  const isSequence = isPatchable(holder)
    ? kindOf(holder).changes === "splice"
    : Array.isArray(holder);
  if (!isSequence || typeof part !== "string") return part;
  if (part === "-") return Array.isArray(holder) ? holder.length : (holder as Indexed).size;
  return String(Number(part)) === part ? Number(part) : part;
}

function hasKey(container: object, key: unknown): boolean {
  return container instanceof Map ? container.has(key) : Object.hasOwn(container, key as string);
}

function valueIn(container: object, key: unknown): unknown {
  return container instanceof Map ? container.get(key) : (container as Fields)[key as string];
}

/** Makes one change to a container, in place. Returns false if there was nothing to do. */
function write(container: object, op: Patch["op"], key: unknown, value: unknown): boolean {
  if (container instanceof Set) {
    if (op === "replace") throw new TypeError('a Set takes "add" and "remove", but not "replace"');
    if (op === "remove") return container.delete(value);
    if (container.has(value)) return false;
    container.add(value);
  } else if (container instanceof Map) {
    if (op === "remove") return container.delete(key);
    container.set(key, value);
  } else if (Array.isArray(container)) {
    const { index, count, gap, adds } = spliceOf(container, container.length, op, key, value);
    if (count === 0 && gap === 0 && !adds) return false;
    if (op === "replace" && adds) container[index + gap] = value;
    else if (op === "replace") container.length = value as number;
    else container.splice(index, count, ...adds ? [value] : []);
  } else if (op === "remove") {
    return Object.hasOwn(container, key as string) &&
      Reflect.deleteProperty(container, key as string);
  } else setField(container as Fields, key as string, value);
  return true;
}

/** At `index`, `count` items go. Then come `gap` empty places and, if it `adds`, the new value. */
interface SequenceEdit {
  readonly index: number;
  readonly count: number;
  readonly gap: number;
  readonly adds: boolean;
}

/** What a patch does to a sequence of `size` items: the same as Immer does to an array. */
function spliceOf(
  sequence: object,
  size: number,
  op: Patch["op"],
  key: unknown,
  value: unknown,
): SequenceEdit {
  const setsLength = op === "replace" && key === "length";
  const at = setsLength ? value : key;
  if (typeof at !== "number" || !Number.isInteger(at) || op === "replace" && at < 0) {
    throw missing(sequence, at);
  }
  const index = at < 0 ? Math.max(size + at, 0) : Math.min(at, size);
  const gap = op === "replace" ? at - index : 0;
  if (gap > MAX_GAP) {
    throw new RangeError(
      `${at} is ${gap} past the end of ${describe(sequence)}, and the most is ${MAX_GAP}`,
    );
  }
  const count = setsLength ? size - index : op === "add" ? 0 : Math.min(1, size - index);
  return { index, count, gap, adds: op !== "remove" && !setsLength };
}

function changeOf(collection: Patchable, op: Patch["op"], key: unknown, after: unknown): Change {
  if (kindOf(collection).changes === "keyed") {
    if (op === "add") return { type: "insert", key, after };
    if (!collection.has(key)) throw missing(collection, key);
    const before = collection.get(key);
    return op === "remove"
      ? { type: "delete", key, before }
      : { type: "update", key, before, after };
  }
  const { index, count, gap, adds } = spliceOf(collection, collection.size, op, key, after);
  const removed = Array.from({ length: count }, (_, i) => valueAt(collection, index + i));
  const inserted = [...Array.from({ length: gap }), ...adds ? [after] : []];
  return { type: "splice", index, removed, inserted };
}

function missing(holder: unknown, key: unknown): RangeError {
  return new RangeError(`there is no ${describe(key)} in ${describe(holder)}`);
}

function unreachable(holder: unknown, key: unknown): Error {
  if (!isObject(holder) || phaseOf(holder) !== undefined) return missing(holder, key);
  return new RangeError(
    `${
      describe(key)
    } is in an instance of a class: replace it whole, or mark the class \`immerable\``,
  );
}
