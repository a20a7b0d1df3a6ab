import type { SpliceChange } from "../collection/changes.ts";
import { create } from "../collection/collection.ts";
import { checkBoundary, checkIndex, type IndexRange } from "../collection/indexes.ts";
import type { Kind } from "../collection/kind.ts";
import {
  atomically,
  derive,
  freeze,
  inPlace,
  openTransient,
  runEdit,
  whileBusy,
  writable,
} from "../collection/phases.ts";
import { iterate } from "../collection/sequence_reads.ts";
import { validateItem } from "../layout/access.ts";
import { type ColumnUpdater, visitColumns } from "../layout/columns.ts";
import { type CollectionOptions, formatIn } from "../layout/layout.ts";
import type { Items, PageFormat } from "../layout/page_format.ts";
import type { Focus } from "../storage/sequence/focus.ts";
import { SequenceTree } from "../storage/sequence/sequence_tree.ts";
import { checkInteger, checkIterable, sliceBounds } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { type ChunkOptions, chunkRanges, type SplitOptions, splitRanges } from "./parts.ts";
import { treeOf, VectorReads } from "./vector_reads.ts";
import * as writes from "./writes.ts";

const VECTOR: Kind<ReadonlyVector<unknown>> = {
  name: "Vector",
  changes: "splice",
  storageOf: (vector) => treeOf(vector).format.name,
};

/** The options of {@linkcode Vector.flatten}. */
export interface FlattenOptions<T, I = number> extends CollectionOptions<T, I> {
  /** Items to put between each part and the next. */
  readonly separator?: Iterable<T>;
}

/** A frozen vector over a tree that nothing else will write. */
export function vectorOver<T, I extends number>(tree: SequenceTree<T>): Vector<T, I> {
  return create(Vector, tree) as Vector<T, I>;
}

/** Input for a write: the tree of a vector with the same layout, or else validated items. */
function sourceOf<T>(format: PageFormat<T>, values: Iterable<T>): SequenceTree<T> | Items<T> {
  const tree = values instanceof VectorReads ? treeOf<T>(values) : undefined;
  return tree?.format.name === format.name ? tree.fork() : format.validateAll(values);
}

/**
 * The reads of a {@linkcode Vector} and a {@linkcode TransientVector}, for code that takes either.
 *
 * @typeParam T The type of the items.
 * @typeParam I The type of the indexes.
 */
export abstract class ReadonlyVector<T, I extends number = number> extends VectorReads<T, I> {
  /** The items from `start` up to `end`, which count from the end if negative. O(log n). */
  slice(start?: number, end?: number): Vector<T, I> {
    const tree = treeOf(this);
    const [from, to] = sliceBounds(tree.size, start, end);
    const isWhole = to - from === tree.size && this instanceof Vector;
    return isWhole
      ? this as ReadonlyVector<T, I> as Vector<T, I>
      : vectorOver(tree.slice(from, to));
  }

  /** The items before `index`, and the rest. O(log n). */
  splitAt(index: I): [Vector<T, I>, Vector<T, I>] {
    checkBoundary("split at", index, this.size);
    return [this.slice(0, index), this.slice(index)];
  }

  /** The parts between the items that pass `isSeparator`. Those items are left out. */
  split(isSeparator: (value: T, index: I) => unknown, options?: SplitOptions): Vector<T, I>[] {
    const whole = this.slice();
    const separates = (index: number) => isSeparator(whole.get(index as I)!, index as I);
    return splitRanges(whole.size, separates, options).map((range) => whole.slice(...range));
  }

  /** Parts of `length` items that do not overlap. The final one may be shorter. */
  chunks(length: number, options?: ChunkOptions): IterableIterator<Vector<T, I>> {
    const { count, rangeOf } = chunkRanges(this.size, length, options);
    return iterate(this, (chunk) => this.slice(...rangeOf(chunk)), (chunk) => chunk < count);
  }

  /** Every run of `length` neighbouring items. */
  windows(length: number): IterableIterator<Vector<T, I>> {
    const { size } = this;
    checkInteger("make windows of length", length, 1, Infinity);
    return iterate(this, (at) => this.slice(at, at + length), (at) => at + length <= size);
  }

  /** A vector of each item's `transform`, in the layout that `options` name or the default. */
  map<U>(transform: (value: T, index: I) => U, options?: CollectionOptions<U, I>): Vector<U, I> {
    const results: U[] = [];
    this.forEach((value, index) => results.push(transform(value, index)));
    return Vector.from(results, options);
  }

