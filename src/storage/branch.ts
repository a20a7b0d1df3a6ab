import { geometry } from "../layout/geometry.ts";

/**
 * An inner node: a header of two entries, then the children. One flat array is the cheapest
 * thing to copy, and copied paths are most of what a version costs.
 *
 * The first entry has one bit for each child that the branch owns. The bits count only in a
 * branch that is itself owned, and a copy starts with none. So ownership is a chain from the root,
 * and giving up the root gives up everything in O(1).
 *
 * The second entry belongs to the kind of tree: where children start, or how many entries they hold.
 */
export type Branch<Extra = unknown> = [owned: number, extra: Extra, ...children: unknown[]];

/** What a tree needs to know of its pages in order to own and drop them. */
export interface PageKeeper {
  copy(page: unknown): unknown;
  release(page: unknown): void;
}

// V8 does not fold exported constants, so the hot code in this module has its own.
const MASK = 0, SECOND = 1, HEADER = 2;
export const OWNED = MASK, EXTRA = SECOND, FIRST_CHILD = HEADER;

export function branchWidth(): number {
  return 1 << geometry.branchBits;
}

export function childCount(branch: Branch): number {
  return branch.length - HEADER;
}

export function maskOf(branch: Branch): number {
  return branch[MASK];
}

export function extraOf<Extra>(branch: Branch<Extra>): Extra {
  return branch[SECOND];
}

export function childAt(branch: Branch, position: number): unknown {
  return branch[HEADER + position];
}

/** The child of a branch of `height` on the way to page `number`, if all before it are full. */
export function digitOf(number: number, height: number): number {
  const { branchBits } = geometry;
  return number >> (height - 1) * branchBits & (1 << branchBits) - 1;
}

export function ownsChild(branch: Branch, position: number): boolean {
  return (branch[MASK] & 1 << position) !== 0;
}

/** Puts a node into an owned branch, which then owns it unless others may refer to it. */
export function adoptChild(branch: Branch, position: number, child: unknown, isOwned = true): void {
  branch[HEADER + position] = child;
  branch[MASK] = branch[MASK] & ~(1 << position) | +isOwned << position;
}

/** A node to own in place of a shared one. Pages have height 0. */
export function copyNode(node: unknown, height: number, pages: PageKeeper): unknown {
  if (height === 0) return pages.copy(node);
  const copy = (node as Branch).slice();
  copy[MASK] = 0;
  return copy;
}

/** A child of an owned branch of `height`, ready to be written: copied unless already owned. */
export function ownChild(
  branch: Branch,
  position: number,
  height: number,
  pages: PageKeeper,
): unknown {
  const child = childAt(branch, position);
  if (ownsChild(branch, position)) return child;
  const copy = copyNode(child, height - 1, pages);
  adoptChild(branch, position, copy);
  return copy;
}

/** Gives every owned page under an owned node back to the pool. */
export function releaseNode(node: unknown, height: number, pages: PageKeeper): void {
  if (height === 0) return pages.release(node);
  const branch = node as Branch;
  for (let position = 0; position < childCount(branch); position++) {
    if (ownsChild(branch, position)) releaseNode(childAt(branch, position), height - 1, pages);
  }
}
