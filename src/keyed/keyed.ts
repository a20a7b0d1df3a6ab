/** The writes that `Slab`, `Arena`, `SlotMap` and `SecondaryMap` all have. */

import { FrozenMap } from "../collection/map/frozen.ts";
import { locateOrThrow } from "../collection/map/state.ts";
import { TransientMap } from "../collection/map/transient.ts";
import { withValue } from "../collection/map/writes.ts";
import { mix } from "../collection/mixin.ts";
import { derive, inPlace, writable } from "../collection/phases.ts";
import { ReadonlyKeyed, tableOf } from "./reads.ts";
import * as writes from "./writes.ts";

/** A tuple of values as long as a tuple of keys. */
export type ValuesOf<Keys extends readonly unknown[], T> = { -readonly [At in keyof Keys]: T };

/** @internal */
type FrozenBase = object;
const FrozenBase: abstract new <T, K extends number>(never: never) =>
  & ReadonlyKeyed<T, K>
  & FrozenMap<T, K> = /* @__PURE__ */ mix(ReadonlyKeyed, FrozenMap);

/** @internal */
type TransientBase = object;
const TransientBase: abstract new <T, K extends number>(never: never) =>
  & ReadonlyKeyed<T, K>
  & TransientMap<T, K> = /* @__PURE__ */ mix(ReadonlyKeyed, TransientMap);

/**
 * The writes of every frozen keyed collection. Each returns the next version.
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export abstract class FrozenKeyed<T, K extends number> extends FrozenBase<T, K> {
  /**
   * Replaces the value of a live key. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SlotMap } from "@firn/collections";
   *
   * const [draft, key] = SlotMap.empty<string>().insert("draft");
   * assertEquals([draft.set(key, "final").get(key), draft.get(key)], ["final", "draft"]);
   * ```
   *
   * @throws {RangeError} If `key` is not live, or `value` is out of the layout's range.
   * @throws {TypeError} If `value` does not fit the layout.
   */
  set(key: K, value: T): this {
    const table = tableOf<T>(this);
    return withValue(this, table, locateOrThrow(this, table, "set", key), value);
  }

  /**
   * Replaces the values of several distinct, live keys at once. O(log n) for each.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SlotMap } from "@firn/collections";
   *
   * const [before, [a, b]] = SlotMap.empty<number>().insertAll([10, 0]);
   * const after = before.updateMany([a, b], ([from, to]) => [from - 4, to + 4]);
   * assertEquals([...after.values()], [6, 4]);
   * ```
   *
   * @throws {RangeError} If a key is not live, or is given twice.
   * @throws {TypeError} If `change` does not return one value for each key.
   */
  updateMany<const Keys extends readonly K[]>(
    keys: Keys,
    change: (values: ValuesOf<Keys, T>) => Readonly<ValuesOf<Keys, T>>,
  ): this {
    return derive(this, tableOf<T>(this), (table) => writes.updateMany(table, keys, change));
  }

  /** Removes every entry, and returns them beside the next version. O(n). */
  drain(): [this, [K, T][]] {
    return [this.clear(), [...this]];
  }
}

/**
 * The writes of every transient keyed collection. Each does in place what the frozen method of
 * that name does.
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export abstract class TransientKeyed<T, K extends number> extends TransientBase<T, K> {
  /**
   * Replaces the value of a live key. O(log n).
   *
   * @throws {RangeError} If `key` is not live, or `value` is out of the layout's range.
   * @throws {TypeError} If `value` does not fit the layout.
   */
  set(key: K, value: T): void {
    const validated = tableOf<T>(this).validate(value);
    const table = writable(tableOf<T>(this));
    writes.checkLive(table, "set", key);
    table.write(key, validated);
  }

  /**
   * Replaces the values of several distinct, live keys at once. O(log n) for each.
   *
   * @throws {RangeError} If a key is not live, or is given twice.
   * @throws {TypeError} If `change` does not return one value for each key.
   */
  updateMany<const Keys extends readonly K[]>(
    keys: Keys,
    change: (values: ValuesOf<Keys, T>) => Readonly<ValuesOf<Keys, T>>,
  ): void {
    inPlace(tableOf<T>(this), (table) => writes.updateMany(table, keys, change));
  }

  /** Removes every entry, and returns them. O(n). */
  drain(): [K, T][] {
    const entries = [...this];
    this.clear();
    return entries;
  }
}
