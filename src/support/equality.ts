import { isPlainObject } from "./checks.ts";
import { phaseOf } from "./phase.ts";
import { sameItems } from "./sparse_arrays.ts";

/** Decides whether two values count as the same. */
export type Sameness<T> = (a: T, b: T) => boolean;

/** Is told of each entry in which one map differs from another. */
export interface DifferenceVisitor<T, K> {
  delete(key: K, before: T): void;
  insert(key: K, after: T): void;
  update(key: K, before: T, after: T): void;
}

/** A collection compares its contents with another's through this, as `(other, same) => boolean`. */
export const SAME_CONTENTS: unique symbol = Symbol("same contents");

/** Anything nested deeper is compared later, from an empty stack. */
const MAX_DEPTH = 32;
/** Noting a pair costs about this many steps, so a quicker comparison is repeated instead. */
const STEPS_WORTH_NOTING = 64;

/**
 * Compares arrays, plain objects and collections by content, and all else by `Object.is`. Deep and
 * cyclic data are fine.
 */
export function equalValues(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  return typeof a === "object" && typeof b === "object" && new Comparison().run(a, b);
}

/**
 * One difference anywhere decides a comparison. So a pair that is put off, or seen again, can count
 * as equal for now.
 */
class Comparison {
  #depth = 0;
  #steps = 0;
  #postponed: [unknown, unknown][] | undefined;
  /** Pairs that were found equal or have been put off. */
  #noted: Map<unknown, Set<unknown>> | undefined;

  run(a: unknown, b: unknown): boolean {
    while (this.#sameMembers(a, b)) {
      if (!this.#postponed?.length) return true;
      [a, b] = this.#postponed.pop()!;
    }
    return false;
  }

  #same(a: unknown, b: unknown): boolean {
    const start = this.#steps++;
    if (Object.is(a, b)) return true;
    if (typeof a !== "object" || typeof b !== "object") return false;
    if (this.#noted?.get(a)?.has(b)) return true;
    if (this.#depth === MAX_DEPTH) (this.#postponed ??= []).push([a, b]);
    else {
      this.#depth++;
      const isSame = this.#sameMembers(a, b);
      this.#depth--;
      if (!isSame || this.#steps - start < STEPS_WORTH_NOTING) return isSame;
    }
    this.#noted ??= new Map();
    this.#noted.set(a, (this.#noted.get(a) ?? new Set()).add(b));
    return true;
  }

  #sameMembers(a: unknown, b: unknown): boolean {
    if (phaseOf(a)) {
      const collection = a as Comparable;
      // A collection of another copy of Firn has only `equals`.
      return collection[SAME_CONTENTS]?.(b, (x, y) => this.#same(x, y)) ?? collection.equals(b);
    }
    if (Array.isArray(a) && Array.isArray(b)) {
      return sameItems(a, b, (x, y) => this.#same(x, y));
    }
    if (!isPlainObject(a) || !isPlainObject(b)) return false;
    const names = Object.keys(a);
    return names.length === Object.keys(b).length &&
      names.every((name) => Object.hasOwn(b, name) && this.#same(a[name], b[name]));
  }
}

interface Comparable {
  equals(other: unknown): boolean;
  [SAME_CONTENTS]?(other: unknown, same: Sameness<unknown>): boolean | undefined;
}
