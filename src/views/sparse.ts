import { create, stateOf } from "../collection/collection.ts";
import { mix } from "../collection/mixin.ts";
import { openTransient } from "../collection/phases.ts";
import { raggedKind, RaggedReads, sliceOf, splitOf } from "../collection/ragged/reads.ts";
import { FrozenWrites, TransientWrites } from "../collection/ragged/writes.ts";
import { type CollectionOptions, innerOptions } from "../layout/layout.ts";
import { checkOptionNames } from "../support/dev_checks.ts";
import { checkArray, checkRecord } from "../support/list_checks.ts";
import { Vector } from "../vector/vector.ts";
import { Entries } from "./entries.ts";
import {
  checkSource,
  type InputOf,
  type ItemOf,
  type LoadOptions,
  loadSource,
  type PlainOf,
  type Sequence,
  storageOfSource,
} from "./source.ts";

const entriesOf: <S extends Sequence>(view: ReadonlySparse<S>) => Entries = stateOf;

const SPARSE = /* @__PURE__ */ raggedKind<ReadonlySparse<Sequence>>(
  "Sparse",
  (view) => `${view.dimension} of ${storageOfSource(entriesOf(view).source)}`,
);

/** The options that every {@linkcode Sparse} is created with. */
export interface SparseOptions {
  /**
   * The size of the dense sequence that it stands for: every index is below it. At most 2³². O(1).
   */
  readonly dimension: number;
}

/**
 * The reads of a {@linkcode Sparse} and a {@linkcode TransientSparse}.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link ReadonlySparse.prototype.data data}, {@link Inherited.SequenceReads.prototype.firstKey firstKey}, {@link Inherited.SequenceReads.prototype.has has}, {@link ReadonlySparse.prototype.indexes indexes}, {@link Inherited.SequenceReads.prototype.lastKey lastKey}, {@link Inherited.SequenceReads.prototype.nextKey nextKey}, {@link Inherited.RaggedReads.prototype.size size} |
 * | O(log&nbsp;n) | {@link Inherited.SequenceReads.prototype.at at}, {@link Inherited.RaggedReads.prototype.get get}, {@link Inherited.RaggedReads.prototype.getOrThrow getOrThrow}, {@link ReadonlySparse.prototype.slice slice}, {@link ReadonlySparse.prototype.splitAt splitAt} |
 * | O(n) | {@link Inherited.SequenceReads.prototype.keys keys} |
 * | O(n) at most, plus `transform` | {@link ReadonlySparse.prototype.mapData mapData} |
 * | O(n) reads | {@link Inherited.SequenceReads [Symbol.iterator]}, {@link Inherited.SequenceReads.prototype.every every}, {@link Inherited.SequenceReads.prototype.find find}, {@link Inherited.SequenceReads.prototype.findIndex findIndex}, {@link Inherited.SequenceReads.prototype.findLast findLast}, {@link Inherited.SequenceReads.prototype.findLastIndex findLastIndex}, {@link Inherited.SequenceReads.prototype.reduce reduce}, {@link Inherited.SequenceReads.prototype.some some} |
 * | O(log²&nbsp;n) | {@link Inherited.SequenceReads.prototype.binarySearch binarySearch} |
 * | O(n&nbsp;log&nbsp;n) | {@link Inherited.SequenceReads.prototype.entries entries}, {@link Inherited.RaggedReads.prototype.forEach forEach}, {@link Inherited.RaggedReads.prototype.values values} |
 * | O(values) | {@link ReadonlySparse.prototype.toJSON toJSON} |
 * | O(values) reads at most | {@link Inherited.RaggedReads.prototype.diff diff}, {@link Inherited.RaggedReads.prototype.equals equals} |
 * | O(values), and O(n&nbsp;log&nbsp;n) for a list `Select` and for offsets | {@link Inherited.RaggedReads.prototype.toArray toArray} |
 *
 * [//]: # (End of the table)
 *
 * @typeParam S The type of the sequence of values.
 */
