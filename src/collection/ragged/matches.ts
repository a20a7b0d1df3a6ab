/** Diffs of sequences that are made of others, from the stretches that their parts have in common. */

import { diffItems, type Splice } from "../../storage/sequence/diff_items.ts";
import type { SequenceTree } from "../../storage/sequence/sequence_tree.ts";
import { childBits, childrenOf, type SizedNode } from "../../storage/sequence/spans.ts";
import type { Sameness } from "../../support/equality.ts";
import type { ReadState } from "./reads.ts";

/** Items that two sequences have in common, from a position in each. */
export interface Match {
  readonly mine: number;
  readonly theirs: number;
  readonly length: number;
}

/** What `splices` leave of a sequence of `size` items: a match before each, and one at the end. */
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
 * How many numbers, at least, are the same from `mine` on in `a` and from `theirs` on in `b`. It is
 * 0 only if the first two differ. A node that both share there counts to its end.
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
  const rest = b.format.unpack(right[0].node, right[0].offset, right[0].size);
  const numbers = a.format.unpack(left[0].node, left[0].offset, left[0].size);
  const different = numbers.findIndex((number, i) => number !== rest[i]);
  return different < 0 ? numbers.length : different;
}

/** The node of each height that holds an item, and where it does. */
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
