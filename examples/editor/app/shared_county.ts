/** What the page and the worker agree on. */
import { f64, json, struct, u8 } from "@firn/collections";

/** A county in shared memory. Its `rings` are arrays of x, y, x, y... */
export const layout = struct({ district: u8, kmPerUnit: f64, rings: json });

export interface Total {
  counties: number;
  /** In square kilometres. */
  area: number;
}
