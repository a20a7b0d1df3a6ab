/** The reads that `RampTable`, the views and the offsets share, and what they ask of a state. */

import type { Splice } from "../../storage/sequence/diff_items.ts";
import type { State } from "../../storage/state.ts";
import { isIndex, sliceBounds } from "../../support/checks.ts";
import { describe } from "../../support/describe.ts";
import { equalValues, type Sameness } from "../../support/equality.ts";
import type { SpliceChange } from "../changes.ts";
import { createLike, isSameKind, stateOf } from "../collection.ts";
import { checkBoundary, checkIndex, type Nouns } from "../indexes.ts";
import type { IterationOptions } from "../iteration.ts";
import { type Kind, kindOf } from "../kind.ts";
import { iterateIndexes, SequenceReads } from "../sequence_reads.ts";

/** What the reads of a ragged sequence need of its state. The caller checks each index. */
export interface ReadState {
  readonly size: number;
  readonly nouns: Nouns;
  get(index: number): unknown;
  /** Items as plain data: arrays in place of rows and views. */
  toArray(start: number, end: number): unknown[];
  /** Whether `other`, which has the same size, has items whose values are the `same`. */
  equals(other: this, same: Sameness<unknown>): boolean;
  /** The splices to `other`, with items as plain data. */
  diff(other: this): Splice<unknown>[];
}

/** The state of a sequence with both phases. A write checks its values before it changes a thing. */
export interface SequenceState extends ReadState, State {
  /** The items from `start` up to `end`, in a new state that has no owner. */
  slice(start: number, end: number): SequenceState;
  /** How to tell a changed plain item from an unchanged one. */
  samenessWith(other: this): Sameness<unknown>;
  /** Returns whether anything changed. */
  set(index: number, value: unknown): boolean;
  splice(start: number, end: number, values: Iterable<unknown>): void;
}

/** Any ragged sequence, in either phase. */
type Ragged = RaggedReads<unknown, unknown>;

/** The state of any ragged sequence. */
export const readStateOf: (sequence: Ragged) => ReadState = stateOf;

/** The state of a table or a view. Offsets, which have no transient, have only a `ReadState`. */
export const sequenceStateOf: (sequence: object) => SequenceState = stateOf;

/**
 * The reads of every ragged sequence.
 *
 * @typeParam T The type of the items as they are read.
 * @typeParam Plain The type of the items as plain data.
 * @typeParam I The type of the indexes.
 */
export abstract class RaggedReads<T, Plain, I extends number = number> extends SequenceReads<T, I> {
  /** The number of items. O(1). */
  get size(): number {
    return readStateOf(this).size;
  }

  /**
   * The item at `index`, or `undefined` if there is none. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { RampTable } from "@firn/collections";
   *
   * const table = RampTable.from([[1, 2], [3]]);
   * assertEquals(table.get(0)?.[1], 2);
   * assertEquals(table.get(2), undefined);
   * ```
   */
  get(index: I): T | undefined {
    return itemAt(readStateOf(this), index);
  }

  /**
   * The item at `index`. O(log n).
   *
   * @throws {RangeError} If there is no item at `index`.
   * @throws {TypeError} If `index` is not a number.
   */
  getOrThrow(index: I): T {
    return checkHas(readStateOf(this), "get", index).get(index) as T;
  }

  /** The items, in order or from the end. O(n log n). */
  values(options?: IterationOptions): IterableIterator<T> {
    return iterateIndexes(this, this.size, (index) => this.get(index as I)!, options);
  }

  /** Calls `visit` with each item and its index, in order. O(n log n). */
  forEach(visit: (value: T, index: I) => void): void {
    for (const index of this.keys()) visit(this.get(index)!, index);
  }

  /**
   * The items as plain data, with new arrays in place of rows. O(values), and O(n log n) for a list
   * `Select` and for offsets.
   */
  toArray(): Plain[] {
    return readStateOf(this).toArray(0, this.size) as Plain[];
  }

  /**
   * Whether `other` is of the same kind and has equal items, however they are stored. O(values)
   * reads at most.
   *
   * @throws {TypeError} If `other` comes from another copy of Firn.
   */
  equals(other: unknown): boolean {
    readStateOf(this); // Throws if this is a closed transient.
    return isSameKind(this, other) && sameContents(this, other as Ragged, equalValues);
  }

  /**
   * The splices that turn this into `other`, with plain items. Shared storage is skipped. O(values)
   * reads at most.
   *
   * @throws {RangeError} If two `Sparse` sequences differ in dimension.
   * @throws {TypeError} If `other` is of another kind.
   */
  diff(other: RaggedReads<T, Plain, I>): SpliceChange<Plain, I>[] {
    const state = readStateOf(this);
    if (!isSameKind(this, other)) {
      throw new TypeError(`Cannot diff this ${kindOf(this).name} with ${describe(other)}`);
    }
    const splices = state.diff(readStateOf(other)) as Splice<Plain>[];
    return splices.map((splice) => ({ type: "splice", ...splice, index: splice.index as I }));
  }
}

/** The descriptor of a ragged sequence. */
export function raggedKind<C extends Ragged>(
  name: string,
  storageOf: (sequence: C) => string,
): Kind<C> {
  return { name, changes: "splice", storageOf, sameContents };
}

function sameContents(a: Ragged, b: Ragged, same: Sameness<unknown>): boolean {
  const [mine, theirs] = [readStateOf(a), readStateOf(b)];
  return mine.size === theirs.size && mine.equals(theirs, same);
}

/** The item at `index`, or `undefined` if there is none. */
export function itemAt<T>(state: ReadState, index: number): T | undefined {
  return isIndex(index, state.size) ? state.get(index) as T : undefined;
}

/** Returns `state` if it has an item at `index`, and throws if not. */
export function checkHas<S extends ReadState>(state: S, action: string, index: number): S {
  checkIndex(action, index, state.size, state.nouns);
  return state;
}

/** The `slice` of a table or a view. The result is frozen even if `sequence` is a transient. */
export function sliceOf<F>(sequence: Ragged, start?: number, end?: number): F {
  const state = sequenceStateOf(sequence);
  const [from, to] = sliceBounds(state.size, start, end);
  if (state.owner === undefined && to - from === state.size) return sequence as F;
  return createLike(state.owner?.origin ?? sequence, state.slice(from, to)) as F;
}

/** Frozen versions of the items before `index`, and of the rest. */
export function splitOf<F>(sequence: Ragged, index: number): [F, F] {
  const { size, nouns } = readStateOf(sequence);
  checkBoundary("split at", index, size, nouns);
  return [sliceOf(sequence, 0, index), sliceOf(sequence, index)];
}

/** The state of `values` if they are a ragged sequence, so that a write can share its storage. */
export function stateIn(values: unknown): ReadState | undefined {
  return values instanceof RaggedReads ? readStateOf(values) : undefined;
}
