import { create, stateOf } from "../collection/collection.ts";
import type { IndexRange } from "../collection/indexes.ts";
import { mix } from "../collection/mixin.ts";
import { derive, openTransient } from "../collection/phases.ts";
import { raggedKind, RaggedReads, sliceOf, splitOf } from "../collection/ragged/reads.ts";
import { FrozenWrites, TransientWrites, writeInPlace } from "../collection/ragged/writes.ts";
import type { CollectionOptions } from "../layout/layout.ts";
import { Boundaries } from "../offsets/boundaries.ts";
import { boundariesIn, ClumpedOffsets, Offsets, offsetsOver, rangeIn } from "../offsets/offsets.ts";
import { MAX_SIZE } from "../storage/sequence/sequence_tree.ts";
import { checkInteger } from "../support/checks.ts";
import { checkRecord } from "../support/list_checks.ts";
import { Vector } from "../vector/vector.ts";
import { Chunks } from "./chunks.ts";
import type { SelectOf } from "./select.ts";
import {
  checkSource,
  type InputOf,
  type LoadOptions,
  loadSource,
  type PlainOf,
  type Sequence,
  storageOfSource,
} from "./source.ts";
import { compress, prune, type PruneOptions, sortByIndex } from "./sparse_rows.ts";

const chunksOf: <S extends Sequence>(view: ReadonlyChunked<S> | SparseRows<unknown>) => Chunks =
  stateOf;

const CHUNKED = /* @__PURE__ */ raggedKind<ReadonlyChunked<Sequence>>(
  "Chunked",
  (view) => storageOfSource(chunksOf(view).source),
);

/** Chunks of a `Sparse` whose values are `T`: a sparse matrix. */
export interface SparseRows<T> {
  /** The entries of all rows. */
  data(): { readonly dimension: number; data(): Iterable<T> };
}

/**
 * The reads of a {@linkcode Chunked} and a {@linkcode TransientChunked}.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link ReadonlyChunked.prototype.data data}, {@link Inherited.SequenceReads.prototype.firstKey firstKey}, {@link Inherited.SequenceReads.prototype.has has}, {@link Inherited.SequenceReads.prototype.lastKey lastKey}, {@link Inherited.SequenceReads.prototype.nextKey nextKey}, {@link ReadonlyChunked.prototype.offsets offsets}, {@link Inherited.RaggedReads.prototype.size size} |
 * | O(1), plus `transform` | {@link ReadonlyChunked.prototype.mapData mapData} |
 * | O(log&nbsp;n) | {@link Inherited.SequenceReads.prototype.at at}, {@link Inherited.RaggedReads.prototype.get get}, {@link Inherited.RaggedReads.prototype.getOrThrow getOrThrow}, {@link ReadonlyChunked.prototype.rangeOf rangeOf}, {@link ReadonlyChunked.prototype.sizeOf sizeOf}, {@link ReadonlyChunked.prototype.slice slice}, {@link ReadonlyChunked.prototype.splitAt splitAt} |
 * | O(n) | {@link Inherited.SequenceReads.prototype.keys keys} |
 * | O(n) reads | {@link Inherited.SequenceReads [Symbol.iterator]}, {@link Inherited.SequenceReads.prototype.every every}, {@link Inherited.SequenceReads.prototype.find find}, {@link Inherited.SequenceReads.prototype.findIndex findIndex}, {@link Inherited.SequenceReads.prototype.findLast findLast}, {@link Inherited.SequenceReads.prototype.findLastIndex findLastIndex}, {@link Inherited.SequenceReads.prototype.reduce reduce}, {@link Inherited.SequenceReads.prototype.some some} |
 * | O(log²&nbsp;n) | {@link Inherited.SequenceReads.prototype.binarySearch binarySearch} |
 * | O(n&nbsp;log&nbsp;n) | {@link Inherited.SequenceReads.prototype.entries entries}, {@link Inherited.RaggedReads.prototype.forEach forEach}, {@link Inherited.RaggedReads.prototype.values values} |
 * | O(values) | {@link ReadonlyChunked.prototype.toJSON toJSON} |
 * | O(values) reads at most | {@link Inherited.RaggedReads.prototype.diff diff}, {@link Inherited.RaggedReads.prototype.equals equals} |
 * | O(values), and O(n&nbsp;log&nbsp;n) for a list `Select` and for offsets | {@link Inherited.RaggedReads.prototype.toArray toArray} |
 *
 * [//]: # (End of the table)
 *
 * @typeParam S The type of the sequence that is divided.
 */
