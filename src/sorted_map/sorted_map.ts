import { create, createLike } from "../collection/collection.ts";
import { FrozenMap } from "../collection/map/frozen.ts";
import { mapKind } from "../collection/map/state.ts";
import { TransientMap } from "../collection/map/transient.ts";
import { readEntries, withValue } from "../collection/map/writes.ts";
import { mix } from "../collection/mixin.ts";
import { freeze, openTransient, runEdit, writable } from "../collection/phases.ts";
import { type CollectionOptions, formatIn } from "../layout/layout.ts";
import { keyListOf, sortKeys } from "../storage/btree/key_list.ts";
import { type SortedKey, validateKey } from "../storage/btree/key_order.ts";
import { SortedTree } from "../storage/btree/sorted_tree.ts";
import { checkArray } from "../support/list_checks.ts";
import { ReadonlySortedMap, sortedTreeOf } from "./reads.ts";

const SORTED_MAP = /* @__PURE__ */ mapKind("SortedMap", { hasStringKeys: true });

/** @internal */
type FrozenBase = object;
const FrozenBase: abstract new <T, K extends SortedKey>(never: never) =>
  & ReadonlySortedMap<T, K>
  & FrozenMap<T, K> = /* @__PURE__ */ mix(ReadonlySortedMap, FrozenMap);

/** @internal */
type TransientBase = object;
const TransientBase: abstract new <T, K extends SortedKey>(never: never) =>
  & ReadonlySortedMap<T, K>
  & TransientMap<T, K> = /* @__PURE__ */ mix(ReadonlySortedMap, TransientMap);

