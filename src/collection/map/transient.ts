import { type ColumnUpdater, visitColumns } from "../../layout/columns.ts";
import type { KeyedChange } from "../changes.ts";
import { atomically, inPlace, writable } from "../phases.ts";
import { locateOrThrow, mapStateOf } from "./state.ts";
import * as writes from "./writes.ts";

/**
 * The writes that every transient map has. Each does in place what the frozen method of that name
 * does.
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export abstract class TransientMap<T, K> {
  /**
   * Replaces the value of `key` with its `change`. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SortedMap } from "@firn/collections";
   *
   * const prices = SortedMap.from([["tea", 3], ["bun", 2]]).edit((prices) => {
   *   for (const name of prices.keys()) prices.update(name, (price) => price + 1);
   * });
   * assertEquals([...prices.values()], [3, 4]);
   * ```
   *
   * @throws {RangeError} If there is no such key, or the result is out of the layout's range.
   * @throws {TypeError} If the result does not fit the layout, or `change` writes to this.
   */
  update(key: K, change: (value: T) => T): void {
    const state = writable(mapStateOf<T>(this));
    const location = locateOrThrow(this, state, "update", key);
    // This is `whileBusy` written out: its closure would add a tenth to a batch of updates.
    const owner = state.owner!;
    owner.busy = true;
    try {
      state.writeAt(location, state.validate(change(state.readAt(location))));
    } finally {
      owner.busy = false;
    }
  }

  /**
   * Replaces one field of a struct, or of a copy of a plain object. O(log n).
   *
   * @throws {RangeError} If there is no such key, or `value` is out of the field's range.
   * @throws {TypeError} If the field does not take `value`, or the value cannot be copied.
   */
  setField<Field extends keyof T>(key: K, field: Field, value: T[Field]): void {
    inPlace(mapStateOf<T>(this), (state) => writes.setField(this, state, key, field, value));
  }

  /**
   * Rewrites the named fields of every struct, as columns, a run of entries at a time. O(n).
   *
   * @throws {RangeError} If a written value is out of its field's range.
   * @throws {TypeError} If the layout is not a struct with those fields.
   */
  updateColumns<Field extends keyof T>(
    fields: Iterable<Field>,
    update: ColumnUpdater<T, Field, K>,
  ): void {
    const before = mapStateOf<T>(this);
    atomically(this, before, (state) => visitColumns(state.columns(), fields, update, true));
  }

  /** Removes `key`, if it is there. O(log n). */
  delete(key: K): void {
    writes.remove(writable(mapStateOf(this)), key);
  }

  /** Removes `key`, if it is there, and returns its value. O(log n). */
  take(key: K): T | undefined {
    const value = mapStateOf<T>(this).get(key);
    this.delete(key);
    return value;
  }

  /** Keeps only the entries that pass `keep`. O(n), and O(log n) for each that goes. */
  retain(keep: (value: T, key: K) => unknown): void {
    inPlace(mapStateOf<T, K>(this), (state) => writes.retain(state, keep));
  }

  /** Removes every entry. O(n) at most. */
  clear(): void {
    writable(mapStateOf(this)).clear();
  }

  /**
   * Makes the changes that `diff` reported, keys included. O(log n) for each.
   *
   * @throws {RangeError} If a change adds a key that is taken, or names one that is missing.
   * @throws {TypeError} If a change is malformed, or its value does not fit the layout.
   */
  apply(changes: Iterable<KeyedChange<T, K>>): void {
    atomically(this, mapStateOf<T, K>(this), (state) => writes.apply(state, changes));
  }
}
