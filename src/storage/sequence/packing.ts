/**
 * What a tree does only with pages from the pool. Layouts hand this to their formats, so that a
 * program with no layout bundles none of it.
 *
 * Pages made in bulk lie side by side in one buffer. A branch of such pages can carry one view of
 * them all, a run, which spares a read the page's own header: that is a cache miss in a large tree.
 *
 * A run goes where the ownership mask was. Only frozen branches get one, their mask is never read
 * again, and a copy starts with a new mask. So no write needs to know of runs.
 */

import type { Packing, ReadIndex, TreeRoot } from "../../layout/page_format.ts";
import { joinPages } from "../../layout/pool.ts";
import {
  branchWidth,
  childAt,
  childCount,
  extraOf,
  FIRST_CHILD,
  maskOf,
  OWNED,
  ownsChild,
  releaseNode,
} from "../branch.ts";
import { Focus } from "./focus.ts";
import { childBits, childrenOf, runOf, type SequenceBranch, type SizedNode } from "./spans.ts";

/** Reads of tall trees since the last directory was made. They pay for the next. */
let walks = 0;

class Runs implements ReadIndex {
  readonly doubles: (Float64Array | undefined)[];

  constructor(readonly runs: unknown[], readonly bits: number) {
    this.doubles = runs.map((run) => run instanceof Float64Array ? run : undefined);
  }
}

export const packing: Packing = {
  release({ root, size, owned, height, pageBits, format }, start, end): void {
    function visit(piece: SizedNode, height: number, offset: number): void {
      if (!piece.owned || offset >= end || offset + piece.size <= start) return;
      if (offset >= start && offset + piece.size <= end) {
        return releaseNode(piece.node, height, format);
      }
      if (height === 0) return;
      for (const child of childrenOf(piece, childBits(pageBits, height))) {
        visit(child, height - 1, offset);
        offset += child.size;
      }
    }
    if (start < end) visit({ node: root, size, owned }, height, 0);
  },

  seal({ top, owned, height, pageBits }): void {
    if (owned && height > 0) markRuns(top as SequenceBranch, height, 1 << pageBits);
  },

  readRun(tree, index): unknown {
    const { shortcut } = tree;
    if (shortcut instanceof Runs) {
      const run = shortcut.runs[index >> shortcut.bits];
      return run && tree.format.read(run, index & (1 << shortcut.bits) - 1);
    }
    if (tree.height < 3 || shortcut instanceof Focus || ++walks <= tree.size >> 4) return undefined;
    walks = 0;
    const directory = listRuns(tree);
    if (directory !== undefined) tree.shortcut = directory;
  },
};

function markRuns(branch: SequenceBranch, height: number, pageLength: number): void {
  if (height > 1) {
    for (let position = 0; position < childCount(branch); position++) {
      if (!ownsChild(branch, position)) continue;
      markRuns(childAt(branch, position) as SequenceBranch, height - 1, pageLength);
    }
  } else if (
    maskOf(branch) === (1 << branchWidth()) - 1 && ArrayBuffer.isView(childAt(branch, 0))
  ) {
    const run = joinPages(branch.slice(FIRST_CHILD), pageLength);
    if (run !== undefined) (branch as unknown[])[OWNED] = run;
  }
}

/** The directory of a tree, if it has a run and a shift can find each of its lowest branches. */
function listRuns({ root, height, pageBits }: TreeRoot<unknown>): ReadIndex | undefined {
  let row = [root as SequenceBranch];
  for (; height > 1; height--) {
    if (row.some(extraOf)) return undefined;
    row = row.flatMap((branch) => branch.slice(FIRST_CHILD) as SequenceBranch[]);
  }
  const runs = row.map(runOf);
  return runs.some(Boolean) ? new Runs(runs, childBits(pageBits, 2)) : undefined;
}
