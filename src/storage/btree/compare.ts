import type { PageFormat } from "../../layout/page_format.ts";
import type { DifferenceVisitor, Sameness } from "../../support/equality.ts";
import { childAt, childCount } from "../branch.ts";
import { precedes, type SortedKey } from "./key_order.ts";
import type { KeyBranch, Leaf } from "./nodes.ts";

/** The parts of a tree that are read to compare it. */
interface Comparable<T> {
  readonly format: PageFormat<T>;
  readonly root: unknown;
  readonly height: number;
  readonly size: number;
}

/** An entry of a tree. It is good only until the callback that it was given to returns. */
export interface Entry {
  readonly leaf: Leaf;
  readonly offset: number;
}

/** A walk through a tree that can skip whole nodes. It stacks those to come, the next on top. */
class TreeCursor implements Entry {
  readonly #nodes: unknown[] = [];
  readonly #heights: number[] = [];
  /** How many entries of the next node, if that is a leaf, have been passed. */
  offset = 0;

  constructor({ root, height, size }: Comparable<unknown>) {
    if (size > 0) this.#push(root, height);
  }

  /** The next node. Only at height 0 is it really a leaf. */
  get leaf(): Leaf {
    return this.#nodes[this.#nodes.length - 1] as Leaf;
  }

  /** The height of the next node, or -1 at the end. */
  get height(): number {
    return this.#heights.length > 0 ? this.#heights[this.#heights.length - 1] : -1;
  }

  skipNode(): unknown {
    this.offset = 0;
    this.#heights.pop();
    return this.#nodes.pop();
  }

  skipEntry(): void {
    if (++this.offset === this.leaf.keys.length) this.skipNode();
  }

  open(): void {
    const { height } = this;
    const branch = this.skipNode() as KeyBranch;
    for (let i = childCount(branch) - 1; i >= 0; i--) this.#push(childAt(branch, i), height - 1);
  }

  #push(node: unknown, height: number): void {
    this.#nodes.push(node);
    this.#heights.push(height);
  }
}

/**
 * Whether `test` holds for each key outside the nodes that two trees share, in ascending order.
 * It is given the entry of that key in each tree that has one.
 */
export function everyUnshared<T>(
  a: Comparable<T>,
  b: Comparable<T>,
  test: (mine: Entry | undefined, theirs: Entry | undefined) => boolean,
): boolean {
  const mine = new TreeCursor(a);
  const theirs = new TreeCursor(b);
  while (mine.height >= 0 || theirs.height >= 0) {
    if (mine.leaf === theirs.leaf && mine.offset === theirs.offset) {
      mine.skipNode();
      theirs.skipNode();
    } else if (mine.height > 0 || theirs.height > 0) {
      (mine.height >= theirs.height ? mine : theirs).open();
    } else {
      const left = mine.leaf?.keys[mine.offset];
      const right = theirs.leaf?.keys[theirs.offset];
      const inBoth = left === right;
      const isMine = inBoth || right === undefined || left !== undefined && precedes(left, right);
      const isTheirs = inBoth || !isMine;
      if (!test(isMine ? mine : undefined, isTheirs ? theirs : undefined)) return false;
      if (isMine) mine.skipEntry();
      if (isTheirs) theirs.skipEntry();
    }
  }
  return true;
}

function valueAt<T>({ format }: Comparable<T>, { leaf, offset }: Entry): T {
  return format.read(leaf.values, offset);
}

export function sameEntries<T>(a: Comparable<T>, b: Comparable<T>, same: Sameness<T>): boolean {
  return a.size === b.size && everyUnshared(
    a,
    b,
    (mine, theirs) =>
      mine !== undefined && theirs !== undefined && same(valueAt(a, mine), valueAt(b, theirs)),
  );
}

/** Reports each key that `b` lacks, adds or holds with a value that is not the `same`, ascending. */
export function forEachDifference<T>(
  a: Comparable<T>,
  b: Comparable<T>,
  same: Sameness<T>,
  report: DifferenceVisitor<T, SortedKey>,
): void {
  everyUnshared(a, b, (mine, theirs) => {
    const { leaf, offset } = (mine ?? theirs)!;
    const key = leaf.keys[offset];
    if (theirs === undefined) report.delete(key, valueAt(a, mine!));
    else if (mine === undefined) report.insert(key, valueAt(b, theirs));
    else {
      const before = valueAt(a, mine);
      const after = valueAt(b, theirs);
      if (!same(before, after)) report.update(key, before, after);
    }
    return true;
  });
}
