import { applySplices, type SpliceChange } from "../collection/changes.ts";
import { create, createLike, stateOf } from "../collection/collection.ts";
import type { IndexRange } from "../collection/indexes.ts";
import type { IterationOptions } from "../collection/iteration.ts";
import { checkHas, raggedKind, RaggedReads } from "../collection/ragged/reads.ts";
import { iterateIndexes } from "../collection/sequence_reads.ts";
import { MAX_SIZE } from "../storage/sequence/sequence_tree.ts";
import { checkInteger, isIndex, sliceBounds } from "../support/checks.ts";
import { checkArray, checkRecord, readIntegers } from "../support/list_checks.ts";
import { Boundaries } from "./boundaries.ts";
import { ClumpList } from "./clump_list.ts";
import { type Clump, type Partition, sliced } from "./partition.ts";
import { SizeList } from "./size_list.ts";

const boundariesOf: (offsets: OffsetList) => Boundaries = stateOf;

const OFFSETS = /* @__PURE__ */ raggedKind<Offsets>("Offsets", () => "");
const CLUMPED_OFFSETS = /* @__PURE__ */ raggedKind<ClumpedOffsets>("ClumpedOffsets", () => "");

/** The state of offsets in either form, or of any other iterable once it is checked. */
export function boundariesIn(offsets: Iterable<number>): Boundaries {
  return offsets instanceof OffsetList ? boundariesOf(offsets) : Boundaries.read(offsets);
}

/** Offsets in the form that `boundaries` has. */
export function offsetsOver(boundaries: Boundaries): Offsets | ClumpedOffsets {
  const type = boundaries.chunks instanceof ClumpList ? ClumpedOffsets : Offsets;
  return create<Offsets | ClumpedOffsets>(type, boundaries);
}

/** Where a chunk lies, or `undefined` if there is none. */
export function rangeIn(chunks: Partition, chunk: number): Required<IndexRange> | undefined {
  if (!isIndex(chunk, chunks.count)) return undefined;
  const start = chunks.startOf(chunk);
  return { start, end: start + chunks.sizeOf(chunk) };
}

/** The version of `offsets` that has `boundaries`: the same object, if nothing changed. */
function versionWith<F extends OffsetList>(offsets: F, boundaries: Boundaries): F {
  return boundaries.equals(boundariesOf(offsets)) ? offsets : createLike(offsets, boundaries);
}

/**
 * What {@linkcode Offsets} and {@linkcode ClumpedOffsets} share. The items are the offsets, so
 * there is one more than there are chunks. Positions of values count from the first offset.
 */
export abstract class OffsetList extends RaggedReads<number, number> {
  /** The number of chunks. O(1). */
  chunkCount(): number {
    return boundariesOf(this).chunks.count;
  }

  /** The number of values between the first offset and the last. O(1). */
  valueCount(): number {
    return boundariesOf(this).chunks.total;
  }

  /** The number of values in a chunk, or `undefined` if there is none. O(log n). */
  sizeOf(chunk: number): number | undefined {
    return isIndex(chunk, this.chunkCount()) ? boundariesOf(this).chunks.sizeOf(chunk) : undefined;
  }

  /** The positions of a chunk's values, or `undefined` if there is no such chunk. O(log n). */
  rangeOf(chunk: number): Required<IndexRange> | undefined {
    return rangeIn(boundariesOf(this).chunks, chunk);
  }

  /**
   * The chunk that holds the value at `position`, or `undefined` if none does. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Offsets } from "@firn/collections";
   *
   * const offsets = Offsets.fromSizes([2, 0, 5]);
   * assertEquals([offsets.chunkAt(1), offsets.chunkAt(2)], [0, 2]);
   * ```
   */
  chunkAt(position: number): number | undefined {
    return isIndex(position, this.valueCount())
      ? boundariesOf(this).chunks.chunkAt(position)
      : undefined;
  }

