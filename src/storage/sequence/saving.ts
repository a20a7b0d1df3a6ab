/** What the codec needs of a sequence tree. To the codec, a node is only an identity. */

import type { PageFormat } from "../../layout/page_format.ts";
import type { PageSlice } from "../../layout/saving.ts";
import { branchWidth, childAt, childCount } from "../branch.ts";
import { runOf } from "./runs.ts";
import { SequenceTree } from "./sequence_tree.ts";
import { branchOver, childBits, endOf, type SequenceBranch, type SizedNode } from "./spans.ts";
import { BULK_PAGES } from "./stitch.ts";

export { MAX_SIZE, SequenceTree } from "./sequence_tree.ts";

/** A node, and the `size` items under it from index `start` on. */
interface PlacedNode {
  readonly node: unknown;
  readonly start: number;
  size: number;
}

/** One node that was seen before, with its `origin`, or else neighbouring pages that are new. */
export interface Segment<Origin> extends PlacedNode {
  readonly origin: Origin | undefined;
}

/**
 * Divides a tree into segments, in order. It opens only the nodes for which `originOf` has no
 * answer, and gives those that are pages to `visitPage`.
 */
export function segmentsOf<Origin>(
  tree: SequenceTree,
  originOf: (node: unknown, start: number) => Origin | undefined,
  visitPage: (page: unknown) => void,
): Segment<Origin>[] {
  const segments: Segment<Origin>[] = [];
  const visit: Visitor = (node, start, size, height) => {
    const origin = originOf(node, start);
    if (origin !== undefined) segments.push({ node, start, size, origin });
    else if (height > 0) forEachChild(tree, { node, start, size }, height, visit);
    else {
      visitPage(node);
      const last = segments.at(-1);
      if (last !== undefined && last.origin === undefined) last.size += size;
      else segments.push({ node: undefined, start, size, origin });
    }
  };
  if (tree.size > 0) visit(tree.root, 0, tree.size, tree.height);
  return segments;
}

/**
 * The ascending indexes at which `base` has the node of each segment. The search takes time
 * in proportion to the segments and not to `base`, so it can miss some.
 */
export function findSegments(
  base: SequenceTree,
  segments: readonly Segment<unknown>[],
): Map<unknown, number[]> {
  const starts = new Map<unknown, number[]>();
  let mostOpened = segments.length;
  for (const { node, size, origin } of segments) {
    if (origin === undefined) mostOpened += size >> base.pageBits;
    else starts.set(node, []);
  }
  let level: PlacedNode[] = starts.size > 0 ? [{ node: base.root, start: 0, size: base.size }] : [];
  for (let height = base.height; level.length > 0; height--) {
    for (const { node, start } of level) starts.get(node)?.push(start);
    const unmatched = level.filter(({ node }) => !starts.has(node));
    if (height === 0 || unmatched.length > mostOpened) break;
    level = [];
    for (const branch of unmatched) {
      forEachChild(base, branch, height, (node, start, size) => level.push({ node, start, size }));
    }
  }
  return starts;
}

/** Where the `count` items from `index` on are stored. A run counts as one page. */
export function slicesOf(tree: SequenceTree, index: number, count: number): PageSlice[] {
  const slices: PageSlice[] = [];
  const visit: Visitor = (node, start, size, height) => {
    const position = Math.max(start, index);
    const length = Math.min(start + size, index + count) - position;
    if (length <= 0) return;
    const page = height === 0 ? node : height === 1 ? runOf(node as SequenceBranch) : undefined;
    if (page === undefined) forEachChild(tree, { node, start, size }, height, visit);
    else slices.push({ page, offset: position - start, length, position });
  };
  visit(tree.root, 0, tree.size, tree.height);
  return slices;
}

/** As many of the `count` items from `index` on as lie in one page, ready to be written. */
export function ownSlice(tree: SequenceTree, index: number, count: number): PageSlice {
  const { page, offset, length } = tree.own(index);
  return { page, offset, length: Math.min(count, length - offset), position: index };
}

/** A tree of one or more full pages, which `nextPage` makes in order. It is not yet sealed. */
export function treeOfPages(
  format: PageFormat<unknown>,
  pageCount: number,
  nextPage: (length: number, bulk: boolean) => unknown,
): SequenceTree {
  const tree = new SequenceTree(format);
  const size = 1 << tree.pageBits;
  let level: SizedNode[] = [];
  while (level.length < pageCount) {
    level.push({ node: nextPage(size, pageCount >= BULK_PAGES), size, owned: true });
  }
  while (level.length > 1) {
    const children = level;
    const bits = childBits(tree.pageBits, ++tree.height);
    level = [];
    for (let at = 0; at < children.length; at += branchWidth()) {
      level.push(branchOver(children.slice(at, at + branchWidth()), bits));
    }
  }
  tree.top = level[0].node;
  tree.size = level[0].size;
  tree.owned = true;
  return tree;
}

type Visitor = (node: unknown, start: number, size: number, height: number) => void;

function forEachChild(
  tree: SequenceTree,
  parent: PlacedNode,
  height: number,
  visit: Visitor,
): void {
  const branch = parent.node as SequenceBranch;
  const bits = childBits(tree.pageBits, height);
  for (let position = 0, from = 0; position < childCount(branch); position++) {
    const to = endOf(branch, position, bits, parent.size);
    visit(childAt(branch, position), parent.start + from, to - from, height - 1);
    from = to;
  }
}
