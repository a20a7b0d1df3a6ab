import { applyKeyed, invalidChange, type KeyedChange } from "../collection/changes.ts";
import { create } from "../collection/collection.ts";
import { mapKind } from "../collection/map/state.ts";
import { remove, retain } from "../collection/map/writes.ts";
import {
  atomically,
  derive,
  freeze,
  inPlace,
  openTransient,
  runEdit,
  writable,
} from "../collection/phases.ts";
import { sortKeys } from "../storage/btree/key_list.ts";
import { type SortedKey, validateKey } from "../storage/btree/key_order.ts";
import { checkIterable } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { checkArray } from "../support/list_checks.ts";
import { intersect, operandOf, type SetLike, subtract, unite } from "./algebra.ts";
import { type KeyTree, treeOfKeys } from "./key_tree.ts";
import { keyTreeOf, ReadonlySortedSet } from "./reads.ts";

const SORTED_SET = /* @__PURE__ */ mapKind("SortedSet", { hasStringKeys: true });

/**
 * Strings and finite numbers in order, each once: a selection, or the tags of a record. Numbers come
 * first, and strings go by UTF-16 code unit. Each write returns the next version: the same one if
 * nothing changed.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link SortedSet.empty SortedSet.empty}, {@link SortedSet [Symbol.toStringTag]}, {@link SortedSet.prototype.clear clear}, {@link ReadonlySortedSet.prototype.size size}, {@link SortedSet.prototype.transient transient} |
 * | O(1) beyond the writes | {@link SortedSet.prototype.edit edit} |
 * | O(log&nbsp;n) | {@link SortedSet.prototype.add add}, {@link SortedSet.prototype.delete delete}, {@link ReadonlySortedSet.prototype.firstKey firstKey}, {@link ReadonlySortedSet.prototype.get get}, {@link ReadonlySortedSet.prototype.getOrThrow getOrThrow}, {@link ReadonlySortedSet.prototype.has has}, {@link ReadonlySortedSet.prototype.keyAfter keyAfter}, {@link ReadonlySortedSet.prototype.keyBefore keyBefore}, {@link ReadonlySortedSet.prototype.lastKey lastKey} |
 * | O(log&nbsp;n) for each | {@link SortedSet.prototype.apply apply}, {@link SortedSet.prototype.union union} |
 * | O(log&nbsp;n) for each key of the smaller set | {@link SortedSet.prototype.difference difference}, {@link SortedSet.prototype.intersection intersection} |
 * | O(log&nbsp;n) to start | {@link ReadonlySortedSet.prototype.entries entries}, {@link ReadonlySortedSet.prototype.keys keys}, {@link ReadonlySortedSet.prototype.values values} |
 * | O(n) | {@link ReadonlySortedSet [Symbol.iterator]}, {@link ReadonlySortedSet.prototype.forEach forEach}, {@link ReadonlySortedSet.prototype.toJSON toJSON} |
 * | O(n), and O(log&nbsp;n) for each that goes | {@link SortedSet.prototype.retain retain} |
 * | O(n&nbsp;log&nbsp;n) | {@link SortedSet.from SortedSet.from}, {@link SortedSet.fromJSON SortedSet.fromJSON} |
 * | O(n&nbsp;log&nbsp;n) at most | {@link ReadonlySortedSet.prototype.isSubsetOf isSubsetOf} |
 * | O(what&nbsp;the&nbsp;two&nbsp;do&nbsp;not&nbsp;share) | {@link ReadonlySortedSet.prototype.diff diff}, {@link ReadonlySortedSet.prototype.equals equals} |
 *
 * [//]: # (End of the table)
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { SortedSet } from "@firn/collections";
 *
 * const first = SortedSet.from(["shape:b7"]);
 * const second = first.add("shape:a2");
 * assertEquals([[...first], [...second]], [["shape:b7"], ["shape:a2", "shape:b7"]]);
 * ```
 *
 * @typeParam K The type of the keys.
 */
export class SortedSet<K extends SortedKey = string> extends ReadonlySortedSet<K> {
  private static readonly kind = SORTED_SET;

  /** A sorted set with no keys. O(1). */
  static empty<K extends SortedKey = string>(): SortedSet<K> {
    return create(SortedSet, treeOfKeys([]));
  }

  /**
   * A sorted set of keys, which may come in any order and more than once. O(n log n).
   *
   * @throws {RangeError} If a key is not finite.
   * @throws {TypeError} If a key is no string or number.
   */
  // `K` has no constraint, which would make the compiler allow only the keys that are given.
  static from<K = string>(
    keys: Iterable<K> & Iterable<SortedKey>,
  ): SortedSet<Extract<K, SortedKey>> {
    checkIterable("read keys from", keys);
    const valid = Array.from<unknown, SortedKey>(keys, (key) => validateKey("add key", key));
    return create(SortedSet, treeOfKeys(sortKeys(valid).keys));
  }

