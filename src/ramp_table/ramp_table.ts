import { create, stateOf } from "../collection/collection.ts";
import type { IndexRange } from "../collection/indexes.ts";
import { isFromEnd, type IterationOptions } from "../collection/iteration.ts";
import { mix } from "../collection/mixin.ts";
import { openTransient, writable } from "../collection/phases.ts";
import { checkHas, raggedKind, RaggedReads, sliceOf, splitOf } from "../collection/ragged/reads.ts";
import { FrozenWrites, TransientWrites } from "../collection/ragged/writes.ts";
import { iterate } from "../collection/sequence_reads.ts";
import { type CollectionOptions, formatIn } from "../layout/layout.ts";
import type { ReadonlyPage } from "../layout/page_format.ts";
import { SequenceTree } from "../storage/sequence/sequence_tree.ts";
import { checkIterable } from "../support/checks.ts";
import { plural } from "../support/describe.ts";
import { type Vector, vectorOver } from "../vector/vector.ts";
import { tableFromCSR, tableFromJSON, tableFromPairs } from "./build.ts";
import { cursorOn, type RowCursor } from "./cursor.ts";
import { lengthOf } from "./row_slice.ts";
import { readRows, RowTable } from "./row_table.ts";

const tableOf: <T, I extends number>(table: ReadonlyRampTable<T, I>) => RowTable = stateOf;

const RAMP_TABLE = /* @__PURE__ */ raggedKind<ReadonlyRampTable<unknown>>(
  "RampTable",
  (table) => tableOf(table).format.name,
);

/**
 * Rows in compressed sparse row form: row `i` is `values` from `offsets[i]` up to `offsets[i + 1]`.
 *
 * @typeParam Values The type that holds the values.
 * @typeParam Offsets The type that holds the offsets.
 */
export interface CSR<Values, Offsets = Uint32Array> {
  /** Where each row starts, and where the last one ends. */
  readonly offsets: Offsets;
  /** The values of all rows. */
  readonly values: Values;
}

/** The options of {@linkcode RampTable.fromPairs} and `transpose`. */
export interface PairOptions<T, I = number> extends CollectionOptions<T, I> {
  /** The number of rows, at most 2²⁶. By default the last row is the last that has a value. */
  readonly size?: number;
}

/** A frozen table over a state that nothing else will write. */
export function tableOver<T, I extends number>(table: RowTable): RampTable<T, I> {
  return create(RampTable, table) as RampTable<T, I>;
}

/**
 * The reads of a {@linkcode RampTable} and a {@linkcode TransientRampTable}.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link ReadonlyRampTable.prototype.cursor cursor}, {@link Inherited.SequenceReads.prototype.firstKey firstKey}, {@link Inherited.SequenceReads.prototype.has has}, {@link Inherited.SequenceReads.prototype.lastKey lastKey}, {@link Inherited.SequenceReads.prototype.nextKey nextKey}, {@link Inherited.RaggedReads.prototype.size size} |
 * | O(log&nbsp;n) | {@link Inherited.SequenceReads.prototype.at at}, {@link Inherited.RaggedReads.prototype.get get}, {@link Inherited.RaggedReads.prototype.getOrThrow getOrThrow}, {@link ReadonlyRampTable.prototype.sizeOf sizeOf}, {@link ReadonlyRampTable.prototype.slice slice}, {@link ReadonlyRampTable.prototype.splitAt splitAt} |
 * | O(log&nbsp;n), once a first call has counted them | {@link ReadonlyRampTable.prototype.rangeOf rangeOf}, {@link ReadonlyRampTable.prototype.valueCount valueCount} |
 * | O(n) | {@link Inherited.SequenceReads.prototype.keys keys} |
 * | O(n) reads | {@link Inherited.SequenceReads [Symbol.iterator]}, {@link Inherited.SequenceReads.prototype.every every}, {@link Inherited.SequenceReads.prototype.find find}, {@link Inherited.SequenceReads.prototype.findIndex findIndex}, {@link Inherited.SequenceReads.prototype.findLast findLast}, {@link Inherited.SequenceReads.prototype.findLastIndex findLastIndex}, {@link Inherited.SequenceReads.prototype.reduce reduce}, {@link Inherited.SequenceReads.prototype.some some} |
 * | O(log²&nbsp;n) | {@link Inherited.SequenceReads.prototype.binarySearch binarySearch} |
 * | O(n&nbsp;log&nbsp;n&nbsp;+&nbsp;values) | {@link ReadonlyRampTable.prototype.mapValues mapValues} |
 * | O(n&nbsp;log&nbsp;n) | {@link Inherited.SequenceReads.prototype.entries entries}, {@link Inherited.RaggedReads.prototype.forEach forEach}, {@link Inherited.RaggedReads.prototype.values values} |
 * | O(rows&nbsp;+&nbsp;values) | {@link ReadonlyRampTable.prototype.flatten flatten}, {@link ReadonlyRampTable.prototype.toCSR toCSR}, {@link ReadonlyRampTable.prototype.toJSON toJSON}, {@link ReadonlyRampTable.prototype.transpose transpose} |
 * | O(rows&nbsp;+&nbsp;values), and O(log&nbsp;n) more for each row that is copied | {@link ReadonlyRampTable.prototype.pairs pairs} |
 * | O(values) reads at most | {@link Inherited.RaggedReads.prototype.diff diff}, {@link Inherited.RaggedReads.prototype.equals equals} |
 * | O(values), and O(n&nbsp;log&nbsp;n) for a list `Select` and for offsets | {@link Inherited.RaggedReads.prototype.toArray toArray} |
 *
 * [//]: # (End of the table)
 *
 * @typeParam T The type of the values in the rows.
 * @typeParam I The type of the row indexes.
 */
