import { checkIterable } from "../support/checks.ts";
import { describe } from "../support/describe.ts";

/** A change to a sequence. `index` counts in the result of the changes before it. */
export interface SpliceChange<T, I = number> {
  /** The kind of change. */
  readonly type: "splice";
  /** Where the removed items were, and the inserted ones are. */
  readonly index: I;
  /** The items that go. */
  readonly removed: readonly T[];
  /** The items that come. */
  readonly inserted: readonly T[];
}

/** A change to a keyed collection. */
export type KeyedChange<T, K = number> =
  | { readonly type: "delete"; readonly key: K; readonly before: T }
  | { readonly type: "insert"; readonly key: K; readonly after: T }
  | { readonly type: "update"; readonly key: K; readonly before: T; readonly after: T };

/** Any change that a collection's `diff` reports. */
export type Change<T = unknown, K = unknown> = SpliceChange<T, K> | KeyedChange<T, K>;

/**
 * The changes that undo `changes`: each reversed, and in reverse order.
 *
 * @example
 * ```ts
 * import { assert } from "@std/assert";
 * import { invert, Vector } from "@firn/collections";
 *
 * const before = Vector.from([1, 2, 3]);
 * const after = before.set(0, 9).push(4);
 * assert(after.apply(invert(before.diff(after))).equals(before));
 * ```
 */
export function invert<C extends Change>(
  changes: Iterable<C> & ("field" extends keyof C ? unknown : never),
): C[];
/** The changes that undo the changes to a sequence. */
export function invert<T, I>(changes: Iterable<SpliceChange<T, I>>): SpliceChange<T, I>[];
/** The changes that undo the changes to a keyed collection. */
export function invert<T, K>(changes: Iterable<KeyedChange<T, K>>): KeyedChange<T, K>[];
/** The changes that undo the changes to any collection. */
export function invert<T, K>(changes: Iterable<Change<T, K>>): Change<T, K>[];
export function invert(changes: Iterable<Change>): Change[] {
  checkIterable("read changes from", changes);
  return Array.from(changes, inverseOf).reverse();
}

function inverseOf(change: Change, position: number): Change {
  switch (change?.type) {
    case "splice":
      return { ...change, removed: change.inserted, inserted: change.removed };
    case "delete": {
      const { before, ...rest } = change;
      return { ...rest, type: "insert", after: before };
    }
    case "insert": {
      const { after, ...rest } = change;
      return { ...rest, type: "delete", before: after };
    }
    case "update":
      return { ...change, before: change.after, after: change.before };
    default:
      throw new TypeError(`Cannot invert change ${position}: ${describe(change)} is not a change`);
  }
}

/** Which change of a list `apply` refused, and why. */
export interface Refusal {
  readonly position: number;
  readonly reason: string;
}

/** Registered, so that an error from another copy of Firn is understood too. */
const REFUSAL = /* @__PURE__ */ Symbol.for("@firn/collections/refusal");

/** The error for a change that `apply` cannot use. */
export function invalidChange(
  position: number,
  reason: string,
  type: ErrorConstructor = RangeError,
): Error {
  const error = new type(`Cannot apply change ${position}: ${reason}`);
  return Object.defineProperty(error, REFUSAL, { value: { position, reason } });
}

/** What an error from `invalidChange` says, for a caller that words it in its own terms. */
export function refusalOf(error: Error): Refusal | undefined {
  return (error as { [REFUSAL]?: Refusal })[REFUSAL];
}

/** Checks each change to a sequence, whose length `size` reports, and hands it to `splice`. */
export function applySplices<T>(
  changes: Iterable<SpliceChange<T>>,
  size: () => number,
  splice: (start: number, end: number, inserted: readonly T[]) => void,
): void {
  checkIterable("read changes from", changes);
  let position = 0;
  for (const change of changes) {
    if (change?.type !== "splice" || ![change.removed, change.inserted].every(Array.isArray)) {
      throw invalidChange(
        position,
        "expected a splice with arrays `removed` and `inserted`",
        TypeError,
      );
    }
    const { index, removed, inserted } = change;
    if (!Number.isInteger(index) || index < 0 || index + removed.length > size()) {
      const what = `it removes ${removed.length} at index ${describe(index)}`;
      throw invalidChange(position, `${what}, and the size is ${size()}`);
    }
    splice(index, index + removed.length, inserted);
    position++;
  }
}

/** What `apply` needs of a keyed collection. */
export interface KeyedTarget<T, K> {
  has(key: K): boolean;
  /** Why `key` cannot be inserted now, if it cannot. */
  obstacle(key: K): string | undefined;
  insert(key: K, value: T): void;
  update(key: K, value: T): void;
  delete(key: K): void;
}

/** Checks each change to a keyed collection, and makes it. */
export function applyKeyed<T, K>(
  changes: Iterable<KeyedChange<T, K>>,
  target: KeyedTarget<T, K>,
): void {
  checkIterable("read changes from", changes);
  let position = 0;
  for (const change of changes) {
    if (change?.type === "insert") {
      const obstacle = target.obstacle(change.key);
      if (obstacle !== undefined) throw invalidChange(position, obstacle);
      target.insert(change.key, change.after);
    } else if (change?.type !== "update" && change?.type !== "delete") {
      throw invalidChange(position, 'expected type "insert", "update" or "delete"', TypeError);
    } else if (!target.has(change.key)) {
      throw invalidChange(position, `there is no key ${describe(change.key)} to ${change.type}`);
    } else if (change.type === "update") target.update(change.key, change.after);
    else target.delete(change.key);
    position++;
  }
}