  /** The size of each chunk, in order or from the end. O(n log n). */
  sizes(options?: IterationOptions): IterableIterator<number> {
    return iterateIndexes(this, this.chunkCount(), (chunk) => this.sizeOf(chunk)!, options);
  }

  /**
   * Replaces one offset, which must stay between its neighbours. O(log n).
   *
   * @throws {RangeError} If there is no offset at `index`, or the offsets would descend.
   */
  set(index: number, offset: number): this {
    return versionWith(
      this,
      checkHas(boundariesOf(this), "set", index).spliced(index, index + 1, [offset]),
    );
  }

  /**
   * Moves one offset forward or, if `by` is negative, back. O(log n).
   *
   * @throws {RangeError} If there is no offset at `index`, or the offsets would descend.
   */
  move(index: number, by: number): this {
    const offset = checkHas(boundariesOf(this), "move", index).get(index);
    checkInteger("move an offset by", by, -MAX_SIZE, MAX_SIZE);
    return this.set(index, offset + by);
  }

  /**
   * Adds an offset, and so a chunk, to the end. O(log n).
   *
   * @throws {RangeError} If `offset` is below the last one.
   */
  push(offset: number): this {
    return versionWith(this, boundariesOf(this).spliced(this.size, this.size, [offset]));
  }

  /**
   * Adds the chunks of `offsets`, shifted so that their first offset falls on the last here. O(log
   * n) for offsets of this class, and O(log n + their number) for others.
   *
   * @throws {RangeError} If an offset is not whole or is below the one before.
   */
  concat(offsets: Iterable<number>): this {
    if (!(offsets instanceof OffsetList)) {
      const read = readIntegers("offset", offsets, Number.MAX_SAFE_INTEGER);
      return read.length === 0 ? this : this.concat(Offsets.from(read));
    }
    const { first, chunks } = boundariesOf(this);
    const joined = chunks.spliced(chunks.count, chunks.count, boundariesOf(offsets).chunks);
    return versionWith(this, new Boundaries(first, joined));
  }

  /**
   * The offsets from `start` up to `end`, as on arrays. O(log n).
   *
   * @throws {RangeError} If no offset would remain.
   */
  slice(start?: number, end?: number): this {
    const [from, to] = sliceBounds(this.size, start, end);
    if (from === to) {
      throw new RangeError(`Cannot slice offsets from ${from} up to ${to}: one has to remain`);
    }
    return versionWith(
      this,
      new Boundaries(this.get(from)!, sliced(boundariesOf(this).chunks, from, to - 1)),
    );
  }

  /**
   * Keeps at most the first `size` offsets, and so one chunk fewer than that. O(log n).
   *
   * @throws {RangeError} If `size` is below 1 or not whole.
   */
  truncate(size: number): this {
    checkInteger("truncate to size", size, 1, Infinity);
    return this.slice(0, size);
  }

  /** Removes every chunk, which leaves the first offset. O(log n). */
  clear(): this {
    return this.truncate(1);
  }

  /**
   * The chunks before the offset at `index`, and the rest. Both have that offset. O(log n).
   *
   * @throws {RangeError} If there is no offset at `index`.
   */
  splitAt(index: number): [this, this] {
    checkHas(boundariesOf(this), "split at", index);
    return [this.slice(0, index + 1), this.slice(index)];
  }

  /**
   * Makes the changes that `diff` reported. O(log n + its offsets) for each change.
   *
   * @throws {RangeError} If a change reaches past the end, or the offsets would descend.
   * @throws {TypeError} If a change is not a splice.
   */
  apply(changes: Iterable<SpliceChange<number>>): this {
    let boundaries = boundariesOf(this);
    const splice = (start: number, end: number, inserted: readonly number[]) =>
      boundaries = boundaries.spliced(start, end, inserted);
    applySplices(changes, () => boundaries.size, splice);
    return versionWith(this, boundaries);
  }
}