export abstract class ReadonlyChunked<S extends Sequence>
  extends RaggedReads<SelectOf<S>, PlainOf<S>[]> {
  /** The values of all chunks, as one sequence. O(1). */
  data(): S {
    return chunksOf(this).source as unknown as S;
  }

  /** Where each chunk starts in the data, and the last ends. They stay clumped if they were. O(1). */
  offsets(): Offsets | ClumpedOffsets {
    return offsetsOver(new Boundaries(0, chunksOf(this).partition));
  }

  /** The number of values in the chunk at `index`, or `undefined` if there is none. O(log n). */
  sizeOf(index: number): number | undefined {
    return this.has(index) ? chunksOf(this).partition.sizeOf(index) : undefined;
  }

  /** Where the chunk at `index` lies in the data, or `undefined` if there is none. O(log n). */
  rangeOf(index: number): Required<IndexRange> | undefined {
    return rangeIn(chunksOf(this).partition, index);
  }

  /**
   * The chunks from `start` up to `end`, as on arrays, with only their data. O(log n).
   *
   * @throws {RangeError} If `start` or `end` is not whole.
   */
  slice(start?: number, end?: number): Chunked<S> {
    return sliceOf(this, start, end);
  }

  /**
   * The chunks before `index`, and the rest. O(log n).
   *
   * @throws {RangeError} If `index` is not an integer from 0 to the size.
   */
  splitAt(index: number): [Chunked<S>, Chunked<S>] {
    return splitOf(this, index);
  }

  /**
   * The same division of the data's `transform`, which must have the same size. O(1), plus
   * `transform`.
   *
   * @throws {RangeError} If the size differs.
   */
  mapData<U extends Sequence>(transform: (data: S) => U): Chunked<U> {
    return Chunked.fromOffsets(this.offsets(), transform(this.data()));
  }

  /** The offsets and the data, which `Chunked.fromJSON` reverses. O(values). */
  toJSON(): { offsets: unknown; data: unknown } {
    return { offsets: this.offsets().toJSON(), data: chunksOf(this).source.toJSON() };
  }
}

/** @internal */
type FrozenChunks = object;
const FrozenChunks: abstract new <S extends Sequence>(never: never) =>
  & ReadonlyChunked<S>
  & FrozenWrites<SelectOf<S>, Iterable<InputOf<S>>, number, TransientChunked<S>> =
    /* @__PURE__ */ mix(ReadonlyChunked, FrozenWrites);

