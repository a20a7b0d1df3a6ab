/** Combines the values of a tree, and remembers the total of each of its nodes. */

import { type Branch, branchAbove, FIRST_CHILD } from "../storage/branch.ts";
import { type InputState, OMIT } from "./projection.ts";

/** What a page adds to the total, at the offsets of its entries. A vacant slot has `OMIT`. */
export type Terms<R> = readonly (R | typeof OMIT)[];

/** A node, and all the terms under it combined. It is never changed. */
export interface Summary<R> {
  readonly node: object;
  readonly height: number;
  readonly total: R;
  /** For a page, its terms. For a branch, the summary of each child, at the child's index. */
  readonly parts: Terms<R> | Children<R>;
}

type Children<R> = readonly (Summary<R> | undefined)[];

/** How one tree is summed up. */
export interface Summing<R> {
  readonly initial: R;
  readonly combine: (left: R, right: R) => R;
  /** `old` is the summary of the page that was in this position. Its terms may be returned. */
  termsOf(page: object, old: Summary<R> | undefined): Terms<R>;
  /** In a tree whose nodes can move, finds one that has. A node that is dropped leaves it too. */
  readonly byNode: WeakMap<object, Summary<R>> | undefined;
}

/** The summary of `tree`, if it has entries. It opens only the nodes that are new since `last`. */
export function summarize<R>(
  tree: InputState,
  summing: Summing<R>,
  last: Summary<R> | undefined,
): Summary<R> | undefined {
  if (tree.size === 0) return undefined;
  return ofNode(summing, tree.root as object, tree.height, atHeight(last, tree.height));
}

/** The summary of a root, as it would be if its tree had grown or shrunk to `height`. */
function atHeight<R>(root: Summary<R> | undefined, height: number): Summary<R> | undefined {
  if (root === undefined || root.height === height) return root;
  if (root.height > height) return atHeight(childOf(root, 0), height);
  const node = branchAbove(root.node, false, undefined);
  const parts = [undefined, undefined, root];
  return atHeight<R>({ node, height: root.height + 1, total: root.total, parts }, height);
}

export function childOf<R>(branch: Summary<R>, position: number): Summary<R> | undefined {
  return (branch.parts as Children<R>)[FIRST_CHILD + position];
}

/** `old` is the summary of the node that was in this position. */
function ofNode<R>(summing: Summing<R>, node: object, height: number, old?: Summary<R>) {
  let summary = node === old?.node ? old : summing.byNode?.get(node);
  if (summary !== undefined) return summary;
  summary = height > 0
    ? ofBranch(summing, node as Branch, height, old)
    : ofPage(summing, node, old);
  summing.byNode?.set(node, summary);
  return summary;
}

function ofBranch<R>(
  summing: Summing<R>,
  branch: Branch,
  height: number,
  old: Summary<R> | undefined,
): Summary<R> {
  const oldBranch = (old?.node ?? []) as Branch;
  const parts = (old?.parts as Children<R> | undefined)?.slice(0, branch.length) ?? [];
  let hasSameTotals = branch.length === oldBranch.length;
  for (let i = FIRST_CHILD; i < branch.length; i++) {
    const child = branch[i] as object | undefined;
    if (i < oldBranch.length && child === oldBranch[i]) continue;
    const before = parts[i];
    const after = parts[i] = child && ofNode(summing, child, height - 1, before);
    hasSameTotals &&= !!before && !!after && Object.is(before.total, after.total);
  }
  if (hasSameTotals) return { node: branch, height, total: old!.total, parts };
  const { combine } = summing;
  let total = summing.initial;
  for (const part of parts) if (part !== undefined) total = combine(total, part.total);
  return { node: branch, height, total, parts };
}

function ofPage<R>(summing: Summing<R>, page: object, old: Summary<R> | undefined): Summary<R> {
  const parts = summing.termsOf(page, old);
  if (parts === old?.parts) return { node: page, height: 0, total: old.total, parts };
  const { combine } = summing;
  let total = summing.initial;
  for (const term of parts) if (term !== OMIT) total = combine(total, term);
  return { node: page, height: 0, total, parts };
}
