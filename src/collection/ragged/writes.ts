/** The writes of every ragged sequence, in both phases. All come down to `set` and `splice`. */

import { checkInteger, checkIterable, isIndex } from "../../support/checks.ts";
import { applySplices, type SpliceChange } from "../changes.ts";
import { createLike } from "../collection.ts";
import { checkSplice } from "../indexes.ts";
import { atomically, derive, freeze, inPlace, runEdit } from "../phases.ts";
import { checkHas, itemAt, type SequenceState, sequenceStateOf } from "./reads.ts";

/**
 * The writes of a frozen ragged sequence. Each returns the next version. In their costs, m is the
 * number of values written, those inside rows included. A range `Select` becomes a list, at O(n),
 * when it first gains items or loses some from its middle.
 *
 * @typeParam T The type of the items as they are read.
 * @typeParam Input The type of the items as they are written.
 * @typeParam I The type of the indexes.
 * @typeParam Transient The type of the transient.
 */
export abstract class FrozenWrites<T, Input, I extends number, Transient> {
  /** A transient with the same items, for a batch of writes. O(1). */
  abstract transient(): Transient;

  /**
   * Makes the writes of `recipe` as one version. If it throws, nothing has changed. O(1), plus the
   * writes.
   *
   * @throws {TypeError} If `recipe` returns a promise.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { RampTable } from "@firn/collections";
   *
   * const table = RampTable.from([[1]]).edit((rows) => {
   *   rows.push([2, 3]);
   *   rows.delete(0);
   * });
   * assertEquals(table.toArray(), [[2, 3]]);
   * ```
   */
  edit(recipe: (transient: Transient) => unknown): this {
    return runEdit(this.transient() as Transient & { freeze(): never }, recipe);
  }

  /**
   * Replaces the item at `index`. O(log n + m), and O(m log n) for a chunk.
   *
   * @throws {RangeError} If there is no item at `index`, or a number is out of the layout's range.
   * @throws {TypeError} If a value has the wrong type for the layout.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { RampTable } from "@firn/collections";
   *
   * const faces = RampTable.from([[0, 1, 2], [2, 1, 3]]);
   * assertEquals(faces.set(0, [7]).toArray(), [[7], [2, 1, 3]]);
   * ```
   */
  set(index: I, value: Input): this {
    // A state's `set` reports whether it changed anything, so `derive` has nothing to add but
    // time: a tenth or more on the edit of a row.
    const next = checkHas(sequenceStateOf(this), "set", index).fork();
    return next.set(index, value) ? createLike(this, next) : this;
  }

  /**
   * Replaces the item at `index` with its `change`. O(log n + m), and O(m log n) for a chunk.
   *
   * @throws {RangeError} If there is no item at `index`, or a number is out of the layout's range.
   * @throws {TypeError} If a value has the wrong type for the layout.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Chunked } from "@firn/collections";
   *
   * const lines = Chunked.from([[1, 2], [3]]).update(0, (line) => line.set(1, 9));
   * assertEquals(lines.toArray(), [[1, 9], [3]]);
   * ```
   */
  update(index: I, change: (value: T) => Input): this {
    const state = checkHas(sequenceStateOf(this), "update", index);
    return this.set(index, change(state.get(index) as T));
  }

  /**
   * Adds an item to the end. O(log n + m).
   *
   * @throws {RangeError} If a number is out of the layout's range.
   * @throws {TypeError} If a value has the wrong type for the layout.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { RampTable } from "@firn/collections";
   *
   * assertEquals(RampTable.from([[1]]).push([2, 3]).toArray(), [[1], [2, 3]]);
   * ```
   */
  push(value: Input): this {
    return this.concat([value]);
  }

  /** Removes the last item, if any, and returns it beside the next version. O(log n). */
  pop(): [this, T | undefined] {
    return this.take(sequenceStateOf(this).size - 1 as I);
  }

  /**
   * Removes the item at `index`, if any, and returns it beside the next version. O(log n), but O(n)
   * in the middle of a range `Select`.
   */
  take(index: I): [this, T | undefined] {
    return [this.delete(index), itemAt(sequenceStateOf(this), index)];
  }