/**
 * Another sequence, divided into chunks that lie end to end. A chunk is read as a range `Select`
 * of that sequence, without a copy. The sequence may be chunked, selected or sparse itself.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link Chunked.empty Chunked.empty}, {@link Chunked.fromStride Chunked.fromStride}, {@link Chunked [Symbol.toStringTag]}, {@link ReadonlyChunked.prototype.data data}, {@link Inherited.SequenceReads.prototype.firstKey firstKey}, {@link Inherited.SequenceReads.prototype.has has}, {@link Inherited.SequenceReads.prototype.lastKey lastKey}, {@link Inherited.SequenceReads.prototype.nextKey nextKey}, {@link ReadonlyChunked.prototype.offsets offsets}, {@link Inherited.RaggedReads.prototype.size size}, {@link Chunked.prototype.transient transient} |
 * | O(1) for `Offsets` and `ClumpedOffsets`, and O(n) for any other iterable | {@link Chunked.fromOffsets Chunked.fromOffsets} |
 * | O(1), plus `transform` | {@link ReadonlyChunked.prototype.mapData mapData} |
 * | O(1), plus the writes | {@link Inherited.FrozenWrites.prototype.edit edit} |
 * | O(log&nbsp;n) | {@link Inherited.SequenceReads.prototype.at at}, {@link Inherited.FrozenWrites.prototype.clear clear}, {@link Inherited.RaggedReads.prototype.get get}, {@link Inherited.RaggedReads.prototype.getOrThrow getOrThrow}, {@link Inherited.FrozenWrites.prototype.pop pop}, {@link ReadonlyChunked.prototype.rangeOf rangeOf}, {@link ReadonlyChunked.prototype.sizeOf sizeOf}, {@link ReadonlyChunked.prototype.slice slice}, {@link ReadonlyChunked.prototype.splitAt splitAt}, {@link Chunked.prototype.transferBackward transferBackward}, {@link Chunked.prototype.transferForward transferForward}, {@link Chunked.prototype.trim trim}, {@link Inherited.FrozenWrites.prototype.truncate truncate} |
 * | O(log&nbsp;n), but O(n) in the middle of a range `Select` | {@link Inherited.FrozenWrites.prototype.delete delete}, {@link Inherited.FrozenWrites.prototype.take take} |
 * | O(log&nbsp;n), plus reading `values` | {@link Chunked.prototype.extendLast extendLast} |
 * | O(n) | {@link Chunked.fromSizes Chunked.fromSizes}, {@link Inherited.SequenceReads.prototype.keys keys} |
 * | O(n) reads | {@link Inherited.SequenceReads [Symbol.iterator]}, {@link Inherited.SequenceReads.prototype.every every}, {@link Inherited.SequenceReads.prototype.find find}, {@link Inherited.SequenceReads.prototype.findIndex findIndex}, {@link Inherited.SequenceReads.prototype.findLast findLast}, {@link Inherited.SequenceReads.prototype.findLastIndex findLastIndex}, {@link Inherited.SequenceReads.prototype.reduce reduce}, {@link Inherited.SequenceReads.prototype.some some} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m) | {@link Inherited.FrozenWrites.prototype.concat concat}, {@link Inherited.FrozenWrites.prototype.push push}, {@link Inherited.FrozenWrites.prototype.splice splice} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m) for each change | {@link Inherited.FrozenWrites.prototype.apply apply} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m), and O(m&nbsp;log&nbsp;n) for a chunk | {@link Inherited.FrozenWrites.prototype.set set}, {@link Inherited.FrozenWrites.prototype.update update} |
 * | O(log²&nbsp;n) | {@link Inherited.SequenceReads.prototype.binarySearch binarySearch} |
 * | O(n&nbsp;log&nbsp;n) | {@link Inherited.SequenceReads.prototype.entries entries}, {@link Inherited.RaggedReads.prototype.forEach forEach}, {@link Inherited.FrozenWrites.prototype.retain retain}, {@link Inherited.RaggedReads.prototype.values values} |
 * | O(rows&nbsp;+&nbsp;values) | {@link Chunked.from Chunked.from} |
 * | O(values&nbsp;log&nbsp;values) | {@link Chunked.prototype.sortByIndex sortByIndex} |
 * | O(values) | {@link Chunked.fromJSON Chunked.fromJSON}, {@link Chunked.prototype.compress compress}, {@link Chunked.prototype.prune prune}, {@link ReadonlyChunked.prototype.toJSON toJSON} |
 * | O(values) reads at most | {@link Inherited.RaggedReads.prototype.diff diff}, {@link Inherited.RaggedReads.prototype.equals equals} |
 * | O(values), and O(n&nbsp;log&nbsp;n) for a list `Select` and for offsets | {@link Inherited.RaggedReads.prototype.toArray toArray} |
 *
 * [//]: # (End of the table)
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Chunked, f32, Vector } from "@firn/collections";
 *
 * const coordinates = Vector.from([0, 0, 4, 0, 0, 3, 8, 8], { layout: f32 });
 * const shapes = Chunked.fromSizes([3, 1], Chunked.fromStride(2, coordinates));
 * assertEquals(shapes.get(0)?.get(2)?.toArray(), [0, 3]);
 * assertEquals(shapes.set(1, [[8, 8], [9, 9]]).data().data().size, 10);
 * ```
 *
 * @typeParam S The type of the sequence that is divided.
 */
export class Chunked<S extends Sequence> extends FrozenChunks<S> {
  private static readonly kind = CHUNKED;

  /**
   * No chunks, over an empty vector in the layout that `options` name. O(1).
   *
   * @throws {TypeError} If `options` are not valid.
   */
  static empty<T>(options?: CollectionOptions<T>): Chunked<Vector<T>> {
    return Chunked.fromSizes([], Vector.empty(options));
  }

  /**
   * Chunks of `rows`, over one vector of all their values. O(rows + values).
   *
   * @throws {RangeError} If a number is out of the layout's range.
   * @throws {TypeError} If a row is not iterable, or a value has the wrong type for the layout.
   */
  static from<T>(rows: Iterable<Iterable<T>>, options?: CollectionOptions<T>): Chunked<Vector<T>> {
    return Chunked.empty(options).concat(rows as Iterable<never>);
  }

