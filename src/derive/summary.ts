/** Combines the values of a projection, and remembers the total of each of its nodes. */

import { type SlotPage, VACANT } from "../keyed/slot_page.ts";
import { type Branch, FIRST_CHILD } from "../storage/branch.ts";
import type { Leaf } from "../storage/btree/nodes.ts";
import { SequenceTree } from "../storage/sequence/sequence_tree.ts";
import { Trie } from "../storage/trie.ts";
import type { Tree } from "./projection.ts";

/** A node, and all the values under it combined. It is never changed. */
export interface Summary<R> {
  readonly node: object;
  readonly total: R;
  /** For a branch, the summary of each child, at the index that the child has in it. */
  readonly children: readonly (Summary<R> | undefined)[] | undefined;
}

/** Makes the summaries of one selector, whose projections hold their values by reference. */
export class Summarizer<R> {
  /**
   * Finds a node that a splice or a split has moved. Only the selector holds its projection, so a
   * node that it replaces takes its entry here along.
   */
  readonly #byNode = new WeakMap<object, Summary<R>>();

  constructor(readonly initial: R, readonly combine: (left: R, right: R) => R) {}

  /** The summary of `tree`, if it has entries. It opens only the nodes that are new since `last`. */
  summarize(tree: Tree, last: Summary<R> | undefined): Summary<R> | undefined {
    return tree.size > 0 ? this.#ofNode(tree, tree.root as object, tree.height, last) : undefined;
  }

  /** `old` is the summary of the node that was in this position. */
  #ofNode(tree: Tree, node: object, height: number, old: Summary<R> | undefined): Summary<R> {
    // The nodes of a trie keep their positions.
    const byNode = tree instanceof Trie ? undefined : this.#byNode;
    let summary = byNode?.get(node);
    if (summary !== undefined) return summary;
    summary = height > 0
      ? this.#ofBranch(tree, node as Branch, height, old?.children && old)
      : { node, total: this.#totalOfPage(tree, node), children: undefined };
    byNode?.set(node, summary);
    return summary;
  }

  #ofBranch(tree: Tree, branch: Branch, height: number, old: Summary<R> | undefined): Summary<R> {
    const oldBranch = old?.node as Branch | undefined;
    const children = old?.children?.slice(0, branch.length) ?? [];
    let hasSameTotals = branch.length === oldBranch?.length;
    for (let i = FIRST_CHILD; i < branch.length; i++) {
      const child = branch[i] as object | undefined;
      if (child === oldBranch?.[i]) continue;
      const before = children[i];
      const after = children[i] = child && this.#ofNode(tree, child, height - 1, before);
      hasSameTotals &&= !!before && !!after && Object.is(before.total, after.total);
    }
    const total = hasSameTotals ? old!.total : this.#totalOfChildren(children);
    return { node: branch, total, children };
  }

  #totalOfChildren(children: readonly (Summary<R> | undefined)[]): R {
    const { combine } = this;
    let total = this.initial;
    for (const child of children) if (child !== undefined) total = combine(total, child.total);
    return total;
  }

  #totalOfPage(tree: Tree, page: object): R {
    const { combine } = this;
    const values = (tree instanceof SequenceTree ? page : (page as Leaf | SlotPage).values) as R[];
    const slots = tree instanceof Trie ? (page as SlotPage).keys : undefined;
    let total = this.initial;
    for (let i = 0; i < values.length; i++) {
      if (slots === undefined || slots[i] !== VACANT) total = combine(total, values[i]);
    }
    return total;
  }
}
