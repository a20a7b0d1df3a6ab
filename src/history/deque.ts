import { itemsOf, pushed, type Stack, stackOf } from "./stack.ts";

const BLOCK_SIZE = 32;

/**
 * A queue that grows at the back, shrinks at both ends and forks in O(1).
 *
 * Each end is a short stack, and what lies between is a deque of full blocks. So an operation is
 * O(1) on average and touches at worst one block per level, of which a million items have four.
 * Unlike a queue of two lists it has no costly moment that a fork could be made to repeat. Nothing
 * points at an item that has left.
 */
export class Deque<T> {
  size = 0;
  /** The oldest items, with the oldest on top. */
  #oldest: Stack<T> | undefined;
  /** Blocks that each run from newest to oldest. Forks share it, so it is forked to be written. */
  #middle: Deque<readonly T[]> | undefined;
  /** The newest items, with the newest on top. */
  #newest: Stack<T> | undefined;

  /** A copy that can be written without changing this one. */
  fork(): Deque<T> {
    const copy = new Deque<T>();
    copy.size = this.size;
    copy.#oldest = this.#oldest;
    copy.#middle = this.#middle;
    copy.#newest = this.#newest;
    return copy;
  }

  push(item: T): void {
    if (this.#newest?.length === BLOCK_SIZE) {
      this.#ownMiddle().push(itemsOf(this.#newest));
      this.#newest = undefined;
    }
    this.#newest = pushed(item, this.#newest);
    this.size++;
  }

  /** The newest item. The deque must not be empty. */
  last(): T {
    if (this.#newest !== undefined) return this.#newest.top;
    if (this.#middle?.size) this.#newest = stackOf(this.#ownMiddle().pop());
    else [this.#newest, this.#oldest] = [stackOf(itemsOf(this.#oldest).reverse()), undefined];
    return this.#newest!.top;
  }

  /** Removes the newest item. The deque must not be empty. */
  pop(): T {
    const item = this.last();
    this.#newest = this.#newest!.rest;
    this.size--;
    return item;
  }

  /** Removes the oldest item. The deque must not be empty. */
  shift(): T {
    if (this.#oldest === undefined) {
      if (this.#middle?.size) this.#oldest = stackOf(this.#ownMiddle().shift().toReversed());
      else [this.#oldest, this.#newest] = [stackOf(itemsOf(this.#newest).reverse()), undefined];
    }
    const { top, rest } = this.#oldest!;
    this.#oldest = rest;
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