  /**
   * Reverses `toJSON`. O(n log n).
   *
   * @throws {TypeError} If `json` is not what `toJSON` writes.
   */
  static fromJSON<K extends SortedKey = string>(json: unknown): SortedSet<K> {
    return SortedSet.from(checkArray("load a SortedSet from", json) as never[]) as never;
  }

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "SortedSet" {
    return "SortedSet";
  }

  /** A transient with the same keys, to be written in place. O(1). */
  transient(): TransientSortedSet<K> {
    return openTransient(this, TransientSortedSet);
  }

  /** Makes the writes of `recipe` as one version, or none if it throws. O(1) beyond the writes. */
  edit(recipe: (transient: TransientSortedSet<K>) => unknown): SortedSet<K> {
    return runEdit(this.transient(), recipe);
  }

  /**
   * Adds `key`, if it is missing. O(log n).
   *
   * @throws {RangeError} If `key` is not finite.
   * @throws {TypeError} If `key` is no string or number.
   */
  add(key: K): SortedSet<K> {
    return derive(this, keyTreeOf(this), (tree) => add(tree, key));
  }

  /** Removes `key`, if it is there. O(log n). */
  delete(key: K): SortedSet<K> {
    return derive(this, keyTreeOf(this), (tree) => remove(tree, key));
  }

  /** Keeps only the keys that pass `keep`. O(n), and O(log n) for each that goes. */
  retain(keep: (key: K) => unknown): SortedSet<K> {
    return derive(this, keyTreeOf(this), (tree) => retain(tree, (_, key) => keep(key as K)));
  }

  /** Removes every key. O(1). */
  clear(): SortedSet<K> {
    return derive(this, keyTreeOf(this), (tree) => tree.clear());
  }

  /**
   * Adds the keys of `other`. O(log n) for each.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SortedSet } from "@firn/collections";
   *
   * assertEquals([...SortedSet.from([3, 1]).union(new Set([2, 3]))], [1, 2, 3]);
   * ```
   *
   * @throws {RangeError} If a key of `other` is not finite.
   * @throws {TypeError} If `other` is not like a set, or a key of it is no string or number.
   */
  union(other: SetLike<K>): SortedSet<K> {
    return derive(this, keyTreeOf(this), (tree) => unite(tree, operandOf(this, "union", other)));
  }

  /**
   * Keeps only the keys that `other` has too. O(log n) for each key of the smaller set.
   *
   * @throws {TypeError} If `other` is not like a set.
   */
  intersection(other: SetLike<unknown>): SortedSet<K> {
    const operand = operandOf(this, "intersection", other);
    return derive(this, keyTreeOf(this), (tree) => intersect(tree, operand));
  }

  /**
   * Removes the keys that `other` has. O(log n) for each key of the smaller set.
   *
   * @throws {TypeError} If `other` is not like a set.
   */
  difference(other: SetLike<unknown>): SortedSet<K> {
    const operand = operandOf(this, "difference", other);
    return derive(this, keyTreeOf(this), (tree) => subtract(tree, operand));
  }

  /**
   * Makes the changes that `diff` reported. O(log n) for each.
   *
   * @throws {RangeError} If a change adds a key that is there, or names one that is missing.
   * @throws {TypeError} If a change is malformed, or its value is not its key.
   */
  apply(changes: Iterable<KeyedChange<K, K>>): SortedSet<K> {
    return derive(this, keyTreeOf(this), (tree) => apply(tree, changes));
  }
}

