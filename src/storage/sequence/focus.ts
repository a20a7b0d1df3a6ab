import { tryWriteItem, writeItem } from "../../layout/access.ts";
import type { PageFormat } from "../../layout/page_format.ts";
import { blankReferences } from "../../support/blank_arrays.ts";
import type { Owner } from "../state.ts";

/** What a focus needs of its tree. */
interface FocusedTree {
  readonly format: PageFormat<unknown>;
  readonly access: number;
  readonly pageBits: number;
  readonly owner: Owner | undefined;
  size: number;
}

/** The list of pages is made after this many walks, and one more for every 16 pages. */
const MIN_WALKS = 16, PAGES_PER_WALK_BITS = 4;

const NO_PAGES: unknown[] = /* @__PURE__ */ blankReferences(0);

/**
 * The owned page that a transient wrote last, where the next write is likely to go too.
 *
 * `set` and `push` say whether they made the write. They accept an unchecked value only if its type
 * proves it valid, so a transient can try them before any check of its own. The tree closes the
 * focus before anyone else can see the pages.
 */
export class Focus {
  declare page: unknown;
  declare start: number;
  declare length: number;
  /** The full length of a page that was allocated ahead for `push` to fill, and else 0. */
  declare capacity: number;
  /** How many times this batch has had to walk to a page. */
  declare private walks: number;
  /** In a long batch of scattered writes, the full pages that are owned, by number. */
  declare private pages: unknown[];
  declare private readonly tree: FocusedTree;
  declare private readonly owner: Pick<Owner, "busy" | "revision">;
  declare private readonly access: number;
  declare private readonly pageBits: number;

  constructor(tree: FocusedTree) {
    this.tree = tree;
    this.owner = tree.owner ?? { busy: false, revision: 0 };
    this.access = tree.access;
    this.pageBits = tree.pageBits;
    this.start = 0; // `close` sets every other field.
    this.close();
  }

  set(index: number, value: unknown, isValidated: boolean): boolean {
    let { page } = this;
    let offset = index - this.start;
    if (offset < 0 || offset >= this.length) {
      const { pages, pageBits } = this;
      const number = index >>> pageBits;
      if (number >= pages.length || (page = pages[number]) === undefined) return false;
      offset = index - (number << pageBits);
    }
    return this.store(page, offset, value, isValidated);
  }

  push(value: unknown, isValidated: boolean): boolean {
    const { length } = this;
    if (length >= this.capacity || !this.store(this.page, length, value, isValidated)) return false;
    this.length = length + 1;
    this.tree.size++;
    this.owner.revision++;
    return true;
  }

  /** Moves on to another owned page. */
  moveTo(page: unknown, start: number, length: number, capacity = 0): void {
    const { pageBits } = this;
    const count = this.tree.size >> pageBits;
    this.page = page;
    this.start = start;
    this.length = length;
    this.capacity = capacity;
    // The list costs a step for each page, so it waits until walks have cost more than that.
    if (++this.walks === MIN_WALKS + (count >> PAGES_PER_WALK_BITS)) {
      this.pages = blankReferences(count);
    }
    const number = start >> pageBits;
    const isAligned = start === number << pageBits && length === 1 << pageBits;
    if (isAligned && number < this.pages.length) this.pages[number] = page;
  }

  /** Lets go of every page, so that no write gets through. */
  close(): void {
    this.page = undefined;
    this.pages = NO_PAGES;
    this.length = this.capacity = this.walks = 0;
  }

  private store(page: unknown, offset: number, value: unknown, isValidated: boolean): boolean {
    if (!isValidated) {
      return this.owner.busy === false && tryWriteItem(this.access, page, offset, value);
    }
    writeItem(this.access, this.tree.format, page, offset, value);
    return true;
  }
}