export abstract class ReadonlyRampTable<T, I extends number = number>
  extends RaggedReads<ReadonlyPage<T>, T[], I> {
  /** The number of values in the row at `index`, or `undefined` if there is none. O(log n). */
  sizeOf(index: I): number | undefined {
    return this.has(index) ? lengthOf(tableOf(this).rows.get(index)) : undefined;
  }

  /** Where a row lies among all values. O(log n), once a first call has counted them. */
  rangeOf(index: I): Required<IndexRange> | undefined {
    if (!this.has(index)) return undefined;
    const start = tableOf(this).valuesBefore(index);
    return { start, end: start + this.sizeOf(index)! };
  }

  /** The number of values in all rows. O(log n), once a first call has counted them. */
  valueCount(): number {
    return tableOf(this).valuesBefore(this.size);
  }

  /**
   * A cursor, for hot loops: it reads rows without making an object for each. On a transient, and
   * for `bool` and `struct` values, it has to copy them as `get` does. O(1).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { RampTable, u32 } from "@firn/collections";
   *
   * const row = RampTable.from([[1], [20, 30]], { layout: u32 }).cursor();
   * let sum = 0;
   * row.seek(1);
   * for (let i = row.start; i < row.end; i++) sum += row.values[i];
   * assertEquals(sum, 50);
   * ```
   */
  cursor(): RowCursor<T, I> {
    return cursorOn(tableOf(this), (index) => this.get(index as I)) as RowCursor<T, I>;
  }

  /**
   * Each value with the index of its row, in order or from the end. O(rows + values), and O(log n)
   * more for each row that is copied.
   */
  pairs(options?: IterationOptions): IterableIterator<[I, T]> {
    const row = this.cursor();
    const fromEnd = isFromEnd(options);
    const step = fromEnd ? -1 : 1;
    let index = fromEnd ? this.size : -1;
    let valuesLeft = 0;
    const findNextValue = () => {
      while (valuesLeft === 0 && row.seek((index += step) as I)) valuesLeft = row.end - row.start;
      return valuesLeft > 0;
    };
    const nextValue = () => row.values[fromEnd ? row.start + --valuesLeft : row.end - valuesLeft--];
    return iterate(this, () => [index as I, nextValue()], findNextValue);
  }

  /**
   * The rows from `start` up to `end`, which count from the end if negative. O(log n).
   *
   * @throws {RangeError} If `start` or `end` is not whole.
   */
  slice(start?: number, end?: number): RampTable<T, I> {
    return sliceOf(this, start, end);
  }

  /**
   * The rows before `index`, and the rest. O(log n).
   *
   * @throws {RangeError} If `index` is not an integer from 0 to the size.
   */
  splitAt(index: I): [RampTable<T, I>, RampTable<T, I>] {
    return splitOf(this, index);
  }

  /** The values of all rows, in the same layout. O(rows + values). */
  flatten(): Vector<T> {
    const { format, rows } = tableOf(this);
    const values: unknown[] = [];
    for (const { page, start, end } of rows.toArray()) {
      for (let at = start; at < end; at++) values.push(format.read(page, at));
    }
    return vectorOver(SequenceTree.of(format, values) as SequenceTree<T>);
  }

  /**
   * A table of the same shape, of each value's `transform`, in the layout that `options` name. O(n
   * log n + values).
   *
   * @throws {RangeError} If a number is out of the layout's range.
   * @throws {TypeError} If a value has the wrong type for the layout.
   */
  mapValues<U>(
    transform: (value: T, index: I) => U,
    options?: CollectionOptions<U, I>,
  ): RampTable<U, I> {
    const rows: U[][] = [];
    this.forEach((row, index) => rows.push(Array.from(row, (value) => transform(value, index))));
    return RampTable.from(rows, options);
  }

  /**
   * Reverses the edges of a graph: row `j` of the result lists the rows that hold `j`. The layout
   * is this table's, unless `options` name another. O(rows + values).
   *
   * @throws {RangeError} If a value is not the index of a row of the result.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { RampTable, u32 } from "@firn/collections";
   *
   * const follows = RampTable.from([[1, 2], [2], []], { layout: u32 });
   * assertEquals(follows.transpose().toArray(), [[], [0], [0, 1]]);
   * ```
   */
  transpose<J extends number>(
    this: ReadonlyRampTable<J, I>,
    options?: PairOptions<I, J>,
  ): RampTable<I, J> {
    const own = tableOf(this).format;
    const asked = formatIn(options, "size");
    const reversed = Array.from(this.pairs(), ([index, value]) => [value, index] as const);
    return tableOver(tableFromPairs(options?.layout ? asked : own, reversed, options?.size));
  }

  /** New arrays of the offsets and the values. O(rows + values). */
  toCSR(): CSR<T[]>;
  /** New arrays of the offsets and, in a typed array of `type`, the values. O(rows + values). */
  toCSR<A extends { [index: number]: T; set(values: ArrayLike<T>, at: number): void }>(
    type: new (length: number) => A,
  ): CSR<A>;
  toCSR(type?: unknown): CSR<unknown> {
    const values = this.flatten();
    const offsets = new Uint32Array(this.size + 1);
    tableOf(this).rows.toArray()
      .forEach((row, index) => offsets[index + 1] = offsets[index] + lengthOf(row));
    return {
      offsets,
      values: type === undefined ? values.toArray() : values.toTypedArray(type as never),
    };
  }

  /** The rows as arrays, which `RampTable.fromJSON` reverses. O(rows + values). */
  toJSON(): T[][] {
    return this.toArray();
  }
}