export abstract class ReadonlySparse<S extends Sequence>
  extends RaggedReads<[index: number, value: ItemOf<S>], [index: number, value: PlainOf<S>]> {
  // An own property, so that the deep equality of test runners sees it.
  /** The size of the dense sequence that this stands for. */
  readonly dimension: number = entriesOf(this).dimension;

  /** The index of each entry. O(1). */
  indexes(): Vector<number> {
    return entriesOf(this).indexes;
  }

  /** The value of each entry. O(1). */
  data(): S {
    return entriesOf(this).source as unknown as S;
  }

  /**
   * The entries from position `start` up to `end`, as on arrays. O(log n).
   *
   * @throws {RangeError} If `start` or `end` is not whole.
   */
  slice(start?: number, end?: number): Sparse<S> {
    return sliceOf(this, start, end);
  }

  /**
   * The entries before `position`, and the rest. O(log n).
   *
   * @throws {RangeError} If `position` is not an integer from 0 to the size.
   */
  splitAt(position: number): [Sparse<S>, Sparse<S>] {
    return splitOf(this, position);
  }

  /**
   * The same indexes beside the data's `transform`, which must have the same size. O(n) at most,
   * plus `transform`.
   *
   * @throws {RangeError} If the size differs.
   */
  mapData<U extends Sequence>(transform: (data: S) => U): Sparse<U> {
    const { indexes, dimension } = entriesOf(this);
    return Sparse.fromIndexes(indexes, transform(this.data()), { dimension });
  }

  /** The dimension, the indexes and the data, which `Sparse.fromJSON` reverses. O(values). */
  toJSON(): { dimension: number; indexes: number[]; data: unknown } {
    const { dimension, indexes, source } = entriesOf(this);
    return { dimension, indexes: indexes.toArray(), data: source.toJSON() };
  }
}

/** @internal */
type FrozenEntries = object;
const FrozenEntries: abstract new <S extends Sequence>(never: never) =>
  & ReadonlySparse<S>
  & FrozenWrites<[number, ItemOf<S>], readonly [number, InputOf<S>], number, TransientSparse<S>> =
    /* @__PURE__ */ mix(ReadonlySparse, FrozenWrites);

/**
 * The stored entries of a mostly empty sequence, as `[index, value]` pairs in any order and with
 * repeats. `get`, `set` and the rest take the position of an entry, not its index. Chunks of one
 * are the rows of a sparse matrix.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link Sparse.empty Sparse.empty}, {@link Sparse [Symbol.toStringTag]}, {@link ReadonlySparse.prototype.data data}, {@link Inherited.SequenceReads.prototype.firstKey firstKey}, {@link Inherited.SequenceReads.prototype.has has}, {@link ReadonlySparse.prototype.indexes indexes}, {@link Inherited.SequenceReads.prototype.lastKey lastKey}, {@link Inherited.SequenceReads.prototype.nextKey nextKey}, {@link Inherited.RaggedReads.prototype.size size}, {@link Sparse.prototype.transient transient} |
 * | O(1), plus the writes | {@link Inherited.FrozenWrites.prototype.edit edit} |
 * | O(log&nbsp;n) | {@link Inherited.SequenceReads.prototype.at at}, {@link Inherited.FrozenWrites.prototype.clear clear}, {@link Inherited.RaggedReads.prototype.get get}, {@link Inherited.RaggedReads.prototype.getOrThrow getOrThrow}, {@link Inherited.FrozenWrites.prototype.pop pop}, {@link ReadonlySparse.prototype.slice slice}, {@link ReadonlySparse.prototype.splitAt splitAt}, {@link Inherited.FrozenWrites.prototype.truncate truncate} |
 * | O(log&nbsp;n), but O(n) in the middle of a range `Select` | {@link Inherited.FrozenWrites.prototype.delete delete}, {@link Inherited.FrozenWrites.prototype.take take} |
 * | O(n) | {@link Sparse.from Sparse.from}, {@link Sparse.fromIndexes Sparse.fromIndexes}, {@link Inherited.SequenceReads.prototype.keys keys} |
 * | O(n) at most, plus `transform` | {@link ReadonlySparse.prototype.mapData mapData} |
 * | O(n) reads | {@link Inherited.SequenceReads [Symbol.iterator]}, {@link Inherited.SequenceReads.prototype.every every}, {@link Inherited.SequenceReads.prototype.find find}, {@link Inherited.SequenceReads.prototype.findIndex findIndex}, {@link Inherited.SequenceReads.prototype.findLast findLast}, {@link Inherited.SequenceReads.prototype.findLastIndex findLastIndex}, {@link Inherited.SequenceReads.prototype.reduce reduce}, {@link Inherited.SequenceReads.prototype.some some} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m) | {@link Inherited.FrozenWrites.prototype.concat concat}, {@link Inherited.FrozenWrites.prototype.push push}, {@link Inherited.FrozenWrites.prototype.splice splice} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m) for each change | {@link Inherited.FrozenWrites.prototype.apply apply} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m), and O(m&nbsp;log&nbsp;n) for a chunk | {@link Inherited.FrozenWrites.prototype.set set}, {@link Inherited.FrozenWrites.prototype.update update} |
 * | O(log²&nbsp;n) | {@link Inherited.SequenceReads.prototype.binarySearch binarySearch} |
 * | O(n&nbsp;log&nbsp;n) | {@link Inherited.SequenceReads.prototype.entries entries}, {@link Inherited.RaggedReads.prototype.forEach forEach}, {@link Inherited.FrozenWrites.prototype.retain retain}, {@link Inherited.RaggedReads.prototype.values values} |
 * | O(values) | {@link Sparse.fromJSON Sparse.fromJSON}, {@link ReadonlySparse.prototype.toJSON toJSON} |
 * | O(values) reads at most | {@link Inherited.RaggedReads.prototype.diff diff}, {@link Inherited.RaggedReads.prototype.equals equals} |
 * | O(values), and O(n&nbsp;log&nbsp;n) for a list `Select` and for offsets | {@link Inherited.RaggedReads.prototype.toArray toArray} |
 * | Other | {@link ReadonlySparse.prototype.dimension dimension} |
 *
 * [//]: # (End of the table)
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { f64, Sparse } from "@firn/collections";
 *
 * const forces = Sparse.from([[7, 0.5], [900, -2]], { dimension: 1000, layout: f64 });
 * assertEquals(forces.get(1), [900, -2]);
 * assertEquals(forces.push([3, 1]).indexes().toArray(), [7, 900, 3]);
 * ```
 *
 * @typeParam S The type of the sequence of values.
 */
