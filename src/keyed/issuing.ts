/** The methods of the collections that hand out their own keys: `Slab`, `Arena` and `SlotMap`. */

import { atomically, derive, deriveWith, inPlace, writable } from "../collection/phases.ts";
import { capacity, reserve, shrink } from "./capacity.ts";
import { FrozenKeyed, TransientKeyed } from "./keyed.ts";
import { tableOf } from "./reads.ts";
import * as writes from "./writes.ts";

/**
 * The writes of a frozen `Slab`, `Arena` or `SlotMap`.
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export abstract class FrozenIssuing<T, K extends number> extends FrozenKeyed<T, K> {
  /** How many entries fit in the pages that are allocated now. O(n). */
  capacity(): number {
    return capacity(tableOf(this));
  }

  /**
   * Adds a value, and returns its new key beside the next version. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SlotMap } from "@firn/collections";
   *
   * const empty = SlotMap.empty<string>();
   * const [shapes, key] = empty.insert("circle");
   * assertEquals([shapes.get(key), empty.size], ["circle", 0]);
   * ```
   *
   * @throws {RangeError} If a value is out of the layout's range.
   * @throws {TypeError} If a value does not fit the layout.
   */
  insert(value: T): [this, K] {
    return deriveWith(this, tableOf(this), (table) => writes.insert(table, table.validate(value)));
  }

  /**
   * Adds the value that `make` builds from its own key. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { type Key, SlotMap } from "@firn/collections";
   *
   * const [nodes, key] = SlotMap.empty<{ self: Key }>().insertWith((self) => ({ self }));
   * assertEquals(nodes.get(key), { self: key });
   * ```
   *
   * @throws {RangeError} If a value is out of the layout's range.
   * @throws {TypeError} If a value does not fit the layout.
   */
  insertWith(make: (key: K) => T): [this, K] {
    return deriveWith(this, tableOf(this), (table) => writes.insertWith(table, make));
  }

  /**
   * Adds each of `values`, and returns their keys beside the next version. O(log n) for each.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SlotMap } from "@firn/collections";
   *
   * const [shapes, [, second]] = SlotMap.empty<string>().insertAll(["circle", "square"]);
   * assertEquals(shapes.get(second), "square");
   * ```
   *
   * @throws {RangeError} If a value is out of the layout's range.
   * @throws {TypeError} If a value does not fit the layout.
   */
  insertAll(values: Iterable<T>): [this, K[]] {
    return deriveWith(this, tableOf(this), (table) => writes.insertAll(table, values));
  }

  /**
   * Stores `value` under a key of your choice, in place of whatever its slot holds. O(log n).
   *
   * @throws {RangeError} If this kind has no such key, or `value` is out of the layout's range.
   * @throws {TypeError} If a value does not fit the layout.
   */
  insertAt(key: K, value: T): this {
    return derive(this, tableOf(this), (table) => writes.insertAt(table, key, value));
  }

  /**
   * Allocates pages until `additional` more entries fit, and keeps them until `shrink` or `clear`.
   * Inserts never need this. O(the pages that were not reserved yet).
   *
   * @throws {RangeError} If `additional` is not a count of entries that could be added.
   */
  reserve(additional: number): this {
    return derive(this, tableOf(this), (table) => reserve(table, additional));
  }

  /**
   * Frees reserved pages and the record of freed slots, which are then reused lowest first. O(n).
   */
  shrink(): this {
    return derive(this, tableOf(this), shrink);
  }
}