/** @internal */
type FrozenTable = object;
const FrozenTable: abstract new <T, I extends number>(never: never) =>
  & ReadonlyRampTable<T, I>
  & FrozenWrites<ReadonlyPage<T>, Iterable<T>, I, TransientRampTable<T, I>> = /* @__PURE__ */ mix(
    ReadonlyRampTable,
    FrozenWrites,
  );

/**
 * Frozen rows of varying length, such as the neighbours of each node or the points of each outline.
 * A row is read without a copy, and has only `length`, indexing and iteration. Setting,
 * inserting or removing one takes O(log n + its length), however long the others are.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link RampTable.empty RampTable.empty}, {@link RampTable [Symbol.toStringTag]}, {@link ReadonlyRampTable.prototype.cursor cursor}, {@link Inherited.SequenceReads.prototype.firstKey firstKey}, {@link Inherited.SequenceReads.prototype.has has}, {@link Inherited.SequenceReads.prototype.lastKey lastKey}, {@link Inherited.SequenceReads.prototype.nextKey nextKey}, {@link Inherited.RaggedReads.prototype.size size}, {@link RampTable.prototype.transient transient} |
 * | O(1), plus the writes | {@link Inherited.FrozenWrites.prototype.edit edit} |
 * | O(log&nbsp;n) | {@link Inherited.SequenceReads.prototype.at at}, {@link Inherited.FrozenWrites.prototype.clear clear}, {@link Inherited.RaggedReads.prototype.get get}, {@link Inherited.RaggedReads.prototype.getOrThrow getOrThrow}, {@link Inherited.FrozenWrites.prototype.pop pop}, {@link ReadonlyRampTable.prototype.sizeOf sizeOf}, {@link ReadonlyRampTable.prototype.slice slice}, {@link ReadonlyRampTable.prototype.splitAt splitAt}, {@link Inherited.FrozenWrites.prototype.truncate truncate} |
 * | O(log&nbsp;n), but O(n) in the middle of a range `Select` | {@link Inherited.FrozenWrites.prototype.delete delete}, {@link Inherited.FrozenWrites.prototype.take take} |
 * | O(log&nbsp;n), once a first call has counted them | {@link ReadonlyRampTable.prototype.rangeOf rangeOf}, {@link ReadonlyRampTable.prototype.valueCount valueCount} |
 * | O(n) | {@link Inherited.SequenceReads.prototype.keys keys} |
 * | O(n) reads | {@link Inherited.SequenceReads [Symbol.iterator]}, {@link Inherited.SequenceReads.prototype.every every}, {@link Inherited.SequenceReads.prototype.find find}, {@link Inherited.SequenceReads.prototype.findIndex findIndex}, {@link Inherited.SequenceReads.prototype.findLast findLast}, {@link Inherited.SequenceReads.prototype.findLastIndex findLastIndex}, {@link Inherited.SequenceReads.prototype.reduce reduce}, {@link Inherited.SequenceReads.prototype.some some} |
 * | O(log&nbsp;n&nbsp;+&nbsp;its&nbsp;length) | {@link RampTable.prototype.update update} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m) | {@link Inherited.FrozenWrites.prototype.concat concat}, {@link Inherited.FrozenWrites.prototype.push push}, {@link Inherited.FrozenWrites.prototype.splice splice} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m) for each change | {@link Inherited.FrozenWrites.prototype.apply apply} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m), and O(m&nbsp;log&nbsp;n) for a chunk | {@link Inherited.FrozenWrites.prototype.set set} |
 * | O(log²&nbsp;n) | {@link Inherited.SequenceReads.prototype.binarySearch binarySearch} |
 * | O(n&nbsp;log&nbsp;n&nbsp;+&nbsp;values) | {@link ReadonlyRampTable.prototype.mapValues mapValues} |
 * | O(n&nbsp;log&nbsp;n) | {@link Inherited.SequenceReads.prototype.entries entries}, {@link Inherited.RaggedReads.prototype.forEach forEach}, {@link Inherited.FrozenWrites.prototype.retain retain}, {@link Inherited.RaggedReads.prototype.values values} |
 * | O(rows&nbsp;+&nbsp;values) | {@link RampTable.from RampTable.from}, {@link RampTable.fromCSR RampTable.fromCSR}, {@link RampTable.fromJSON RampTable.fromJSON}, {@link RampTable.fromPairs RampTable.fromPairs}, {@link ReadonlyRampTable.prototype.flatten flatten}, {@link ReadonlyRampTable.prototype.toCSR toCSR}, {@link ReadonlyRampTable.prototype.toJSON toJSON}, {@link ReadonlyRampTable.prototype.transpose transpose} |
 * | O(rows&nbsp;+&nbsp;values), and O(log&nbsp;n) more for each row that is copied | {@link ReadonlyRampTable.prototype.pairs pairs} |
 * | O(values) reads at most | {@link Inherited.RaggedReads.prototype.diff diff}, {@link Inherited.RaggedReads.prototype.equals equals} |
 * | O(values), and O(n&nbsp;log&nbsp;n) for a list `Select` and for offsets | {@link Inherited.RaggedReads.prototype.toArray toArray} |
 *
 * [//]: # (End of the table)
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { RampTable, u32 } from "@firn/collections";
 *
 * const graph = RampTable.from([[1, 2], [], [0]], { layout: u32 });
 * const next = graph.set(1, [2]).push([0, 1]);
 * assertEquals(next.toArray(), [[1, 2], [2], [0], [0, 1]]);
 * assertEquals(graph.get(1)?.length, 0);
 * ```
 *
 * @typeParam T The type of the values in the rows.
 * @typeParam I The type of the row indexes: `number`, or an `Index` brand.
 */
