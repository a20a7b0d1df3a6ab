import type { SpliceChange } from "../collection/changes.ts";
import { kindOf } from "../collection/kind.ts";
import { changesBetween } from "../state/changes.ts";
import { canOpen } from "../state/transients.ts";
import { isPlainObject } from "../support/checks.ts";
import type { Fields } from "../support/fields.ts";
import { indexesOf, isSparse } from "../support/sparse_arrays.ts";
import { hasDraftableFields, isObject, namesOf } from "./containers.ts";
import { arraySplices, fewestPatches, type Indexed, type Splices, valueAt } from "./splices.ts";

/** A change in Immer's form. A path goes on into a collection by its key or index. */
export interface Patch {
  /** The kind of change. In a sequence, `add` and `remove` move the later items. */
  op: "add" | "remove" | "replace";
  /** The names, indexes and keys that lead to the value. As in Immer, a name may be a symbol. */
  path: (string | number)[];
  /** The new value, unless `op` is `remove`. In a `Set`, the member that comes or goes. */
  value?: unknown;
}

type Path = readonly unknown[];

/** Says whether `after` came from elsewhere, and so is no edited form of `before`. */
type IsMove = (before: unknown, after: unknown) => boolean;

/** The most levels that patches go down. Below that a value is replaced whole. */
export const MAX_DEPTH = 500;

/**
 * The patches that turn one state into another. Parts that the two share are skipped, so this is
 * cheap between versions of a history. Swap the arguments for the inverse patches.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Vector } from "@firn/collections";
 * import { patchesBetween } from "@firn/collections/immer";
 *
 * const points = Vector.from([{ x: 1, y: 1 }]);
 * assertEquals(patchesBetween({ points }, { points: points.set(0, { x: 2, y: 1 }) }), [
 *   { op: "replace", path: ["points", 0, "x"], value: 2 },
 * ]);
 * ```
 */
export function patchesBetween<S>(before: S, after: S): Patch[] {
  return patchesWithMoves(before, after, () => false);
}

/** Like `patchesBetween`, for a caller that knows of moves that the two states do not show. */
export function patchesWithMoves(before: unknown, after: unknown, isMove: IsMove): Patch[] {
  const first = new PatchWriter(isMove);
  first.compare(before, after, []);
  // An object that left one place and came to another has moved, which shows only at the end.
  if (!first.entered.some((value) => first.departed.has(value))) return first.patches;
  const second = new PatchWriter((old, value) => first.departed.has(value) || isMove(old, value));
  second.compare(before, after, []);
  return second.patches;
}

class PatchWriter {
  readonly patches: Patch[] = [];
  /** The old objects that are no longer where they were. */
  readonly departed = new Set<unknown>();
  /** The new objects that were compared member by member. */
  readonly entered: unknown[] = [];
  /** The values that are being compared further up, where a cycle leads back to. */
  readonly #ancestors = new Set<unknown>();

  constructor(readonly isMove: IsMove) {}

  compare(before: unknown, after: unknown, path: Path): void {
    if (Object.is(before, after)) return;
    if (isObject(before)) this.departed.add(before);
    const mayEnter = isObject(before) && isObject(after) && path.length < MAX_DEPTH &&
      !this.#ancestors.has(after) && !this.isMove(before, after);
    if (mayEnter) {
      this.#ancestors.add(after);
      const isDone = this.#compareMembers(before, after, path);
      this.#ancestors.delete(after);
      if (isDone) return void this.entered.push(after);
    }
    this.#write("replace", path, after);
  }

