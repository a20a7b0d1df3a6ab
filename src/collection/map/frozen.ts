import { type ColumnUpdater, visitColumns } from "../../layout/columns.ts";
import type { KeyedChange } from "../changes.ts";
import { derive } from "../phases.ts";
import { locateOrThrow, mapStateOf } from "./state.ts";
import * as writes from "./writes.ts";

/**
 * The writes that every frozen map has. Each returns the next version: the same one if nothing
 * changed.
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export abstract class FrozenMap<T, K> {
  /**
   * Replaces the value of `key` with its `change`. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SlotMap } from "@firn/collections";
   *
   * const [before, key] = SlotMap.empty<{ x: number; y: number }>().insert({ x: 0, y: 0 });
   * const after = before.update(key, (point) => ({ ...point, x: 5 }));
   * assertEquals([before.get(key)?.x, after.get(key)?.x], [0, 5]);
   * ```
   *
   * @throws {RangeError} If there is no such key, or the result is out of the layout's range.
   * @throws {TypeError} If the result does not fit the layout.
   */
  update(key: K, change: (value: T) => T): this {
    const state = mapStateOf<T>(this);
    const location = locateOrThrow(this, state, "update", key);
    return writes.withValue(this, state, location, change(state.readAt(location)));
  }

  /**
   * Replaces one field of a struct, or of a copy of a plain object. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { f32, SlotMap, struct } from "@firn/collections";
   *
   * const layout = struct({ x: f32, y: f32 });
   * const [points, key] = SlotMap.empty({ layout }).insert({ x: 0, y: 0 });
   * assertEquals(points.setField(key, "x", 5).get(key), { x: 5, y: 0 });
   * ```
   *
   * @throws {RangeError} If there is no such key, or `value` is out of the field's range.
   * @throws {TypeError} If the field does not take `value`, or the value cannot be copied.
   */
  setField<Field extends keyof T>(key: K, field: Field, value: T[Field]): this {
    const base = mapStateOf<T>(this);
    return derive(this, base, (state) => {
      state.owner!.altered = writes.setField(this, state, key, field, value);
    });
  }

  /**
   * Rewrites the named fields of every struct, as columns, a run of entries at a time. O(n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { f32, SlotMap, struct } from "@firn/collections";
   *
   * const layout = struct({ x: f32, speed: f32 });
   * const [bodies, key] = SlotMap.empty({ layout }).insert({ x: 1, speed: 2 });
   * const moved = bodies.updateColumns(["x", "speed"], ({ x, speed }, length) => {
   *   for (let i = 0; i < length; i++) x[i] += speed[i];
   * });
   * assertEquals(moved.getField(key, "x"), 3);
   * ```
   *
   * @throws {RangeError} If a written value is out of its field's range.
   * @throws {TypeError} If the layout is not a struct with those fields.
   */
  updateColumns<Field extends keyof T>(
    fields: Iterable<Field>,
    update: ColumnUpdater<T, Field, K>,
  ): this {
    const base = mapStateOf<T>(this);
    return derive(this, base, (state) => visitColumns(state.columns(), fields, update, true));
  }

  /**
   * Removes `key`, if it is there. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SlotMap } from "@firn/collections";
   *
   * const [shapes, key] = SlotMap.empty<string>().insert("circle");
   * assertEquals([shapes.delete(key).size, shapes.size], [0, 1]);
   * ```
   */
  delete(key: K): this {
    return derive(this, mapStateOf(this), (state) => writes.remove(state, key));
  }

  /**
   * Removes `key`, if it is there, and returns its value beside the next version. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SortedMap } from "@firn/collections";
   *
   * const [rest, price] = SortedMap.from([["tea", 3], ["bun", 2]]).take("tea");
   * assertEquals([[...rest.keys()], price], [["bun"], 3]);
   * ```
   */
  take(key: K): [this, T | undefined] {
    return [this.delete(key), mapStateOf<T>(this).get(key)];
  }

  /**
   * Keeps only the entries that pass `keep`. O(n), and O(log n) for each that goes.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SortedMap } from "@firn/collections";
   *
   * const cheap = SortedMap.from([["tea", 3], ["bun", 2]]).retain((price) => price < 3);
   * assertEquals([...cheap], [["bun", 2]]);
   * ```
   */
  retain(keep: (value: T, key: K) => unknown): this {
    return derive(this, mapStateOf<T, K>(this), (state) => writes.retain(state, keep));
  }

  /**
   * Removes every entry. A map that hands out keys then reuses its slots in ascending order. O(n)
   * at most.
   */
  clear(): this {
    return derive(this, mapStateOf(this), (state) => state.clear());
  }

  /**
   * Makes the changes that `diff` reported, keys included. O(log n) for each.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SortedMap } from "@firn/collections";
   *
   * const before = SortedMap.from([["tea", 3]]);
   * const after = before.set("bun", 2);
   * assertEquals(before.apply(before.diff(after)), after);
   * ```
   *
   * @throws {RangeError} If a change adds a key that is taken, or names one that is missing.
   * @throws {TypeError} If a change is malformed, or its value does not fit the layout.
   */
  apply(changes: Iterable<KeyedChange<T, K>>): this {
    return derive(this, mapStateOf<T, K>(this), (state) => writes.apply(state, changes));
  }
}