export class RampTable<T, I extends number = number> extends FrozenTable<T, I> {
  private static readonly kind = RAMP_TABLE;

  /**
   * A table with no rows. `layout` is that of the values. O(1).
   *
   * @throws {TypeError} If `options` are not valid.
   */
  static empty<T, I extends number = number>(options?: CollectionOptions<T, I>): RampTable<T, I> {
    return RampTable.from([], options);
  }

  /**
   * A table of copies of `rows`. `layout` is that of the values. O(rows + values).
   *
   * @throws {RangeError} If a number is out of the layout's range.
   * @throws {TypeError} If a row is not iterable, or a value has the wrong type for the layout.
   */
  static from<T, I extends number = number>(
    rows: Iterable<Iterable<T>>,
    options?: CollectionOptions<T, I>,
  ): RampTable<T, I> {
    checkIterable("read rows from", rows);
    const format = formatIn(options);
    const read = readRows(format, rows);
    return tableOver(read instanceof SequenceTree ? new RowTable(read) : RowTable.of(format, read));
  }

  /**
   * A table of `[row index, value]` pairs in any order. The values of each row keep their order.
   * O(rows + values).
   *
   * @throws {RangeError} If a row index is negative or not below the size, or a number is out of
   * the layout's range.
   * @throws {TypeError} If an item is not a pair, or a value has the wrong type for the layout.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { RampTable } from "@firn/collections";
   *
   * const edges = RampTable.fromPairs([[2, "c"], [0, "a"], [0, "b"]]);
   * assertEquals(edges.toArray(), [["a", "b"], [], ["c"]]);
   * ```
   */
  static fromPairs<T, I extends number = number>(
    pairs: Iterable<readonly [NoInfer<I>, T]>,
    options?: PairOptions<T, I>,
  ): RampTable<T, I> {
    return tableOver(tableFromPairs(formatIn(options, "size"), pairs, options?.size));
  }

