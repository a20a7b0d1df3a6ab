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
import { type CollectionOptions, formatIn, innerOptions } from "../layout/layout.ts";
import type { Items, PageFormat } from "../layout/page_format.ts";
import { sameItems } from "../storage/sequence/compare.ts";
import type { Focus } from "../storage/sequence/focus.ts";
import { SequenceTree } from "../storage/sequence/sequence_tree.ts";
import { checkInteger, checkIterable, sliceBounds } from "../support/checks.ts";
import { checkOptionNames } from "../support/dev_checks.ts";
import { checkArray } from "../support/list_checks.ts";
import { type ChunkOptions, chunkRanges, type SplitOptions, splitRanges } from "./parts.ts";
import { treeOf, VectorReads } from "./vector_reads.ts";
import * as writes from "./writes.ts";

const VECTOR: Kind<ReadonlyVector<unknown>> = {
  name: "Vector",
  changes: "splice",
  storageOf: (vector) => treeOf(vector).format.name,
  sameContents: (a, b, same) => sameItems(treeOf(a), treeOf(b), same),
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
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link Inherited.SequenceReads.prototype.firstKey firstKey}, {@link Inherited.SequenceReads.prototype.has has}, {@link Inherited.SequenceReads.prototype.lastKey lastKey}, {@link Inherited.SequenceReads.prototype.nextKey nextKey}, {@link Inherited.VectorReads.prototype.size size} |
 * | O(log&nbsp;n) | {@link Inherited.SequenceReads.prototype.at at}, {@link Inherited.VectorReads.prototype.get get}, {@link Inherited.VectorReads.prototype.getField getField}, {@link Inherited.VectorReads.prototype.getOrThrow getOrThrow}, {@link ReadonlyVector.prototype.slice slice}, {@link ReadonlyVector.prototype.splitAt splitAt} |
 * | O(log&nbsp;n) for each | {@link ReadonlyVector.prototype.windows windows} |
 * | O(log&nbsp;n) for each part | {@link ReadonlyVector.prototype.chunks chunks} |
 * | O(n) | {@link ReadonlyVector.prototype.filter filter}, {@link Inherited.VectorReads.prototype.forEach forEach}, {@link Inherited.VectorReads.prototype.includes includes}, {@link Inherited.VectorReads.prototype.indexOf indexOf}, {@link Inherited.VectorReads.prototype.join join}, {@link Inherited.SequenceReads.prototype.keys keys}, {@link Inherited.VectorReads.prototype.lastIndexOf lastIndexOf}, {@link ReadonlyVector.prototype.map map}, {@link Inherited.VectorReads.prototype.pages pages}, {@link Inherited.VectorReads.prototype.scanColumns scanColumns}, {@link Inherited.VectorReads.prototype.toArray toArray}, {@link Inherited.VectorReads.prototype.toJSON toJSON}, {@link Inherited.VectorReads.prototype.toTypedArray toTypedArray}, {@link Inherited.VectorReads.prototype.values values} |
 * | O(n) reads | {@link Inherited.SequenceReads [Symbol.iterator]}, {@link Inherited.SequenceReads.prototype.every every}, {@link Inherited.SequenceReads.prototype.find find}, {@link Inherited.SequenceReads.prototype.findIndex findIndex}, {@link Inherited.SequenceReads.prototype.findLast findLast}, {@link Inherited.SequenceReads.prototype.findLastIndex findLastIndex}, {@link Inherited.SequenceReads.prototype.reduce reduce}, {@link Inherited.SequenceReads.prototype.some some} |
 * | O(n), less the pages that the two share | {@link Inherited.VectorReads.prototype.compare compare}, {@link Inherited.VectorReads.prototype.equals equals} |
 * | O(d&nbsp;log&nbsp;n) for d pages that the two do not share | {@link Inherited.VectorReads.prototype.diff diff} |
 * | O(k&nbsp;log&nbsp;n) for k values | {@link Inherited.VectorReads.prototype.endsWith endsWith}, {@link Inherited.VectorReads.prototype.startsWith startsWith} |
 * | O(log²&nbsp;n) | {@link Inherited.SequenceReads.prototype.binarySearch binarySearch} |
 * | O(n&nbsp;log&nbsp;n) | {@link Inherited.SequenceReads.prototype.entries entries}, {@link ReadonlyVector.prototype.split split} |
 *
 * [//]: # (End of the table)
 *
 * @typeParam T The type of the items.
 * @typeParam I The type of the indexes.
 */
export abstract class ReadonlyVector<T, I extends number = number> extends VectorReads<T, I> {
  /**
   * The items from `start` up to `end`, which count from the end if negative. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * const digits = Vector.from([0, 1, 2, 3, 4]);
   * assertEquals(digits.slice(1, 3).toArray(), [1, 2]);
   * assertEquals(digits.slice(-2).toArray(), [3, 4]);
   * ```
   *
   * @throws {RangeError} If a bound is not an integer.
   * @throws {TypeError} If a bound is not a number.
   */
  slice(start?: number, end?: number): Vector<T, I> {
    const tree = treeOf(this);
    const [from, to] = sliceBounds(tree.size, start, end);
    const isWhole = to - from === tree.size && this instanceof Vector;
    return isWhole
      ? this as ReadonlyVector<T, I> as Vector<T, I>
      : vectorOver(tree.slice(from, to));
  }

  /**
   * The items before `index`, and the rest. O(log n).
   *
   * @throws {RangeError} If `index` is not an integer from 0 to the size.
   * @throws {TypeError} If `index` is not a number.
   */
  splitAt(index: I): [Vector<T, I>, Vector<T, I>] {
    checkBoundary("split at", index, this.size);
    return [this.slice(0, index), this.slice(index)];
  }

  /**
   * The parts between the items that pass `isSeparator`. Those items are left out. O(n log n).
   *
   * @throws {RangeError} If `limit` is not an integer of at least 0.
   * @throws {TypeError} If `limit` is not a number.
   */
  split(isSeparator: (value: T, index: I) => unknown, options?: SplitOptions): Vector<T, I>[] {
    const whole = this.slice();
    checkOptionNames(options, ["limit", "fromEnd"]);
    const separates = (index: number) => isSeparator(whole.get(index as I)!, index as I);
    return splitRanges(whole.size, separates, options).map((range) => whole.slice(...range));
  }

  /**
   * Parts of `length` items that do not overlap. The final one may be shorter. O(log n) for each
   * part.
   *
   * @throws {RangeError} If `length` is not an integer of at least 1.
   * @throws {TypeError} If `length` is not a number.
   */
  chunks(length: number, options?: ChunkOptions): IterableIterator<Vector<T, I>> {
    const { count, rangeOf } = chunkRanges(this.size, length, options);
    checkOptionNames(options, ["exact", "fromEnd"]);
    return iterate(this, (chunk) => this.slice(...rangeOf(chunk)), (chunk) => chunk < count);
  }

  /**
   * Every slice of `length` neighbouring items. O(log n) for each.
   *
   * @throws {RangeError} If `length` is not an integer of at least 1.
   * @throws {TypeError} If `length` is not a number.
   */
  windows(length: number): IterableIterator<Vector<T, I>> {
    const { size } = this;
    checkInteger("make windows of length", length, 1, Infinity);
    return iterate(this, (at) => this.slice(at, at + length), (at) => at + length <= size);
  }

  /**
   * A vector of each item's `transform`, in the layout that `options` name or the default. O(n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { u8, Vector } from "@firn/collections";
   *
   * const lengths = Vector.from(["fig", "pear"]).map((name) => name.length, { layout: u8 });
   * assertEquals(lengths.toArray(), [3, 4]);
   * ```
   *
   * @throws {RangeError} If a value is out of the layout's range.
   * @throws {TypeError} If `options` are not valid, or a value is of the wrong type for the layout.
   */
  map<U>(transform: (value: T, index: I) => U, options?: CollectionOptions<U, I>): Vector<U, I> {
    const results: U[] = [];
    this.forEach((value, index) => results.push(transform(value, index)));
    return Vector.from(results, options);
  }

  /** A vector of the items that pass `test`, in the same layout. O(n). */
  filter<U extends T>(test: (value: T, index: I) => value is U): Vector<U, I>;
  /**
   * A vector of the items that pass `test`, in the same layout. O(n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * const even = Vector.from([1, 2, 3, 4]).filter((n) => n % 2 === 0);
   * assertEquals(even.toArray(), [2, 4]);
   * ```
   */
  filter(test: (value: T, index: I) => unknown): Vector<T, I>;
  filter(test: (value: T, index: I) => unknown): Vector<T, I> {
    return this.slice().retain(test);
  }
}

/**
 * A frozen sequence. A write returns the next version, which shares all it can with this one.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link Vector.empty Vector.empty}, {@link Vector [Symbol.toStringTag]}, {@link Vector.prototype.clear clear}, {@link Inherited.SequenceReads.prototype.firstKey firstKey}, {@link Inherited.SequenceReads.prototype.has has}, {@link Inherited.SequenceReads.prototype.lastKey lastKey}, {@link Inherited.SequenceReads.prototype.nextKey nextKey}, {@link Inherited.VectorReads.prototype.size size}, {@link Vector.prototype.transient transient} |
 * | O(1), plus the writes and a `freeze` | {@link Vector.prototype.edit edit} |
 * | O(log&nbsp;n) | {@link Inherited.SequenceReads.prototype.at at}, {@link Vector.prototype.delete delete}, {@link Inherited.VectorReads.prototype.get get}, {@link Inherited.VectorReads.prototype.getField getField}, {@link Inherited.VectorReads.prototype.getOrThrow getOrThrow}, {@link Vector.prototype.pop pop}, {@link Vector.prototype.push push}, {@link Vector.prototype.rotate rotate}, {@link Vector.prototype.set set}, {@link Vector.prototype.setField setField}, {@link ReadonlyVector.prototype.slice slice}, {@link ReadonlyVector.prototype.splitAt splitAt}, {@link Vector.prototype.swap swap}, {@link Vector.prototype.take take}, {@link Vector.prototype.truncate truncate}, {@link Vector.prototype.update update} |
 * | O(log&nbsp;n) for each | {@link ReadonlyVector.prototype.windows windows} |
 * | O(log&nbsp;n) for each part | {@link ReadonlyVector.prototype.chunks chunks} |
 * | O(n) | {@link Vector.flatten Vector.flatten}, {@link Vector.from Vector.from}, {@link Vector.fromJSON Vector.fromJSON}, {@link ReadonlyVector.prototype.filter filter}, {@link Inherited.VectorReads.prototype.forEach forEach}, {@link Inherited.VectorReads.prototype.includes includes}, {@link Inherited.VectorReads.prototype.indexOf indexOf}, {@link Inherited.VectorReads.prototype.join join}, {@link Inherited.SequenceReads.prototype.keys keys}, {@link Inherited.VectorReads.prototype.lastIndexOf lastIndexOf}, {@link ReadonlyVector.prototype.map map}, {@link Inherited.VectorReads.prototype.pages pages}, {@link Vector.prototype.retain retain}, {@link Vector.prototype.reverse reverse}, {@link Inherited.VectorReads.prototype.scanColumns scanColumns}, {@link Inherited.VectorReads.prototype.toArray toArray}, {@link Inherited.VectorReads.prototype.toJSON toJSON}, {@link Inherited.VectorReads.prototype.toTypedArray toTypedArray}, {@link Vector.prototype.updateColumns updateColumns}, {@link Inherited.VectorReads.prototype.values values} |
 * | O(n) reads | {@link Inherited.SequenceReads [Symbol.iterator]}, {@link Inherited.SequenceReads.prototype.every every}, {@link Inherited.SequenceReads.prototype.find find}, {@link Inherited.SequenceReads.prototype.findIndex findIndex}, {@link Inherited.SequenceReads.prototype.findLast findLast}, {@link Inherited.SequenceReads.prototype.findLastIndex findLastIndex}, {@link Inherited.SequenceReads.prototype.reduce reduce}, {@link Inherited.SequenceReads.prototype.some some} |
 * | O(n), less the pages that the two share | {@link Inherited.VectorReads.prototype.compare compare}, {@link Inherited.VectorReads.prototype.equals equals} |
 * | O(d&nbsp;log&nbsp;n) for d pages that the two do not share | {@link Inherited.VectorReads.prototype.diff diff} |
 * | O(k&nbsp;+&nbsp;log&nbsp;n) for each change of k items | {@link Vector.prototype.apply apply} |
 * | O(k&nbsp;+&nbsp;log&nbsp;n) for k items | {@link Vector.prototype.copyWithin copyWithin}, {@link Vector.prototype.fill fill} |
 * | O(k&nbsp;+&nbsp;log&nbsp;n) for k values, and O(log&nbsp;n) for a vector of the same layout | {@link Vector.prototype.concat concat}, {@link Vector.prototype.splice splice} |
 * | O(k&nbsp;log&nbsp;n) for k values | {@link Inherited.VectorReads.prototype.endsWith endsWith}, {@link Inherited.VectorReads.prototype.startsWith startsWith} |
 * | O(log²&nbsp;n) | {@link Inherited.SequenceReads.prototype.binarySearch binarySearch}, {@link Vector.prototype.repeat repeat} |
 * | O(n&nbsp;log&nbsp;n) | {@link Inherited.SequenceReads.prototype.entries entries}, {@link Vector.prototype.sort sort}, {@link Vector.prototype.sortBy sortBy}, {@link ReadonlyVector.prototype.split split} |
 *
 * [//]: # (End of the table)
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

  /**
   * A vector with no items. O(1).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { f64, Vector } from "@firn/collections";
   *
   * const heights = Vector.empty({ layout: f64 });
   * assertEquals(heights.push(1.5).toArray(), [1.5]);
   * ```
   *
   * @throws {TypeError} If `options` are not valid.
   */
  static empty<T, I extends number = number>(options?: CollectionOptions<T, I>): Vector<T, I> {
    return vectorOver(new SequenceTree(formatIn(options)));
  }

  /**
   * A vector of `values`. A typed array of the layout's own type is copied page by page. O(n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { u8, Vector } from "@firn/collections";
   *
   * assertEquals(Vector.from(new Set(["a", "b"])).toArray(), ["a", "b"]);
   * assertEquals(Vector.from(new Uint8Array([1, 2]), { layout: u8 }).get(1), 2);
   * ```
   *
   * @throws {RangeError} If a value is out of the layout's range.
   * @throws {TypeError} If `values` is not iterable, `options` are not valid, or a value is of the
   * wrong type for the layout.
   */
  static from<T, I extends number = number>(
    values: Iterable<T>,
    options?: CollectionOptions<T, I>,
  ): Vector<T, I> {
    const format = formatIn(options);
    const source = sourceOf(format, values);
    return vectorOver(source instanceof SequenceTree ? source : SequenceTree.of(format, source));
  }

  /**
   * A vector of the items of all `parts`, one part after another. O(n).
   *
   * @throws {RangeError} If a value is out of the layout's range.
   * @throws {TypeError} If `parts` or a part is not iterable, or a value is of the wrong type for
   * the layout.
   */
  static flatten<T, I extends number = number>(
    parts: Iterable<Iterable<T>>,
    options?: FlattenOptions<T, I>,
  ): Vector<T, I> {
    checkIterable("read parts from", parts);
    const inner = innerOptions(options, "separator");
    const separator = Vector.from(options?.separator ?? [], inner);
    return Vector.empty<T, I>(inner).edit((flat) => {
      let isFirst = true;
      for (const part of parts) {
        if (!isFirst) flat.concat(separator);
        flat.concat(part);
        isFirst = false;
      }
    });
  }

  /**
   * Reverses `toJSON`. JSON does not record the layout, so name it again in `options`. O(n).
   *
   * @throws {RangeError} If a value is out of the layout's range.
   * @throws {TypeError} If `json` is not an array, or a value is of the wrong type for the layout.
   */
  static fromJSON<T, I extends number = number>(
    json: unknown,
    options?: CollectionOptions<T, I>,
  ): Vector<T, I> {
    const items = checkArray("load a Vector from", json);
    const format = formatIn(options);
    return vectorOver(
      SequenceTree.of(format, Array.from(items, (v, i) => format.validate(v, ` at [${i}]`))),
    );
  }

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "Vector" {
    return "Vector";
  }

  /**
   * A transient with the same items, to be written in place. O(1).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * const transient = Vector.from([1]).transient();
   * transient.push(2);
   * assertEquals(transient.freeze().toArray(), [1, 2]);
   * ```
   */
  transient(): TransientVector<T, I> {
    return openTransient(this, TransientVector) as TransientVector<T, I>;
  }

  /**
   * Makes the writes of `recipe` as one version. If it throws, nothing has changed. O(1), plus the
   * writes and a `freeze`.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * const edited = Vector.from([1, 2]).edit((transient) => {
   *   transient.set(0, 10);
   *   transient.push(3);
   * });
   * assertEquals(edited.toArray(), [10, 2, 3]);
   * ```
   *
   * @throws {TypeError} If `recipe` returns a promise.
   */
  edit(recipe: (transient: TransientVector<T, I>) => unknown): Vector<T, I> {
    return runEdit(this.transient(), recipe);
  }

  /**
   * Replaces the item at `index`. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * const before = Vector.from(["a", "b"]);
   * assertEquals(before.set(0, "z").toArray(), ["z", "b"]);
   * assertEquals(before.toArray(), ["a", "b"]);
   * ```
   *
   * @throws {RangeError} If there is no item at `index`, or the value is out of the layout's range.
   * @throws {TypeError} If `index` is not a number, or the value is of the wrong type for the
   * layout.
   */
  set(index: I, value: T): Vector<T, I> {
    const tree = treeOf(this);
    checkIndex("set", index, tree.size);
    const validated = validateItem(tree.access, tree.format, value);
    // `derive` would make this a sixth slower, and all that it has to find out is known here.
    const next = tree.fork();
    return writes.setIfChanged(next, index, validated) ? vectorOver(next) : this;
  }

  /**
   * Replaces the item at `index` with what `change` returns for it. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * const scores = Vector.from([10, 20]).update(1, (score) => score + 1);
   * assertEquals(scores.toArray(), [10, 21]);
   * ```
   *
   * @throws {RangeError} If there is no item at `index`, or the value is out of the layout's range.
   * @throws {TypeError} If `index` is not a number, or the value is of the wrong type for the
   * layout.
   */
  update(index: I, change: (value: T) => T): Vector<T, I> {
    checkIndex("update", index, this.size);
    return this.set(index, change(this.get(index)!));
  }

  /**
   * Replaces one field of a struct, or of a copy of a plain object. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { f32, struct, Vector } from "@firn/collections";
   *
   * const points = Vector.from([{ x: 1, y: 2 }], { layout: struct({ x: f32, y: f32 }) });
   * assertEquals(points.setField(0, "x", 5).get(0), { x: 5, y: 2 });
   * ```
   *
   * @throws {RangeError} If there is no item at `index`, or the value is out of the layout's range.
   * @throws {TypeError} If the item has no such field to set, or `index` or the
   * value is of the wrong type.
   */
  setField<Field extends keyof T>(index: I, field: Field, value: T[Field]): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => {
      tree.owner!.altered = writes.setField(tree, index, field, value);
    });
  }

  /**
   * Rewrites the named fields of every struct, as columns, a run of items at a time. O(n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { f32, struct, Vector } from "@firn/collections";
   *
   * const bodies = Vector.from([{ x: 1, vx: 2 }], { layout: struct({ x: f32, vx: f32 }) });
   * const moved = bodies.updateColumns(["x", "vx"], ({ x, vx }, length) => {
   *   for (let i = 0; i < length; i++) x[i] += vx[i];
   * });
   * assertEquals(moved.get(0), { x: 3, vx: 2 });
   * ```
   *
   * @throws {RangeError} If a written value is out of its field's range.
   * @throws {TypeError} If the layout is not a struct, or has no such field, a written value is of
   * the wrong type, or `update` returns a promise.
   */
  updateColumns<Field extends keyof T>(
    fields: Iterable<Field>,
    update: ColumnUpdater<T, Field, I>,
  ): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => visitColumns(tree, fields, update, true));
  }

  /**
   * Adds an item to the end. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * assertEquals(Vector.from([1, 2]).push(3).toArray(), [1, 2, 3]);
   * ```
   *
   * @throws {RangeError} If the value is out of the layout's range, or the vector is full.
   * @throws {TypeError} If the value is of the wrong type for the layout.
   */
  push(value: T): Vector<T, I> {
    const tree = treeOf(this);
    const validated = validateItem(tree.access, tree.format, value);
    // As in `set`: a push always changes the vector, so `derive` has nothing to find out.
    const next = tree.fork();
    next.append(validated);
    next.seal();
    return vectorOver(next);
  }

  /**
   * Removes the last item, if any, and returns it beside the next version. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * const [rest, last] = Vector.from([1, 2, 3]).pop();
   * assertEquals(rest.toArray(), [1, 2]);
   * assertEquals(last, 3);
   * ```
   */
  pop(): [Vector<T, I>, T | undefined] {
    return this.take(this.lastKey()!);
  }

  /** Removes the item at `index`, if any, and returns it beside the next version. O(log n). */
  take(index: I): [Vector<T, I>, T | undefined] {
    return [this.delete(index), this.get(index)];
  }

  /**
   * Removes the item at `index`, if any. Later items move down. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * assertEquals(Vector.from(["a", "b", "c"]).delete(1).toArray(), ["a", "c"]);
   * ```
   */
  delete(index: I): Vector<T, I> {
    return this.has(index) ? this.splice(index, 1) : this;
  }

  /**
   * Replaces `count` items from `index` on with `values`. O(k + log n) for k values, and O(log n)
   * for a vector of the same layout.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * const word = Vector.from("fern");
   * assertEquals(word.splice(1, 1, "i").join(""), "firn");
   * assertEquals(word.splice(3, 1).join(""), "fer");
   * ```
   *
   * @throws {RangeError} If `index` or `count` reaches outside the vector, or a value is out of the
   * layout's range.
   * @throws {TypeError} If `index` or `count` is not a number, `values` is not iterable, or one is
   * of the wrong type for the layout.
   */
  splice(index: I, count: number, values: Iterable<T> = []): Vector<T, I> {
    const tree = treeOf(this);
    const source = sourceOf(tree.format, values);
    return derive(this, tree, (next) => writes.splice(next, index, count, source));
  }

  /**
   * Adds `values` to the end. O(k + log n) for k values, and O(log n) for a vector of the same
   * layout.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * assertEquals(Vector.from([1]).concat([2, 3]).toArray(), [1, 2, 3]);
   * ```
   *
   * @throws {RangeError} If a value is out of the layout's range, or the vector would be too long.
   * @throws {TypeError} If `values` is not iterable, or one is of the wrong type for the layout.
   */
  concat(values: Iterable<T>): Vector<T, I> {
    return this.splice(this.nextKey(), 0, values);
  }

  /**
   * Keeps at most the first `size` items. O(log n).
   *
   * @throws {RangeError} If `size` is not an integer of at least 0.
   * @throws {TypeError} If `size` is not a number.
   */
  truncate(size: number): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => writes.truncate(tree, size));
  }

  /** Removes every item, and keeps the layout. O(1). */
  clear(): Vector<T, I> {
    return this.truncate(0);
  }

  /** Keeps only the items that pass `keep`. O(n). */
  retain(keep: (value: T, index: I) => unknown): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => writes.retain(tree, keep));
  }

  /**
   * Exchanges two items. O(log n).
   *
   * @throws {RangeError} If there is no item at `a` or at `b`.
   * @throws {TypeError} If an index is not a number.
   */
  swap(a: I, b: I): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => writes.swap(tree, a, b));
  }

  /**
   * Sets every item in `range`, by default all, to `value`. O(k + log n) for k items.
   *
   * @throws {RangeError} If `range` reaches outside the vector, or the value is out of the layout's
   * range.
   * @throws {TypeError} If `range` is not a range, or the value is of the wrong type for the
   * layout.
   */
  fill(value: T, range?: IndexRange<I>): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => writes.fill(tree, value, range));
  }

  /**
   * Copies the items in `range` over those from `target` on. The two may overlap. O(k + log n) for
   * k items.
   *
   * @throws {RangeError} If `range` or its copy reaches outside the vector.
   * @throws {TypeError} If `target` is not a number, or `range` is not a range.
   */
  copyWithin(target: I, range: IndexRange<I>): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => writes.copyWithin(tree, target, range));
  }

  /** Reverses the order. O(n). */
  reverse(): Vector<T, I> {
    return derive(this, treeOf(this), writes.reverse);
  }

  /**
   * Moves the first `steps` items to the end or, if negative, the last to the start. O(log n).
   *
   * @throws {RangeError} If `steps` is not a safe integer.
   * @throws {TypeError} If `steps` is not a number.
   */
  rotate(steps: number): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => writes.rotate(tree, steps));
  }

  /**
   * Repeats the items `count` times over. O(log² n).
   *
   * @throws {RangeError} If `count` is not an integer of at least 0, or the vector would be too
   * long.
   * @throws {TypeError} If `count` is not a number.
   */
  repeat(count: number): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => writes.repeat(tree, count));
  }

  /**
   * Sorts stably. By default the order is that of `<`, so numbers sort as numbers. O(n log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * const numbers = Vector.from([10, 9, 100]);
   * assertEquals(numbers.sort().toArray(), [9, 10, 100]);
   * assertEquals(numbers.sort((a, b) => b - a).toArray(), [100, 10, 9]);
   * ```
   */
  sort(compare?: (a: T, b: T) => number): Vector<T, I> {
    return this.sortBy((value) => value, compare);
  }

  /** Sorts stably by a key, which is computed once for each item. O(n log n). */
  sortBy<S>(keyOf: (value: T) => S, compare?: (a: S, b: S) => number): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => writes.sortBy(tree, keyOf, compare));
  }

  /**
   * Makes the changes that `diff` reported: all of them, or none. O(k + log n) for each change of k
   * items.
   *
   * @throws {RangeError} If a change reaches outside the vector, or a value is out of the layout's
   * range.
   * @throws {TypeError} If a change is not a splice, or a value is of the wrong type for the
   * layout.
   */
  apply(changes: Iterable<SpliceChange<T, I>>): Vector<T, I> {
    return derive(this, treeOf(this), (tree) => writes.apply(tree, changes));
  }
}