/**
 * Values under keys from outside, such as server ids or fractional positions, in key order. A key
 * is any string or finite number. Numbers come first, and strings go by UTF-16 code unit.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link SortedMap.empty SortedMap.empty}, {@link SortedMap [Symbol.toStringTag]}, {@link Inherited.MapReads.prototype.size size}, {@link SortedMap.prototype.transient transient} |
 * | O(1) beyond the writes | {@link SortedMap.prototype.edit edit} |
 * | O(log&nbsp;n) | {@link SortedMap.prototype.delete delete}, {@link ReadonlySortedMap.prototype.firstKey firstKey}, {@link Inherited.MapReads.prototype.get get}, {@link Inherited.MapReads.prototype.getField getField}, {@link Inherited.MapReads.prototype.getOrThrow getOrThrow}, {@link Inherited.MapReads.prototype.has has}, {@link ReadonlySortedMap.prototype.keyAfter keyAfter}, {@link ReadonlySortedMap.prototype.keyBefore keyBefore}, {@link ReadonlySortedMap.prototype.lastKey lastKey}, {@link SortedMap.prototype.set set}, {@link Inherited.FrozenMap.prototype.setField setField}, {@link Inherited.FrozenMap.prototype.take take}, {@link Inherited.FrozenMap.prototype.update update} |
 * | O(log&nbsp;n) for each | {@link Inherited.FrozenMap.prototype.apply apply} |
 * | O(log&nbsp;n) to start | {@link ReadonlySortedMap.prototype.entries entries}, {@link ReadonlySortedMap.prototype.keys keys}, {@link ReadonlySortedMap.prototype.values values} |
 * | O(n) | {@link Inherited.MapReads [Symbol.iterator]}, {@link Inherited.MapReads.prototype.forEach forEach}, {@link SortedMap.prototype.map map}, {@link Inherited.MapReads.prototype.scanColumns scanColumns}, {@link ReadonlySortedMap.prototype.toJSON toJSON}, {@link Inherited.FrozenMap.prototype.updateColumns updateColumns} |
 * | O(n) at most | {@link Inherited.FrozenMap.prototype.clear clear} |
 * | O(n), and O(log&nbsp;n) for each that goes | {@link Inherited.FrozenMap.prototype.retain retain} |
 * | O(n&nbsp;log&nbsp;n) | {@link SortedMap.from SortedMap.from}, {@link SortedMap.fromJSON SortedMap.fromJSON} |
 * | O(what&nbsp;the&nbsp;two&nbsp;do&nbsp;not&nbsp;share) | {@link Inherited.MapReads.prototype.diff diff}, {@link Inherited.MapReads.prototype.equals equals} |
 *
 * [//]: # (End of the table)
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { SortedMap } from "@firn/collections";
 *
 * const first = SortedMap.from([["b7", "circle"], ["a2", "square"]]);
 * const second = first.set("c1", "line");
 * assertEquals([...second.values({ start: "b" })], ["circle", "line"]);
 * assertEquals([...first.keys()], ["a2", "b7"]);
 * ```
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export class SortedMap<T, K extends SortedKey = string> extends FrozenBase<T, K> {
  private static readonly kind = SORTED_MAP;

  /** A sorted map with no entries. O(1). */
  static empty<T, K extends SortedKey = string>(
    options?: CollectionOptions<T, K>,
  ): SortedMap<T, K> {
    return SortedMap.from([], options) as SortedMap<T, K>;
  }

  /**
   * A sorted map of entries in any order. Of two with one key, the later wins. O(n log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SortedMap } from "@firn/collections";
   *
   * const prices = SortedMap.from(Object.entries({ tea: 3, bun: 2 }));
   * assertEquals([...prices], [["bun", 2], ["tea", 3]]);
   * ```
   *
   * @throws {RangeError} If a key is not finite, or a value is out of the layout's range.
   * @throws {TypeError} If a key is no string or number, or a value does not fit the layout.
   */
  // `K` has no constraint, which would make the compiler allow only the keys that are given.
  static from<T, K = string>(
    entries: Iterable<readonly [K, T]> & Iterable<readonly [SortedKey, unknown]>,
    options?: CollectionOptions<T, K>,
  ): SortedMap<T, Extract<K, SortedKey>> {
    const format = formatIn(options);
    const keys: SortedKey[] = [];
    const values: T[] = [];
    readEntries(entries, format, validateKey, (key, value) => {
      keys.push(key);
      values.push(value);
    });
    const sorted = sortKeys(keys);
    const pageOf = (start: number, end: number) =>
      format.pack(sorted.positions.slice(start, end).map((at) => values[at]), false);
    return create(SortedMap, SortedTree.of(format, sorted, pageOf));
  }

  /**
   * Reverses `toJSON`. JSON does not record the layout, so name it again in `options`. O(n log n).
   *
   * @throws {TypeError} If `json` is not what `toJSON` writes.
   * @throws {RangeError} If a number in it is out of range.
   */
  static fromJSON<T, K extends SortedKey = string>(
    json: unknown,
    options?: CollectionOptions<T, K>,
  ): SortedMap<T, K> {
    return SortedMap.from(checkArray("load a SortedMap from", json) as never[], options) as never;
  }

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "SortedMap" {
    return "SortedMap";
  }

  /** A transient with the same entries, to be written in place. O(1). */
  transient(): TransientSortedMap<T, K> {
    return openTransient(this, TransientSortedMap);
  }

  /** Makes the writes of `recipe` as one version, or none if it throws. O(1) beyond the writes. */
  edit(recipe: (transient: TransientSortedMap<T, K>) => unknown): SortedMap<T, K> {
    return runEdit(this.transient(), recipe);
  }

  /** The same keys, each with its value's `transform`, in the layout that `options` name. O(n). */
  map<U>(transform: (value: T, key: K) => U, options?: CollectionOptions<U, K>): SortedMap<U, K> {
    return mapped(this, transform, options);
  }

  /**
   * Stores `value` under `key`, and adds the key if it is missing. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SortedMap } from "@firn/collections";
   *
   * const prices = SortedMap.empty<number>().set("tea", 3).set("bun", 2).set("tea", 4);
   * assertEquals([...prices], [["bun", 2], ["tea", 4]]);
   * ```
   *
   * @throws {RangeError} If a key is not finite, or a value is out of the layout's range.
   * @throws {TypeError} If a key is no string or number, or a value does not fit the layout.
   */
  set(key: K, value: T): SortedMap<T, K> {
    const base = sortedTreeOf<T>(this);
    const validKey = validateKey("set key", key);
    const location = base.search(validKey);
    if (location.found) return withValue(this, base, location, value);
    // The search has shown that the map changes. Here and in `delete`, `derive` would add a sixth.
    const tree = base.fork();
    tree.put(location, validKey, tree.validate(value));
    return createLike(this, tree);
  }

  /**
   * Removes `key`, if it is there. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SortedMap } from "@firn/collections";
   *
   * const prices = SortedMap.from([["tea", 3], ["bun", 2]]);
   * assertEquals([prices.delete("tea").size, prices.size], [1, 2]);
   * ```
   */
  override delete(key: K): this {
    const base = sortedTreeOf<T>(this);
    const location = base.locate(key);
    if (location === undefined) return this;
    const tree = base.fork();
    tree.removeAt(location);
    return createLike(this, tree);
  }
}

