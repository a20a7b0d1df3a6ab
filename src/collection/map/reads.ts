import { type ColumnScanner, visitColumns } from "../../layout/columns.ts";
import { readField } from "../../layout/fields.ts";
import { describe } from "../../support/describe.ts";
import { equalValues } from "../../support/equality.ts";
import type { KeyedChange } from "../changes.ts";
import { Collection, isSameKind, type ReadonlyCollection } from "../collection.ts";
import { kindOf } from "../kind.ts";
import { whileBusy } from "../phases.ts";
import { locateOrThrow, mapStateOf } from "./state.ts";

/**
 * The reads that every map has, frozen or transient.
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 * @typeParam Peer The type of the maps that this one can be compared with.
 */
export abstract class MapReads<T, K, Peer> extends Collection
  implements ReadonlyCollection<K, T>, Iterable<[K, T]> {
  /** The keys, in order. O(n). */
  abstract keys(): IterableIterator<K>;
  /** The values, in the order of their keys. O(n). */
  abstract values(): IterableIterator<T>;
  /** Each key with its value, in order. O(n). */
  abstract entries(): IterableIterator<[K, T]>;

  /** The number of entries. O(1). */
  get size(): number {
    return mapStateOf(this).size;
  }

  /**
   * The value of `key`, or `undefined` if there is none. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SlotMap } from "@firn/collections";
   *
   * const [shapes, key] = SlotMap.empty<string>().insert("circle");
   * assertEquals(shapes.get(key), "circle");
   * assertEquals(shapes.delete(key).get(key), undefined);
   * ```
   */
  get(key: K): T | undefined {
    return mapStateOf<T>(this).get(key);
  }

  /**
   * The value of `key`, which must be there. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals, assertThrows } from "@std/assert";
   * import { SortedMap } from "@firn/collections";
   *
   * const prices = SortedMap.from([["tea", 3]]);
   * assertEquals(prices.getOrThrow("tea") * 2, 6);
   * assertThrows(() => prices.getOrThrow("milk"), RangeError, '"milk"');
   * ```
   *
   * @throws {RangeError} If there is no such key.
   * @throws {TypeError} If `key` is of a type that no key has.
   */
  getOrThrow(key: K): T {
    const state = mapStateOf<T>(this);
    return state.readAt(locateOrThrow(this, state, "get", key));
  }

  /**
   * Whether there is a value under `key`. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SortedMap } from "@firn/collections";
   *
   * const notes = SortedMap.from([["a", undefined]]);
   * assertEquals([notes.has("a"), notes.has("b")], [true, false]);
   * ```
   */
  has(key: K): boolean {
    return mapStateOf(this).locate(key) !== undefined;
  }

  /**
   * One field of a value. In a struct, that spares building the object. O(log n).
   *
   * @throws {TypeError} If the layout's values have no such field.
   */
  getField<Field extends keyof T>(key: K, field: Field): T[Field] | undefined {
    const state = mapStateOf<T>(this);
    const location = state.locate(key);
    return readField(state.format, location?.values, location?.offset ?? 0, field) as T[Field];
  }

  /** Each key with its value, in order. O(n). */
  [Symbol.iterator](): IterableIterator<[K, T]> {
    return this.entries();
  }

  /**
   * Calls `visit` with each value and its key, in order. O(n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SortedMap } from "@firn/collections";
   *
   * const lines: string[] = [];
   * SortedMap.from([["tea", 3], ["bun", 2]]).forEach((price, name) => lines.push(name + price));
   * assertEquals(lines, ["bun2", "tea3"]);
   * ```
   */
  forEach(visit: (value: T, key: K) => void): void {
    const state = mapStateOf<T, K>(this);
    if (state.owner === undefined) state.forEach(visit);
    else for (const [key, value] of this) visit(value, key);
  }

  /**
   * Reads the named fields of every struct, as columns, a run of entries at a time. O(n).
   *
   * @throws {TypeError} If the layout is not a struct with those fields.
   */
  scanColumns<Field extends keyof T>(
    fields: Iterable<Field>,
    scan: ColumnScanner<T, Field, K>,
  ): void {
    const state = mapStateOf<T>(this);
    whileBusy(state, () => visitColumns(state.columns(), fields, scan, false));
  }

  /**
   * Whether `other` is of this kind, with the same keys and equal values. O(what the two do not
   * share).
   *
   * @example
   * ```ts
   * import { assert } from "@std/assert";
   * import { SortedMap } from "@firn/collections";
   *
   * assert(SortedMap.from([["a", { x: 1 }]]).equals(SortedMap.from([["a", { x: 1 }]])));
   * ```
   */
  equals(other: unknown): boolean {
    const state = mapStateOf<T>(this);
    return isSameKind(this, other) && state.sameEntries(mapStateOf(other), equalValues);
  }

  /**
   * The changes that turn this into `other`. O(what the two do not share).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SlotMap } from "@firn/collections";
   *
   * const [draft, key] = SlotMap.empty<string>().insert("draft");
   * assertEquals(draft.diff(draft.set(key, "final")), [
   *   { type: "update", key, before: "draft", after: "final" },
   * ]);
   * ```
   *
   * @throws {TypeError} If `other` is not of this kind.
   */
  diff(other: Peer): KeyedChange<T, K>[] {
    const mine = mapStateOf<T, K>(this);
    if (!isSameKind(this, other)) {
      throw new TypeError(`Cannot diff the ${kindOf(this).name} with ${describe(other)}`);
    }
    const theirs = mapStateOf<T, K>(other);
    const changes: KeyedChange<T, K>[] = [];
    mine.forEachDifference(theirs, mine.format.samenessWith(theirs.format), {
      delete: (key, before) => changes.push({ type: "delete", key, before }),
      insert: (key, after) => changes.push({ type: "insert", key, after }),
      update: (key, before, after) => changes.push({ type: "update", key, before, after }),
    });
    return changes;
  }
}