  /** A vector of the items that pass `test`, in the same layout. */
  filter<U extends T>(test: (value: T, index: I) => value is U): Vector<U, I>;
  /** A vector of the items that pass `test`, in the same layout. */
  filter(test: (value: T, index: I) => unknown): Vector<T, I>;
  filter(test: (value: T, index: I) => unknown): Vector<T, I> {
    return this.slice().retain(test);
  }
}

/**
 * A frozen sequence. A write returns the next version, which shares all it can with this one.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { f64, Vector } from "@firn/collections";
 *
 * const first = Vector.from([10, 20, 30], { layout: f64 });
 * const second = first.set(0, 5).push(40);
 * assertEquals(second.toArray(), [5, 20, 30, 40]);
 * assertEquals(first.toArray(), [10, 20, 30]);
 * ```
 *
 * @typeParam T The type of the items.
 * @typeParam I The type of the indexes: `number`, or an `Index` brand.
 */
export class Vector<T, I extends number = number> extends ReadonlyVector<T, I> {
  private static readonly kind = VECTOR;

  /** A vector with no items. */
  static empty<T, I extends number = number>(options?: CollectionOptions<T, I>): Vector<T, I> {
    return vectorOver(new SequenceTree(formatIn(options)));
  }

  /** A vector of `values`. A typed array of the layout's own type is copied page by page. O(n). */
  static from<T, I extends number = number>(
    values: Iterable<T>,
    options?: CollectionOptions<T, I>,
  ): Vector<T, I> {
    const format = formatIn(options);
    const source = sourceOf(format, values);
    return vectorOver(source instanceof SequenceTree ? source : SequenceTree.of(format, source));
  }

  /** A vector of the items of all `parts`, one part after another. */
  static flatten<T, I extends number = number>(
    parts: Iterable<Iterable<T>>,
    options?: FlattenOptions<T, I>,
  ): Vector<T, I> {
    checkIterable("read parts from", parts);
    const separator = Vector.from(options?.separator ?? [], options);
    return Vector.empty(options).edit((flat) => {
      let isFirst = true;
      for (const part of parts) {
        if (!isFirst) flat.concat(separator);
        flat.concat(part);
        isFirst = false;
      }
    });
  }

  /** Reverses `toJSON`. JSON does not record the layout, so name it again in `options`. */
  static fromJSON<T, I extends number = number>(
    json: unknown,
    options?: CollectionOptions<T, I>,
  ): Vector<T, I> {
    if (!Array.isArray(json)) {
      throw new TypeError(`Cannot load a Vector from ${describe(json)}: expected an array`);
    }
    const format = formatIn(options);
    return vectorOver(
      SequenceTree.of(format, Array.from(json, (v, i) => format.validate(v, ` at [${i}]`))),
    );
  }

  /** The name of the class. */
  get [Symbol.toStringTag](): "Vector" {
    return "Vector";
  }

  /** A transient with the same items, to be written in place. O(1). */
  transient(): TransientVector<T, I> {
    return openTransient(this, TransientVector) as TransientVector<T, I>;
  }

  /** Makes the writes of `recipe` as one version. If it throws, nothing has changed. */
  edit(recipe: (transient: TransientVector<T, I>) => unknown): Vector<T, I> {
    return runEdit(this.transient(), recipe);
  }

  /** Replaces the item at `index`. O(log n). */
  set(index: I, value: T): Vector<T, I> {
    const tree = treeOf(this);
    checkIndex("set", index, tree.size);
    const validated = validateItem(tree.access, tree.format, value);
    return derive(this, tree, (next) => writes.setOnce(next, index, validated));
  }

  /** Replaces the item at `index` with its `change`. O(log n). */
  update(index: I, change: (value: T) => T): Vector<T, I> {
    checkIndex("update", index, this.size);
    return this.set(index, change(this.get(index)!));
  }

