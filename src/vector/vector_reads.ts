import type { SpliceChange } from "../collection/changes.ts";
import { isSameKind, stateOfVector } from "../collection/collection.ts";
import { checkIndex } from "../collection/indexes.ts";
import { isFromEnd, type IterationOptions } from "../collection/iteration.ts";
import { whileBusy } from "../collection/phases.ts";
import { iterate, iterateIndexes, SequenceReads } from "../collection/sequence_reads.ts";
import { readItem, validateSought } from "../layout/access.ts";
import { type ColumnScanner, visitColumns } from "../layout/columns.ts";
import { readField } from "../layout/fields.ts";
import type { ReadonlyPage } from "../layout/page_format.ts";
import { joinCharacters } from "../storage/sequence/characters.ts";
import { compareItems, sameItems } from "../storage/sequence/compare.ts";
import { diffTrees } from "../storage/sequence/diff.ts";
import { PageIterator, ReverseIterator, TreeIterator } from "../storage/sequence/iterator.ts";
import type { SequenceTree } from "../storage/sequence/sequence_tree.ts";
import { checkIterable, isIndex } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { equalValues } from "../support/equality.ts";
import { ascending } from "../support/order.ts";

/** The tree behind a vector in either phase. */
export const treeOf: <T>(vector: VectorReads<T, number>) => SequenceTree<T> = stateOfVector;

/**
 * The reads of a vector that make no new vector. Take a {@linkcode ReadonlyVector} instead.
 *
 * @typeParam T The type of the items.
 * @typeParam I The type of the indexes.
 */
export abstract class VectorReads<T, I extends number> extends SequenceReads<T, I> {
  /** The number of items. O(1). */
  get size(): number {
    return treeOf(this).size;
  }

  /**
   * The item at `index`, or `undefined` if there is none. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * const letters = Vector.from(["a", "b"]);
   * assertEquals(letters.get(1), "b");
   * assertEquals(letters.get(2), undefined);
   * ```
   */
  get(index: I): T | undefined {
    const tree = treeOf(this);
    // `isIndex`, written out: V8 checks an imported function at each call.
    const isThere = typeof index === "number" && index >>> 0 === index && index < tree.size;
    return isThere ? tree.get(index) : undefined;
  }

  /**
   * The item at `index`, which must exist. O(log n).
   *
   * @throws {RangeError} If there is no item at `index`.
   * @throws {TypeError} If `index` is not a number.
   */
  getOrThrow(index: I): T {
    const tree = treeOf(this);
    checkIndex("get", index, tree.size);
    return tree.get(index);
  }

  /**
   * One field of an item. In a struct, that spares building the object. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { f32, struct, Vector } from "@firn/collections";
   *
   * const points = Vector.from([{ x: 1, y: 2 }], { layout: struct({ x: f32, y: f32 }) });
   * assertEquals(points.getField(0, "y"), 2);
   * ```
   *
   * @throws {TypeError} If the layout's values have no such field.
   */
  getField<Field extends keyof T>(index: I, field: Field): T[Field] | undefined {
    const tree = treeOf(this);
    const location = isIndex(index, tree.size) ? tree.locate(index) : undefined;
    return readField(tree.format, location?.page, location?.offset ?? 0, field) as T[Field];
  }

  /** The items, in order or from the end. O(n). */
  values(options?: IterationOptions): IterableIterator<T> {
    const tree = treeOf(this);
    if (tree.owner !== undefined) {
      return iterateIndexes(this, tree.size, (index) => treeOf(this).get(index), options);
    }
    return isFromEnd(options) ? new ReverseIterator(tree) : new TreeIterator(tree);
  }

