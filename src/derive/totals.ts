/** Combines the values of a projection, and remembers the total of each of its nodes. */

import { type SlotPage, VACANT } from "../keyed/slot_page.ts";
import { type Branch, childAt, childCount } from "../storage/branch.ts";
import type { Leaf } from "../storage/btree/nodes.ts";
import { SortedTree } from "../storage/btree/sorted_tree.ts";
import { SequenceTree } from "../storage/sequence/sequence_tree.ts";
import type { Tree } from "./projection.ts";

/** The totals for one selector, whose projections hold their values by reference. */
export class Totals<R> {
  /** Only the selector holds its projection, so a node that it replaces takes its total along. */
  readonly #known = new WeakMap<object, R>();

  constructor(readonly initial: R, readonly combine: (left: R, right: R) => R) {}

  /** All the values of `tree` combined, from left to right. It opens only the nodes that are new. */
  of(tree: Tree): R {
    return tree.size === 0 ? this.initial : this.#ofNode(tree, tree.root as object, tree.height);
  }

  #ofNode(tree: Tree, node: object, height: number): R {
    const known = this.#known.get(node);
    if (known !== undefined || this.#known.has(node)) return known as R;
    const total = height > 0
      ? this.#ofBranch(tree, node as Branch, height)
      : this.#ofPage(tree, node);
    this.#known.set(node, total);
    return total;
  }

  #ofBranch(tree: Tree, branch: Branch, height: number): R {
    const { combine } = this;
    let total = this.initial;
    for (let position = 0; position < childCount(branch); position++) {
      const child = childAt(branch, position) as object | undefined;
      if (child !== undefined) total = combine(total, this.#ofNode(tree, child, height - 1));
    }
    return total;
  }

  #ofPage(tree: Tree, page: object): R {
    const { combine } = this;
    const values = (tree instanceof SequenceTree ? page : (page as Leaf | SlotPage).values) as R[];
    const hasGaps = !(tree instanceof SequenceTree || tree instanceof SortedTree);
    const keys = hasGaps ? (page as SlotPage).keys : undefined;
    let total = this.initial;
    for (let i = 0; i < values.length; i++) {
      if (keys?.[i] !== VACANT) total = combine(total, values[i]);
    }
    return total;
  }
}
