import { geometry } from "../layout/geometry.ts";
import { blankReferences } from "../support/blank_arrays.ts";
import {
  adoptChild,
  type Branch,
  branchAbove,
  branchWidth,
  childAt,
  childCount,
  copyNode,
  digitOf,
  ownsChild,
  type PageKeeper,
  releaseNode,
} from "./branch.ts";
import * as slots from "./branch_slots.ts";

const OWNED = slots.OWNED;
const COUNT = slots.EXTRA;
const FIRST_CHILD = slots.FIRST_CHILD;

/** The parts of a trie's `traits`. */
const OWNS_ROOT = 1, HEIGHT_SHIFT = 1;

/** A branch that knows how many entries lie under it. A missing child is `undefined`. */
export type CountedBranch = Branch<number>;

/** How a trie makes, copies and drops its pages. */
export interface PageMaker<P> extends PageKeeper {
  /** `bulk` says that the page is likely to be one of many. */
  blank(bulk: boolean): P;
}

/**
 * A sparse, copy-on-write array of pages. Pages never move, so the path to one is the digits of its
 * number, one for each level of branches.
 */
export class Trie<P> {
  /** A page at height 0, a branch above that, and `undefined` when there is no page. */
  root: unknown = undefined;
  /** `height` and `owned` in one number, since every version pays for each field. */
  private traits = 0;
  /** The number of entries, which callers report through `own`. */
  size = 0;

  constructor(root?: unknown, height = 0, size = 0) {
    this.root = root;
    this.traits = height << HEIGHT_SHIFT;
    this.size = size;
  }

  get height(): number {
    return this.traits >> HEIGHT_SHIFT;
  }

  set height(height: number) {
    this.traits = height << HEIGHT_SHIFT | this.traits & OWNS_ROOT;
  }

  /** Whether the root may be written in place. */
  get owned(): boolean {
    return (this.traits & OWNS_ROOT) !== 0;
  }

  set owned(isOwned: boolean) {
    this.traits = isOwned ? this.traits | OWNS_ROOT : this.traits & ~OWNS_ROOT;
  }

  find(number: number): P | undefined {
    const { branchBits } = geometry;
    let shift = this.height * branchBits;
    if (number >> shift !== 0) return undefined;
    let node = this.root;
    while (shift > 0 && node !== undefined) {
      shift -= branchBits;
      node = (node as Branch)[FIRST_CHILD + (number >> shift & (1 << branchBits) - 1)];
    }
    return node as P | undefined;
  }

  /** A page ready to be written, made if need be. The caller will add `growth` entries to it. */
  own(number: number, growth: number, pages: PageMaker<P>, bulk = false): P {
    const { branchBits } = geometry;
    if (!this.owned || !this.rootCovers(number)) this.ownRoot(number, pages);
    this.size += growth;
    let node = this.root;
    // Every write comes this way, so it avoids imported helpers, which V8 checks at each call.
    for (let height = this.height - 1; height >= 0; height--) {
      const branch = node as CountedBranch;
      const position = number >> height * branchBits & (1 << branchBits) - 1;
      branch[COUNT] += growth;
      node = branch[FIRST_CHILD + position];
      if ((branch[OWNED] & 1 << position) !== 0) continue;
      node = node === undefined ? blankNode(height, pages, bulk) : copyNode(node, height, pages);
      adoptChild(branch, position, node);
    }
    return node as P;
  }

  /**
   * Drops a page that `own` has just returned and that is now empty, with any ancestors that are
   * too. The first `kept` pages, of which it is none, stay even if they are empty.
   */
  prune(number: number, pages: PageKeeper, kept = 0): void {
    if (this.size === 0 && kept === 0) return this.dropAll(pages);
    let branch = this.root as CountedBranch;
    for (let height = this.height;; height--) {
      const position = digitOf(number, height);
      const child = childAt(branch, position) as CountedBranch;
      const firstPage = number - number % pagesUnder(height - 1);
      if (height === 1 || child[COUNT] === 0 && firstPage >= kept) {
        releaseNode(child, height - 1, pages);
        branch[FIRST_CHILD + position] = undefined;
        branch[OWNED] &= ~(1 << position);
        return;
      }
      branch = child;
    }
  }

  dropAll(pages: PageKeeper): void {
    if (this.owned) releaseNode(this.root, this.height, pages);
    this.root = undefined;
    this.height = this.size = 0;
    this.owned = false;
  }

  /** Drops the branches at the top that have only a first child. */
  lower(): void {
    while (this.height > 0 && this.root !== undefined) {
      const branch = this.root as CountedBranch;
      if (branch.some((child, i) => i > FIRST_CHILD && child !== undefined)) return;
      this.owned &&= ownsChild(branch, 0);
      this.root = childAt(branch, 0);
      this.height--;
    }
  }

