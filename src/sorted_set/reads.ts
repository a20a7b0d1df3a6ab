import type { KeyedChange } from "../collection/changes.ts";
import {
  Collection,
  isSameKind,
  type ReadonlyCollection,
  stateOf,
} from "../collection/collection.ts";
import { iterateRange, type KeyRange, nearestKey } from "../collection/map/range.ts";
import { locateOrThrow } from "../collection/map/state.ts";
import { whileBusy } from "../collection/phases.ts";
import type { SortedKey } from "../storage/btree/key_order.ts";
import { describe } from "../support/describe.ts";
import { isSubset, operandOf, type SetLike } from "./algebra.ts";
import type { KeyTree } from "./key_tree.ts";

/** The tree behind a sorted set in either phase. */
export function keyTreeOf(set: ReadonlySortedSet<SortedKey>): KeyTree {
  return stateOf(set);
}

/**
 * The reads of a `SortedSet` and a `TransientSortedSet`, for code that takes either. Keys come in
 * order, and as in a `Set` each is its own value. An iterator of a transient always goes on from
 * the last key that it gave, so the transient may be written meanwhile.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link ReadonlySortedSet.prototype.size size} |
 * | O(log&nbsp;n) | {@link ReadonlySortedSet.prototype.firstKey firstKey}, {@link ReadonlySortedSet.prototype.get get}, {@link ReadonlySortedSet.prototype.getOrThrow getOrThrow}, {@link ReadonlySortedSet.prototype.has has}, {@link ReadonlySortedSet.prototype.keyAfter keyAfter}, {@link ReadonlySortedSet.prototype.keyBefore keyBefore}, {@link ReadonlySortedSet.prototype.lastKey lastKey} |
 * | O(log&nbsp;n) to start | {@link ReadonlySortedSet.prototype.entries entries}, {@link ReadonlySortedSet.prototype.keys keys}, {@link ReadonlySortedSet.prototype.values values} |
 * | O(n) | {@link ReadonlySortedSet [Symbol.iterator]}, {@link ReadonlySortedSet.prototype.forEach forEach}, {@link ReadonlySortedSet.prototype.toJSON toJSON} |
 * | O(n&nbsp;log&nbsp;n) at most | {@link ReadonlySortedSet.prototype.isSubsetOf isSubsetOf} |
 * | O(what&nbsp;the&nbsp;two&nbsp;do&nbsp;not&nbsp;share) | {@link ReadonlySortedSet.prototype.diff diff}, {@link ReadonlySortedSet.prototype.equals equals} |
 *
 * [//]: # (End of the table)
 *
 * @typeParam K The type of the keys.
 */
export abstract class ReadonlySortedSet<K extends SortedKey = string> extends Collection
  implements ReadonlyCollection<K, K>, Iterable<K> {
  /** The number of keys. O(1). */
  get size(): number {
    return keyTreeOf(this).size;
  }

  /** Whether `key` is in the set. O(log n). */
  has(key: K): boolean {
    return keyTreeOf(this).locate(key) !== undefined;
  }

  /** `key` if it is in the set, or else `undefined`, for code that takes any collection. O(log n). */
  get(key: K): K | undefined {
    return this.has(key) ? this.getOrThrow(key) : undefined;
  }

  /**
   * `key`, which must be in the set. O(log n).
   *
   * @throws {RangeError} If there is no such key.
   * @throws {TypeError} If `key` is no string or number.
   */
  getOrThrow(key: K): K {
    locateOrThrow(this, keyTreeOf(this), "get", key);
    return (key === 0 ? 0 : key) as K; // A key is never -0.
  }

  /** The lowest key, or `undefined` if the set is empty. O(log n). */
  firstKey(): K | undefined {
    return this.keys().next().value;
  }

  /** The highest key, or `undefined` if the set is empty. O(log n). */
  lastKey(): K | undefined {
    return this.keys({ fromEnd: true }).next().value;
  }

  /** The nearest key below `key`, which need not be in the set, or `undefined`. O(log n). */
  keyBefore(key: K): K | undefined {
    return nearestKey(this, key, { end: key, fromEnd: true });
  }

  /** The nearest key above `key`, which need not be in the set, or `undefined`. O(log n). */
  keyAfter(key: K): K | undefined {
    return nearestKey(this, key, { after: key });
  }

  /**
   * The keys, or those in `range`. O(log n) to start.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SortedSet } from "@firn/collections";
   *
   * assertEquals([...SortedSet.from([30, 10, 20]).keys({ after: 10 })], [20, 30]);
   * ```
   *
   * @throws {TypeError} If `range` has an unknown option, or two bounds for one side.
   */
  keys(range?: KeyRange<K>): IterableIterator<K> {
    return iterateRange(this, "keys", range);
  }

  /**
   * The same as `keys`. O(log n) to start.
   *
   * @throws {TypeError} If `range` has an unknown option, or two bounds for one side.
   */
  values(range?: KeyRange<K>): IterableIterator<K> {
    return this.keys(range);
  }

  /**
   * Each key, or each in `range`, paired with itself. O(log n) to start.
   *
   * @throws {TypeError} If `range` has an unknown option, or two bounds for one side.
   */
  entries(range?: KeyRange<K>): IterableIterator<[K, K]> {
    return pairs(this.keys(range));
  }

  /** The keys, in order. O(n). */
  [Symbol.iterator](): IterableIterator<K> {
    return this.keys();
  }

  /** Calls `visit` with each key, as both its arguments, in order. O(n). */
  forEach(visit: (value: K, key: K) => void): void {
    for (const key of this) visit(key, key);
  }

  /**
   * Whether every key is in `other` too. O(n log n) at most.
   *
   * @throws {TypeError} If `other` is not like a set.
   */
  isSubsetOf(other: SetLike<unknown>): boolean {
    const tree = keyTreeOf(this);
    return whileBusy(tree, () => isSubset(tree, operandOf(this, "isSubsetOf", other)));
  }

  /** Whether `other` is a sorted set of the same keys. O(what the two do not share). */
  equals(other: unknown): boolean {
    const tree = keyTreeOf(this);
    return isSameKind(this, other) && tree.sameEntries(stateOf(other), Object.is);
  }

  /**
   * The changes that turn this into `other`. The value in each is its key. O(what the two do not
   * share).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SortedSet } from "@firn/collections";
   *
   * const tags = SortedSet.from(["new"]);
   * assertEquals(tags.diff(tags.add("red")), [{ type: "insert", key: "red", after: "red" }]);
   * ```
   *
   * @throws {TypeError} If `other` is not a sorted set.
   */
  diff(other: ReadonlySortedSet<K>): KeyedChange<K, K>[] {
    const tree = keyTreeOf(this);
    if (!isSameKind(this, other)) {
      throw new TypeError(`Cannot diff the SortedSet with ${describe(other)}`);
    }
    const changes: KeyedChange<SortedKey, SortedKey>[] = [];
    tree.forEachDifference(keyTreeOf(other), Object.is, {
      delete: (key) => changes.push({ type: "delete", key, before: key }),
      insert: (key) => changes.push({ type: "insert", key, after: key }),
      update: () => {}, // There are no values to differ.
    });
    return changes as KeyedChange<K, K>[];
  }

  /** The keys, as an array that `fromJSON` reverses. O(n). */
  toJSON(): K[] {
    return [...this];
  }
}

function* pairs<K>(keys: Iterable<K>): IterableIterator<[K, K]> {
  for (const key of keys) yield [key, key];
}
