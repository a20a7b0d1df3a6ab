/**
 * Numeric pages that are made in bulk lie side by side in one buffer. When all the pages of a full
 * branch do, one typed array can cover them: a run. Readers take it for one long page, which saves
 * a cache miss on each page's own header.
 *
 * Runs are recorded as a version is made, for branches that will never be written again. A write
 * copies the branch, and the copy has no run, so no write needs to know of them.
 */

import { joinPages } from "../../layout/pool.ts";
import { type Branch, branchWidth, childAt, FIRST_CHILD, maskOf } from "../branch.ts";

/** Few branches have a run, so a slot in each would cost every version more than this table. */
const runs = new WeakMap<Branch, ArrayLike<unknown>>();

/** One view of all the pages of a branch, if it has one. */
export function runOf(branch: Branch): ArrayLike<unknown> | undefined {
  return ArrayBuffer.isView(childAt(branch, 0)) ? runs.get(branch) : undefined;
}

/** Records the runs under an owned branch that is about to become part of a version. */
export function recordRuns(branch: Branch, height: number, pageLength: number): void {
  const mask = maskOf(branch);
  if (height > 1) {
    for (let position = 0; mask >> position !== 0; position++) {
      const isOwned = (mask & 1 << position) !== 0;
      if (isOwned) recordRuns(childAt(branch, position) as Branch, height - 1, pageLength);
    }
    return;
  }
  const ownsEveryPage = mask === (1 << branchWidth()) - 1;
  if (!ownsEveryPage || !ArrayBuffer.isView(childAt(branch, 0))) return;
  const run = joinPages(branch.slice(FIRST_CHILD), pageLength);
  if (run !== undefined) runs.set(branch, run);
}
