/**
 * Running totals over a tree whose items each have a weight, such as rows and their lengths.
 *
 * A node's totals are counted when first asked for and kept for as long as the node lives. Shared
 * nodes share them, so after a write only the copied path is counted again. No tree that is passed
 * here may own its nodes.
 */

import { childAt } from "../branch.ts";
import type { SequenceTree } from "./sequence_tree.ts";
import { childBits, childrenOf, endOf, positionOf, type SequenceBranch, startOf } from "./spans.ts";

export class Tally<T> {
  /** For each node, the total before each child or item, and then the total of all. */
  private readonly totals = new WeakMap<object, number[]>();

  constructor(private readonly weigh: (item: T) => number) {}

  /** The total weight of the items before `index`, which may be the size. */
  before(tree: SequenceTree<T>, index: number): number {
    if (index === 0) return 0;
    let { root: node, size } = tree;
    let total = 0;
    for (let height = tree.height;; height--) {
      const totals = this.totalsOf(tree, node, size, height);
      if (index === size) return total + totals[totals.length - 1];
      if (height === 0) return total + totals[index];
      const branch = node as SequenceBranch;
      const bits = childBits(tree.pageBits, height);
      const position = positionOf(branch, index, bits);
      const start = startOf(branch, position, bits);
      total += totals[position];
      index -= start;
      size = endOf(branch, position, bits, size) - start;
      node = childAt(branch, position);
    }
  }

  /** The index of the item at which the running total passes `point`. There must be one. */
  indexAt(tree: SequenceTree<T>, point: number): number {
    let { root: node, size } = tree;
    let index = 0;
    for (let height = tree.height;; height--) {
      const totals = this.totalsOf(tree, node, size, height);
      let position = 0;
      while (totals[position + 1] <= point) position++;
      if (height === 0) return index + position;
      const branch = node as SequenceBranch;
      const bits = childBits(tree.pageBits, height);
      const start = startOf(branch, position, bits);
      point -= totals[position];
      index += start;
      size = endOf(branch, position, bits, size) - start;
      node = childAt(branch, position);
    }
  }

  private totalsOf(tree: SequenceTree<T>, node: unknown, size: number, height: number): number[] {
    return this.totals.get(node as object) ?? this.count(tree, node, size, height);
  }

  private count(tree: SequenceTree<T>, node: unknown, size: number, height: number): number[] {
    const weights = height === 0
      ? tree.format.unpack(node, 0, size).map(this.weigh)
      : childrenOf({ node, size, owned: false }, childBits(tree.pageBits, height))
        .map((child) => this.totalsOf(tree, child.node, child.size, height - 1).at(-1)!);
    let total = 0;
    const totals = [0].concat(weights.map((weight) => total += weight));
    this.totals.set(node as object, totals);
    return totals;
  }
}
