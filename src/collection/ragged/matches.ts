/**
 * Helps to diff a sequence that is made of others. The diffs of its parts tell which items must be
 * the same, and only the items between those are compared.
 */

import { diffItems, type Splice } from "../../storage/sequence/diff_items.ts";
import type { SequenceTree } from "../../storage/sequence/sequence_tree.ts";
import { childBits, childrenOf, type SizedNode } from "../../storage/sequence/spans.ts";
import type { Sameness } from "../../support/equality.ts";
import type { ReadState } from "./reads.ts";

/** `length` equal items, which start at `mine` in one sequence and at `theirs` in the other. */
export interface Match {
  readonly mine: number;
  readonly theirs: number;
  readonly length: number;
}

/** The items, of `size` in all, that `splices` leave alone: a match before each, and a last one. */
export function matchesOf(
  splices: Iterable<{ index: number; removed: ArrayLike<unknown>; inserted: ArrayLike<unknown> }>,
  size: number,
): Match[] {
  const matches: Match[] = [];
  let mine = 0;
  let theirs = 0;
  for (const { index, removed, inserted } of splices) {
    matches.push({ mine, theirs, length: index - theirs });
    mine += index - theirs + removed.length;
    theirs = index + inserted.length;
  }
  matches.push({ mine, theirs, length: size - mine });
  return matches;
}

/** The splices from `a` to `b`, found by comparing only what lies between `matches`. */
export function splicesBetween(
  [a, b]: readonly [ReadState, ReadState],
  matches: Match[],
  same: Sameness<unknown>,
): Splice<unknown>[] {
  const splices: Splice<unknown>[] = [];
  let from = 0;
  let to = 0;
  const end = { mine: a.size, theirs: b.size, length: 0 };
  for (const { mine, theirs, length } of [...matches.filter((match) => match.length > 0), end]) {
    if (mine > from || theirs > to) {
      diffItems(a.toArray(from, mine), b.toArray(to, theirs), same, to, splices);
    }
    from = mine + length;
    to = theirs + length;
  }
  return splices;
}

/**
 * A lower bound on how many numbers are the same from `mine` on in `a` and from `theirs` on in `b`.
 * It is 0 only if the first two differ. A node that both trees share is counted without being read.
 */
export function commonLength(
  a: SequenceTree<number>,
  mine: number,
  b: SequenceTree<number>,
  theirs: number,
): number {
  const left = pathTo(a, mine);
  const right = pathTo(b, theirs);
  for (let height = Math.min(a.height, b.height); height >= 0; height--) {
    const { node, size, offset } = left[height];
    if (node === right[height].node && offset === right[height].offset) return size - offset;
  }
  const [[myPage], [theirPage]] = [left, right];
  const numbers = a.format.unpack(myPage.node, myPage.offset, myPage.size);
  const theirNumbers = b.format.unpack(theirPage.node, theirPage.offset, theirPage.size);
  const different = numbers.findIndex((number, i) => number !== theirNumbers[i]);
  return different < 0 ? numbers.length : different;
}

/** The nodes that hold an item, from its page up to the root, each with the item's offset in it. */
function pathTo(tree: SequenceTree<number>, offset: number): (SizedNode & { offset: number })[] {
  const path = [{ node: tree.root, size: tree.size, owned: false, offset }];
  for (let height = tree.height; height > 0; height--) {
    const children = childrenOf(path[0], childBits(tree.pageBits, height));
    let position = 0;
    while (offset >= children[position].size) offset -= children[position++].size;
    path.unshift({ ...children[position], offset });
  }
  return path;
}

/** Compares arrays by their members. */
export function memberwise(same: Sameness<unknown>): Sameness<unknown> {
  return ((a: unknown[], b: unknown[]) =>
    a.length === b.length && a.every((member, i) => same(member, b[i]))) as Sameness<unknown>;
}