  #write(op: Patch["op"], path: Path, value: unknown): void {
    this.patches.push({ op, path: path as Patch["path"], value });
  }

  #remove(path: Path, before: unknown): void {
    if (isObject(before)) this.departed.add(before);
    this.patches.push({ op: "remove", path: path as Patch["path"] });
  }

  /** Writes the patches inside two containers of one kind. Returns false if it cannot. */
  #compareMembers(before: object, after: object, path: Path): boolean {
    if (before instanceof Map && after instanceof Map) return this.#maps(before, after, path);
    if (before instanceof Set && after instanceof Set) return this.#sets(before, after, path);
    if (Array.isArray(before) && Array.isArray(after)) {
      if (isSparse(before) || isSparse(after)) return this.#sparseArrays(before, after, path);
      const splices = arraySplices(before, after);
      this.#splices(fewestPatches(splices, after.length, (index) => after[index]), path);
      return true;
    }
    if (!hasDraftableFields(before) || !hasDraftableFields(after)) {
      return this.#collections(before, after, path);
    }
    const areAlike = isPlainObject(before) && isPlainObject(after) ||
      Object.getPrototypeOf(before) === Object.getPrototypeOf(after);
    if (areAlike) this.#fields(before, after, path);
    return areAlike;
  }

  #fields(before: Fields, after: Fields, path: Path): void {
    for (const name of namesOf(before)) {
      if (!Object.hasOwn(after, name)) this.#remove([...path, name], before[name]);
      else if (!Object.is(before[name], after[name])) {
        this.compare(before[name], after[name], [...path, name]);
      }
    }
    for (const name of namesOf(after)) {
      if (!Object.hasOwn(before, name)) this.#write("add", [...path, name], after[name]);
    }
  }

  /** A splice would take a patch for each hole. As in Immer, a hole counts as `undefined`. */
  #sparseArrays(before: unknown[], after: unknown[], path: Path): boolean {
    const indexes = [...new Set([...indexesOf(before), ...indexesOf(after)])];
    if (before.length !== after.length || indexes.some((i) => i >= after.length)) return false;
    for (const i of indexes) this.compare(before[i], after[i], [...path, i]);
    return true;
  }

  #maps(before: Map<unknown, unknown>, after: Map<unknown, unknown>, path: Path): boolean {
    const keys = [...before.keys(), ...after.keys()];
    if (!keys.every(isPathPart) || !keepsOrder(before, after)) return false;
    for (const [key, value] of before) {
      if (!after.has(key)) this.#remove([...path, key], value);
      else if (!Object.is(value, after.get(key))) {
        this.compare(value, after.get(key), [...path, key]);
      }
    }
    for (const [key, value] of after) {
      if (!before.has(key)) this.#write("add", [...path, key], value);
    }
    return true;
  }

  #sets(before: Set<unknown>, after: Set<unknown>, path: Path): boolean {
    const [old, now] = [[...before], [...after]];
    // A patch names the member that goes, and a copy of an object would not be found.
    if (old.some((member) => isObject(member) && !after.has(member))) return false;
    if (!keepsOrder(before, after)) return false;
    old.forEach((member, i) => after.has(member) || this.#write("remove", [...path, i], member));
    now.forEach((member, i) => before.has(member) || this.#write("add", [...path, i], member));
    return true;
  }

  #collections(before: object, after: object, path: Path): boolean {
    // Offsets, which have no transient, would not stay in order if patched one at a time.
    const changes = canOpen(before) ? changesBetween(before, after) : undefined;
    if (changes === undefined) return false;
    if (kindOf(after).changes === "splice") {
      const items = after as Indexed;
      const splices = changes as SpliceChange<unknown>[];
      this.#splices(fewestPatches(splices, items.size, (index) => valueAt(items, index)), path);
      return true;
    }
    for (const change of changes) {
      if (change.type === "update") {
        this.compare(change.before, change.after, [...path, change.key]);
      } else if (change.type === "delete") this.#remove([...path, change.key], change.before);
      else if (change.type === "insert") this.#write("add", [...path, change.key], change.after);
    }
    return true;
  }

  #splices(splices: Splices, path: Path): void {
    const arrived = new Set(splices.flatMap(({ inserted }) => inserted));
    for (const { index, removed, inserted } of splices) {
      const common = Math.min(removed.length, inserted.length);
      for (let i = 0; i < common; i++) {
        const [before, after] = [removed[i], inserted[i]];
        if (Object.is(before, after)) continue;
        // An item that moved on was not edited into the one that took its place.
        if (!arrived.has(before)) this.compare(before, after, [...path, index + i]);
        else {
          this.departed.add(before);
          this.#write("replace", [...path, index + i], after);
        }
      }
      for (let i = removed.length - 1; i >= common; i--) {
        this.#remove([...path, index + i], removed[i]);
      }
      for (let i = common; i < inserted.length; i++) {
        this.#write("add", [...path, index + i], inserted[i]);
      }
    }
  }
}

function isPathPart(key: unknown): boolean {
  return typeof key === "string" || Number.isFinite(key);
}

type Keyed = Map<unknown, unknown> | Set<unknown>;

/** Whether removing some keys of `before`, and adding others at its end, gives those of `after`. */
function keepsOrder(before: Keyed, after: Keyed): boolean {
  const keys = after.keys();
  for (const key of before.keys()) {
    if (after.has(key) && !Object.is(key, keys.next().value)) return false;
  }
  return true;
}
