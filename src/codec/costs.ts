/**
 * Estimates, in bytes, of the memory that loading takes. A few bytes of a file can ask for a page to
 * be copied, so the length of a file does not bound that by itself.
 */

import type { PageFormat } from "../layout/page_format.ts";
import { columnsOf } from "./columns.ts";
import { layoutIn } from "./layouts.ts";

/** Copying the branches above a page. */
export const PATH_BYTES = 1024;
const COLUMN_BYTES = 512;
const REFERENCE_BYTES = 8;

/** Replacing one page. */
export function bytesPerPage(format: PageFormat<unknown>): number {
  return PATH_BYTES + COLUMN_BYTES * columnsOf(layoutIn(format)).length;
}

/** Copying `count` values. In a format of rows, these are the values within the rows. */
export function bytesOfValues(format: PageFormat<unknown>, count: number): number {
  if (count === 0) return 0;
  let width = 0;
  for (const { format: { scalar } } of columnsOf(layoutIn(format))) {
    width += scalar?.array?.BYTES_PER_ELEMENT ?? REFERENCE_BYTES;
  }
  return count * width;
}