  /**
   * Reverses `toCSR`. The offsets count from the first of them. O(rows + values).
   *
   * @throws {RangeError} If the offsets descend or do not cover exactly the values.
   * @throws {TypeError} If `csr` lacks `offsets` or `values`, or a value has the wrong type for the
   * layout.
   */
  static fromCSR<T, I extends number = number>(
    csr: CSR<Iterable<T>, Iterable<number>>,
    options?: CollectionOptions<T, I>,
  ): RampTable<T, I> {
    return tableOver(tableFromCSR(formatIn(options), csr));
  }

  /**
   * Reverses `toJSON`. JSON does not record the layout, so name it again in `options`. O(rows +
   * values).
   *
   * @throws {RangeError} If a number is out of the layout's range.
   * @throws {TypeError} If `json` is not an array of arrays, or a value has the wrong type for the
   * layout.
   */
  static fromJSON<T, I extends number = number>(
    json: unknown,
    options?: CollectionOptions<T, I>,
  ): RampTable<T, I> {
    return tableOver(tableFromJSON(formatIn(options), json));
  }

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "RampTable" {
    return "RampTable";
  }

  /** A transient with the same rows, to be written in place. O(1). */
  transient(): TransientRampTable<T, I> {
    return openTransient(this, TransientRampTable) as TransientRampTable<T, I>;
  }

  /**
   * Replaces the row at `index` with its `change`, which is given a copy. O(log n + its length).
   *
   * @throws {RangeError} If there is no row at `index`, or a number is out of the layout's range.
   * @throws {TypeError} If a value has the wrong type for the layout.
   */
  override update(index: I, change: (value: ReadonlyPage<T>) => Iterable<T>): this {
    // Untyped code may change the row in place and return it. A copy keeps other versions safe.
    const { format, rows } = checkHas(tableOf(this), "update", index);
    const { page, start, end } = rows.get(index);
    return this.set(index, change(format.unpack(page, start, end) as T[]));
  }
}

