/**
 * Pages made in bulk lie side by side in one buffer. A branch of such pages can carry one view of
 * them all, a run, which spares a read the page's own header: that is a cache miss in a large tree.
 *
 * A run goes where the ownership mask was. Only frozen branches get one, their mask is never read
 * again, and a copy starts with a new mask. So no write needs to know of runs.
 */

import { branchWidth, childAt, childCount, maskOf, OWNED, ownsChild } from "../branch.ts";
import type { PageFormat } from "../formats/page_format.ts";
import type { SpanBranch } from "./spans.ts";

/** One view of all the pages of a branch, if it has that. */
export function runOf(branch: SpanBranch): ArrayLike<unknown> | undefined {
  const mask: unknown = maskOf(branch);
  return typeof mask === "number" ? undefined : mask as ArrayLike<unknown>;
}

/** Adds runs under an owned branch that will never be written again. */
export function markRuns(
  branch: SpanBranch,
  height: number,
  format: PageFormat<unknown>,
  pageLength: number,
): void {
  if (height > 1) {
    for (let position = 0; position < childCount(branch); position++) {
      if (!ownsChild(branch, position)) continue;
      markRuns(childAt(branch, position) as SpanBranch, height - 1, format, pageLength);
    }
  } else if (
    maskOf(branch) === (1 << branchWidth()) - 1 && ArrayBuffer.isView(childAt(branch, 0))
  ) {
    const run = format.join(branch.slice(-branchWidth()), pageLength);
    if (run !== undefined) (branch as unknown[])[OWNED] = run;
  }
}