  /** Replaces one field of a struct. O(log n). */
  setField<Field extends keyof T>(index: I, field: Field, value: T[Field]): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => writes.setField(tree, index, field, value));
  }

  /** Rewrites the named fields of every struct, as columns, a run of items at a time. O(n). */
  updateColumns<Field extends keyof T>(
    fields: Iterable<Field>,
    update: ColumnUpdater<T, Field, I>,
  ): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => visitColumns(tree, fields, update, true));
  }

  /** Adds an item to the end. O(log n). */
  push(value: T): Vector<T, I> {
    const tree = treeOf(this);
    const items = [validateItem(tree.access, tree.format, value)];
    return derive(this, tree, (next) => next.splice(next.size, next.size, items));
  }

  /** Removes the last item, if any, and returns it beside the next version. O(log n). */
  pop(): [Vector<T, I>, T | undefined] {
    return this.take(this.lastKey()!);
  }

  /** Removes the item at `index`, if any, and returns it beside the next version. O(log n). */
  take(index: I): [Vector<T, I>, T | undefined] {
    return [this.delete(index), this.get(index)];
  }

  /** Removes the item at `index`, if any. Later items move down. O(log n). */
  delete(index: I): Vector<T, I> {
    return this.has(index) ? this.splice(index, 1) : this;
  }

  /** Replaces `count` items from `index` on with `values`. O(log n), plus reading `values`. */
  splice(index: I, count: number, values: Iterable<T> = []): Vector<T, I> {
    const tree = treeOf(this);
    const source = sourceOf(tree.format, values);
    return derive(this, tree, (next) => writes.splice(next, index, count, source));
  }

  /** Adds `values` to the end. O(log n) for a vector of the same layout. */
  concat(values: Iterable<T>): Vector<T, I> {
    return this.splice(this.nextKey(), 0, values);
  }

  /** Keeps at most the first `size` items. O(log n). */
  truncate(size: number): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => writes.truncate(tree, size));
  }

  /** Removes every item, and keeps the layout. */
  clear(): Vector<T, I> {
    return this.truncate(0);
  }

  /** Keeps only the items that pass `keep`. O(n). */
  retain(keep: (value: T, index: I) => unknown): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => writes.retain(tree, keep));
  }

  /** Exchanges two items. O(log n). */
  swap(a: I, b: I): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => writes.swap(tree, a, b));
  }

  /** Sets every item in `range`, by default all, to `value`. */
  fill(value: T, range?: IndexRange<I>): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => writes.fill(tree, value, range));
  }

  /** Copies the items in `range` over those from `target` on. The two may overlap. */
  copyWithin(target: I, range: IndexRange<I>): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => writes.copyWithin(tree, target, range));
  }

  /** Reverses the order. O(n). */
  reverse(): Vector<T, I> {
    return derive(this, treeOf(this), writes.reverse);
  }

  /** Moves the first `steps` items to the end or, if negative, the last to the start. O(log n). */
  rotate(steps: number): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => writes.rotate(tree, steps));
  }

  /** Repeats the items `count` times over. O(log² n). */
  repeat(count: number): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => writes.repeat(tree, count));
  }

  /** Sorts stably. By default the order is that of `<`, so numbers sort as numbers. */
  sort(compare?: (a: T, b: T) => number): Vector<T, I> {
    return this.sortBy((value) => value, compare);
  }

  /** Sorts stably by a key, which is computed once for each item. */
  sortBy<S>(keyOf: (value: T) => S, compare?: (a: S, b: S) => number): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => writes.sortBy(tree, keyOf, compare));
  }

  /** Makes the changes that `diff` reported. Throws if one does not fit. */
  apply(changes: Iterable<SpliceChange<T, I>>): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => writes.apply(tree, changes));
  }
}

/**
 * A vector that is written in place, from `transient()` until `freeze()`. Each write does what
 * the {@linkcode Vector} method of that name does.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Vector } from "@firn/collections";
 *
 * const squares = Vector.empty<number>().transient();
 * for (let n = 1; n <= 3; n++) squares.push(n * n);
 * assertEquals(squares.freeze().toArray(), [1, 4, 9]);
 * ```
 *
 * @typeParam T The type of the items.
 * @typeParam I The type of the indexes.
 */
export class TransientVector<T, I extends number = number> extends ReadonlyVector<T, I> {
  private static readonly kind = VECTOR;

  /** Where the last `set` or `push` went. */
  #focus: Focus | undefined;

  /** The name of the class. */
  get [Symbol.toStringTag](): "TransientVector" {
    return "TransientVector";
  }

  /** Closes this transient and returns the next version, or the first one if nothing changed. */
  freeze(): Vector<T, I> {
    return freeze(this);
  }