/** @internal */
type TransientTable = object;
const TransientTable: abstract new <T, I extends number>(never: never) =>
  & ReadonlyRampTable<T, I>
  & TransientWrites<ReadonlyPage<T>, Iterable<T>, I, RampTable<T, I>> = /* @__PURE__ */ mix(
    ReadonlyRampTable,
    TransientWrites,
  );

/**
 * The values of each transient's unfinished row. They are not in a private field, because a type
 * with one does not survive mapped types such as Immer's `Draft`.
 */
const pendingValues = /* @__PURE__ */ new WeakMap<object, unknown[]>();

/**
 * A table that is written in place, from `transient()` until `freeze()`. It can also take a row a
 * value at a time. The rows that it hands out are copies.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link TransientRampTable [Symbol.toStringTag]}, {@link ReadonlyRampTable.prototype.cursor cursor}, {@link Inherited.SequenceReads.prototype.firstKey firstKey}, {@link Inherited.SequenceReads.prototype.has has}, {@link Inherited.SequenceReads.prototype.lastKey lastKey}, {@link Inherited.SequenceReads.prototype.nextKey nextKey}, {@link TransientRampTable.prototype.pushValue pushValue}, {@link Inherited.RaggedReads.prototype.size size} |
 * | O(log&nbsp;n) | {@link Inherited.SequenceReads.prototype.at at}, {@link TransientRampTable.prototype.clear clear}, {@link Inherited.RaggedReads.prototype.get get}, {@link Inherited.RaggedReads.prototype.getOrThrow getOrThrow}, {@link Inherited.TransientWrites.prototype.pop pop}, {@link ReadonlyRampTable.prototype.sizeOf sizeOf}, {@link ReadonlyRampTable.prototype.slice slice}, {@link ReadonlyRampTable.prototype.splitAt splitAt}, {@link Inherited.TransientWrites.prototype.truncate truncate} |
 * | O(log&nbsp;n), but O(n) in the middle of a range `Select` | {@link Inherited.TransientWrites.prototype.delete delete}, {@link Inherited.TransientWrites.prototype.take take} |
 * | O(log&nbsp;n), once a first call has counted them | {@link ReadonlyRampTable.prototype.rangeOf rangeOf}, {@link ReadonlyRampTable.prototype.valueCount valueCount} |
 * | O(n) | {@link Inherited.SequenceReads.prototype.keys keys} |
 * | O(n) reads | {@link Inherited.SequenceReads [Symbol.iterator]}, {@link Inherited.SequenceReads.prototype.every every}, {@link Inherited.SequenceReads.prototype.find find}, {@link Inherited.SequenceReads.prototype.findIndex findIndex}, {@link Inherited.SequenceReads.prototype.findLast findLast}, {@link Inherited.SequenceReads.prototype.findLastIndex findLastIndex}, {@link Inherited.SequenceReads.prototype.reduce reduce}, {@link Inherited.SequenceReads.prototype.some some} |
 * | O(log&nbsp;n&nbsp;+&nbsp;its&nbsp;length) | {@link TransientRampTable.prototype.finishKey finishKey}, {@link TransientRampTable.prototype.push push} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m) | {@link Inherited.TransientWrites.prototype.concat concat}, {@link Inherited.TransientWrites.prototype.splice splice} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m) for each change | {@link Inherited.TransientWrites.prototype.apply apply} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m), and O(m&nbsp;log&nbsp;n) for a chunk | {@link Inherited.TransientWrites.prototype.set set}, {@link Inherited.TransientWrites.prototype.update update} |
 * | O(log²&nbsp;n) | {@link Inherited.SequenceReads.prototype.binarySearch binarySearch} |
 * | O(n&nbsp;log&nbsp;n&nbsp;+&nbsp;values) | {@link ReadonlyRampTable.prototype.mapValues mapValues} |
 * | O(n&nbsp;log&nbsp;n) | {@link Inherited.SequenceReads.prototype.entries entries}, {@link Inherited.RaggedReads.prototype.forEach forEach}, {@link Inherited.TransientWrites.prototype.retain retain}, {@link Inherited.RaggedReads.prototype.values values} |
 * | O(rows&nbsp;+&nbsp;values) | {@link ReadonlyRampTable.prototype.flatten flatten}, {@link ReadonlyRampTable.prototype.toCSR toCSR}, {@link ReadonlyRampTable.prototype.toJSON toJSON}, {@link ReadonlyRampTable.prototype.transpose transpose} |
 * | O(rows&nbsp;+&nbsp;values), and O(log&nbsp;n) more for each row that is copied | {@link ReadonlyRampTable.prototype.pairs pairs} |
 * | O(their&nbsp;number) | {@link TransientRampTable.prototype.pending pending} |
 * | O(values) reads at most | {@link Inherited.RaggedReads.prototype.diff diff}, {@link Inherited.RaggedReads.prototype.equals equals} |
 * | O(values), and O(n&nbsp;log&nbsp;n) for a list `Select` and for offsets | {@link Inherited.RaggedReads.prototype.toArray toArray} |
 * | O(what&nbsp;was&nbsp;written) | {@link TransientRampTable.prototype.freeze freeze} |
 *
 * [//]: # (End of the table)
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { RampTable } from "@firn/collections";
 *
 * const lines = RampTable.empty<string>().transient();
 * for (const word of "to be . or not .".split(" ")) {
 *   if (word === ".") lines.finishKey();
 *   else lines.pushValue(word);
 * }
 * assertEquals(lines.freeze().toArray(), [["to", "be"], ["or", "not"]]);
 * ```
 *
 * @typeParam T The type of the values in the rows.
 * @typeParam I The type of the row indexes.
 */
