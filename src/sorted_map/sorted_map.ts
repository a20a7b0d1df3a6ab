import type { KeyedChange } from "../collection/changes.ts";
import { create, createLike } from "../collection/collection.ts";
import type { Kind } from "../collection/kind.ts";
import {
  atomically,
  derive,
  freeze,
  inPlace,
  openTransient,
  runEdit,
  writable,
} from "../collection/phases.ts";
import { type ColumnUpdater, visitColumns } from "../layout/columns.ts";
import { type CollectionOptions, formatIn } from "../layout/layout.ts";
import { keyListOf, type SortedKey, validateKey } from "../storage/btree/key_order.ts";
import { type EntryLocation, SortedTree } from "../storage/btree/sorted_tree.ts";
import { describe } from "../support/describe.ts";
import { ReadonlySortedMap, sortedTreeOf } from "./reads.ts";
import * as writes from "./writes.ts";

const SORTED_MAP: Kind<ReadonlySortedMap<unknown, SortedKey>> = {
  name: "SortedMap",
  changes: "keyed",
  storageOf: (map) => sortedTreeOf(map).format.name,
};

/**
 * Values under keys from outside, such as server ids or fractional positions, in key order. A key
 * is any string or finite number. Numbers come first, and strings go by UTF-16 code unit.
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
export class SortedMap<T, K extends SortedKey = string> extends ReadonlySortedMap<T, K> {
  private static readonly kind = SORTED_MAP;

  /** A sorted map with no entries. */
  static empty<T, K extends SortedKey = string>(
    options?: CollectionOptions<T, K>,
  ): SortedMap<T, K> {
    return create(SortedMap, writes.build(formatIn(options), [])) as SortedMap<T, K>;
  }

  /** A sorted map of entries in any order. Of two with one key, the later wins. O(n log n). */
  // A constraint on `K` would make the compiler take the given keys for the only ones allowed.
  static from<T, K = string>(
    entries: Iterable<readonly [K, T]> & Iterable<readonly [SortedKey, unknown]>,
    options?: CollectionOptions<T, K>,
  ): SortedMap<T, Extract<K, SortedKey>> {
    return create(SortedMap, writes.build(formatIn(options), entries)) as never;
  }

  /** Reverses `toJSON`. JSON does not record the layout, so name it again in `options`. */
  static fromJSON<T, K extends SortedKey = string>(
    json: unknown,
    options?: CollectionOptions<T, K>,
  ): SortedMap<T, K> {
    if (Array.isArray(json)) return SortedMap.from(json, options) as never;
    throw new TypeError(`Cannot load a SortedMap from ${describe(json)}: expected an array`);
  }

  /** The name of the class. */
  get [Symbol.toStringTag](): "SortedMap" {
    return "SortedMap";
  }

  /** A transient with the same entries, to be written in place. O(1). */
  transient(): TransientSortedMap<T, K> {
    return openTransient(this, TransientSortedMap) as TransientSortedMap<T, K>;
  }

  /** Makes the writes of `recipe` as one version. If it throws, nothing has changed. */
  edit(recipe: (transient: TransientSortedMap<T, K>) => unknown): SortedMap<T, K> {
    return runEdit(this.transient(), recipe);
  }

  /** The same keys, each with its value's `transform`, in the layout that `options` name. O(n). */
  map<U>(transform: (value: T, key: K) => U, options?: CollectionOptions<U, K>): SortedMap<U, K> {
    const format = formatIn(options);
    const results: U[] = [];
    this.forEach((value, key) => results.push(format.validate(transform(value, key))));
    const pageOf = (start: number, end: number) => format.pack(results.slice(start, end), false);
    const tree = SortedTree.of(format, keyListOf([...this.keys()]), pageOf);
    return create(SortedMap, tree) as SortedMap<U, K>;
  }

  /** Stores `value` under `key`, and adds the key if it is missing. O(log n). */
  set(key: K, value: T): SortedMap<T, K> {
    const validated = validateKey("set key", key);
    return stored(this, sortedTreeOf(this).locate(validated), validated, value);
  }

  /** Replaces the value of `key` with its `change`. Throws if there is none. O(log n). */
  update(key: K, change: (value: T) => T): SortedMap<T, K> {
    const tree = sortedTreeOf<T>(this);
    const spot = writes.locateOrThrow(tree, "update", key);
    return stored(this, spot, key, change(tree.read(spot)));
  }

  /** Replaces one field of a struct. O(log n). */
  setField<Field extends keyof T>(key: K, field: Field, value: T[Field]): SortedMap<T, K> {
    return derive(this, sortedTreeOf(this), (tree) => writes.setField(tree, key, field, value));
  }

  /** Rewrites the named fields of every struct, as columns, a run of entries at a time. O(n). */
  updateColumns<Field extends keyof T>(
    fields: Iterable<Field>,
    update: ColumnUpdater<T, Field, K>,
  ): SortedMap<T, K> {
    return derive(
      this,
      sortedTreeOf(this),
      (tree) => visitColumns(writes.columnsOf(tree), fields, update, true),
    );
  }

  /** Removes `key`, if it is there. O(log n). */
  delete(key: K): SortedMap<T, K> {
    // The search says whether anything changes. Through `derive`, this takes a tenth longer.
    const tree = sortedTreeOf<T>(this);
    const spot = tree.find(key);
    if (spot === undefined) return this;
    const next = tree.fork();
    next.remove(spot);
    return createLike(this, next);
  }

  /** Removes `key`, if it is there, and returns its value beside the next version. O(log n). */
  take(key: K): [SortedMap<T, K>, T | undefined] {
    return [this.delete(key), this.get(key)];
  }

  /** Keeps only the entries that pass `keep`. O(n), and O(log n) for each that goes. */
  retain(keep: (value: T, key: K) => unknown): SortedMap<T, K> {
    return derive(this, sortedTreeOf(this), (tree) => writes.retain(tree, keep));
  }

  /** Removes every entry. O(1). */
  clear(): SortedMap<T, K> {
    return derive(this, sortedTreeOf(this), (tree) => tree.clear());
  }

  /** Makes the changes that `diff` reported. Throws if one does not fit. O(log n) for each. */
  apply(changes: Iterable<KeyedChange<T, K>>): SortedMap<T, K> {
    return derive(this, sortedTreeOf(this), (tree) => writes.apply(tree, changes));
  }
}

