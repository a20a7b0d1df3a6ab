import {
  adoptChild,
  type Branch,
  childAt,
  childCount,
  EXTRA,
  extraOf,
  ownsChild,
} from "../branch.ts";
import { geometry } from "../geometry.ts";

/**
 * A branch of a sequence. It is dense, and indexed by a shift, while every child but the last is
 * full. Otherwise it lists the index at which each child starts; that list is never written, so
 * copies share it. Neither form knows its own size, so the last page grows without touching them.
 */
export type SpanBranch = Branch<readonly number[] | null>;

/** A node, with what its parent knows of it. */
export interface Piece {
  readonly node: unknown;
  readonly size: number;
  readonly owned: boolean;
}

/** Each child of a branch of `height` holds at most `2 ** bits` items. */
export function childBits(pageBits: number, height: number): number {
  return Math.min(pageBits + (height - 1) * geometry.branchBits, 31);
}

/** The position of the child that holds `index`. */
export function positionOf(branch: SpanBranch, index: number, bits: number): number {
  const starts = extraOf(branch);
  let position = index >> bits;
  if (starts !== null) {
    while (position + 1 < starts.length && starts[position + 1] <= index) position++;
  }
  return position;
}

export function startOf(branch: SpanBranch, position: number, bits: number): number {
  const starts = extraOf(branch);
  return starts === null ? position << bits : starts[position];
}

/** The index after the last one of a child, in a branch of `size` items. */
export function endOf(branch: SpanBranch, position: number, bits: number, size: number): number {
  return position + 1 < childCount(branch) ? startOf(branch, position + 1, bits) : size;
}

/** Records in an owned branch that one child has grown, or shrunk, by `growth` items. */
export function resizeChild(branch: SpanBranch, position: number, bits: number, growth: number) {
  if (growth === 0 || position + 1 === childCount(branch)) return;
  const starts = copyStarts(branch, bits);
  for (let later = position + 1; later < starts.length; later++) starts[later] += growth;
  branch[EXTRA] = starts;
}

/** Adds a new last child to an owned branch of `size` items. */
export function appendChild(branch: SpanBranch, child: unknown, bits: number, size: number) {
  const count = childCount(branch);
  const staysDense = branch[EXTRA] === null && size === count * 2 ** bits;
  if (!staysDense) branch[EXTRA] = copyStarts(branch, bits).concat(size);
  adoptChild(branch, count, child);
}

function copyStarts(branch: SpanBranch, bits: number): number[] {
  return branch[EXTRA]?.slice() ?? branch.slice(2).map((_, position) => position << bits);
}

/** The children of a piece that is a branch. */
export function childrenOf({ node, size, owned }: Piece, bits: number): Piece[] {
  const branch = node as SpanBranch;
  const children: Piece[] = [];
  for (let position = 0; position < childCount(branch); position++) {
    children.push({
      node: childAt(branch, position),
      size: endOf(branch, position, bits, size) - startOf(branch, position, bits),
      owned: owned && ownsChild(branch, position),
    });
  }
  return children;
}

/** A new branch over `children`, dense if it can be. */
export function branchOver(children: readonly Piece[], bits: number): Piece {
  const branch: SpanBranch = [0, null];
  let size = 0;
  let dense = true;
  const starts = children.map((child, position) => {
    const start = size;
    dense &&= start === position * 2 ** bits;
    size += child.size;
    branch.push(child.node);
    if (child.owned) branch[0] |= 1 << position;
    return start;
  });
  if (!dense) branch[EXTRA] = starts;
  // The slice sheds the spare room that `push` left.
  return { node: branch.slice(), size, owned: true };
}