  /**
   * Removes the item at `index`, if any. Later items move down. O(log n), but O(n) in the middle of
   * a range `Select`.
   */
  delete(index: I): this {
    return isIndex(index, sequenceStateOf(this).size) ? this.splice(index, 1) : this;
  }

  /**
   * Replaces `count` items from `index` on with `values`. O(log n + m).
   *
   * @throws {RangeError} If the items to replace are not all there, or a number is out of the
   * layout's range.
   * @throws {TypeError} If `values` is not iterable, or a value has the wrong type for the layout.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { RampTable } from "@firn/collections";
   *
   * const rows = RampTable.from([[1], [2], [3]]).splice(1, 1, [[], [8, 9]]);
   * assertEquals(rows.toArray(), [[1], [], [8, 9], [3]]);
   * ```
   */
  splice(index: I, count: number, values: Iterable<Input> = []): this {
    return derive(this, sequenceStateOf(this), (state) => splice(state, index, count, values));
  }

  /**
   * Adds `values` to the end. One of the same kind and layout shares its storage. O(log n + m).
   *
   * @throws {RangeError} If a number is out of the layout's range.
   * @throws {TypeError} If `values` is not iterable, or a value has the wrong type for the layout.
   */
  concat(values: Iterable<Input>): this {
    return derive(this, sequenceStateOf(this), (state) => splice(state, state.size, 0, values));
  }

  /**
   * Keeps at most the first `size` items. O(log n).
   *
   * @throws {RangeError} If `size` is negative or not whole.
   */
  truncate(size: number): this {
    return derive(this, sequenceStateOf(this), (state) => truncate(state, size));
  }

  /** Removes every item. O(log n). */
  clear(): this {
    return this.truncate(0);
  }

  /** Keeps only the items that pass `keep`. O(n log n). */
  retain(keep: (value: T, index: I) => unknown): this {
    return derive(this, sequenceStateOf(this), (state) => retain(state, keep));
  }

  /**
   * Makes the changes that `diff` reported, all or none. O(log n + m) for each change.
   *
   * @throws {RangeError} If a change reaches past the end, or a number is out of the layout's
   * range.
   * @throws {TypeError} If a change is not a splice, or a value has the wrong type for the layout.
   */
  apply(changes: Iterable<SpliceChange<Input, I>>): this {
    return derive(this, sequenceStateOf(this), (state) => apply(state, changes));
  }
}

/**
 * The writes of a transient ragged sequence. Each does what the frozen method of that name does,
 * and m is again the number of values written.
 *
 * @typeParam T The type of the items as they are read.
 * @typeParam Input The type of the items as they are written.
 * @typeParam I The type of the indexes.
 * @typeParam Frozen The type of the frozen sequence.
 */
export abstract class TransientWrites<T, Input, I extends number, Frozen> {
  /**
   * Closes this transient and returns the next version, or the one that it came from if nothing
   * changed. O(what was written).
   */
  freeze(): Frozen {
    return freeze(this);
  }

  /**
   * Replaces the item at `index`. O(log n + m), and O(m log n) for a chunk.
   *
   * @throws {RangeError} If there is no item at `index`, or a number is out of the layout's range.
   * @throws {TypeError} If a value has the wrong type for the layout.
   */
  set(index: I, value: Input): void {
    const state = checkHas(sequenceStateOf(this), "set", index);
    writeInPlace(state, () => state.set(index, value));
  }

  /**
   * Replaces the item at `index` with its `change`. O(log n + m), and O(m log n) for a chunk.
   *
   * @throws {RangeError} If there is no item at `index`, or a number is out of the layout's range.
   * @throws {TypeError} If a value has the wrong type for the layout.
   */
  update(index: I, change: (value: T) => Input): void {
    const state = checkHas(sequenceStateOf(this), "update", index);
    writeInPlace(state, () => state.set(index, change(state.get(index) as T)));
  }

  /**
   * Adds an item to the end. O(log n + m).
   *
   * @throws {RangeError} If a number is out of the layout's range.
   * @throws {TypeError} If a value has the wrong type for the layout.
   */
  push(value: Input): void {
    this.concat([value]);
  }

