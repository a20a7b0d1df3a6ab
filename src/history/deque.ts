import { type Chain, chainOf, itemsOf, link } from "./chain.ts";

const BLOCK = 32;

/**
 * A queue that grows at the back, shrinks at both ends and forks in O(1).
 *
 * Each end is a short chain, and what lies between is a deque of full blocks. So an operation is
 * O(1) on average and touches at worst one block per level, of which a million items have four.
 * Unlike a queue of two lists it has no costly moment that a fork could be made to repeat. Nothing
 * points at an item that has left.
 */
export class Deque<T> {
  size = 0;
  /** The oldest items, with the oldest on top. */
  #front: Chain<T> | undefined;
  /** Blocks that each run from newest to oldest. Forks share it, so it is forked to be written. */
  #middle: Deque<readonly T[]> | undefined;
  /** The newest items, with the newest on top. */
  #back: Chain<T> | undefined;

  /** A copy that can be written without changing this one. */
  fork(): Deque<T> {
    const copy = new Deque<T>();
    copy.size = this.size;
    copy.#front = this.#front;
    copy.#middle = this.#middle;
    copy.#back = this.#back;
    return copy;
  }

  push(item: T): void {
    if (this.#back?.length === BLOCK) {
      this.#ownMiddle().push(itemsOf(this.#back));
      this.#back = undefined;
    }
    this.#back = link(item, this.#back);
    this.size++;
  }

  /** The newest item. The deque must not be empty. */
  last(): T {
    if (this.#back !== undefined) return this.#back.top;
    if (this.#middle?.size) this.#back = chainOf(this.#ownMiddle().pop());
    else [this.#back, this.#front] = [chainOf(itemsOf(this.#front).reverse()), undefined];
    return this.#back!.top;
  }

  /** Removes the newest item. The deque must not be empty. */
  pop(): T {
    const item = this.last();
    this.#back = this.#back!.rest;
    this.size--;
    return item;
  }

  /** Removes the oldest item. The deque must not be empty. */
  shift(): T {
    if (this.#front === undefined) {
      if (this.#middle?.size) this.#front = chainOf(this.#ownMiddle().shift().toReversed());
      else [this.#front, this.#back] = [chainOf(itemsOf(this.#back).reverse()), undefined];
    }
    const { top, rest } = this.#front!;
    this.#front = rest;
    this.size--;
    return top;
  }

  /** The items, oldest first. */
  toArray(): T[] {
    const rest = this.fork();
    return Array.from({ length: this.size }, () => rest.shift());
  }

  #ownMiddle(): Deque<readonly T[]> {
    return this.#middle = this.#middle?.fork() ?? new Deque();
  }
}