/**
 * The boundaries of chunks: at least one integer, and none below the one before it. The first need
 * not be 0.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link Offsets [Symbol.toStringTag]}, {@link Inherited.OffsetList.prototype.chunkCount chunkCount}, {@link Inherited.SequenceReads.prototype.firstKey firstKey}, {@link Inherited.SequenceReads.prototype.has has}, {@link Inherited.SequenceReads.prototype.lastKey lastKey}, {@link Inherited.SequenceReads.prototype.nextKey nextKey}, {@link Inherited.RaggedReads.prototype.size size}, {@link Inherited.OffsetList.prototype.valueCount valueCount} |
 * | O(log&nbsp;n) | {@link Inherited.SequenceReads.prototype.at at}, {@link Inherited.OffsetList.prototype.chunkAt chunkAt}, {@link Inherited.OffsetList.prototype.clear clear}, {@link Inherited.RaggedReads.prototype.get get}, {@link Inherited.RaggedReads.prototype.getOrThrow getOrThrow}, {@link Inherited.OffsetList.prototype.move move}, {@link Inherited.OffsetList.prototype.push push}, {@link Inherited.OffsetList.prototype.rangeOf rangeOf}, {@link Inherited.OffsetList.prototype.set set}, {@link Inherited.OffsetList.prototype.sizeOf sizeOf}, {@link Inherited.OffsetList.prototype.slice slice}, {@link Inherited.OffsetList.prototype.splitAt splitAt}, {@link Inherited.OffsetList.prototype.truncate truncate} |
 * | O(log&nbsp;n) for offsets of this class, and O(log&nbsp;n&nbsp;+&nbsp;their&nbsp;number) for others | {@link Inherited.OffsetList.prototype.concat concat} |
 * | O(n) | {@link Offsets.from Offsets.from}, {@link Offsets.fromJSON Offsets.fromJSON}, {@link Offsets.fromSizes Offsets.fromSizes}, {@link Inherited.SequenceReads.prototype.keys keys} |
 * | O(n) reads | {@link Inherited.SequenceReads [Symbol.iterator]}, {@link Inherited.SequenceReads.prototype.every every}, {@link Inherited.SequenceReads.prototype.find find}, {@link Inherited.SequenceReads.prototype.findIndex findIndex}, {@link Inherited.SequenceReads.prototype.findLast findLast}, {@link Inherited.SequenceReads.prototype.findLastIndex findLastIndex}, {@link Inherited.SequenceReads.prototype.reduce reduce}, {@link Inherited.SequenceReads.prototype.some some} |
 * | O(log&nbsp;n&nbsp;+&nbsp;its&nbsp;offsets) for each change | {@link Inherited.OffsetList.prototype.apply apply} |
 * | O(log²&nbsp;n) | {@link Inherited.SequenceReads.prototype.binarySearch binarySearch} |
 * | O(n&nbsp;log&nbsp;n) | {@link Inherited.SequenceReads.prototype.entries entries}, {@link Inherited.RaggedReads.prototype.forEach forEach}, {@link Inherited.OffsetList.prototype.sizes sizes}, {@link Offsets.prototype.toJSON toJSON}, {@link Inherited.RaggedReads.prototype.values values} |
 * | O(values) reads at most | {@link Inherited.RaggedReads.prototype.diff diff}, {@link Inherited.RaggedReads.prototype.equals equals} |
 * | O(values), and O(n&nbsp;log&nbsp;n) for a list `Select` and for offsets | {@link Inherited.RaggedReads.prototype.toArray toArray} |
 *
 * [//]: # (End of the table)
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Offsets } from "@firn/collections";
 *
 * const offsets = Offsets.from([0, 2, 2, 7]);
 * assertEquals([...offsets.sizes()], [2, 0, 5]);
 * assertEquals(offsets.move(2, 1).toArray(), [0, 2, 3, 7]);
 * ```
 */
export class Offsets extends OffsetList {
  private static readonly kind = OFFSETS;