export class Sparse<S extends Sequence> extends FrozenEntries<S> {
  private static readonly kind = SPARSE;

  /**
   * A sparse vector with no entries. O(1).
   *
   * @throws {RangeError} If the dimension is not an integer from 0 to 2³².
   */
  static empty<T>(options: SparseOptions & CollectionOptions<T>): Sparse<Vector<T>> {
    return Sparse.fromIndexes([], Vector.empty(innerOptions(options, "dimension")), {
      dimension: options?.dimension,
    });
  }

  /**
   * A sparse vector of `entries`. O(n).
   *
   * @throws {RangeError} If an index is not below the dimension, or a number is out of the layout's
   * range.
   * @throws {TypeError} If an entry is not a pair, or a value has the wrong type for the layout.
   */
  static from<T>(
    entries: Iterable<readonly [index: number, value: T]>,
    options: SparseOptions & CollectionOptions<T>,
  ): Sparse<Vector<T>> {
    return Sparse.empty(options).concat(entries as Iterable<never>);
  }

  /**
   * Pairs each of `indexes` with the item of `data` at the same position. O(n).
   *
   * @throws {RangeError} If an index is not below the dimension, or there are not as many indexes
   * as items.
   * @throws {TypeError} If `data` is not a frozen sequence.
   */
  static fromIndexes<S extends Sequence>(
    indexes: Iterable<number>,
    data: S,
    options: SparseOptions,
  ): Sparse<S> {
    checkOptionNames(options, ["dimension"]);
    const entries = Entries.read(indexes, checkSource(data), options?.dimension);
    return create(Sparse, entries) as Sparse<S>;
  }

  /**
   * Reverses `toJSON` for data that `options.load` reads. O(values).
   *
   * @throws {RangeError} If an index is not below the dimension.
   * @throws {TypeError} If `json` is not of the form that `toJSON` gives.
   */
  static fromJSON<S extends Sequence>(json: unknown, options: LoadOptions<S>): Sparse<S>;
  /**
   * Reverses `toJSON` for data that is a vector, in the layout that `options` name. O(values).
   *
   * @throws {RangeError} If an index is not below the dimension.
   * @throws {TypeError} If `json` is not of the form that `toJSON` gives.
   */
  static fromJSON<T>(json: unknown, options?: CollectionOptions<T>): Sparse<Vector<T>>;
  static fromJSON(json: unknown, options?: object): unknown {
    checkRecord("load a Sparse from", json, ["dimension", "indexes", "data"]);
    const indexes = checkArray("load indexes from", json.indexes) as number[];
    const dimension = json.dimension as number;
    return create(Sparse, Entries.read(indexes, loadSource(json.data, options), dimension));
  }

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "Sparse" {
    return "Sparse";
  }