/**
 * A vector that is written in place, from `transient()` until `freeze()`. Each write does what
 * the {@linkcode Vector} method of that name does. Once it is frozen, every use of it throws a
 * `TransientClosedError`.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link TransientVector [Symbol.toStringTag]}, {@link Inherited.SequenceReads.prototype.firstKey firstKey}, {@link Inherited.SequenceReads.prototype.has has}, {@link Inherited.SequenceReads.prototype.lastKey lastKey}, {@link Inherited.SequenceReads.prototype.nextKey nextKey}, {@link Inherited.VectorReads.prototype.size size} |
 * | O(1) amortised in a series of pushes, and else O(log&nbsp;n) | {@link TransientVector.prototype.push push} |
 * | O(1), plus the pages that it wrote and now gives back to the pool | {@link TransientVector.prototype.clear clear} |
 * | O(log&nbsp;n) | {@link Inherited.SequenceReads.prototype.at at}, {@link TransientVector.prototype.delete delete}, {@link Inherited.VectorReads.prototype.get get}, {@link Inherited.VectorReads.prototype.getField getField}, {@link Inherited.VectorReads.prototype.getOrThrow getOrThrow}, {@link TransientVector.prototype.pop pop}, {@link TransientVector.prototype.rotate rotate}, {@link TransientVector.prototype.set set}, {@link TransientVector.prototype.setField setField}, {@link ReadonlyVector.prototype.slice slice}, {@link ReadonlyVector.prototype.splitAt splitAt}, {@link TransientVector.prototype.swap swap}, {@link TransientVector.prototype.take take}, {@link TransientVector.prototype.truncate truncate}, {@link TransientVector.prototype.update update} |
 * | O(log&nbsp;n) for each | {@link ReadonlyVector.prototype.windows windows} |
 * | O(log&nbsp;n) for each part | {@link ReadonlyVector.prototype.chunks chunks} |
 * | O(n) | {@link ReadonlyVector.prototype.filter filter}, {@link Inherited.VectorReads.prototype.forEach forEach}, {@link Inherited.VectorReads.prototype.includes includes}, {@link Inherited.VectorReads.prototype.indexOf indexOf}, {@link Inherited.VectorReads.prototype.join join}, {@link Inherited.SequenceReads.prototype.keys keys}, {@link Inherited.VectorReads.prototype.lastIndexOf lastIndexOf}, {@link ReadonlyVector.prototype.map map}, {@link Inherited.VectorReads.prototype.pages pages}, {@link TransientVector.prototype.retain retain}, {@link TransientVector.prototype.reverse reverse}, {@link Inherited.VectorReads.prototype.scanColumns scanColumns}, {@link Inherited.VectorReads.prototype.toArray toArray}, {@link Inherited.VectorReads.prototype.toJSON toJSON}, {@link Inherited.VectorReads.prototype.toTypedArray toTypedArray}, {@link TransientVector.prototype.updateColumns updateColumns}, {@link Inherited.VectorReads.prototype.values values} |
 * | O(n) reads | {@link Inherited.SequenceReads [Symbol.iterator]}, {@link Inherited.SequenceReads.prototype.every every}, {@link Inherited.SequenceReads.prototype.find find}, {@link Inherited.SequenceReads.prototype.findIndex findIndex}, {@link Inherited.SequenceReads.prototype.findLast findLast}, {@link Inherited.SequenceReads.prototype.findLastIndex findLastIndex}, {@link Inherited.SequenceReads.prototype.reduce reduce}, {@link Inherited.SequenceReads.prototype.some some} |
 * | O(n), less the pages that the two share | {@link Inherited.VectorReads.prototype.compare compare}, {@link Inherited.VectorReads.prototype.equals equals} |
 * | O(d&nbsp;log&nbsp;n) for d pages that the two do not share | {@link Inherited.VectorReads.prototype.diff diff} |
 * | O(k&nbsp;+&nbsp;log&nbsp;n) for each change of k items | {@link TransientVector.prototype.apply apply} |
 * | O(k&nbsp;+&nbsp;log&nbsp;n) for k items | {@link TransientVector.prototype.copyWithin copyWithin}, {@link TransientVector.prototype.fill fill} |
 * | O(k&nbsp;+&nbsp;log&nbsp;n) for k values, and O(log&nbsp;n) for a vector of the same layout | {@link TransientVector.prototype.concat concat}, {@link TransientVector.prototype.splice splice} |
 * | O(k&nbsp;log&nbsp;n) for k values | {@link Inherited.VectorReads.prototype.endsWith endsWith}, {@link Inherited.VectorReads.prototype.startsWith startsWith} |
 * | O(k) at most, for k items in the pages that it wrote | {@link TransientVector.prototype.freeze freeze} |
 * | O(log²&nbsp;n) | {@link Inherited.SequenceReads.prototype.binarySearch binarySearch}, {@link TransientVector.prototype.repeat repeat} |
 * | O(n&nbsp;log&nbsp;n) | {@link Inherited.SequenceReads.prototype.entries entries}, {@link TransientVector.prototype.sort sort}, {@link TransientVector.prototype.sortBy sortBy}, {@link ReadonlyVector.prototype.split split} |
 *
 * [//]: # (End of the table)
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

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "TransientVector" {
    return "TransientVector";
  }

  /**
   * Closes this transient and returns the next version, or the one that it came from if nothing
   * changed. O(k) at most, for k items in the pages that it wrote.
   *
   * @throws {TransientClosedError} If it is closed already.
   * @throws {TypeError} If it is called from the callback of one of this transient's writes.
   */
  freeze(): Vector<T, I> {
    return freeze(this);
  }

  /**
   * Replaces the item at `index`. O(log n).
   *
   * @throws {RangeError} If there is no item at `index`, or the value is out of the layout's range.
   * @throws {TypeError} If `index` is not a number, or the value is of the wrong type for the
   * layout.
   */
  set(index: I, value: T): void {
    const isInteger = typeof index === "number" && (index | 0) === index;
    if (!isInteger || !this.#focus?.set(index | 0, value, false)) this.#checkAndSet(index, value);
  }

  /**
   * Replaces the item at `index` with what `change` returns for it. O(log n).
   *
   * @throws {RangeError} If there is no item at `index`, or the value is out of the layout's range.
   * @throws {TypeError} If `index` is not a number, or the value is of the wrong type for the
   * layout.
   */
  update(index: I, change: (value: T) => T): void {
    const tree = writable(treeOf(this));
    checkIndex("update", index, tree.size);
    this.set(index, whileBusy(tree, () => change(tree.get(index))));
  }

  /**
   * Replaces one field of a struct, or of a copy of a plain object. O(log n).
   *
   * @throws {RangeError} If there is no item at `index`, or the value is out of the layout's range.
   * @throws {TypeError} If the item has no such field to set, or `index` or the
   * value is of the wrong type.
   */
  setField<Field extends keyof T>(index: I, field: Field, value: T[Field]): void {
    inPlace(treeOf(this), (tree) => writes.setField(tree, index, field, value));
  }

  /**
   * Rewrites the named fields of every struct, as columns, a run of items at a time. O(n).
   *
   * @throws {RangeError} If a written value is out of its field's range.
   * @throws {TypeError} If the layout is not a struct, or has no such field, a written value is of
   * the wrong type, or `update` returns a promise.
   */
  updateColumns<Field extends keyof T>(
    fields: Iterable<Field>,
    update: ColumnUpdater<T, Field, I>,
  ): void {
    atomically(this, treeOf(this), (tree) => visitColumns(tree, fields, update, true));
  }

  /**
   * Adds an item to the end. O(1) amortised in a series of pushes, and else O(log n).
   *
   * @throws {RangeError} If the value is out of the layout's range, or the vector is full.
   * @throws {TypeError} If the value is of the wrong type for the layout.
   */
  push(value: T): void {
    if (!this.#focus?.push(value, false)) this.#checkAndPush(value);
  }

  /** Removes the last item, if any, and returns it. O(log n). */
  pop(): T | undefined {
    return this.take(this.lastKey()!);
  }

  /** Removes the item at `index`, if any, and returns it. O(log n). */
  take(index: I): T | undefined {
    return writes.take(writable(treeOf(this)), index);
  }

  /** Removes the item at `index`, if any. O(log n). */
  delete(index: I): void {
    this.take(index);
  }

  /**
   * Replaces `count` items from `index` on with `values`. O(k + log n) for k values, and O(log n)
   * for a vector of the same layout.
   *
   * @throws {RangeError} If `index` or `count` reaches outside the vector, or a value is out of the
   * layout's range.
   * @throws {TypeError} If `index` or `count` is not a number, `values` is not iterable, or one is
   * of the wrong type for the layout.
   */
  splice(index: I, count: number, values: Iterable<T> = []): void {
    const source = sourceOf(treeOf(this).format, values);
    writes.splice(writable(treeOf(this)), index, count, source);
  }

  /**
   * Adds `values` to the end. O(k + log n) for k values, and O(log n) for a vector of the same
   * layout.
   *
   * @throws {RangeError} If a value is out of the layout's range, or the vector would be too long.
   * @throws {TypeError} If `values` is not iterable, or one is of the wrong type for the layout.
   */
  concat(values: Iterable<T>): void {
    const source = sourceOf(treeOf(this).format, values);
    writes.splice(writable(treeOf(this)), this.size, 0, source);
  }

  /**
   * Keeps at most the first `size` items. O(log n).
   *
   * @throws {RangeError} If `size` is not an integer of at least 0.
   * @throws {TypeError} If `size` is not a number.
   */
  truncate(size: number): void {
    writes.truncate(writable(treeOf(this)), size);
  }

  /** Removes every item. O(1), plus the pages that it wrote and now gives back to the pool. */
  clear(): void {
    this.truncate(0);
  }

  /** Keeps only the items that pass `keep`. O(n). */
  retain(keep: (value: T, index: I) => unknown): void {
    atomically(this, treeOf(this), (tree) => writes.retain(tree, keep));
  }

  /**
   * Exchanges two items. O(log n).
   *
   * @throws {RangeError} If there is no item at `a` or at `b`.
   * @throws {TypeError} If an index is not a number.
   */
  swap(a: I, b: I): void {
    writes.swap(writable(treeOf(this)), a, b);
  }

  /**
   * Sets every item in `range`, by default all, to `value`. O(k + log n) for k items.
   *
   * @throws {RangeError} If `range` reaches outside the vector, or the value is out of the layout's
   * range.
   * @throws {TypeError} If `range` is not a range, or the value is of the wrong type for the
   * layout.
   */
  fill(value: T, range?: IndexRange<I>): void {
    inPlace(treeOf(this), (tree) => writes.fill(tree, value, range));
  }

  /**
   * Copies the items in `range` over those from `target` on. O(k + log n) for k items.
   *
   * @throws {RangeError} If `range` or its copy reaches outside the vector.
   * @throws {TypeError} If `target` is not a number, or `range` is not a range.
   */
  copyWithin(target: I, range: IndexRange<I>): void {
    writes.copyWithin(writable(treeOf(this)), target, range);
  }

  /** Reverses the order. O(n). */
  reverse(): void {
    writes.reverse(writable(treeOf(this)));
  }

  /**
   * Moves the first `steps` items to the end or, if negative, the last to the start. O(log n).
   *
   * @throws {RangeError} If `steps` is not a safe integer.
   * @throws {TypeError} If `steps` is not a number.
   */
  rotate(steps: number): void {
    writes.rotate(writable(treeOf(this)), steps);
  }

  /**
   * Repeats the items `count` times over. O(log² n).
   *
   * @throws {RangeError} If `count` is not an integer of at least 0, or the vector would be too
   * long.
   * @throws {TypeError} If `count` is not a number.
   */
  repeat(count: number): void {
    writes.repeat(writable(treeOf(this)), count);
  }

  /** Sorts stably. O(n log n). */
  sort(compare?: (a: T, b: T) => number): void {
    this.sortBy((value) => value, compare);
  }

  /** Sorts stably by a key. O(n log n). */
  sortBy<S>(keyOf: (value: T) => S, compare?: (a: S, b: S) => number): void {
    atomically(this, treeOf(this), (tree) => writes.sortBy(tree, keyOf, compare));
  }

  /**
   * Makes the changes that `diff` reported: all of them, or none. O(k + log n) for each change of k
   * items.
   *
   * @throws {RangeError} If a change reaches outside the vector, or a value is out of the layout's
   * range.
   * @throws {TypeError} If a change is not a splice, or a value is of the wrong type for the
   * layout.
   */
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
