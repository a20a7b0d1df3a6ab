import { firstDifference } from "../../layout/access.ts";
import { isStruct } from "../../layout/columns.ts";
import type { PageFormat } from "../../layout/page_format.ts";
import type { StructPage } from "../../layout/struct_format.ts";
import type { DifferenceVisitor, Sameness } from "../../support/equality.ts";
import { childAt, childCount, extraOf } from "../branch.ts";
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

  constructor(root: unknown, height: number) {
    if (height > 0 || (root as Leaf).keys.length > 0) this.#push(root, height);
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

/** Is given the entry of one key in each tree that has it, and says whether to go on. */
type EntryTest = (mine: Entry | undefined, theirs: Entry | undefined) => boolean;

/**
 * Whether `test` holds for each key outside the nodes that two trees share, in ascending order.
 * Given the `format` of both, it also skips the keys whose values are the same.
 */
export function everyUnshared<T>(
  a: Comparable<T>,
  b: Comparable<T>,
  test: EntryTest,
  format?: PageFormat<T>,
): boolean {
  return a.height === b.height
    ? everyInPair(a.root, b.root, a.height, test, format)
    : everyByKey(new TreeCursor(a.root, a.height), new TreeCursor(b.root, b.height), test, format);
}

/**
 * Compares two nodes that cover the same range of keys. Unless an entry came or went, one is a copy
 * of the other and shares its keys, so that their members pair up by position.
 */
function everyInPair(
  a: unknown,
  b: unknown,
  height: number,
  test: EntryTest,
  format: PageFormat<unknown> | undefined,
): boolean {
  if (a === b) return true;
  if (height > 0 && extraOf(a as KeyBranch) === extraOf(b as KeyBranch)) {
    for (let i = 0; i < childCount(a as KeyBranch); i++) {
      const mine = childAt(a as KeyBranch, i);
      const theirs = childAt(b as KeyBranch, i);
      if (mine !== theirs && !everyInPair(mine, theirs, height - 1, test, format)) return false;
    }
    return true;
  }
  if (height === 0 && format !== undefined && (a as Leaf).keys === (b as Leaf).keys) {
    return everyChangedValue(a as Leaf, b as Leaf, test, format);
  }
  return everyByKey(new TreeCursor(a, height), new TreeCursor(b, height), test, format);
}

function everyChangedValue(a: Leaf, b: Leaf, test: EntryTest, format: PageFormat<unknown>) {
  const { length } = a.keys;
  for (let offset = 0;; offset++) {
    offset = firstDifference(format.access, format, a.values, b.values, offset, length);
    if (offset === length) return true;
    if (!test({ leaf: a, offset }, { leaf: b, offset })) return false;
  }
}

/** Merges two walks by key. */
function everyByKey(
  mine: TreeCursor,
  theirs: TreeCursor,
  test: EntryTest,
  format: PageFormat<unknown> | undefined,
): boolean {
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
      const isUnchanged = inBoth && format !== undefined &&
        holdSame(format, mine.leaf.values, mine.offset, theirs.leaf.values, theirs.offset);
      if (!isUnchanged && !test(isMine ? mine : undefined, isTheirs ? theirs : undefined)) {
        return false;
      }
      if (isMine) mine.skipEntry();
      if (isTheirs) theirs.skipEntry();
    }
  }
  return true;
}

/** Whether page `a` holds at `i` what `b` does at `j`. Structs go by column, so none is built. */
function holdSame(
  format: PageFormat<unknown>,
  a: unknown,
  i: number,
  b: unknown,
  j: number,
): boolean {
  if (!isStruct(format)) return format.same(format.read(a, i), format.read(b, j));
  return format.fields.every((field, n) =>
    holdSame(field, format.columnOf(a as StructPage, n), i, format.columnOf(b as StructPage, n), j)
  );
}

function valueAt<T>({ format }: Comparable<T>, { leaf, offset }: Entry): T {
  return format.read(leaf.values, offset);
}

function commonFormat<T>(a: Comparable<T>, b: Comparable<T>): PageFormat<T> | undefined {
  return a.format.name === b.format.name ? a.format : undefined;
}

export function sameEntries<T>(a: Comparable<T>, b: Comparable<T>, same: Sameness<T>): boolean {
  return a.size === b.size && everyUnshared(
    a,
    b,
    (mine, theirs) =>
      mine !== undefined && theirs !== undefined && same(valueAt(a, mine), valueAt(b, theirs)),
    commonFormat(a, b),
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
  }, commonFormat(a, b));
}
