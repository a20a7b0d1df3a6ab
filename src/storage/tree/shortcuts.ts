/**
 * The ways in which a tree avoids a walk from its root. It has one at a time, for what it is doing
 * now, and can give that up at any moment.
 */

import { extraOf, FIRST_CHILD } from "../branch.ts";
import { doublesIn } from "../formats/access.ts";
import type { Focus } from "./focus.ts";
import type { Nodes } from "./paths.ts";
import { runOf } from "./runs.ts";
import { childBits, type SpanBranch } from "./spans.ts";

export type Shortcut = Focus | PendingPage | Directory;

/**
 * A spliced page that is not in the tree yet. Typing and pushing return to one page, so their
 * versions share every branch and pay for no path until they move on. It is never written.
 */
export class PendingPage {
  constructor(
    readonly page: unknown,
    readonly start: number,
    readonly length: number,
    /** How many more items it has than the page that it stands for. */
    readonly growth: number,
  ) {}
}

/**
 * The lowest branches of a tree that is read much and not written. Reads that miss the cache
 * overlap only if each takes few instructions, and a walk takes too many.
 */
export class Directory {
  /** The run of each branch that has one of doubles. */
  readonly doubles: (Float64Array | undefined)[];

  constructor(readonly branches: SpanBranch[], readonly bits: number) {
    this.doubles = branches.map((branch) => doublesIn(runOf(branch)));
  }
}

/** The directory of a tree, if a shift can find each of its lowest branches. */
export function directoryOf({ top, height, pageBits }: Nodes): Directory | undefined {
  let row = [top as SpanBranch];
  for (; height > 1; height--) {
    if (row.some(extraOf)) return undefined;
    row = row.flatMap((branch) => branch.slice(FIRST_CHILD) as SpanBranch[]);
  }
  return new Directory(row, childBits(pageBits, 2));
}