  /** Removes the last item, if any, and returns it. O(log n). */
  pop(): T | undefined {
    return this.take(sequenceStateOf(this).size - 1 as I);
  }

  /**
   * Removes the item at `index`, if any, and returns it. O(log n), but O(n) in the middle of a range
   * `Select`.
   */
  take(index: I): T | undefined {
    const value = itemAt<T>(sequenceStateOf(this), index);
    this.delete(index);
    return value;
  }

  /** Removes the item at `index`, if any. O(log n), but O(n) in the middle of a range `Select`. */
  delete(index: I): void {
    if (isIndex(index, sequenceStateOf(this).size)) this.splice(index, 1);
  }

  /**
   * Replaces `count` items from `index` on with `values`. O(log n + m).
   *
   * @throws {RangeError} If the items to replace are not all there, or a number is out of the
   * layout's range.
   * @throws {TypeError} If `values` is not iterable, or a value has the wrong type for the layout.
   */
  splice(index: I, count: number, values: Iterable<Input> = []): void {
    writeInPlace(sequenceStateOf(this), (state) => splice(state, index, count, values));
  }

  /**
   * Adds `values` to the end. O(log n + m).
   *
   * @throws {RangeError} If a number is out of the layout's range.
   * @throws {TypeError} If `values` is not iterable, or a value has the wrong type for the layout.
   */
  concat(values: Iterable<Input>): void {
    writeInPlace(sequenceStateOf(this), (state) => splice(state, state.size, 0, values));
  }

  /**
   * Keeps at most the first `size` items. O(log n).
   *
   * @throws {RangeError} If `size` is negative or not whole.
   */
  truncate(size: number): void {
    writeInPlace(sequenceStateOf(this), (state) => truncate(state, size));
  }

  /** Removes every item. O(log n). */
  clear(): void {
    this.truncate(0);
  }

  /** Keeps only the items that pass `keep`. O(n log n). */
  retain(keep: (value: T, index: I) => unknown): void {
    writeAtomically(this, (state) => retain(state, keep));
  }

  /**
   * Makes the changes that `diff` reported, all or none. O(log n + m) for each change.
   *
   * @throws {RangeError} If a change reaches past the end, or a number is out of the layout's
   * range.
   * @throws {TypeError} If a change is not a splice, or a value has the wrong type for the layout.
   */
  apply(changes: Iterable<SpliceChange<Input, I>>): void {
    writeAtomically(this, (state) => apply(state, changes));
  }
}

/** Runs a write on a transient's state. If the size changes, its open iterators will throw. */
export function writeInPlace<S extends SequenceState>(state: S, write: (state: S) => void): void {
  inPlace(state, () => {
    const { size } = state;
    write(state);
    if (state.size !== size) state.owner!.revision++;
  });
}

/** Runs several splices on a transient, all or none. If they change it, its iterators will throw. */
function writeAtomically(transient: object, write: (state: SequenceState) => void): void {
  const before = sequenceStateOf(transient);
  atomically(transient, before, (state) => {
    write(state);
    if (state.size !== before.size || !state.sameAs(before)) state.owner!.revision++;
  });
}

function splice(state: SequenceState, index: number, count: number, values: Iterable<unknown>) {
  checkSplice(index, count, state.size, state.nouns);
  checkIterable("read values from", values);
  state.splice(index, index + count, values);
}

function truncate(state: SequenceState, size: number): void {
  checkInteger("truncate to size", size, 0, Infinity);
  if (size < state.size) state.splice(size, state.size, []);
}

function retain<T, I>(state: SequenceState, keep: (value: T, index: I) => unknown): void {
  const kept = Array.from({ length: state.size }, (_, i) => keep(state.get(i) as T, i as I));
  // Removing from the end first leaves the earlier indexes as they are.
  for (let end = kept.length; end > 0; end--) {
    let start = end;
    while (start > 0 && !kept[start - 1]) start--;
    if (start < end) state.splice(start, end, []);
    end = start;
  }
}

function apply(state: SequenceState, changes: Iterable<SpliceChange<unknown>>): void {
  applySplices(changes, () => state.size, (start, end, items) => state.splice(start, end, items));
}
