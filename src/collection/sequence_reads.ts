import type { State } from "../storage/state.ts";
import { isIndex } from "../support/checks.ts";
import { ascending } from "../support/order.ts";
import { Collection, type ReadonlyCollection, stateOf } from "./collection.ts";
import { isFromEnd, type IterationOptions } from "./iteration.ts";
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
 */
export abstract class SequenceReads<T, I extends number> extends Collection
  implements ReadonlyCollection<I, T>, Iterable<T> {
  /** The number of items. O(1). */
  abstract get size(): number;
  /** The item at `index`, or `undefined` if there is none. O(log n). */
  abstract get(index: I): T | undefined;
  /** The item at `index`. Throws if there is none. O(log n). */
  abstract getOrThrow(index: I): T;
  /** The items, in order. O(n) reads. */
  abstract values(options?: IterationOptions): IterableIterator<T>;
  /** Calls `visit` with each item and its index, in order. O(n) reads. */
  abstract forEach(visit: (value: T, index: I) => void): void;
  /** Whether `other` is of the same kind and has equal items. O(n). */
  abstract equals(other: unknown): boolean;

  /** Whether there is an item at `index`. O(1). */
  has(index: I): boolean {
    return isIndex(index, this.size);
  }

  /**
   * Like `get`, but a negative position counts from the end. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * const letters = Vector.from(["a", "b", "c"]);
   * assertEquals([letters.at(-1), letters.at(3)], ["c", undefined]);
   * ```
   */
  at(position: number): T | undefined {
    const fromEnd = Number.isInteger(position) && position < 0;
    return this.get((fromEnd ? position + this.size : position) as I);
  }

  /** The index that the next `push` will fill. O(1). */
  nextKey(): I {
    return this.size as I;
  }

  /** The first index, or `undefined` if the sequence is empty. O(1). */
  firstKey(): I | undefined {
    return this.size > 0 ? 0 as I : undefined;
  }

  /** The last index, or `undefined` if the sequence is empty. O(1). */
  lastKey(): I | undefined {
    return this.size > 0 ? this.size - 1 as I : undefined;
  }

  /** The indexes, ascending or from the end. O(n). */
  keys(options?: IterationOptions): IterableIterator<I> {
    return iterateIndexes(this, this.size, (index) => index as I, options);
  }

  /**
   * Each index with its item, in order or from the end. O(n log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * assertEquals([...Vector.from(["a", "b"]).entries()], [[0, "a"], [1, "b"]]);
   * ```
   */
  entries(options?: IterationOptions): IterableIterator<[I, T]> {
    return iterateIndexes(this, this.size, (index) => [index as I, this.get(index as I)!], options);
  }

  /** The items, in order. O(n) reads. */
  [Symbol.iterator](): IterableIterator<T> {
    return this.values();
  }

  /**
   * Folds the items, first to last, into one value. O(n) reads.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * assertEquals(Vector.from([1, 2, 3]).reduce((sum, n) => sum + n, 0), 6);
   * ```
   */
  reduce<R>(combine: (total: R, value: T, index: I) => R, initial: R): R {
    this.forEach((value, index) => initial = combine(initial, value, index));
    return initial;
  }

  /**
   * The index of the first item that passes `test`, or `undefined`. O(n) reads.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * const heights = Vector.from([3, 8, 9]);
   * assertEquals(heights.findIndex((height) => height > 5), 1);
   * assertEquals(heights.findIndex((height) => height > 9), undefined);
   * ```
   */
  findIndex(test: (value: T, index: I) => unknown): I | undefined {
    let index = 0;
    for (const value of this) if (test(value, index++ as I)) return index - 1 as I;
    return undefined;
  }

  /** The index of the last item that passes `test`, or `undefined`. O(n) reads. */
  findLastIndex(test: (value: T, index: I) => unknown): I | undefined {
    const last = this.size - 1;
    // Counting with `keys` makes this throw if `test` resizes a transient.
    for (const fromEnd of this.keys()) {
      const index = last - fromEnd as I;
      if (test(this.get(index)!, index)) return index;
    }
    return undefined;
  }

  /**
   * The first item that passes `test`, or `undefined`. O(n) reads.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * const trees = Vector.from(["oak", "ash", "alder"]);
   * assertEquals(trees.find((name) => name.startsWith("a")), "ash");
   * ```
   */
  find(test: (value: T, index: I) => unknown): T | undefined {
    return this.get(this.findIndex(test)!);
  }

  /** The last item that passes `test`, or `undefined`. O(n) reads. */
  findLast(test: (value: T, index: I) => unknown): T | undefined {
    return this.get(this.findLastIndex(test)!);
  }

  /**
   * Whether any item passes `test`. O(n) reads.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * assertEquals(Vector.from([4, -1, 7]).some((n) => n < 0), true);
   * ```
   */
  some(test: (value: T, index: I) => unknown): boolean {
    return this.findIndex(test) !== undefined;
  }

  /** Whether every item passes `test`. O(n) reads. */
  every(test: (value: T, index: I) => unknown): boolean {
    return !this.some((value, index) => !test(value, index));
  }

  /**
   * Finds `target` in a sequence sorted by `compare`, ascending by default. O(log² n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Vector } from "@firn/collections";
   *
   * const years = Vector.from([1990, 2004, 2021]);
   * assertEquals(years.binarySearch(2004), { found: true, index: 1 });
   * assertEquals(years.binarySearch(2010), { found: false, index: 2 });
   * ```
   */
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

/** Yields `valueAt` of each index below `count`, in the order that `options` ask for. */
export function iterateIndexes<R>(
  sequence: { readonly size: number },
  count: number,
  valueAt: (index: number) => R,
  options?: IterationOptions,
): IterableIterator<R> {
  const inOrder = isFromEnd(options) ? (fromEnd: number) => valueAt(count - 1 - fromEnd) : valueAt;
  return iterate(sequence, inOrder, (position) => position < count);
}