  /**
   * Offsets of those values. O(n).
   *
   * @throws {RangeError} If there is no offset, or one is not whole or is below the one before.
   */
  static from(offsets: Iterable<number>): Offsets {
    const { first, chunks } = boundariesIn(offsets);
    return create(Offsets, new Boundaries(first, SizeList.from(chunks)));
  }

  /**
   * The offsets, from 0, of chunks of those sizes. O(n).
   *
   * @throws {RangeError} If a size is negative or not whole.
   */
  static fromSizes(sizes: Iterable<number>): Offsets {
    return create(Offsets, new Boundaries(0, SizeList.of(readIntegers("size", sizes, MAX_SIZE))));
  }

  /**
   * Reverses `toJSON`. O(n).
   *
   * @throws {RangeError} If there is no offset, or one is not whole or is below the one before.
   * @throws {TypeError} If `json` is not an array of numbers.
   */
  static fromJSON(json: unknown): Offsets {
    return Offsets.from(checkArray("load Offsets from", json) as number[]);
  }

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "Offsets" {
    return "Offsets";
  }

  /** The offsets as an array, which `Offsets.fromJSON` reverses. O(n log n). */
  toJSON(): number[] {
    return this.toArray();
  }
}

/**
 * Offsets in run-length form. Neighbouring chunks of one size make a clump, and both space and the
 * n in O(log n) follow the number of clumps.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link ClumpedOffsets [Symbol.toStringTag]}, {@link Inherited.OffsetList.prototype.chunkCount chunkCount}, {@link Inherited.SequenceReads.prototype.firstKey firstKey}, {@link Inherited.SequenceReads.prototype.has has}, {@link Inherited.SequenceReads.prototype.lastKey lastKey}, {@link Inherited.SequenceReads.prototype.nextKey nextKey}, {@link Inherited.RaggedReads.prototype.size size}, {@link Inherited.OffsetList.prototype.valueCount valueCount} |
 * | O(log&nbsp;n) | {@link Inherited.SequenceReads.prototype.at at}, {@link Inherited.OffsetList.prototype.chunkAt chunkAt}, {@link Inherited.OffsetList.prototype.clear clear}, {@link Inherited.RaggedReads.prototype.get get}, {@link Inherited.RaggedReads.prototype.getOrThrow getOrThrow}, {@link Inherited.OffsetList.prototype.move move}, {@link Inherited.OffsetList.prototype.push push}, {@link Inherited.OffsetList.prototype.rangeOf rangeOf}, {@link Inherited.OffsetList.prototype.set set}, {@link Inherited.OffsetList.prototype.sizeOf sizeOf}, {@link Inherited.OffsetList.prototype.slice slice}, {@link Inherited.OffsetList.prototype.splitAt splitAt}, {@link Inherited.OffsetList.prototype.truncate truncate} |
 * | O(log&nbsp;n) for offsets of this class, and O(log&nbsp;n&nbsp;+&nbsp;their&nbsp;number) for others | {@link Inherited.OffsetList.prototype.concat concat} |
 * | O(n) | {@link Inherited.SequenceReads.prototype.keys keys} |
 * | O(n) reads | {@link Inherited.SequenceReads [Symbol.iterator]}, {@link Inherited.SequenceReads.prototype.every every}, {@link Inherited.SequenceReads.prototype.find find}, {@link Inherited.SequenceReads.prototype.findIndex findIndex}, {@link Inherited.SequenceReads.prototype.findLast findLast}, {@link Inherited.SequenceReads.prototype.findLastIndex findLastIndex}, {@link Inherited.SequenceReads.prototype.reduce reduce}, {@link Inherited.SequenceReads.prototype.some some} |
 * | O(clumps) | {@link ClumpedOffsets.fromBoundaries ClumpedOffsets.fromBoundaries}, {@link ClumpedOffsets.fromClumps ClumpedOffsets.fromClumps}, {@link ClumpedOffsets.fromJSON ClumpedOffsets.fromJSON}, {@link ClumpedOffsets.prototype.clumps clumps}, {@link ClumpedOffsets.prototype.toJSON toJSON} |
 * | O(log&nbsp;n&nbsp;+&nbsp;its&nbsp;offsets) for each change | {@link Inherited.OffsetList.prototype.apply apply} |
 * | O(log²&nbsp;n) | {@link Inherited.SequenceReads.prototype.binarySearch binarySearch} |
 * | O(n&nbsp;log&nbsp;n) | {@link Inherited.SequenceReads.prototype.entries entries}, {@link Inherited.RaggedReads.prototype.forEach forEach}, {@link Inherited.OffsetList.prototype.sizes sizes}, {@link Inherited.RaggedReads.prototype.values values} |
 * | O(offsets) | {@link ClumpedOffsets.from ClumpedOffsets.from} |
 * | O(values) reads at most | {@link Inherited.RaggedReads.prototype.diff diff}, {@link Inherited.RaggedReads.prototype.equals equals} |
 * | O(values), and O(n&nbsp;log&nbsp;n) for a list `Select` and for offsets | {@link Inherited.RaggedReads.prototype.toArray toArray} |
 *
 * [//]: # (End of the table)
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { ClumpedOffsets } from "@firn/collections";
 *
 * const faces = ClumpedOffsets.fromClumps([{ count: 1e6, stride: 3 }, { count: 2, stride: 4 }]);
 * assertEquals(faces.rangeOf(1e6 + 1), { start: 3_000_004, end: 3_000_008 });
 * ```
 */
