/** Every write of a vector, once: each checks all of its input and then changes a tree in place. */

import { applySplices, type SpliceChange } from "../collection/changes.ts";
import { boundsOf, checkIndex, checkSplice, type IndexRange } from "../collection/indexes.ts";
import { readItem, sameItem, writeItem } from "../layout/access.ts";
import { writeField } from "../layout/fields.ts";
import type { Items } from "../layout/page_format.ts";
import { MAX_SIZE, SequenceTree } from "../storage/sequence/sequence_tree.ts";
import { checkInteger, isIndex } from "../support/checks.ts";
import { plural } from "../support/describe.ts";
import { ascending } from "../support/order.ts";

/** Replaces an item with a validated value, and says whether that changed it. */
export function setIfChanged<T>(tree: SequenceTree<T>, index: number, value: T): boolean {
  const { access, format } = tree;
  // Copying before comparing saves a walk, since few writes change nothing.
  const { page, offset } = tree.own(index);
  if (sameItem(access, format, readItem(access, format, page, offset), value)) return false;
  writeItem(access, format, page, offset, value);
  return true;
}

/** Replaces `count` items with `source`: validated items, or a tree of the same format to share. */
export function splice<T>(
  tree: SequenceTree<T>,
  index: number,
  count: number,
  source: Items<T> | SequenceTree<T>,
): void {
  checkSplice(index, count, tree.size);
  if (!(source instanceof SequenceTree)) return tree.splice(index, index + count, source);
  if (source.size < 1 << source.pageBits) {
    return tree.splice(index, index + count, source.toArray());
  }
  tree.checkRoom(source.size - count);
  const rest = index + count < tree.size ? tree.slice(index + count, tree.size) : undefined;
  tree.splice(index, tree.size, []);
  tree.concat(source);
  if (rest !== undefined) tree.concat(rest);
}

/** Removes the item at `index`, if there is one, and returns it. */
export function take<T>(tree: SequenceTree<T>, index: number): T | undefined {
  if (!isIndex(index, tree.size)) return undefined;
  const value = tree.get(index);
  tree.splice(index, index + 1, []);
  return value;
}

/** Says whether that was a change. */
export function setField<T>(
  tree: SequenceTree<T>,
  index: number,
  name: keyof T,
  value: unknown,
): boolean {
  checkIndex("set a field at", index, tree.size);
  const { page, offset } = tree.locate(index);
  tree.owner!.lastWritten = index | 0;
  return writeField(tree.format, page, offset, name, value, () => tree.own(index).page);
}

export function swap(tree: SequenceTree, a: number, b: number): void {
  checkIndex("swap", a, tree.size);
  checkIndex("swap", b, tree.size);
  const first = tree.get(a);
  tree.set(a, tree.get(b));
  tree.set(b, first);
}

export function truncate(tree: SequenceTree, size: number): void {
  checkInteger("truncate to size", size, 0, Infinity);
  if (size < tree.size) tree.splice(size, tree.size, []);
}

export function fill<T>(tree: SequenceTree<T>, value: T, range?: IndexRange): void {
  const validated = tree.format.validate(value);
  const [start, end] = boundsOf("fill", tree.size, range);
  overwrite(tree, start, Array.from({ length: end - start }, () => validated));
}

export function copyWithin(tree: SequenceTree, target: number, range?: IndexRange): void {
  const [start, end] = boundsOf("copy", tree.size, range);
  checkInteger(`copy ${plural(end - start, "item")} to index`, target, 0, tree.size - end + start);
  overwrite(tree, target, tree.toArray(start, end));
}

export function rotate(tree: SequenceTree, steps: number): void {
  const most = Number.MAX_SAFE_INTEGER;
  checkInteger("rotate by", steps, -most, most);
  const split = (steps % tree.size + tree.size) % tree.size;
  if (!(split > 0)) return;
  const head = tree.slice(0, split);
  tree.splice(0, split, []);
  tree.concat(head);
}

export function repeat(tree: SequenceTree, count: number): void {
  checkInteger(
    "repeat by",
    count,
    0,
    tree.size === 0 ? Infinity : Math.floor(MAX_SIZE / tree.size),
  );
  // Doubles the sequence for each bit of `count`, and appends it where the bit is set.
  const power = tree.fork();
  tree.splice(0, tree.size, []);
  for (; count > 0 && power.size > 0; count >>>= 1) {
    if (count & 1) tree.concat(power);
    if (count > 1) power.concat(power.fork());
  }
}

export function reverse(tree: SequenceTree): void {
  reorder(tree, tree.toArray().reverse());
}

export function sortBy<T, S>(
  tree: SequenceTree<T>,
  keyOf: (value: T) => S,
  compare: (a: S, b: S) => number = ascending,
): void {
  const values = tree.toArray();
  const keys = forCallback(tree, values).map((value) => keyOf(value));
  const order = values.map((_, index) => index).sort((a, b) => compare(keys[a], keys[b]));
  reorder(tree, order.map((index) => values[index]));
}

export function retain<T, I>(tree: SequenceTree<T>, keep: (value: T, index: I) => unknown): void {
  const dropped: number[] = [];
  const kept: T[] = [];
  const values = tree.toArray();
  forCallback(tree, values).forEach((value, index) => {
    if (keep(value, index as I)) kept.push(values[index]);
    else dropped.push(index);
  });
  // Few removals leave most pages shared; many are quicker done by rebuilding.
  if (dropped.length > tree.size >> tree.pageBits) return tree.splice(0, tree.size, kept);
  for (const index of dropped.reverse()) tree.splice(index, index + 1, []);
}

export function apply<T>(tree: SequenceTree<T>, changes: Iterable<SpliceChange<T>>): void {
  applySplices(
    changes,
    () => tree.size,
    (start, end, inserted) => tree.splice(start, end, tree.format.validateAll(inserted)),
  );
}

/** The `values` to hand to a callback. Structs are built again, in case it writes to them. */
function forCallback<T>(tree: SequenceTree<T>, values: T[]): T[] {
  return tree.format.buildsValues ? tree.toArray() : values;
}

/** Writes the items that differ, so that pages with none stay shared. */
function overwrite<T>(tree: SequenceTree<T>, start: number, items: T[]): void {
  const before = tree.toArray(start, start + items.length);
  items.forEach((item, i) => tree.format.same(item, before[i]) || tree.set(start + i, item));
}

/** Stores the same items in a new order, which ends the iterators of a transient. */
function reorder<T>(tree: SequenceTree<T>, items: T[]): void {
  if (tree.owner !== undefined) tree.owner.revision++;
  overwrite(tree, 0, items);
}