  /**
   * The items, a page at a time: the quickest way to read them all. A frozen vector hands out its
   * own pages, except that `bool` and `struct` values have to be built. O(n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { f64, Vector } from "@firn/collections";
   *
   * let sum = 0;
   * for (const page of Vector.from([1, 2, 3], { layout: f64 }).pages()) {
   *   for (let i = 0; i < page.length; i++) sum += page[i];
   * }
   * assertEquals(sum, 6);
   * ```
   */
  pages(): IterableIterator<ReadonlyPage<T>> {
    if (treeOf(this).owner === undefined) return new PageIterator(treeOf(this));
    let start = 0;
    return iterate(this, () => {
      const tree = treeOf(this);
      const { page, offset, length } = tree.locate(start);
      start += length - offset;
      return tree.format.unpack(page, offset, length);
    }, () => start < this.size);
  }

  /** Calls `visit` with each item and its index, in order. O(n). */
  forEach(visit: (value: T, index: I) => void): void {
    const tree = treeOf(this);
    if (tree.owner !== undefined) {
      for (const [index, value] of this.entries()) visit(value, index);
      return;
    }
    const { access, format, size } = tree;
    for (let index = 0; index < size;) {
      const { page, length } = tree.locate(index);
      for (let offset = 0; offset < length; offset++) {
        visit(readItem(access, format, page, offset), index++ as I);
      }
    }
  }

  /**
   * Reads the named fields of every struct, as columns, a run of items at a time. O(n).
   *
   * @throws {TypeError} If the layout is not a struct, or has no such field, or `scan` returns a
   * promise.
   */
  scanColumns<Field extends keyof T>(
    fields: Iterable<Field>,
    scan: ColumnScanner<T, Field, I>,
  ): void {
    const tree = treeOf(this);
    whileBusy(tree, () => visitColumns(tree, fields, scan, false));
  }

  /**
   * The first index of `value`, or `undefined`. Items are compared with `value` as the layout would
   * store it: by `Object.is`, or by content for `json` and structs. O(n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * const letters = Vector.from(["a", "b", "a"]);
   * assertEquals(letters.indexOf("b"), 1);
   * assertEquals(letters.indexOf("z"), undefined);
   * ```
   */
  indexOf(value: T): I | undefined {
    return this.findIndex(matcher(treeOf(this), value));
  }

  /** The last index of `value`, or `undefined`. O(n). */
  lastIndexOf(value: T): I | undefined {
    const matches = matcher(treeOf(this), value);
    let index = this.size;
    for (const item of this.values({ fromEnd: true })) {
      index--;
      if (matches(item)) return index as I;
    }
    return undefined;
  }

  /** Whether any item is `value`. O(n). */
  includes(value: T): boolean {
    return this.indexOf(value) !== undefined;
  }

  /**
   * Whether the first items are `prefix`. O(k log n) for k values.
   *
   * @throws {TypeError} If `prefix` is not iterable.
   */
  startsWith(prefix: Iterable<T>): boolean {
    return occursAt(this, prefix, () => 0);
  }

  /**
   * Whether the last items are `suffix`. O(k log n) for k values.
   *
   * @throws {TypeError} If `suffix` is not iterable.
   */
  endsWith(suffix: Iterable<T>): boolean {
    return occursAt(this, suffix, (length) => this.size - length);
  }

  /** The items as one string, as an array would join them. O(n). */
  join(separator: string = ","): string {
    const text = separator === "" ? joinCharacters(this.pages()) : undefined;
    return text ?? this.toArray().join(separator);
  }

  /**
   * A new array of the items. O(n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * assertEquals(Vector.from("abc").toArray(), ["a", "b", "c"]);
   * ```
   */
  toArray(): T[] {
    return treeOf(this).toArray();
  }

  /**
   * A new typed array of the items. An array of floats rounds them. O(n).
   *
   * @throws {RangeError} If an array of integers cannot hold an item exactly.
   * @throws {TypeError} If an item is not of the type that the array holds.
   */
  toTypedArray<A extends { [index: number]: T; set(values: ArrayLike<T>, at: number): void }>(
    type: new (length: number) => A,
  ): A {
    const { format, size } = treeOf(this);
    const allFit = format.scalar?.array === type as unknown;
    const array = new type(size);
    let at = 0;
    for (const page of this.pages()) {
      if (allFit) array.set(page, at);
      else for (let i = 0; i < page.length; i++) storeExactly(array, at + i, page[i]);
      at += page.length;
    }
    return array;
  }