  /**
   * Divides `data` at `offsets`, which count from the first of them. O(1) for `Offsets` and
   * `ClumpedOffsets`, and O(n) for any other iterable.
   *
   * @throws {RangeError} If the offsets descend or do not cover exactly the data.
   * @throws {TypeError} If `data` is not a frozen sequence.
   */
  static fromOffsets<S extends Sequence>(offsets: Iterable<number>, data: S): Chunked<S> {
    const source = checkSource(data);
    return create(Chunked, Chunks.over(boundariesIn(offsets).chunks, source)) as Chunked<S>;
  }

  /**
   * Divides `data` into chunks of `sizes`. O(n).
   *
   * @throws {RangeError} If the sizes do not add up to that of the data.
   * @throws {TypeError} If `data` is not a frozen sequence.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Chunked, Vector } from "@firn/collections";
   *
   * const words = Chunked.fromSizes([2, 1], Vector.from(["t", "o", "a"]));
   * assertEquals(words.toArray(), [["t", "o"], ["a"]]);
   * ```
   */
  static fromSizes<S extends Sequence>(sizes: Iterable<number>, data: S): Chunked<S> {
    return Chunked.fromOffsets(Offsets.fromSizes(sizes), data);
  }

  /**
   * Divides `data` into chunks of `stride` values each. O(1).
   *
   * @throws {RangeError} If `stride` is not a positive integer, or values are left over.
   * @throws {TypeError} If `data` is not a frozen sequence.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Chunked, f32, Vector } from "@firn/collections";
   *
   * const points = Chunked.fromStride(2, Vector.from([0, 0, 4, 3], { layout: f32 }));
   * assertEquals(points.get(1)?.toArray(), [4, 3]);
   * ```
   */
  static fromStride<S extends Sequence>(stride: number, data: S): Chunked<S> {
    checkInteger("make chunks of stride", stride, 1, MAX_SIZE);
    const count = Math.ceil(checkSource(data).size / stride);
    return Chunked.fromOffsets(ClumpedOffsets.fromClumps([{ count, stride }]), data);
  }

  /**
   * Reverses `toJSON` for data that `options.load` reads. O(values).
   *
   * @throws {RangeError} If the offsets descend or do not cover exactly the data.
   * @throws {TypeError} If `json` is not of the form that `toJSON` gives.
   */
  static fromJSON<S extends Sequence>(json: unknown, options: LoadOptions<S>): Chunked<S>;
  /**
   * Reverses `toJSON` for data that is a vector, in the layout that `options` name. O(values).
   *
   * @throws {RangeError} If the offsets descend or do not cover exactly the data.
   * @throws {TypeError} If `json` is not of the form that `toJSON` gives.
   */
  static fromJSON<T>(json: unknown, options?: CollectionOptions<T>): Chunked<Vector<T>>;
  static fromJSON(json: unknown, options?: object): unknown {
    checkRecord("load a Chunked from", json, ["offsets", "data"]);
    const offsets = (Array.isArray(json.offsets) ? Offsets : ClumpedOffsets).fromJSON(json.offsets);
    return Chunked.fromOffsets(offsets, loadSource(json.data, options) as Vector<unknown>);
  }

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "Chunked" {
    return "Chunked";
  }

  /** A transient with the same chunks, for a batch of writes. O(1). */
  transient(): TransientChunked<S> {
    return openTransient(this, TransientChunked) as TransientChunked<S>;
  }

  /**
   * Gives the last `count` values of a chunk to the next. The last chunk drops them. O(log n).
   *
   * @throws {RangeError} If there is no chunk at `index`, or it has fewer than `count` values.
   */
  transferForward(index: number, count: number): Chunked<S> {
    return derive(this, chunksOf(this), (chunks) => chunks.transfer(index, count, "forward"));
  }

  /**
   * Gives the first `count` values of a chunk to the one before. The first drops them. O(log n).
   *
   * @throws {RangeError} If there is no chunk at `index`, or it has fewer than `count` values.
   */
  transferBackward(index: number, count: number): Chunked<S> {
    return derive(this, chunksOf(this), (chunks) => chunks.transfer(index, count, "backward"));
  }

  /**
   * Adds `values` to the last chunk. O(log n), plus reading `values`.
   *
   * @throws {RangeError} If there is no chunk, or a number is out of the layout's range.
   * @throws {TypeError} If a value has the wrong type for the layout.
   */
  extendLast(values: Iterable<InputOf<S>>): Chunked<S> {
    return derive(this, chunksOf(this), (chunks) => chunks.extendLast(values));
  }

