import { stateOf } from "../collection/collection.ts";
import type { IterationOptions } from "../collection/iteration.ts";
import { MapReads } from "../collection/map/reads.ts";
import { iterateSlots } from "../keyed/iterator.ts";
import type { IdTable } from "./id_table.ts";

/** The table behind an id map in either phase. */
export function idTableOf<T>(map: ReadonlyIdMap<T, string | number>): IdTable<T> {
  return stateOf(map);
}

/**
 * The reads of an `IdMap` and a `TransientIdMap`, for code that takes either. Entries come in the
 * order in which their ids were first added. A transient may lose entries while it is iterated; if
 * it gains one, the iterator throws.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link Inherited.MapReads.prototype.size size} |
 * | O(log&nbsp;n) | {@link ReadonlyIdMap.prototype.firstKey firstKey}, {@link Inherited.MapReads.prototype.get get}, {@link Inherited.MapReads.prototype.getField getField}, {@link Inherited.MapReads.prototype.getOrThrow getOrThrow}, {@link Inherited.MapReads.prototype.has has}, {@link ReadonlyIdMap.prototype.keyAfter keyAfter}, {@link ReadonlyIdMap.prototype.keyBefore keyBefore}, {@link ReadonlyIdMap.prototype.lastKey lastKey} |
 * | O(n) | {@link Inherited.MapReads [Symbol.iterator]}, {@link ReadonlyIdMap.prototype.entries entries}, {@link Inherited.MapReads.prototype.forEach forEach}, {@link ReadonlyIdMap.prototype.keys keys}, {@link Inherited.MapReads.prototype.scanColumns scanColumns}, {@link ReadonlyIdMap.prototype.toJSON toJSON}, {@link ReadonlyIdMap.prototype.values values} |
 * | O(what&nbsp;the&nbsp;two&nbsp;do&nbsp;not&nbsp;share) | {@link Inherited.MapReads.prototype.diff diff}, {@link Inherited.MapReads.prototype.equals equals} |
 *
 * [//]: # (End of the table)
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the ids.
 */
export abstract class ReadonlyIdMap<T, K extends string | number = string>
  extends MapReads<T, K, ReadonlyIdMap<T, K>> {
  /** The first id in order, or `undefined` if the map is empty. O(log n). */
  firstKey(): K | undefined {
    return this.keys().next().value;
  }

  /** The last id in order, or `undefined` if the map is empty. O(log n). */
  lastKey(): K | undefined {
    return this.keys({ fromEnd: true }).next().value;
  }

  /** The id just before `key` in order. It is `undefined` for the first or a missing one. O(log n). */
  keyBefore(key: K): K | undefined {
    const table = idTableOf(this);
    const location = table.locate(key);
    return location && table.publicKeyAt(table.previousLive(location.key - 1)) as K | undefined;
  }

  /** The id just after `key` in order. It is `undefined` for the last or a missing one. O(log n). */
  keyAfter(key: K): K | undefined {
    const table = idTableOf(this);
    const location = table.locate(key);
    return location && table.publicKeyAt(table.nextLive(location.key + 1)) as K | undefined;
  }

  /**
   * The ids, in order or from the end. O(n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { IdMap } from "@firn/collections";
   *
   * const shapes = IdMap.from([["b7", "circle"], ["a2", "square"]]);
   * assertEquals([...shapes.keys()], ["b7", "a2"]);
   * assertEquals([...shapes.keys({ fromEnd: true })], ["a2", "b7"]);
   * ```
   */
  keys(options?: IterationOptions): IterableIterator<K> {
    return iterateSlots(this, idTableOf, "keys", options);
  }

  /** The values, in order or from the end. O(n). */
  values(options?: IterationOptions): IterableIterator<T> {
    return iterateSlots(this, idTableOf, "values", options);
  }

  /** Each id with its value, in order or from the end. O(n). */
  entries(options?: IterationOptions): IterableIterator<[K, T]> {
    return iterateSlots(this, idTableOf, "entries", options);
  }

  /** The entries in order, as an array that `fromJSON` reverses. O(n). */
  toJSON(): [key: K, value: T][] {
    return [...this];
  }
}
