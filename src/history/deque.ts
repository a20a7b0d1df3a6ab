import { itemsOf, pushed, type Stack, stackOf } from "./stack.ts";

const BLOCK_SIZE = 32;

/**
 * A queue that grows at the back, shrinks at both ends and forks in O(1).
 *
 * Each end is a short stack, and the middle is a deque whose items are full blocks. An operation is
 * O(1) on average, and at worst copies one block at each level: four levels for a million items.
 *
 * The usual queue of two stacks now and then reverses all of its items, and every fork of one
 * timeline would repeat that. Here the work is bounded, and removed items can be freed at once.
 */
export class Deque<T> {
  size = 0;
  /** The oldest items, with the oldest on top. */
  #oldest: Stack<T> | undefined;
  /** Full blocks, each with its newest item first. Shared by forks: write through `#ownMiddle`. */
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