export class TransientRampTable<T, I extends number = number> extends TransientTable<T, I> {
  private static readonly kind = RAMP_TABLE;

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "TransientRampTable" {
    return "TransientRampTable";
  }

  /**
   * Adds a value to the row that the next `finishKey` or `push` will make. O(1).
   *
   * @throws {RangeError} If a number is out of the layout's range.
   * @throws {TypeError} If a value has the wrong type for the layout.
   */
  pushValue(value: T): void {
    const validated = tableOf(this).format.validate(value);
    writable(tableOf(this));
    const pending = pendingValues.get(this);
    if (pending === undefined) pendingValues.set(this, [validated]);
    else pending.push(validated);
  }

  /** A copy of the values that `pushValue` added and that no row has yet. O(their number). */
  pending(): T[] {
    tableOf(this); // Throws if this transient is closed.
    return pendingValues.get(this)?.slice() as T[] ?? [];
  }

  /**
   * Adds a row of the pending values, however few, and returns its index. O(log n + its length).
   */
  finishKey(): I {
    this.push([]);
    return this.lastKey()!;
  }

  /**
   * Adds a row to the end. It starts with the pending values. O(log n + its length).
   *
   * @throws {RangeError} If a number is out of the layout's range.
   * @throws {TypeError} If `row` is not iterable, or a value has the wrong type for the layout.
   */
  override push(row: Iterable<T>): void {
    tableOf(this); // Throws if this transient is closed.
    const pending = pendingValues.get(this) as T[] | undefined;
    super.push(pending === undefined ? row : chain(pending, row));
    pendingValues.delete(this);
  }

  /** Removes every row and every pending value. O(log n). */
  override clear(): void {
    super.clear();
    pendingValues.delete(this);
  }

  /**
   * Closes this transient and returns the next version. O(what was written).
   *
   * @throws {TypeError} If values are pending.
   */
  override freeze(): RampTable<T, I> {
    const { length } = this.pending();
    if (length === 0) return super.freeze();
    throw new TypeError(
      `Cannot freeze a table with ${plural(length, "pending value")}: call finishKey first`,
    );
  }
}

/**
 * `first` and then `second`. It is lazy, so that a generator runs inside the write, where it cannot
 * write to the transient too.
 */
function chain<T>(first: T[], second: Iterable<T>): Iterable<T> {
  checkIterable("read a row from", second);
  return { [Symbol.iterator]: () => first.concat(Array.from(second)).values() };
}
