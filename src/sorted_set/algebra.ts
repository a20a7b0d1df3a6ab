/** The operations on two sets. Each asks all it needs of the other set before it writes. */

import { isSameKind, stateOf } from "../collection/collection.ts";
import { remove } from "../collection/map/writes.ts";
import { everyUnshared } from "../storage/btree/compare.ts";
import { sortKeys } from "../storage/btree/key_list.ts";
import { type SortedKey, validateKey } from "../storage/btree/key_order.ts";
import { describe } from "../support/describe.ts";
import { type KeyTree, treeOfKeys } from "./key_tree.ts";

/**
 * What the methods of `Set` take as another set: a `Set`, a `Map`, a `SortedSet` and so on.
 *
 * @typeParam K The type of the keys.
 */
export interface SetLike<K> {
  /** The number of keys. */
  readonly size: number;
  /** Whether `key` is among them. */
  has(key: K): boolean;
  /** The keys, in any order. */
  keys(): Iterator<K>;
}

/** The other set of an operation, with its tree if it is a sorted set. */
interface Operand {
  readonly set: SetLike<unknown>;
  readonly tree: KeyTree | undefined;
}

/** A search costs about as much as this many steps of a walk through two trees. */
const STEPS_PER_SEARCH = 4;

/** Checks the argument of `self`'s method `name`. */
export function operandOf(self: object, name: string, set: SetLike<unknown>): Operand {
  if (isSameKind(self, set)) return { set, tree: stateOf(set) };
  const { size, has, keys } = Object(set);
  if (size >= 0 && typeof has === "function" && typeof keys === "function") {
    return { set, tree: undefined };
  }
  throw new TypeError(
    `Cannot call ${name} with ${describe(set)}: expected a set, with size, has and keys`,
  );
}

export function unite(tree: KeyTree, other: Operand): void {
  const added: SortedKey[] = [];
  if (other.tree === undefined || isFarSmaller(other.tree, tree)) {
    for (const key of keysOf(other)) added.push(validateKey("add key", key));
  } else everyKeyOnlyIn(other.tree, tree, (key) => added.push(key) > 0);
  for (const key of added) if (!tree.locate(key)) tree.add(key, undefined);
}

export function intersect(tree: KeyTree, other: Operand): void {
  if (isFarSmaller(other.set, tree)) {
    const common = keysOf(other).filter((key) => tree.locate(key));
    keepOnly(tree, sortKeys(common.map((key) => validateKey("keep key", key))).keys);
  } else for (const key of keysOutside(tree, other)) remove(tree, key);
}

export function subtract(tree: KeyTree, other: Operand): void {
  if (isFarSmaller(other.set, tree)) {
    for (const key of keysOf(other)) remove(tree, key);
  } else keepOnly(tree, keysOutside(tree, other));
}

export function isSubset(tree: KeyTree, other: Operand): boolean {
  if (tree.size > other.set.size) return false;
  return everyKeyOutside(tree, other, () => false);
}

function isFarSmaller(a: { size: number }, b: { size: number }): boolean {
  return a.size * STEPS_PER_SEARCH < b.size;
}

function keysOf({ set }: Operand): unknown[] {
  return Array.from({ [Symbol.iterator]: () => set.keys() });
}

/** Whether `test` holds for each key of `tree` that `other` lacks, in ascending order. */
function everyKeyOutside(tree: KeyTree, other: Operand, test: (key: SortedKey) => boolean) {
  return other.tree === undefined || isFarSmaller(tree, other.tree)
    ? everyKeyOnlyIn(tree, treeOfKeys([]), (key) => other.set.has(key) || test(key))
    : everyKeyOnlyIn(tree, other.tree, test);
}

/** Likewise for two trees, by a walk that skips the nodes that they share. */
function everyKeyOnlyIn(a: KeyTree, b: KeyTree, test: (key: SortedKey) => boolean): boolean {
  return everyUnshared(
    a,
    b,
    (mine, theirs) => theirs !== undefined || test(mine!.leaf.keys[mine!.offset]),
  );
}

function keysOutside(tree: KeyTree, other: Operand): SortedKey[] {
  const keys: SortedKey[] = [];
  everyKeyOutside(tree, other, (key) => keys.push(key) > 0);
  return keys;
}

/** Drops all but `keys`, which are ascending and all in `tree`. */
function keepOnly(tree: KeyTree, keys: readonly SortedKey[]): void {
  if (keys.length < tree.size) tree.replaceWith(treeOfKeys(keys));
}
