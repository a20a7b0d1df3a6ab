/** The walks from the root of a sequence to its pages. */

import type { PageFormat } from "../../layout/page_format.ts";
import {
  adoptChild,
  branchAbove,
  branchWidth,
  childCount,
  copyNode,
  ownChild,
  releaseNode,
} from "../branch.ts";
import * as slots from "../branch_slots.ts";
import {
  appendChild,
  childBits,
  childrenOf,
  positionOf,
  resizeChild,
  type SequenceBranch,
  type SizedNode,
  startOf,
  type TreeRoot,
} from "./spans.ts";

const OWNED = slots.OWNED;
const STARTS = slots.EXTRA;
const FIRST_CHILD = slots.FIRST_CHILD;

/** The nodes of a tree, as they are without its pending page. */
export interface Nodes {
  readonly format: PageFormat<unknown>;
  readonly pageBits: number;
  /** A page at height 0, a branch above that, and `undefined` when there are no items. */
  top: unknown;
  height: number;
  /** Whether `top` may be written in place. */
  owned: boolean;
}

/** Where an item is: in which page, at which offset, among how many. */
export interface ItemLocation {
  readonly page: unknown;
  /** The index of the page's first item. */
  start: number;
  readonly offset: number;
  readonly length: number;
}

function ownTop(nodes: Nodes): unknown {
  if (!nodes.owned) nodes.top = copyNode(nodes.top, nodes.height, nodes.format);
  nodes.owned = true;
  return nodes.top;
}

/**
 * Walks towards item `index` of `size`, and stops at the node of `stopHeight`: 0 for its page. If
 * `owning`, it copies each node on the way that is not owned yet.
 */
export function descend(
  nodes: Nodes,
  size: number,
  index: number,
  stopHeight: number,
  owning?: boolean,
): ItemLocation {
  const { format, pageBits } = nodes;
  let offset = index;
  let node = owning ? ownTop(nodes) : nodes.top;
  // A dense branch is handled without imported helpers, which V8 checks at each call.
  for (let height = nodes.height; height > stopHeight; height--) {
    const branch = node as SequenceBranch;
    const bits = childBits(pageBits, height);
    const isDense = branch[STARTS] === null;
    const position = isDense ? offset >> bits : positionOf(branch, offset, bits);
    const start = isDense ? position << bits : startOf(branch, position, bits);
    const hasNextChild = FIRST_CHILD + position + 1 < branch.length;
    if (hasNextChild) {
      size = isDense ? 1 << bits : startOf(branch, position + 1, bits) - start;
    } else size -= start;
    offset -= start;
    node = branch[FIRST_CHILD + position];
    if (owning && (branch[OWNED] & 1 << position) === 0) {
      branch[FIRST_CHILD + position] = node = copyNode(node, height - 1, format);
      branch[OWNED] |= 1 << position;
    }
  }
  return { page: node, start: index - offset, offset, length: size };
}

/** Swaps the page that holds `index` for one with `growth` more items. */
export function replacePage(
  nodes: Nodes,
  index: number,
  page: unknown,
  growth: number,
  isOwned: boolean,
): void {
  if (nodes.height === 0) {
    nodes.top = page;
    nodes.owned = isOwned;
    return;
  }
  let branch = ownTop(nodes) as SequenceBranch;
  for (let height = nodes.height;; height--) {
    const bits = childBits(nodes.pageBits, height);
    const position = positionOf(branch, index, bits);
    index -= startOf(branch, position, bits);
    resizeChild(branch, position, bits, growth);
    if (height === 1) return adoptChild(branch, position, page, isOwned);
    branch = ownChild(branch, position, height, nodes.format) as SequenceBranch;
  }
}

/** Adds a page after `size` items, whose last page is full, under the lowest branch with room. */
export function appendPage(nodes: Nodes, size: number, page: unknown): void {
  let parent: SequenceBranch | undefined;
  let parentHeight = nodes.height + 1;
  let parentSize = size;
  let branch = (nodes.height > 0 ? ownTop(nodes) : undefined) as SequenceBranch;
  for (let height = nodes.height; height > 0; height--) {
    const last = childCount(branch) - 1;
    if (last + 1 < branchWidth()) {
      parent = branch;
      parentHeight = height;
      parentSize = size;
    }
    size -= startOf(branch, last, childBits(nodes.pageBits, height));
    if (height > 1) branch = ownChild(branch, last, height, nodes.format) as SequenceBranch;
  }
  if (parent === undefined) {
    nodes.top = parent = branchAbove(nodes.top, nodes.owned, null);
    nodes.owned = true;
    nodes.height++;
  }
  for (let height = 1; height < parentHeight; height++) page = branchAbove(page, true, null);
  appendChild(parent, page, childBits(nodes.pageBits, parentHeight), parentSize);
}

/** Gives the owned pages that lie wholly from `start` up to `end` back to the pool. */
export function releasePages(tree: TreeRoot<unknown>, start: number, end: number): void {
  const { format, pageBits } = tree;
  function visit(parent: SizedNode, height: number, first: number): void {
    const limit = first + parent.size;
    if (!parent.owned || first >= end || limit <= start) return;
    if (first >= start && limit <= end) return releaseNode(parent.node, height, format);
    if (height === 0) return;
    for (const child of childrenOf(parent, childBits(pageBits, height))) {
      visit(child, height - 1, first);
      first += child.size;
    }
  }
  // Asking for the root links a pending page, so a format without pooled pages does not ask.
  if (!format.usesPool) return;
  const { root, size, owned, height } = tree;
  if (start < end) visit({ node: root, size, owned }, height, 0);
}
