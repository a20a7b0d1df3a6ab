/** Every write of a sorted map, once: each checks its input, then changes a tree in place. */

import { applyKeyed, type KeyedChange } from "../collection/changes.ts";
import { type Columnar, structOf } from "../layout/columns.ts";
import type { PageFormat } from "../layout/page_format.ts";
import type { StructPage } from "../layout/struct_format.ts";
import { isSortedKey, type SortedKey, sortKeys, validateKey } from "../storage/btree/key_order.ts";
import type { Leaf } from "../storage/btree/nodes.ts";
import { type EntryLocation, SortedTree } from "../storage/btree/sorted_tree.ts";
import { checkIterable } from "../support/checks.ts";
import { describe, plural } from "../support/describe.ts";

/** Where `key` is. Throws if it is not there. */
export function locateOrThrow(
  tree: SortedTree<unknown>,
  action: string,
  key: unknown,
): EntryLocation {
  const spot = tree.find(key);
  if (spot !== undefined) return spot;
  const type = typeof key === "string" || typeof key === "number" ? RangeError : TypeError;
  const reason = `the SortedMap has no such key among its ${plural(tree.size, "entry", "entries")}`;
  throw new type(`Cannot ${action} key ${describe(key)}: ${reason}`);
}

/** A tree of entries in any order. Of two with one key, the later wins. */
export function build<T>(format: PageFormat<T>, entries: Iterable<unknown>): SortedTree<T> {
  checkIterable("read entries from", entries);
  const keys: SortedKey[] = [];
  const values: T[] = [];
  for (const entry of entries) {
    const at = `entries[${keys.length}]`;
    if (!Array.isArray(entry) || entry.length !== 2) {
      throw new TypeError(`Cannot read ${describe(entry)} at ${at}: expected [key, value]`);
    }
    keys.push(validateKey(`read ${at} with key`, entry[0]));
    values.push(format.validate(entry[1], ` at ${at}`));
  }
  const sorted = sortKeys(keys);
  const pageOf = (start: number, end: number) =>
    format.pack(sorted.positions.slice(start, end).map((at) => values[at]), false);
  return SortedTree.of(format, sorted, pageOf);
}

/** Stores a validated value. */
export function set<T>(tree: SortedTree<T>, key: unknown, value: T): void {
  const validated = validateKey("set key", key);
  tree.put(tree.locate(validated), validated, value);
}

export function setField<T>(tree: SortedTree<T>, key: unknown, name: keyof T, value: unknown) {
  const format = structOf(tree.format);
  const position = format.positionOf(name);
  const validated = format.validateField(position, value);
  const spot = locateOrThrow(tree, "set a field of", key);
  format.writeField(tree.ownValues(spot) as StructPage, spot.offset, position, validated);
}

/** Removes `key` if it is there. */
export function remove(tree: SortedTree<unknown>, key: unknown): void {
  const spot = tree.find(key);
  if (spot !== undefined) tree.remove(spot);
}

export function retain<T, K>(tree: SortedTree<T>, keep: (value: T, key: K) => unknown): void {
  const dropped: SortedKey[] = [];
  tree.forEach((value, key) => keep(value, key as K) || dropped.push(key));
  for (const key of dropped) remove(tree, key);
}

export function apply<T>(tree: SortedTree<T>, changes: Iterable<KeyedChange<T, unknown>>): void {
  const store = (key: unknown, value: T) => set(tree, key, tree.format.validate(value));
  applyKeyed(changes, {
    has: (key) => tree.find(key) !== undefined,
    obstacle(key): string | undefined {
      if (!isSortedKey(key)) return `${describe(key)} is not a string or a finite number`;
      return tree.find(key) && `there is a key ${describe(key)} already`;
    },
    insert: store,
    update: store,
    delete: (key) => remove(tree, key),
  });
}

/** A tree as columns. The positions of its entries are numbered as if every leaf were full. */
export function columnsOf(tree: SortedTree<unknown>): Columnar {
  const { format, pageBits } = tree.leaves;
  const leaves: Leaf[] = [];
  tree.forEachLeaf((leaf) => leaves.push(leaf));
  const keyAt = (position: number) => leaves[position >>> pageBits].keys[position % 2 ** pageBits];
  return {
    format,
    pageBits,
    forEachSpan: (visit) =>
      leaves.forEach(({ keys, values }, i) =>
        visit({
          page: values as StructPage,
          offset: 0,
          length: keys.length,
          position: i << pageBits,
        })
      ),
    keyAt: keyAt as (position: number) => number,
    ownValues: (position) => tree.ownValues(tree.locate(keyAt(position))),
  };
}