  /** The items as an array, which `Vector.fromJSON` reverses. O(n). */
  toJSON(): T[] {
    return this.toArray();
  }

  /**
   * Whether `other` is a vector of equal items. Plain data and collections compare by content.
   * O(n), less the pages that the two share.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * const first = Vector.from([{ x: 1 }]);
   * assertEquals(first.equals(Vector.from([{ x: 1 }])), true);
   * assertEquals(first.equals(first.push({ x: 2 })), false);
   * ```
   */
  equals(other: unknown): boolean {
    const tree = treeOf(this);
    return isSameKind(this, other) && sameItems(tree, treeOf<T>(other as this), equalValues);
  }

  /**
   * Orders two vectors as a dictionary orders words: -1 if this one comes first, 1 if `other` does,
   * and else 0. Items go by `compare`, ascending by default, which must find an item equal to
   * itself. O(n), less the pages that the two share.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * const release = Vector.from([1, 9]);
   * assertEquals(release.compare(Vector.from([1, 10])), -1);
   * assertEquals(release.compare(Vector.from([1])), 1);
   * ```
   *
   * @throws {TypeError} If `other` is not a vector.
   */
  compare(other: VectorReads<T, number>, compare: (a: T, b: T) => number = ascending): number {
    const tree = treeOf(this);
    if (!isSameKind(this, other)) {
      throw new TypeError(`Cannot compare a Vector with ${describe(other)}`);
    }
    const theirs = treeOf<T>(other);
    return whileBusy(tree, () => whileBusy(theirs, () => compareItems(tree, theirs, compare)));
  }

  /**
   * The splices that turn this vector into `other`. O(d log n) for d pages that the two do not
   * share.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * const before = Vector.from(["a", "b"]);
   * assertEquals(before.diff(before.set(1, "c")), [
   *   { type: "splice", index: 1, removed: ["b"], inserted: ["c"] },
   * ]);
   * ```
   *
   * @throws {TypeError} If `other` is not a vector.
   */
  diff(other: VectorReads<T, I>): SpliceChange<T, I>[] {
    const tree = treeOf(this);
    if (!isSameKind(this, other)) {
      throw new TypeError(`Cannot diff a Vector with ${describe(other)}`);
    }
    const theirs = treeOf<T>(other);
    return diffTrees(tree, theirs, tree.format.samenessWith(theirs.format))
      .map((splice) => ({ type: "splice", ...splice }) as never);
  }
}

/** A test for items that are `value` as the layout would store it. */
function matcher<T>({ format }: SequenceTree<T>, value: T): (item: T) => boolean {
  try {
    const stored = validateSought(format, value);
    return (item) => format.same(item, stored);
  } catch {
    return () => false; // What does not fit the layout is nowhere in the vector.
  }
}

function occursAt<T>(
  vector: VectorReads<T, number>,
  values: Iterable<T>,
  startFor: (length: number) => number,
): boolean {
  const tree = treeOf(vector);
  checkIterable("read values from", values);
  const sought = Array.from(values);
  const start = startFor(sought.length);
  return sought.length <= tree.size &&
    sought.every((value, i) => matcher(tree, value)(tree.get(start + i)));
}

/** Whether an array of numbers rounds what it cannot hold, where one of integers would wrap it. */
function holdsFloats(array: { [index: number]: unknown }, index: number): boolean {
  const stored = array[index];
  if (typeof stored !== "number") return false;
  array[index] = 0.5;
  const keepsFraction = array[index] === 0.5;
  array[index] = stored;
  return keepsFraction;
}

function storeExactly<T>(array: { [index: number]: T }, index: number, value: T): void {
  const isOfType = typeof value === typeof array[index];
  if (isOfType) {
    array[index] = value;
    if (array[index] === value || holdsFloats(array, index)) return;
  }
  const type = isOfType ? RangeError : TypeError;
  throw new type(`Cannot put ${describe(value)}, at index ${index}, into ${describe(array)}`);
}