/**
 * The writes of a transient `Slab`, `Arena` or `SlotMap`.
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export abstract class TransientIssuing<T, K extends number> extends TransientKeyed<T, K> {
  /** How many entries fit in the pages that are allocated now. O(n). */
  capacity(): number {
    return capacity(tableOf(this));
  }

  /**
   * Adds a value, and returns its new key. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SlotMap } from "@firn/collections";
   *
   * const open = SlotMap.empty<string>().transient();
   * const key = open.insert("circle");
   * assertEquals(open.freeze().get(key), "circle");
   * ```
   *
   * @throws {RangeError} If a value is out of the layout's range.
   * @throws {TypeError} If a value does not fit the layout.
   */
  insert(value: T): K {
    const validated = tableOf<T>(this).validate(value);
    return writes.insert(writable(tableOf(this)), validated) as K;
  }

  /**
   * Adds the value that `make` builds from its own key. `make` must not write to this. O(log n).
   *
   * @throws {RangeError} If a value is out of the layout's range.
   * @throws {TypeError} If a value does not fit the layout.
   */
  insertWith(make: (key: K) => T): K {
    return inPlace(tableOf(this), (table) => writes.insertWith(table, make)) as K;
  }

  /**
   * Adds each of `values`, and returns their keys. O(log n) for each.
   *
   * @throws {RangeError} If a value is out of the layout's range.
   * @throws {TypeError} If a value does not fit the layout.
   */
  insertAll(values: Iterable<T>): K[] {
    return atomically(this, tableOf(this), (table) => writes.insertAll(table, values)) as K[];
  }

  /**
   * Stores `value` under a key of your choice, in place of whatever its slot holds. O(log n).
   *
   * @throws {RangeError} If this kind has no such key, or `value` is out of the layout's range.
   * @throws {TypeError} If a value does not fit the layout.
   */
  insertAt(key: K, value: T): void {
    inPlace(tableOf(this), (table) => writes.insertAt(table, key, value));
  }

  /**
   * Allocates pages until `additional` more entries fit, and keeps them until `shrink` or `clear`.
   * O(the pages that were not reserved yet).
   *
   * @throws {RangeError} If `additional` is not a count of entries that could be added.
   */
  reserve(additional: number): void {
    reserve(writable(tableOf(this)), additional);
  }

  /** Frees reserved pages and the record of freed slots. O(n). */
  shrink(): void {
    shrink(writable(tableOf(this)));
  }
}

/**
 * The writes of a frozen `Arena` or `SlotMap`, whose keys have generations.
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export abstract class FrozenGenerational<T, K extends number> extends FrozenIssuing<T, K> {
  /**
   * Stores `value` under a new key in `slot`, in place of whatever that holds. O(log n).
   *
   * @throws {RangeError} If there is no such slot, or it has used all of its generations.
   * @throws {TypeError} If a value does not fit the layout.
   */
  insertAtSlot(slot: number, value: T): [this, K] {
    return deriveWith(this, tableOf(this), (table) => writes.insertAtSlot(table, slot, value));
  }

  /** Removes whatever `slot` holds, and returns that entry beside the next version. O(log n). */
  takeAtSlot(slot: number): [this, [K, T] | undefined] {
    const key = this.keyAtSlot(slot);
    return key === undefined ? [this, undefined] : [this.delete(key), [key, this.get(key)!]];
  }

  /**
   * Moves the value of a live key to a new key, so that copies of the old one miss. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SlotMap } from "@firn/collections";
   *
   * const [before, old] = SlotMap.empty<string>().insert("session");
   * const [after, key] = before.invalidate(old);
   * assertEquals([after.get(old), after.get(key)], [undefined, "session"]);
   * ```
   *
   * @throws {RangeError} If `key` is not live.
   */
  invalidate(key: K): [this, K] {
    return deriveWith(this, tableOf(this), (table) => writes.invalidate(table, key));
  }
}

/**
 * The writes of a transient `Arena` or `SlotMap`.
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export abstract class TransientGenerational<T, K extends number> extends TransientIssuing<T, K> {
  /**
   * Stores `value` under a new key in `slot`, in place of whatever that holds. O(log n).
   *
   * @throws {RangeError} If there is no such slot, or it has used all of its generations.
   * @throws {TypeError} If a value does not fit the layout.
   */
  insertAtSlot(slot: number, value: T): K {
    return inPlace(tableOf(this), (table) => writes.insertAtSlot(table, slot, value)) as K;
  }

  /** Removes whatever `slot` holds, and returns that entry. O(log n). */
  takeAtSlot(slot: number): [K, T] | undefined {
    const key = this.keyAtSlot(slot);
    return key === undefined ? undefined : [key, this.take(key)!];
  }

  /**
   * Moves the value of a live key to a new key, and returns that. O(log n).
   *
   * @throws {RangeError} If `key` is not live.
   */
  invalidate(key: K): K {
    return writes.invalidate(writable(tableOf(this)), key) as K;
  }
}
