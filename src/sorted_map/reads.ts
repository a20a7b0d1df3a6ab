import { stateOf } from "../collection/collection.ts";
import { iterateRange, type KeyRange, nearestKey } from "../collection/map/range.ts";
import { MapReads } from "../collection/map/reads.ts";
import type { SortedKey } from "../storage/btree/key_order.ts";
import type { SortedTree } from "../storage/btree/sorted_tree.ts";

/** The tree behind a sorted map in either phase. */
export function sortedTreeOf<T>(map: ReadonlySortedMap<T, SortedKey>): SortedTree<T> {
  return stateOf(map);
}

/**
 * The reads of a `SortedMap` and a `TransientSortedMap`, for code that takes either. Entries come
 * in key order. An iterator of a transient always goes on from the last key that it gave, so the
 * transient may be written meanwhile.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link Inherited.MapReads.prototype.size size} |
 * | O(log&nbsp;n) | {@link ReadonlySortedMap.prototype.firstKey firstKey}, {@link Inherited.MapReads.prototype.get get}, {@link Inherited.MapReads.prototype.getField getField}, {@link Inherited.MapReads.prototype.getOrThrow getOrThrow}, {@link Inherited.MapReads.prototype.has has}, {@link ReadonlySortedMap.prototype.keyAfter keyAfter}, {@link ReadonlySortedMap.prototype.keyBefore keyBefore}, {@link ReadonlySortedMap.prototype.lastKey lastKey} |
 * | O(log&nbsp;n) to start | {@link ReadonlySortedMap.prototype.entries entries}, {@link ReadonlySortedMap.prototype.keys keys}, {@link ReadonlySortedMap.prototype.values values} |
 * | O(n) | {@link Inherited.MapReads [Symbol.iterator]}, {@link Inherited.MapReads.prototype.forEach forEach}, {@link Inherited.MapReads.prototype.scanColumns scanColumns}, {@link ReadonlySortedMap.prototype.toJSON toJSON} |
 * | O(what&nbsp;the&nbsp;two&nbsp;do&nbsp;not&nbsp;share) | {@link Inherited.MapReads.prototype.diff diff}, {@link Inherited.MapReads.prototype.equals equals} |
 *
 * [//]: # (End of the table)
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export abstract class ReadonlySortedMap<T, K extends SortedKey = string>
  extends MapReads<T, K, ReadonlySortedMap<T, K>> {
  /** The lowest key, or `undefined` if the map is empty. O(log n). */
  firstKey(): K | undefined {
    return this.keys().next().value;
  }

  /** The highest key, or `undefined` if the map is empty. O(log n). */
  lastKey(): K | undefined {
    return this.keys({ fromEnd: true }).next().value;
  }

  /** The nearest key below `key`, which need not be in the map, or `undefined`. O(log n). */
  keyBefore(key: K): K | undefined {
    return nearestKey(this, key, { end: key, fromEnd: true });
  }

  /** The nearest key above `key`, which need not be in the map, or `undefined`. O(log n). */
  keyAfter(key: K): K | undefined {
    return nearestKey(this, key, { after: key });
  }

  /**
   * The keys, or those in `range`. O(log n) to start.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SortedMap } from "@firn/collections";
   *
   * const prices = SortedMap.from([["tea", 3], ["bun", 2], ["jam", 4]]);
   * assertEquals([...prices.keys({ after: "bun" })], ["jam", "tea"]);
   * ```
   *
   * @throws {TypeError} If `range` has an unknown option, or two bounds for one side.
   */
  keys(range?: KeyRange<K>): IterableIterator<K> {
    return iterateRange(this, "keys", range);
  }

  /**
   * The values, or those whose keys are in `range`. O(log n) to start.
   *
   * @throws {TypeError} If `range` has an unknown option, or two bounds for one side.
   */
  values(range?: KeyRange<K>): IterableIterator<T> {
    return iterateRange(this, "values", range);
  }

  /**
   * Each key, or each in `range`, with its value. O(log n) to start.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SortedMap } from "@firn/collections";
   *
   * const events = SortedMap.from([[10, "start"], [20, "pause"], [30, "stop"]]);
   * const [latest] = events.entries({ through: 25, fromEnd: true });
   * assertEquals(latest, [20, "pause"]);
   * ```
   *
   * @throws {TypeError} If `range` has an unknown option, or two bounds for one side.
   */
  entries(range?: KeyRange<K>): IterableIterator<[K, T]> {
    return iterateRange(this, "entries", range);
  }

  /** The entries, as an array that `fromJSON` reverses. O(n). */
  toJSON(): [key: K, value: T][] {
    return [...this];
  }
}
