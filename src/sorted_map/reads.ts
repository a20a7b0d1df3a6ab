import type { KeyedChange } from "../collection/changes.ts";
import {
  Collection,
  isSameKind,
  type ReadonlyCollection,
  stateOf,
} from "../collection/collection.ts";
import { guarded, whileBusy } from "../collection/phases.ts";
import { type ColumnScanner, structOf, visitColumns } from "../layout/columns.ts";
import type { StructPage } from "../layout/struct_format.ts";
import { type Entry, everyUnshared, sameEntries, valueAt } from "../storage/btree/compare.ts";
import { isSortedKey, type SortedKey } from "../storage/btree/key_order.ts";
import type { SortedTree } from "../storage/btree/sorted_tree.ts";
import { describe } from "../support/describe.ts";
import { equalValues } from "../support/equality.ts";
import { type KeyRange, type Part, RangeIterator, walkOf } from "./range.ts";
import { columnsOf, locateOrThrow } from "./writes.ts";

/** The tree behind a sorted map in either phase. */
export function sortedTreeOf<T>(map: ReadonlySortedMap<T, SortedKey>): SortedTree<T> {
  return stateOf(map);
}

function iterate<R>(
  map: ReadonlySortedMap<unknown, SortedKey>,
  part: Part,
  range?: KeyRange,
): IterableIterator<R> {
  const { owner } = sortedTreeOf(map);
  const iterator = new RangeIterator<R>(() => sortedTreeOf(map), part, walkOf(range));
  return owner === undefined ? iterator : guarded(map, iterator);
}

function neighbour<K>(
  map: ReadonlySortedMap<unknown, SortedKey>,
  key: unknown,
  range: KeyRange,
): K | undefined {
  const isReadable = sortedTreeOf(map).size > 0 && isSortedKey(key);
  return isReadable ? iterate<K>(map, "keys", range).next().value : undefined;
}

/**
 * The reads of a `SortedMap` and a `TransientSortedMap`, for code that takes either. Entries come
 * in key order. An iterator of a transient always goes on from the last key that it gave, so the
 * transient may be written meanwhile.
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export abstract class ReadonlySortedMap<T, K extends SortedKey = string> extends Collection
  implements ReadonlyCollection<K, T>, Iterable<[K, T]> {
  /** The number of entries. */
  get size(): number {
    return sortedTreeOf(this).size;
  }

  /** The value of `key`, or `undefined` if there is none. O(log n). */
  get(key: K): T | undefined {
    return sortedTreeOf<T>(this).get(key);
  }

  /** The value of `key`. Throws if there is none. O(log n). */
  getOrThrow(key: K): T {
    const tree = sortedTreeOf<T>(this);
    return tree.read(locateOrThrow(tree, "get", key));
  }

  /** Whether there is a value under `key`. O(log n). */
  has(key: K): boolean {
    return sortedTreeOf(this).find(key) !== undefined;
  }

  /** One field of a struct, without building the object. O(log n). */
  getField<Field extends keyof T>(key: K, field: Field): T[Field] | undefined {
    const tree = sortedTreeOf<T>(this);
    const format = structOf(tree.format);
    const position = format.positionOf(field);
    const spot = tree.find(key);
    return spot &&
      format.readField(spot.leaf.values as StructPage, spot.offset, position) as T[Field];
  }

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
    return neighbour(this, key, { end: key, fromEnd: true });
  }

  /** The nearest key above `key`, which need not be in the map, or `undefined`. O(log n). */
  keyAfter(key: K): K | undefined {
    return neighbour(this, key, { after: key });
  }

  /** The keys, or those in `range`. O(log n) to start. */
  keys(range?: KeyRange<K>): IterableIterator<K> {
    return iterate(this, "keys", range);
  }

  /** The values, or those whose keys are in `range`. O(log n) to start. */
  values(range?: KeyRange<K>): IterableIterator<T> {
    return iterate(this, "values", range);
  }

  /** Each key, or each in `range`, with its value. O(log n) to start. */
  entries(range?: KeyRange<K>): IterableIterator<[K, T]> {
    return iterate(this, "entries", range);
  }

  /** Each key with its value. */
  [Symbol.iterator](): IterableIterator<[K, T]> {
    return this.entries();
  }

  /** Calls `visit` with each value and its key. O(n). */
  forEach(visit: (value: T, key: K) => void): void {
    const tree = sortedTreeOf<T>(this);
    if (tree.owner === undefined) tree.forEach(visit as (value: T, key: SortedKey) => void);
    else for (const [key, value] of this) visit(value, key);
  }

  /** Reads the named fields of every struct, as columns, a run of entries at a time. O(n). */
  scanColumns<Field extends keyof T>(
    fields: Iterable<Field>,
    scan: ColumnScanner<T, Field, K>,
  ): void {
    const tree = sortedTreeOf<T>(this);
    whileBusy(tree, () => visitColumns(columnsOf(tree), fields, scan, false));
  }

  /** The entries, as an array that `fromJSON` reverses. O(n). */
  toJSON(): [key: K, value: T][] {
    return [...this];
  }

  /** Whether `other` is a sorted map with the same keys and equal values. */
  equals(other: unknown): boolean {
    const tree = sortedTreeOf<T>(this);
    return isSameKind(this, other) && sameEntries(tree, sortedTreeOf(other as this), equalValues);
  }

  /** The changes that turn this into `other`, in time that follows what the two do not share. */
  diff(other: ReadonlySortedMap<T, K>): KeyedChange<T, K>[] {
    const mine = sortedTreeOf<T>(this);
    if (!isSameKind(this, other)) {
      throw new TypeError(`Cannot diff the SortedMap with ${describe(other)}`);
    }
    const theirs = sortedTreeOf<T>(other);
    const same = mine.format.samenessWith(theirs.format);
    const changes: KeyedChange<T, K>[] = [];
    everyUnshared(mine, theirs, (old, now) => {
      const { leaf, offset } = (old ?? now) as Entry;
      const key = leaf.keys[offset] as K;
      const before = (old && valueAt(mine, old))!;
      const after = (now && valueAt(theirs, now))!;
      if (now === undefined) changes.push({ type: "delete", key, before });
      else if (old === undefined) changes.push({ type: "insert", key, after });
      else if (!same(before, after)) changes.push({ type: "update", key, before, after });
      return true;
    });
    return changes;
  }
}
