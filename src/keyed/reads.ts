import { stateOf } from "../collection/collection.ts";
import type { IterationOptions } from "../collection/iteration.ts";
import { MapReads } from "../collection/map/reads.ts";
import { isIndex } from "../support/checks.ts";
import { iterateSlots } from "./iterator.ts";
import { type KeyedJSON, tableToJSON } from "./json.ts";
import { SLOT_COUNT } from "./key.ts";
import { VACANT } from "./slot_page.ts";
import type { SlotTable } from "./slot_table.ts";

/** The table behind a keyed collection in either phase. */
export function tableOf<T>(keyed: ReadonlyKeyed<T, number>): SlotTable<T> {
  return stateOf(keyed);
}

/**
 * The reads of a `Slab`, an `Arena`, a `SlotMap` or a `SecondaryMap`, frozen or transient.
 * Entries come in slot order. A transient may lose entries while it is iterated; if it gains one,
 * the iterator throws.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link Inherited.MapReads.prototype.size size} |
 * | O(log&nbsp;n) | {@link Inherited.MapReads.prototype.get get}, {@link ReadonlyKeyed.prototype.getAtSlot getAtSlot}, {@link Inherited.MapReads.prototype.getField getField}, {@link Inherited.MapReads.prototype.getOrThrow getOrThrow}, {@link Inherited.MapReads.prototype.has has}, {@link ReadonlyKeyed.prototype.keyAtSlot keyAtSlot} |
 * | O(n) | {@link Inherited.MapReads [Symbol.iterator]}, {@link ReadonlyKeyed.prototype.entries entries}, {@link Inherited.MapReads.prototype.forEach forEach}, {@link ReadonlyKeyed.prototype.keys keys}, {@link Inherited.MapReads.prototype.scanColumns scanColumns}, {@link ReadonlyKeyed.prototype.toJSON toJSON}, {@link ReadonlyKeyed.prototype.values values} |
 * | O(what&nbsp;the&nbsp;two&nbsp;do&nbsp;not&nbsp;share) | {@link Inherited.MapReads.prototype.diff diff}, {@link Inherited.MapReads.prototype.equals equals} |
 *
 * [//]: # (End of the table)
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export abstract class ReadonlyKeyed<T, K extends number>
  extends MapReads<T, K, ReadonlyKeyed<T, K>> {
  /** The key that is live in `slot`, whatever its generation, or `undefined`. O(log n). */
  keyAtSlot(slot: number): K | undefined {
    const table = tableOf(this);
    const key = isIndex(slot, SLOT_COUNT) ? table.keyAt(slot) : VACANT;
    return key === VACANT ? undefined : key as K;
  }

  /** The value that is live in `slot`, whatever its generation, or `undefined`. O(log n). */
  getAtSlot(slot: number): T | undefined {
    return this.get(this.keyAtSlot(slot)!);
  }

  /**
   * The live keys, in slot order or from the end. O(n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Slab } from "@firn/collections";
   *
   * const [names] = Slab.empty<string>().insertAll(["a", "b", "c"]);
   * assertEquals([...names.delete(1).keys()], [0, 2]);
   * ```
   */
  keys(options?: IterationOptions): IterableIterator<K> {
    return iterateSlots(this, tableOf, "keys", options);
  }

  /**
   * The values, in slot order or from the end. O(n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SlotMap } from "@firn/collections";
   *
   * const [shapes] = SlotMap.empty<string>().insertAll(["circle", "square"]);
   * assertEquals([...shapes.values()], ["circle", "square"]);
   * ```
   */
  values(options?: IterationOptions): IterableIterator<T> {
    return iterateSlots(this, tableOf, "values", options);
  }

  /** Each key with its value, in slot order or from the end. O(n). */
  entries(options?: IterationOptions): IterableIterator<[K, T]> {
    return iterateSlots(this, tableOf, "entries", options);
  }

  /**
   * The entries, and all that decides future keys, as plain data that `fromJSON` reverses. O(n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SlotMap } from "@firn/collections";
   *
   * const [shapes, key] = SlotMap.empty<string>().insert("circle");
   * const loaded = SlotMap.fromJSON<string>(JSON.parse(JSON.stringify(shapes)));
   * assertEquals(loaded.get(key), "circle");
   * ```
   */
  toJSON(): KeyedJSON<T, K> {
    return tableToJSON(tableOf<T>(this)) as KeyedJSON<T, K>;
  }
}