/**
 * A {@linkcode SortedSet} that is written in place, from `transient()` until `freeze()`. Each write
 * does in place what the frozen method of that name does.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link TransientSortedSet [Symbol.toStringTag]}, {@link ReadonlySortedSet.prototype.size size} |
 * | O(1) beyond the writes | {@link TransientSortedSet.prototype.clear clear}, {@link TransientSortedSet.prototype.freeze freeze} |
 * | O(log&nbsp;n) | {@link TransientSortedSet.prototype.add add}, {@link TransientSortedSet.prototype.delete delete}, {@link ReadonlySortedSet.prototype.firstKey firstKey}, {@link ReadonlySortedSet.prototype.get get}, {@link ReadonlySortedSet.prototype.getOrThrow getOrThrow}, {@link ReadonlySortedSet.prototype.has has}, {@link ReadonlySortedSet.prototype.keyAfter keyAfter}, {@link ReadonlySortedSet.prototype.keyBefore keyBefore}, {@link ReadonlySortedSet.prototype.lastKey lastKey} |
 * | O(log&nbsp;n) for each | {@link TransientSortedSet.prototype.apply apply}, {@link TransientSortedSet.prototype.union union} |
 * | O(log&nbsp;n) for each key of the smaller set | {@link TransientSortedSet.prototype.difference difference}, {@link TransientSortedSet.prototype.intersection intersection} |
 * | O(log&nbsp;n) to start | {@link ReadonlySortedSet.prototype.entries entries}, {@link ReadonlySortedSet.prototype.keys keys}, {@link ReadonlySortedSet.prototype.values values} |
 * | O(n) | {@link ReadonlySortedSet [Symbol.iterator]}, {@link ReadonlySortedSet.prototype.forEach forEach}, {@link ReadonlySortedSet.prototype.toJSON toJSON} |
 * | O(n), and O(log&nbsp;n) for each that goes | {@link TransientSortedSet.prototype.retain retain} |
 * | O(n&nbsp;log&nbsp;n) at most | {@link ReadonlySortedSet.prototype.isSubsetOf isSubsetOf} |
 * | O(what&nbsp;the&nbsp;two&nbsp;do&nbsp;not&nbsp;share) | {@link ReadonlySortedSet.prototype.diff diff}, {@link ReadonlySortedSet.prototype.equals equals} |
 *
 * [//]: # (End of the table)
 *
 * @typeParam K The type of the keys.
 */
export class TransientSortedSet<K extends SortedKey = string> extends ReadonlySortedSet<K> {
  private static readonly kind = SORTED_SET;

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "TransientSortedSet" {
    return "TransientSortedSet";
  }

  /**
   * Closes this transient and returns the next version, or the first one if nothing changed. O(1)
   * beyond the writes.
   *
   * @throws {TransientClosedError} If it is closed already.
   */
  freeze(): SortedSet<K> {
    return freeze(this);
  }

  /**
   * Adds `key`, if it is missing. O(log n).
   *
   * @throws {RangeError} If `key` is not finite.
   * @throws {TypeError} If `key` is no string or number.
   */
  add(key: K): void {
    add(writable(keyTreeOf(this)), key);
  }

  /** Removes `key`, if it is there. O(log n). */
  delete(key: K): void {
    remove(writable(keyTreeOf(this)), key);
  }

  /** Keeps only the keys that pass `keep`. O(n), and O(log n) for each that goes. */
  retain(keep: (key: K) => unknown): void {
    inPlace(keyTreeOf(this), (tree) => retain(tree, (_, key) => keep(key as K)));
  }

  /** Removes every key. O(1) beyond the writes. */
  clear(): void {
    writable(keyTreeOf(this)).clear();
  }

  /**
   * Adds the keys of `other`. O(log n) for each.
   *
   * @throws {RangeError} If a key of `other` is not finite.
   * @throws {TypeError} If `other` is not like a set, or a key of it is no string or number.
   */
  union(other: SetLike<K>): void {
    inPlace(keyTreeOf(this), (tree) => unite(tree, operandOf(this, "union", other)));
  }

  /**
   * Keeps only the keys that `other` has too. O(log n) for each key of the smaller set.
   *
   * @throws {TypeError} If `other` is not like a set.
   */
  intersection(other: SetLike<unknown>): void {
    inPlace(keyTreeOf(this), (tree) => intersect(tree, operandOf(this, "intersection", other)));
  }

  /**
   * Removes the keys that `other` has. O(log n) for each key of the smaller set.
   *
   * @throws {TypeError} If `other` is not like a set.
   */
  difference(other: SetLike<unknown>): void {
    inPlace(keyTreeOf(this), (tree) => subtract(tree, operandOf(this, "difference", other)));
  }

  /**
   * Makes the changes that `diff` reported. O(log n) for each.
   *
   * @throws {RangeError} If a change adds a key that is there, or names one that is missing.
   * @throws {TypeError} If a change is malformed, or its value is not its key.
   */
  apply(changes: Iterable<KeyedChange<K, K>>): void {
    atomically(this, keyTreeOf(this), (tree) => apply(tree, changes));
  }
}

function add(tree: KeyTree, key: unknown): void {
  const validKey = validateKey("add key", key);
  const location = tree.search(validKey);
  if (!location.found) tree.put(location, validKey, undefined);
}

function apply(tree: KeyTree, changes: Iterable<KeyedChange<SortedKey, SortedKey>>): void {
  let position = 0;
  const store = (key: SortedKey, value: SortedKey) => {
    if (value !== key) {
      const reason = `the value of ${describe(key)} in a set is that key, not ${describe(value)}`;
      throw invalidChange(position, reason, TypeError);
    }
    add(tree, key);
    position++;
  };
  applyKeyed(changes, {
    has: (key) => tree.locate(key) !== undefined,
    obstacle: (key) => tree.obstacleTo(key),
    insert: store,
    update: store,
    delete: (key) => {
      remove(tree, key);
      position++;
    },
  });
}