export class ClumpedOffsets extends OffsetList {
  private static readonly kind = CLUMPED_OFFSETS;

  /**
   * Offsets of those values. O(offsets).
   *
   * @throws {RangeError} If there is no offset, or one is not whole or is below the one before.
   */
  static from(offsets: Iterable<number>): ClumpedOffsets {
    const { first, chunks } = boundariesIn(offsets);
    return create(ClumpedOffsets, new Boundaries(first, ClumpList.of(chunks.clumps())));
  }

  /**
   * The offsets, from 0, of those clumps. O(clumps).
   *
   * @throws {RangeError} If a count or a stride is negative or not whole.
   */
  static fromClumps(clumps: Iterable<Clump>): ClumpedOffsets {
    return create(ClumpedOffsets, new Boundaries(0, ClumpList.read(clumps)));
  }

  /**
   * Offsets from where each clump starts, and the last ends: counted in chunks, and in values.
   * O(clumps).
   *
   * @throws {RangeError} If the lists differ in length, or a clump's chunks do not divide its
   * values.
   */
  static fromBoundaries(chunks: Iterable<number>, values: Iterable<number>): ClumpedOffsets {
    const counts = SizeList.from(Boundaries.read(chunks, "chunk offset").chunks);
    const { first, chunks: totals } = Boundaries.read(values);
    const clumps = ClumpList.divide(counts, SizeList.from(totals));
    return create(ClumpedOffsets, new Boundaries(first, clumps));
  }

  /**
   * Reverses `toJSON`. O(clumps).
   *
   * @throws {RangeError} If a number is negative or not whole.
   * @throws {TypeError} If `json` is not of the form that `toJSON` gives.
   */
  static fromJSON(json: unknown): ClumpedOffsets {
    checkRecord("load ClumpedOffsets from", json, ["first", "clumps"]);
    const clumps = checkArray("load clumps from", json.clumps) as Clump[];
    const { first } = Boundaries.read([json.first]);
    return create(ClumpedOffsets, new Boundaries(first, ClumpList.read(clumps)));
  }

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "ClumpedOffsets" {
    return "ClumpedOffsets";
  }

  /** A new array of the clumps. None is empty, and neighbours differ in stride. O(clumps). */
  clumps(): Clump[] {
    return boundariesOf(this).chunks.clumps();
  }

  /** The first offset and the clumps, which `ClumpedOffsets.fromJSON` reverses. O(clumps). */
  toJSON(): { first: number; clumps: Clump[] } {
    return { first: this.get(0)!, clumps: this.clumps() };
  }
}