  /** A transient with the same entries, for a batch of writes. O(1). */
  transient(): TransientSparse<S> {
    return openTransient(this, TransientSparse) as TransientSparse<S>;
  }
}

/** @internal */
type TransientEntries = object;
const TransientEntries: abstract new <S extends Sequence>(never: never) =>
  & ReadonlySparse<S>
  & TransientWrites<[number, ItemOf<S>], readonly [number, InputOf<S>], number, Sparse<S>> =
    /* @__PURE__ */ mix(ReadonlySparse, TransientWrites);

/**
 * A sparse sequence that takes a batch of writes, from `transient()` until `freeze()`.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link TransientSparse [Symbol.toStringTag]}, {@link ReadonlySparse.prototype.data data}, {@link Inherited.SequenceReads.prototype.firstKey firstKey}, {@link Inherited.SequenceReads.prototype.has has}, {@link ReadonlySparse.prototype.indexes indexes}, {@link Inherited.SequenceReads.prototype.lastKey lastKey}, {@link Inherited.SequenceReads.prototype.nextKey nextKey}, {@link Inherited.RaggedReads.prototype.size size} |
 * | O(log&nbsp;n) | {@link Inherited.SequenceReads.prototype.at at}, {@link Inherited.TransientWrites.prototype.clear clear}, {@link Inherited.RaggedReads.prototype.get get}, {@link Inherited.RaggedReads.prototype.getOrThrow getOrThrow}, {@link Inherited.TransientWrites.prototype.pop pop}, {@link ReadonlySparse.prototype.slice slice}, {@link ReadonlySparse.prototype.splitAt splitAt}, {@link Inherited.TransientWrites.prototype.truncate truncate} |
 * | O(log&nbsp;n), but O(n) in the middle of a range `Select` | {@link Inherited.TransientWrites.prototype.delete delete}, {@link Inherited.TransientWrites.prototype.take take} |
 * | O(n) | {@link Inherited.SequenceReads.prototype.keys keys} |
 * | O(n) at most, plus `transform` | {@link ReadonlySparse.prototype.mapData mapData} |
 * | O(n) reads | {@link Inherited.SequenceReads [Symbol.iterator]}, {@link Inherited.SequenceReads.prototype.every every}, {@link Inherited.SequenceReads.prototype.find find}, {@link Inherited.SequenceReads.prototype.findIndex findIndex}, {@link Inherited.SequenceReads.prototype.findLast findLast}, {@link Inherited.SequenceReads.prototype.findLastIndex findLastIndex}, {@link Inherited.SequenceReads.prototype.reduce reduce}, {@link Inherited.SequenceReads.prototype.some some} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m) | {@link Inherited.TransientWrites.prototype.concat concat}, {@link Inherited.TransientWrites.prototype.push push}, {@link Inherited.TransientWrites.prototype.splice splice} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m) for each change | {@link Inherited.TransientWrites.prototype.apply apply} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m), and O(m&nbsp;log&nbsp;n) for a chunk | {@link Inherited.TransientWrites.prototype.set set}, {@link Inherited.TransientWrites.prototype.update update} |
 * | O(log²&nbsp;n) | {@link Inherited.SequenceReads.prototype.binarySearch binarySearch} |
 * | O(n&nbsp;log&nbsp;n) | {@link Inherited.SequenceReads.prototype.entries entries}, {@link Inherited.RaggedReads.prototype.forEach forEach}, {@link Inherited.TransientWrites.prototype.retain retain}, {@link Inherited.RaggedReads.prototype.values values} |
 * | O(values) | {@link ReadonlySparse.prototype.toJSON toJSON} |
 * | O(values) reads at most | {@link Inherited.RaggedReads.prototype.diff diff}, {@link Inherited.RaggedReads.prototype.equals equals} |
 * | O(values), and O(n&nbsp;log&nbsp;n) for a list `Select` and for offsets | {@link Inherited.RaggedReads.prototype.toArray toArray} |
 * | O(what&nbsp;was&nbsp;written) | {@link Inherited.TransientWrites.prototype.freeze freeze} |
 * | Other | {@link ReadonlySparse.prototype.dimension dimension} |
 *
 * [//]: # (End of the table)
 *
 * @typeParam S The type of the sequence of values.
 */
export class TransientSparse<S extends Sequence> extends TransientEntries<S> {
  private static readonly kind = SPARSE;

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "TransientSparse" {
    return "TransientSparse";
  }
}