/**
 * A {@linkcode SortedMap} that is written in place, from `transient()` until `freeze()`. Each write
 * does what the frozen method of that name does.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link TransientSortedMap [Symbol.toStringTag]}, {@link Inherited.MapReads.prototype.size size} |
 * | O(1) beyond the writes | {@link TransientSortedMap.prototype.freeze freeze} |
 * | O(log&nbsp;n) | {@link Inherited.TransientMap.prototype.delete delete}, {@link ReadonlySortedMap.prototype.firstKey firstKey}, {@link Inherited.MapReads.prototype.get get}, {@link Inherited.MapReads.prototype.getField getField}, {@link Inherited.MapReads.prototype.getOrThrow getOrThrow}, {@link Inherited.MapReads.prototype.has has}, {@link ReadonlySortedMap.prototype.keyAfter keyAfter}, {@link ReadonlySortedMap.prototype.keyBefore keyBefore}, {@link ReadonlySortedMap.prototype.lastKey lastKey}, {@link TransientSortedMap.prototype.set set}, {@link Inherited.TransientMap.prototype.setField setField}, {@link Inherited.TransientMap.prototype.take take}, {@link Inherited.TransientMap.prototype.update update} |
 * | O(log&nbsp;n) for each | {@link Inherited.TransientMap.prototype.apply apply} |
 * | O(log&nbsp;n) to start | {@link ReadonlySortedMap.prototype.entries entries}, {@link ReadonlySortedMap.prototype.keys keys}, {@link ReadonlySortedMap.prototype.values values} |
 * | O(n) | {@link Inherited.MapReads [Symbol.iterator]}, {@link Inherited.MapReads.prototype.forEach forEach}, {@link TransientSortedMap.prototype.map map}, {@link Inherited.MapReads.prototype.scanColumns scanColumns}, {@link ReadonlySortedMap.prototype.toJSON toJSON}, {@link Inherited.TransientMap.prototype.updateColumns updateColumns} |
 * | O(n) at most | {@link Inherited.TransientMap.prototype.clear clear} |
 * | O(n), and O(log&nbsp;n) for each that goes | {@link Inherited.TransientMap.prototype.retain retain} |
 * | O(what&nbsp;the&nbsp;two&nbsp;do&nbsp;not&nbsp;share) | {@link Inherited.MapReads.prototype.diff diff}, {@link Inherited.MapReads.prototype.equals equals} |
 *
 * [//]: # (End of the table)
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export class TransientSortedMap<T, K extends SortedKey = string> extends TransientBase<T, K> {
  private static readonly kind = SORTED_MAP;

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "TransientSortedMap" {
    return "TransientSortedMap";
  }

  /**
   * Closes this transient and returns the next version, or the first one if nothing changed. O(1)
   * beyond the writes.
   *
   * @throws {TransientClosedError} If it is closed already.
   */
  freeze(): SortedMap<T, K> {
    return freeze(this);
  }

  /** A frozen map of the same keys, each with its value's `transform`. O(n). */
  map<U>(transform: (value: T, key: K) => U, options?: CollectionOptions<U, K>): SortedMap<U, K> {
    return mapped(this, transform, options);
  }

  /**
   * Stores `value` under `key`, and adds the key if it is missing. O(log n).
   *
   * @throws {RangeError} If a key is not finite, or a value is out of the layout's range.
   * @throws {TypeError} If a key is no string or number, or a value does not fit the layout.
   */
  set(key: K, value: T): void {
    const validated = sortedTreeOf<T>(this).validate(value);
    writable(sortedTreeOf<T>(this)).add(validateKey("set key", key), validated);
  }
}

function mapped<T, U, K extends SortedKey>(
  source: ReadonlySortedMap<T, K>,
  transform: (value: T, key: K) => U,
  options?: CollectionOptions<U, K>,
): SortedMap<U, K> {
  // A fork, since `transform` may write to a transient.
  const tree = sortedTreeOf(source).fork();
  const format = formatIn(options);
  const keys: SortedKey[] = [];
  const results: U[] = [];
  tree.forEach((value, key) => {
    keys.push(key);
    results.push(format.validate(transform(value, key as K)));
  });
  const pageOf = (start: number, end: number) => format.pack(results.slice(start, end), false);
  return create(SortedMap, SortedTree.of(format, keyListOf(keys), pageOf));
}
