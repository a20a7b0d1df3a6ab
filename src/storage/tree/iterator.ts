import type { PageFormat } from "../formats/page_format.ts";
import type { Tree } from "./tree.ts";

/** Walks the items of a tree that does not change. A generator would be several times slower. */
export class TreeIterator<T> implements IterableIterator<T> {
  readonly #tree: Tree<T>;
  readonly #format: PageFormat<T>;
  #page: unknown = undefined;
  #offset = 0;
  #length = 0;
  #nextPageStart = 0;

  constructor(tree: Tree<T>) {
    this.#tree = tree;
    this.#format = tree.format;
  }

  next(): IteratorResult<T> {
    const done = this.#offset === this.#length && !this.#turnPage();
    const value = done ? undefined : this.#format.read(this.#page, this.#offset++);
    // One literal for both outcomes lets the compiler drop the object in a `for...of`.
    return { done, value } as IteratorResult<T>;
  }

  [Symbol.iterator](): this {
    return this;
  }

  #turnPage(): boolean {
    if (this.#nextPageStart === this.#tree.size) return false;
    const { page, length } = this.#tree.locate(this.#nextPageStart);
    this.#page = page;
    this.#offset = 0;
    this.#length = length;
    this.#nextPageStart += length;
    return true;
  }
}
