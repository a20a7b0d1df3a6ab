/** The walks from the root of a sequence to one page. */

import type { PageFormat } from "../../layout/page_format.ts";
import { adoptChild, branchWidth, childCount, copyNode, ownChild } from "../branch.ts";
import {
  appendChild,
  childBits,
  positionOf,
  resizeChild,
  type SequenceBranch,
  startOf,
} from "./spans.ts";

/** The nodes of a tree. */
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

/** Finds an item among `size`, in the node of height `floor`. If `owning`, it is made writable. */
export function descend(
  nodes: Nodes,
  size: number,
  index: number,
  floor: number,
  owning?: boolean,
): ItemLocation {
  const { format, pageBits } = nodes;
  let offset = index;
  let node = owning ? ownTop(nodes) : nodes.top;
  // The dense step is written out: V8 checks an imported function at each call.
  for (let height = nodes.height; height > floor; height--) {
    const branch = node as SequenceBranch;
    const bits = childBits(pageBits, height);
    const isDense = branch[1] === null;
    const position = isDense ? offset >> bits : positionOf(branch, offset, bits);
    const start = isDense ? position << bits : startOf(branch, position, bits);
    if (position + 3 < branch.length) {
      size = isDense ? 1 << bits : startOf(branch, position + 1, bits) - start;
    } else size -= start;
    offset -= start;
    node = branch[2 + position];
    if (owning && (branch[0] & 1 << position) === 0) {
      branch[2 + position] = node = copyNode(node, height - 1, format);
      branch[0] |= 1 << position;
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
  let host: SequenceBranch | undefined;
  let hostHeight = nodes.height + 1;
  let hostSize = size;
  let branch = (nodes.height > 0 ? ownTop(nodes) : undefined) as SequenceBranch;
  for (let height = nodes.height; height > 0; height--) {
    const last = childCount(branch) - 1;
    if (last + 1 < branchWidth()) {
      host = branch;
      hostHeight = height;
      hostSize = size;
    }
    size -= startOf(branch, last, childBits(nodes.pageBits, height));
    if (height > 1) branch = ownChild(branch, last, height, nodes.format) as SequenceBranch;
  }
  if (host === undefined) {
    nodes.top = host = [nodes.owned ? 1 : 0, null, nodes.top];
    nodes.owned = true;
    nodes.height++;
  }
  for (let height = 1; height < hostHeight; height++) page = [1, null, page];
  appendChild(host, page, childBits(nodes.pageBits, hostHeight), hostSize);
}
