/** Iterators over a tree that does not change. Generators would be several times slower. */

import { readItem } from "../../layout/access.ts";
import type { PageFormat, ReadonlyPage } from "../../layout/page_format.ts";
import { branchAbove, childAt, childCount } from "../branch.ts";
import { descend } from "./paths.ts";
import { runOf } from "./runs.ts";
import type { SequenceTree } from "./sequence_tree.ts";
import { endOf, type SequenceBranch, startOf } from "./spans.ts";

/** Steps from page to page, going down from the root only once for each branch of pages. */
class PageCursor<T> {
  page: unknown;
  /** The same page, if it is packed doubles. A loop that sees only those is quicker. */
  doubles: Float64Array | undefined;
  /** The number of items in `page`. */
  length = 0;
  /** How many of them have been taken. */
  offset = 0;
  declare readonly format: PageFormat<T>;
  declare readonly access: number;
  readonly #tree: SequenceTree<T>;
  /** The branch whose pages are being visited. At first it has none. */
  #parent: SequenceBranch = [0, null];
  #parentSize = 0;
  #position = 0;
  /** The number of items under the parents so far. */
  #reached = 0;

  constructor(tree: SequenceTree<T>) {
    this.#tree = tree;
    this.format = tree.format;
    this.access = tree.access;
  }

  /** Moves to the next page, if there is one. */
  nextPage(): boolean {
    const tree = this.#tree;
    const { root, height, size, pageBits } = tree;
    if (this.#position === childCount(this.#parent)) {
      if (this.#reached === size) return false;
      const { page, length } = descend(tree, size, this.#reached, 1);
      // A run, or a root that is a page, is visited as the only child of a stand-in branch.
      const onlyPage = height > 0 ? runOf(page as SequenceBranch) : root;
      this.#parent = onlyPage ? branchAbove(onlyPage, false, null) : page as SequenceBranch;
      this.#reached += this.#parentSize = length;
      this.#position = 0;
    }
    const parent = this.#parent;
    const position = this.#position++;
    const page = this.page = childAt(parent, position);
    this.doubles = page instanceof Float64Array ? page : undefined;
    this.length = endOf(parent, position, pageBits, this.#parentSize) -
      startOf(parent, position, pageBits);
    this.offset = 0;
    return true;
  }

  /** The next item of this page. */
  take(): T {
    const offset = this.offset++;
    if (this.doubles !== undefined) return this.doubles[offset] as T;
    return readItem(this.access, this.format, this.page, offset);
  }
}

/** Walks the items. */
export class TreeIterator<T> implements IterableIterator<T> {
  readonly #cursor: PageCursor<T>;

  constructor(tree: SequenceTree<T>) {
    this.#cursor = new PageCursor(tree);
  }

  next(): IteratorResult<T> {
    const cursor = this.#cursor;
    const done = cursor.offset === cursor.length && !cursor.nextPage();
    // One literal for both outcomes lets the compiler drop the object in a `for...of`.
    return { done, value: done ? undefined : cursor.take() } as IteratorResult<T>;
  }

  [Symbol.iterator](): this {
    return this;
  }
}

/** Walks the items from the last to the first, going down from the root once for each page. */
export class ReverseIterator<T> implements IterableIterator<T> {
  readonly #tree: SequenceTree<T>;
  #page: unknown;
  /** The index of the page's first item. */
  #start: number;
  /** How many of its items are still to come. */
  #remaining = 0;

  constructor(tree: SequenceTree<T>) {
    this.#tree = tree;
    this.#start = tree.size;
  }

  next(): IteratorResult<T> {
    const done = this.#remaining === 0 && !this.#previousPage();
    const { access, format } = this.#tree;
    const value = done ? undefined : readItem(access, format, this.#page, --this.#remaining);
    return { done, value } as IteratorResult<T>;
  }

  [Symbol.iterator](): this {
    return this;
  }

  #previousPage(): boolean {
    if (this.#start === 0) return false;
    const { page, start, offset } = this.#tree.locate(this.#start - 1);
    this.#page = page;
    this.#start = start;
    this.#remaining = offset + 1;
    return true;
  }
}

/** Walks the pages, and copies only those that do not hold their values as they read. */
export class PageIterator<T> implements IterableIterator<ReadonlyPage<T>> {
  readonly #cursor: PageCursor<T>;

  constructor(tree: SequenceTree<T>) {
    this.#cursor = new PageCursor(tree);
  }

  next(): IteratorResult<ReadonlyPage<T>> {
    const cursor = this.#cursor;
    const done = !cursor.nextPage();
    const { format, page, length } = cursor;
    const value = done ? undefined : format.readsAsStored ? page : format.unpack(page, 0, length);
    return { done, value } as IteratorResult<ReadonlyPage<T>>;
  }

  [Symbol.iterator](): this {
    return this;
  }
}