  /** Removes the empty chunks at the end. O(log n). */
  trim(): Chunked<S> {
    return derive(this, chunksOf(this), (chunks) => chunks.trim());
  }

  /**
   * Sorts the entries of each chunk of a `Sparse` by index, stably. O(values log values).
   *
   * @throws {TypeError} If the data is not a `Sparse`.
   */
  sortByIndex(this: SparseRows<unknown>): Chunked<S> {
    return derive(this, chunksOf(this), sortByIndex) as never;
  }

  /**
   * Merges the entries that a chunk of a `Sparse` has at one index into the first. O(values).
   *
   * @throws {TypeError} If the data is not a `Sparse`, or `combine` is not a function.
   */
  compress<T>(this: SparseRows<T>, combine: (total: T, value: T) => T): Chunked<S> {
    return derive(this, chunksOf(this), (chunks) => compress(chunks, combine)) as never;
  }

  /**
   * Keeps only the entries of a `Sparse` that pass `keep`, and every chunk. O(values).
   *
   * @throws {TypeError} If the data is not a `Sparse`.
   */
  prune<T>(
    this: SparseRows<T>,
    keep: (value: T, index: number, chunk: number) => unknown,
    options?: PruneOptions<T>,
  ): Chunked<S> {
    return derive(this, chunksOf(this), (chunks) => prune(chunks, keep, options)) as never;
  }
}

/** @internal */
type TransientChunks = object;
const TransientChunks: abstract new <S extends Sequence>(never: never) =>
  & ReadonlyChunked<S>
  & TransientWrites<SelectOf<S>, Iterable<InputOf<S>>, number, Chunked<S>> = /* @__PURE__ */ mix(
    ReadonlyChunked,
    TransientWrites,
  );

/**
 * Chunks that take a batch of writes, from `transient()` until `freeze()`. Each write does what the
 * {@linkcode Chunked} method of that name does. A chunk that was read stays as it was.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link TransientChunked [Symbol.toStringTag]}, {@link ReadonlyChunked.prototype.data data}, {@link Inherited.SequenceReads.prototype.firstKey firstKey}, {@link Inherited.SequenceReads.prototype.has has}, {@link Inherited.SequenceReads.prototype.lastKey lastKey}, {@link Inherited.SequenceReads.prototype.nextKey nextKey}, {@link ReadonlyChunked.prototype.offsets offsets}, {@link Inherited.RaggedReads.prototype.size size} |
 * | O(1), plus `transform` | {@link ReadonlyChunked.prototype.mapData mapData} |
 * | O(log&nbsp;n) | {@link Inherited.SequenceReads.prototype.at at}, {@link Inherited.TransientWrites.prototype.clear clear}, {@link Inherited.RaggedReads.prototype.get get}, {@link Inherited.RaggedReads.prototype.getOrThrow getOrThrow}, {@link Inherited.TransientWrites.prototype.pop pop}, {@link ReadonlyChunked.prototype.rangeOf rangeOf}, {@link ReadonlyChunked.prototype.sizeOf sizeOf}, {@link ReadonlyChunked.prototype.slice slice}, {@link ReadonlyChunked.prototype.splitAt splitAt}, {@link TransientChunked.prototype.transferBackward transferBackward}, {@link TransientChunked.prototype.transferForward transferForward}, {@link TransientChunked.prototype.trim trim}, {@link Inherited.TransientWrites.prototype.truncate truncate} |
 * | O(log&nbsp;n), but O(n) in the middle of a range `Select` | {@link Inherited.TransientWrites.prototype.delete delete}, {@link Inherited.TransientWrites.prototype.take take} |
 * | O(log&nbsp;n), plus reading `values` | {@link TransientChunked.prototype.extendLast extendLast} |
 * | O(n) | {@link Inherited.SequenceReads.prototype.keys keys} |
 * | O(n) reads | {@link Inherited.SequenceReads [Symbol.iterator]}, {@link Inherited.SequenceReads.prototype.every every}, {@link Inherited.SequenceReads.prototype.find find}, {@link Inherited.SequenceReads.prototype.findIndex findIndex}, {@link Inherited.SequenceReads.prototype.findLast findLast}, {@link Inherited.SequenceReads.prototype.findLastIndex findLastIndex}, {@link Inherited.SequenceReads.prototype.reduce reduce}, {@link Inherited.SequenceReads.prototype.some some} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m) | {@link Inherited.TransientWrites.prototype.concat concat}, {@link Inherited.TransientWrites.prototype.push push}, {@link Inherited.TransientWrites.prototype.splice splice} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m) for each change | {@link Inherited.TransientWrites.prototype.apply apply} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m), and O(m&nbsp;log&nbsp;n) for a chunk | {@link Inherited.TransientWrites.prototype.set set}, {@link Inherited.TransientWrites.prototype.update update} |
 * | O(log²&nbsp;n) | {@link Inherited.SequenceReads.prototype.binarySearch binarySearch} |
 * | O(n&nbsp;log&nbsp;n) | {@link Inherited.SequenceReads.prototype.entries entries}, {@link Inherited.RaggedReads.prototype.forEach forEach}, {@link Inherited.TransientWrites.prototype.retain retain}, {@link Inherited.RaggedReads.prototype.values values} |
 * | O(values&nbsp;log&nbsp;values) | {@link TransientChunked.prototype.sortByIndex sortByIndex} |
 * | O(values) | {@link TransientChunked.prototype.compress compress}, {@link TransientChunked.prototype.prune prune}, {@link ReadonlyChunked.prototype.toJSON toJSON} |
 * | O(values) reads at most | {@link Inherited.RaggedReads.prototype.diff diff}, {@link Inherited.RaggedReads.prototype.equals equals} |
 * | O(values), and O(n&nbsp;log&nbsp;n) for a list `Select` and for offsets | {@link Inherited.RaggedReads.prototype.toArray toArray} |
 * | O(what&nbsp;was&nbsp;written) | {@link Inherited.TransientWrites.prototype.freeze freeze} |
 *
 * [//]: # (End of the table)
 *
 * @typeParam S The type of the sequence that is divided.
 */
