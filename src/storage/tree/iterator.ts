/** Iterators over a tree that does not change. Generators would be several times slower. */

import { childAt, childCount } from "../branch.ts";
import { doublesIn, readItem, viewPage } from "../formats/access.ts";
import type { PageFormat, ReadonlyPage } from "../formats/page_format.ts";
import { runOf } from "./runs.ts";
import { childBits, endOf, positionOf, type SpanBranch, startOf } from "./spans.ts";
import type { Tree } from "./tree.ts";

/** Steps from page to page, going down from the root only once for each branch of pages. */
class PageCursor<T> {
  page: unknown = undefined;
  doubles: Float64Array | undefined = undefined;
  /** The number of items in `page`. */
  length = 0;
  /** How many of them have been taken. */
  offset = 0;
  readonly format: PageFormat<T>;
  readonly access: number;
  private parent: SpanBranch = [0, null];
  private parentSize = 0;
  private position = 0;
  /** The number of items under the parents so far. */
  private reached = 0;

  constructor(private readonly tree: Tree<T>) {
    this.format = tree.format;
    this.access = tree.access;
  }

  /** Moves to the next page, if there is one. */
  turn(): boolean {
    if (this.position === childCount(this.parent) && !this.enterParent()) return false;
    this.offset = 0;
    const { parent, tree: { pageBits } } = this;
    const run = runOf(parent);
    if (run !== undefined) {
      this.page = run;
      this.doubles = doublesIn(run);
      this.length = this.parentSize;
      this.position = childCount(parent);
      return true;
    }
    const position = this.position++;
    this.page = childAt(parent, position);
    this.doubles = undefined;
    this.length = endOf(parent, position, pageBits, this.parentSize) -
      startOf(parent, position, pageBits);
    return true;
  }

  /** The next item of this page. */
  take(): T {
    const { doubles, offset } = this;
    this.offset = offset + 1;
    return doubles === undefined
      ? readItem(this.access, this.format, this.page, offset)
      : doubles[offset] as T;
  }

  private enterParent(): boolean {
    const { root, height, size, pageBits } = this.tree;
    if (this.reached === size) return false;
    let branch = (height > 0 ? root : [0, null, root]) as SpanBranch;
    let length = size;
    for (let level = height, offset = this.reached; level > 1; level--) {
      const bits = childBits(pageBits, level);
      const position = positionOf(branch, offset, bits);
      const start = startOf(branch, position, bits);
      length = endOf(branch, position, bits, length) - start;
      offset -= start;
      branch = childAt(branch, position) as SpanBranch;
    }
    this.parent = branch;
    this.parentSize = length;
    this.position = 0;
    this.reached += length;
    return true;
  }
}

/** Walks the items. */
export class TreeIterator<T> implements IterableIterator<T> {
  readonly #cursor: PageCursor<T>;

  constructor(tree: Tree<T>) {
    this.#cursor = new PageCursor(tree);
  }

  next(): IteratorResult<T> {
    const cursor = this.#cursor;
    const done = cursor.offset === cursor.length && !cursor.turn();
    // One literal for both outcomes lets the compiler drop the object in a `for...of`.
    return { done, value: done ? undefined : cursor.take() } as IteratorResult<T>;
  }

  [Symbol.iterator](): this {
    return this;
  }
}

/** Walks the pages. */
export class PageIterator<T> implements IterableIterator<ReadonlyPage<T>> {
  readonly #cursor: PageCursor<T>;

  constructor(tree: Tree<T>) {
    this.#cursor = new PageCursor(tree);
  }

  next(): IteratorResult<ReadonlyPage<T>> {
    const cursor = this.#cursor;
    const done = !cursor.turn();
    const value = done
      ? undefined
      : viewPage(cursor.access, cursor.format, cursor.page, cursor.length);
    return { done, value } as IteratorResult<ReadonlyPage<T>>;
  }

  [Symbol.iterator](): this {
    return this;
  }
}