  /** Replaces the item at `index`. */
  set(index: I, value: T): void {
    const isInteger = typeof index === "number" && (index | 0) === index;
    if (!isInteger || !this.#focus?.set(index | 0, value, false)) this.#checkAndSet(index, value);
  }

  /** Replaces the item at `index` with its `change`. */
  update(index: I, change: (value: T) => T): void {
    const tree = writable(treeOf(this));
    checkIndex("update", index, tree.size);
    this.set(index, whileBusy(tree, () => change(tree.get(index))));
  }

  /** Replaces one field of a struct. */
  setField<Field extends keyof T>(index: I, field: Field, value: T[Field]): void {
    inPlace(treeOf(this), (tree) => writes.setField(tree, index, field, value));
  }

  /** Rewrites the named fields of every struct, as columns, a run of items at a time. */
  updateColumns<Field extends keyof T>(
    fields: Iterable<Field>,
    update: ColumnUpdater<T, Field, I>,
  ): void {
    atomically(this, treeOf(this), (tree) => visitColumns(tree, fields, update, true));
  }

  /** Adds an item to the end. */
  push(value: T): void {
    if (!this.#focus?.push(value, false)) this.#checkAndPush(value);
  }

  /** Removes the last item, if any, and returns it. */
  pop(): T | undefined {
    return this.take(this.lastKey()!);
  }

  /** Removes the item at `index`, if any, and returns it. */
  take(index: I): T | undefined {
    return writes.take(writable(treeOf(this)), index);
  }

  /** Removes the item at `index`, if any. */
  delete(index: I): void {
    this.take(index);
  }

  /** Replaces `count` items from `index` on with `values`. */
  splice(index: I, count: number, values: Iterable<T> = []): void {
    const source = sourceOf(treeOf(this).format, values);
    writes.splice(writable(treeOf(this)), index, count, source);
  }

  /** Adds `values` to the end. */
  concat(values: Iterable<T>): void {
    const source = sourceOf(treeOf(this).format, values);
    writes.splice(writable(treeOf(this)), this.size, 0, source);
  }

  /** Keeps at most the first `size` items. */
  truncate(size: number): void {
    writes.truncate(writable(treeOf(this)), size);
  }

  /** Removes every item. */
  clear(): void {
    this.truncate(0);
  }

  /** Keeps only the items that pass `keep`. */
  retain(keep: (value: T, index: I) => unknown): void {
    atomically(this, treeOf(this), (tree) => writes.retain(tree, keep));
  }

  /** Exchanges two items. */
  swap(a: I, b: I): void {
    writes.swap(writable(treeOf(this)), a, b);
  }

  /** Sets every item in `range`, by default all, to `value`. */
  fill(value: T, range?: IndexRange<I>): void {
    inPlace(treeOf(this), (tree) => writes.fill(tree, value, range));
  }

  /** Copies the items in `range` over those from `target` on. */
  copyWithin(target: I, range: IndexRange<I>): void {
    writes.copyWithin(writable(treeOf(this)), target, range);
  }

  /** Reverses the order. */
  reverse(): void {
    writes.reverse(writable(treeOf(this)));
  }

  /** Moves the first `steps` items to the end or, if negative, the last to the start. */
  rotate(steps: number): void {
    writes.rotate(writable(treeOf(this)), steps);
  }

  /** Repeats the items `count` times over. */
  repeat(count: number): void {
    writes.repeat(writable(treeOf(this)), count);
  }

  /** Sorts stably. */
  sort(compare?: (a: T, b: T) => number): void {
    this.sortBy((value) => value, compare);
  }

  /** Sorts stably by a key. */
  sortBy<S>(keyOf: (value: T) => S, compare?: (a: S, b: S) => number): void {
    atomically(this, treeOf(this), (tree) => writes.sortBy(tree, keyOf, compare));
  }

  /** Makes the changes that `diff` reported. Throws if one does not fit. */
  apply(changes: Iterable<SpliceChange<T, I>>): void {
    atomically(this, treeOf(this), (tree) => writes.apply(tree, changes));
  }

  #checkAndSet(index: I, value: T): void {
    const validated = this.#validate(value);
    const tree = writable(treeOf(this));
    checkIndex("set", index, tree.size);
    this.#focus = tree.set(index, validated);
  }

  #checkAndPush(value: T): void {
    const validated = this.#validate(value);
    this.#focus = writable(treeOf(this)).push(validated);
  }

  /** A getter of the value could close this transient, so the tree is fetched again afterwards. */
  #validate(value: T): T {
    const { access, format } = treeOf(this);
    return validateItem(access, format, value);
  }
}