export class TransientChunked<S extends Sequence> extends TransientChunks<S> {
  private static readonly kind = CHUNKED;

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "TransientChunked" {
    return "TransientChunked";
  }

  /**
   * Gives the last `count` values of a chunk to the next. O(log n).
   *
   * @throws {RangeError} If there is no chunk at `index`, or it has fewer than `count` values.
   */
  transferForward(index: number, count: number): void {
    writeInPlace(chunksOf(this), (chunks) => chunks.transfer(index, count, "forward"));
  }

  /**
   * Gives the first `count` values of a chunk to the one before. O(log n).
   *
   * @throws {RangeError} If there is no chunk at `index`, or it has fewer than `count` values.
   */
  transferBackward(index: number, count: number): void {
    writeInPlace(chunksOf(this), (chunks) => chunks.transfer(index, count, "backward"));
  }

  /**
   * Adds `values` to the last chunk. O(log n), plus reading `values`.
   *
   * @throws {RangeError} If there is no chunk, or a number is out of the layout's range.
   * @throws {TypeError} If a value has the wrong type for the layout.
   */
  extendLast(values: Iterable<InputOf<S>>): void {
    writeInPlace(chunksOf(this), (chunks) => chunks.extendLast(values));
  }

  /** Removes the empty chunks at the end. O(log n). */
  trim(): void {
    writeInPlace(chunksOf(this), (chunks) => chunks.trim());
  }

  /**
   * Sorts the entries of each chunk of a `Sparse` by index, stably. O(values log values).
   *
   * @throws {TypeError} If the data is not a `Sparse`.
   */
  sortByIndex(this: SparseRows<unknown>): void {
    writeInPlace(chunksOf(this), sortByIndex);
  }

  /**
   * Merges the entries that a chunk of a `Sparse` has at one index into the first. O(values).
   *
   * @throws {TypeError} If the data is not a `Sparse`, or `combine` is not a function.
   */
  compress<T>(this: SparseRows<T>, combine: (total: T, value: T) => T): void {
    writeInPlace(chunksOf(this), (chunks) => compress(chunks, combine));
  }

  /**
   * Keeps only the entries of a `Sparse` that pass `keep`. O(values).
   *
   * @throws {TypeError} If the data is not a `Sparse`.
   */
  prune<T>(
    this: SparseRows<T>,
    keep: (value: T, index: number, chunk: number) => unknown,
    options?: PruneOptions<T>,
  ): void {
    writeInPlace(chunksOf(this), (chunks) => prune(chunks, keep, options));
  }
}
