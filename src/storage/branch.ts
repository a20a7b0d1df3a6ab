import { geometry } from "../layout/geometry.ts";
import * as slots from "./branch_slots.ts";

export * from "./branch_slots.ts";

const OWNED = slots.OWNED;
const EXTRA = slots.EXTRA;
const FIRST_CHILD = slots.FIRST_CHILD;

/**
 * An inner node of any tree. One flat array is the cheapest thing to copy, and copied paths are
 * most of what a version costs.
 *
 * A node may be written in place only if it is owned: the tree owns its root, and each branch on
 * the way down owns the next. So the mask counts only in a branch that is itself owned, a copy
 * starts with an empty mask, and giving up the root gives up every node in O(1).
 */
export type Branch<Extra = unknown> = [owned: number, extra: Extra, ...children: unknown[]];

/** What a tree needs to know of its pages in order to own and drop them. */
export interface PageKeeper {
  copy(page: unknown): unknown;
  release(page: unknown): void;
}

export function branchWidth(): number {
  return 1 << geometry.branchBits;
}

export function childCount(branch: Branch): number {
  return branch.length - FIRST_CHILD;
}

export function maskOf(branch: Branch): number {
  return branch[OWNED];
}

export function extraOf<Extra>(branch: Branch<Extra>): Extra {
  return branch[EXTRA];
}

export function childAt(branch: Branch, position: number): unknown {
  return branch[FIRST_CHILD + position];
}

/** Which child of a branch of `height` leads to page `number`, when every branch is full. */
export function digitOf(number: number, height: number): number {
  const { branchBits } = geometry;
  return number >> (height - 1) * branchBits & (1 << branchBits) - 1;
}

/** A new branch with one child. */
export function branchAbove<Extra>(child: unknown, isOwned: boolean, extra: Extra): Branch<Extra> {
  return [isOwned ? 1 : 0, extra, child];
}

export function ownsChild(branch: Branch, position: number): boolean {
  return (branch[OWNED] & 1 << position) !== 0;
}

/** Puts a node into an owned branch, which then owns it unless others may refer to it. */
export function adoptChild(branch: Branch, position: number, child: unknown, isOwned = true): void {
  branch[FIRST_CHILD + position] = child;
  branch[OWNED] = branch[OWNED] & ~(1 << position) | +isOwned << position;
}

/** A node to own in place of a shared one. Pages have height 0. */
export function copyNode(node: unknown, height: number, pages: PageKeeper): unknown {
  if (height === 0) return pages.copy(node);
  const copy = (node as Branch).slice();
  copy[OWNED] = 0;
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
