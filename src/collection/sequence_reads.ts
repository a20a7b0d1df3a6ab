import type { State } from "../storage/state.ts";
import { isIndex } from "../support/checks.ts";
import { ascending } from "../support/order.ts";
import { Collection, type ReadonlyCollection, stateOf } from "./collection.ts";
import { guarded } from "./phases.ts";

/** Where a binary search ended. */
export interface SearchResult<I = number> {
  /** Whether an item matched. */
  readonly found: boolean;
  /** The first match, or else the index at which inserting keeps the order. */
  readonly index: I;
}

/**
 * The reads that every sequence derives from its size and its items.
 *
 * @typeParam T The type of the items.
 * @typeParam I The type of the indexes.
 * @internal
 */
export abstract class SequenceReads<T, I extends number> extends Collection
  implements ReadonlyCollection<I, T>, Iterable<T> {
  abstract get size(): number;
  abstract get(index: I): T | undefined;
  abstract getOrThrow(index: I): T;
  abstract values(): IterableIterator<T>;
  abstract forEach(visit: (value: T, index: I) => void): void;
  abstract equals(other: unknown): boolean;

  /** Whether there is an item at `index`. */
  has(index: I): boolean {
    return isIndex(index, this.size);
  }

  /** Like `get`, but a negative position counts from the end. */
  at(position: number): T | undefined {
    const fromEnd = Number.isInteger(position) && position < 0;
    return this.get((fromEnd ? position + this.size : position) as I);
  }

  /** The index that the next `push` will fill. */
  nextKey(): I {
    return this.size as I;
  }

  /** The first index, or `undefined` if the sequence is empty. */
  firstKey(): I | undefined {
    return this.size > 0 ? 0 as I : undefined;
  }

  /** The last index, or `undefined` if the sequence is empty. */
  lastKey(): I | undefined {
    return this.size > 0 ? this.size - 1 as I : undefined;
  }

  /** The indexes, ascending. */
  keys(): IterableIterator<I> {
    return iterate(this, (index) => index as I);
  }

  /** Each index with its item, in order. */
  entries(): IterableIterator<[I, T]> {
    return iterate(this, (index) => [index as I, this.get(index as I)!]);
  }

  /** The items, in order. */
  [Symbol.iterator](): IterableIterator<T> {
    return this.values();
  }

  /** Folds the items, first to last, into one value. */
  reduce<R>(combine: (total: R, value: T, index: I) => R, initial: R): R {
    this.forEach((value, index) => initial = combine(initial, value, index));
    return initial;
  }

  /** The index of the first item that passes `test`, or `undefined`. */
  findIndex(test: (value: T, index: I) => unknown): I | undefined {
    let index = 0;
    for (const value of this) if (test(value, index++ as I)) return index - 1 as I;
    return undefined;
  }

  /** The index of the last item that passes `test`, or `undefined`. */
  findLastIndex(test: (value: T, index: I) => unknown): I | undefined {
    const last = this.size - 1;
    // Counting with `keys` makes this throw if `test` resizes a transient.
    for (const fromEnd of this.keys()) {
      const index = last - fromEnd as I;
      if (test(this.get(index)!, index)) return index;
    }
    return undefined;
  }

  /** The first item that passes `test`, or `undefined`. */
  find(test: (value: T, index: I) => unknown): T | undefined {
    return this.get(this.findIndex(test)!);
  }

  /** The last item that passes `test`, or `undefined`. */
  findLast(test: (value: T, index: I) => unknown): T | undefined {
    return this.get(this.findLastIndex(test)!);
  }

  /** Whether any item passes `test`. */
  some(test: (value: T, index: I) => unknown): boolean {
    return this.findIndex(test) !== undefined;
  }

  /** Whether every item passes `test`. */
  every(test: (value: T, index: I) => unknown): boolean {
    return !this.some((value, index) => !test(value, index));
  }

  /** Finds `target` in a sequence sorted by `compare`, ascending by default. O(log² n). */
  binarySearch<Target = T>(
    target: Target,
    compare: (value: T, target: Target) => number = ascending,
  ): SearchResult<I> {
    let low = 0;
    for (let high = this.size; low < high;) {
      const middle = low + high >>> 1;
      if (compare(this.getOrThrow(middle as I), target) < 0) low = middle + 1;
      else high = middle;
    }
    const index = low as I;
    return { found: this.has(index) && compare(this.getOrThrow(index), target) === 0, index };
  }
}

/**
 * Yields `valueAt(0)`, `valueAt(1)` and so on, by default once for each item. If `sequence` is a
 * transient, the iterator throws once that is closed or its items have moved.
 */
export function iterate<R>(
  sequence: { readonly size: number },
  valueAt: (position: number) => R,
  hasMore: (position: number) => boolean = (position) => position < sequence.size,
): IterableIterator<R> {
  let position = 0;
  const iterator: IterableIterator<R> = {
    next() {
      const done = !hasMore(position);
      return { done, value: done ? undefined : valueAt(position++) } as IteratorResult<R>;
    },
    [Symbol.iterator]() {
      return this;
    },
  };
  const isFrozen = stateOf<State>(sequence).owner === undefined;
  return isFrozen ? iterator : guarded(sequence, iterator);
}
