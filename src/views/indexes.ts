/** Lists of indexes into something else, as vectors of `u32`. */

import { formatOf } from "../layout/layout.ts";
import { u32 } from "../layout/layouts.ts";
import type { SequenceTree } from "../storage/sequence/sequence_tree.ts";
import { childBits, childrenOf, type SizedNode } from "../storage/sequence/spans.ts";
import { readIntegers } from "../support/list_checks.ts";
import { Vector } from "../vector/vector.ts";
import { treeOf } from "../vector/vector_reads.ts";

/** The highest index under each node, so that a version is checked only where it is new. */
const highest = /* @__PURE__ */ new WeakMap<object, number>();

function highestIn(tree: SequenceTree<number>, subtree: SizedNode, height: number): number {
  if (!highest.has(subtree.node as object)) {
    const candidates = height === 0
      ? tree.format.unpack(subtree.node, 0, subtree.size)
      : childrenOf(subtree, childBits(tree.pageBits, height))
        .map((child) => highestIn(tree, child, height - 1));
    highest.set(subtree.node as object, Math.max(...candidates));
  }
  return highest.get(subtree.node as object)!;
}

/** Checks that all `indexes` are below `bound`. A frozen vector of `u32` is kept as it is. */
export function readIndexes(indexes: Iterable<unknown>, bound: number): Vector<number> {
  const tree = indexes instanceof Vector ? treeOf<number>(indexes) : undefined;
  if (tree?.format === formatOf(u32) && tree.size > 0) {
    const root = { node: tree.root, size: tree.size, owned: false };
    if (highestIn(tree, root, tree.height) < bound) return indexes as Vector<number>;
  }
  return indexVector(readIntegers("index", indexes, bound - 1));
}

export function indexVector(indexes: Iterable<number>): Vector<number> {
  return Vector.from(indexes, { layout: u32 });
}

/** `count` indexes from `start` on. */
export function consecutiveIndexes(start: number, count: number): Uint32Array {
  return new Uint32Array(count).map((_, i) => start + i);
}