  /**
   * The lowest page number from `from` on that `accepts`, which is asked about each node on the
   * way down, missing ones too. Returns -1 if there is none under the root.
   */
  search(from: number, accepts: (node: unknown, height: number) => boolean): number {
    const visit = (node: unknown, height: number, first: number): number => {
      if (!accepts(node, height)) return -1;
      if (height === 0 || node === undefined) return Math.max(first, from);
      const step = pagesUnder(height - 1);
      const start = from > first ? digitOf(from, height) : 0;
      for (let position = start; position < branchWidth(); position++) {
        const found = visit(childAt(node as Branch, position), height - 1, first + position * step);
        if (found >= 0) return found;
      }
      return -1;
    };
    return from < pagesUnder(this.height) ? visit(this.root, this.height, 0) : -1;
  }

  /** Like `search`, but for the highest page that exists, from `from` down. */
  searchBack(from: number, accepts: (node: unknown, height: number) => boolean): number {
    const visit = (node: unknown, height: number, first: number): number => {
      if (node === undefined || first > from || !accepts(node, height)) return -1;
      if (height === 0) return first;
      const step = pagesUnder(height - 1);
      for (let position = childCount(node as Branch) - 1; position >= 0; position--) {
        const found = visit(childAt(node as Branch, position), height - 1, first + position * step);
        if (found >= 0) return found;
      }
      return -1;
    };
    return visit(this.root, this.height, 0);
  }

  /** Visits the pages in ascending order, leaving out the nodes that `accepts` turns down. */
  forEachPage(
    visit: (page: P, number: number) => void,
    accepts?: (node: unknown, height: number) => boolean,
  ): void {
    const walk = (node: unknown, height: number, first: number): void => {
      if (node === undefined || accepts?.(node, height) === false) return;
      if (height === 0) return visit(node as P, first);
      const step = pagesUnder(height - 1);
      for (let position = 0; position < branchWidth(); position++) {
        walk(childAt(node as Branch, position), height - 1, first + position * step);
      }
    };
    walk(this.root, this.height, 0);
  }

  /** Whether `test` holds for each pair of pages of one number that the two do not share. */
  everyUnshared(
    other: Trie<P>,
    test: (mine: P | undefined, theirs: P | undefined, number: number) => boolean,
  ): boolean {
    const walk = (mine: unknown, theirs: unknown, height: number, first: number): boolean => {
      if (mine === theirs) return true;
      if (height === 0) return test(mine as P | undefined, theirs as P | undefined, first);
      const step = pagesUnder(height - 1);
      for (let position = 0; position < branchWidth(); position++) {
        const a = mine && childAt(mine as Branch, position);
        const b = theirs && childAt(theirs as Branch, position);
        if (a !== b && !walk(a, b, height - 1, first + position * step)) return false;
      }
      return true;
    };
    const height = Math.max(this.height, other.height);
    return walk(this.rootAt(height), other.rootAt(height), height, 0);
  }

  /** Makes the root an owned one that is tall enough for page `number`. */
  private ownRoot(number: number, pages: PageMaker<P>): void {
    while (number >> this.height * geometry.branchBits !== 0) this.raise();
    if (this.root === undefined) this.root = blankNode(this.height, pages, false);
    else if (!this.owned) this.root = copyNode(this.root, this.height, pages);
    this.owned = true;
    if (this.rootCovers(number)) return;
    const root = this.root as CountedBranch;
    this.root = root.concat(blankReferences(digitOf(number, this.height) + 1 - childCount(root)));
  }

  /** Whether the root has a place for page `number`. It is kept short, as versions copy it. */
  private rootCovers(number: number): boolean {
    if (this.height === 0) return number === 0;
    return number >> (this.height - 1) * geometry.branchBits < childCount(this.root as Branch);
  }

  /** The root as it would be if the trie had `height`, to compare it with a taller one. */
  private rootAt(height: number): unknown {
    if (height === this.height) return this.root;
    const taller = new Trie(this.root, this.height, this.size);
    while (taller.height < height) taller.raise();
    return taller.root;
  }

  /** Adds a level above the root. */
  private raise(): void {
    this.height++;
    if (this.root === undefined) return;
    // Only a root may have fewer places than a full branch, so the old one is padded.
    const short = this.height > 1 ? branchWidth() - childCount(this.root as Branch) : 0;
    const child = short > 0 ? (this.root as Branch).concat(blankReferences(short)) : this.root;
    this.root = branchAbove(child, this.owned, this.size);
    this.owned = true;
  }
}

/** How many page numbers a node of `height` spans. */
export function pagesUnder(height: number): number {
  return 1 << height * geometry.branchBits;
}

function blankNode<P>(height: number, pages: PageMaker<P>, bulk: boolean): unknown {
  return height === 0 ? pages.blank(bulk) : emptyBranch();
}

function emptyBranch(): CountedBranch {
  const branch = blankReferences(FIRST_CHILD + branchWidth()) as CountedBranch;
  branch[OWNED] = branch[COUNT] = 0;
  return branch;
}