/** The commonest write knows at once whether it changes anything, so it needs no `derive`. */
function stored<T, F extends ReadonlySortedMap<T, SortedKey>>(
  map: F,
  spot: EntryLocation,
  key: SortedKey,
  value: T,
): F {
  const tree = sortedTreeOf<T>(map);
  const validated = tree.format.validate(value);
  if (spot.found && tree.format.same(tree.read(spot), validated)) return map;
  const next = tree.fork();
  next.put(spot, key, validated);
  return createLike(map, next);
}

/**
 * A {@linkcode SortedMap} that is written in place, from `transient()` until `freeze()`. Each write
 * does what the frozen method of that name does.
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export class TransientSortedMap<T, K extends SortedKey = string> extends ReadonlySortedMap<T, K> {
  private static readonly kind = SORTED_MAP;

  /** The name of the class. */
  get [Symbol.toStringTag](): "TransientSortedMap" {
    return "TransientSortedMap";
  }

  /** Closes this transient and returns the next version, or the first one if nothing changed. */
  freeze(): SortedMap<T, K> {
    return freeze(this);
  }

  /** Stores `value` under `key`, and adds the key if it is missing. */
  set(key: K, value: T): void {
    const validated = sortedTreeOf<T>(this).format.validate(value);
    writes.set(writable(sortedTreeOf(this)), key, validated);
  }

  /** Replaces the value of `key` with its `change`. Throws if there is none. */
  update(key: K, change: (value: T) => T): void {
    inPlace(sortedTreeOf(this), (tree) => {
      const spot = writes.locateOrThrow(tree, "update", key);
      tree.put(spot, key, tree.format.validate(change(tree.read(spot))));
    });
  }

  /** Replaces one field of a struct. */
  setField<Field extends keyof T>(key: K, field: Field, value: T[Field]): void {
    inPlace(sortedTreeOf(this), (tree) => writes.setField(tree, key, field, value));
  }

  /** Rewrites the named fields of every struct, as columns, a run of entries at a time. */
  updateColumns<Field extends keyof T>(
    fields: Iterable<Field>,
    update: ColumnUpdater<T, Field, K>,
  ): void {
    atomically(
      this,
      sortedTreeOf(this),
      (tree) => visitColumns(writes.columnsOf(tree), fields, update, true),
    );
  }

  /** Removes `key`, if it is there. */
  delete(key: K): void {
    writes.remove(writable(sortedTreeOf(this)), key);
  }

  /** Removes `key`, if it is there, and returns its value. */
  take(key: K): T | undefined {
    const value = this.get(key);
    this.delete(key);
    return value;
  }

  /** Keeps only the entries that pass `keep`. */
  retain(keep: (value: T, key: K) => unknown): void {
    inPlace(sortedTreeOf(this), (tree) => writes.retain(tree, keep));
  }

  /** Removes every entry. */
  clear(): void {
    writable(sortedTreeOf(this)).clear();
  }

  /** Makes the changes that `diff` reported. Throws if one does not fit. */
  apply(changes: Iterable<KeyedChange<T, K>>): void {
    atomically(this, sortedTreeOf(this), (tree) => writes.apply(tree, changes));
  }
}
