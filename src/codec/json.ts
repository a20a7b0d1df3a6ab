import { isPlainObject } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { isSparse } from "../support/sparse_arrays.ts";
import type { Reader } from "./reader.ts";

const MAX_DEPTH = 256;

/** Noting a depth costs about this many steps, so a quicker check is repeated instead. */
const STEPS_WORTH_NOTING = 64;

/** The depth of each large array or object that has been checked. */
const depths = /* @__PURE__ */ new WeakMap<object, number>();
/** How many members of the present value have been checked. */
let steps = 0;

/**
 * Checks a decoded value for the `json` layout and freezes it in place. The layout itself would
 * copy it, and a copy of shared members can be exponentially larger than the file.
 */
export function adoptJson(input: Reader, value: unknown): unknown {
  steps = 0;
  depthOf(input, value, 0);
  return value;
}

function depthOf(input: Reader, value: unknown, above: number): number {
  const start = steps++;
  if (value === null || typeof value === "string" || typeof value === "boolean") return 0;
  if (Number.isFinite(value)) return 0;
  let depth = depths.get(value as object);
  if (depth === undefined && above <= MAX_DEPTH) {
    if (!Array.isArray(value) && !isPlainObject(value)) {
      input.fail(`has ${describe(value)} as json`);
    }
    if (Array.isArray(value) && isSparse(value)) input.fail("has an array with holes as json");
    depth = 0;
    for (const member of Array.isArray(value) ? value : Object.values(value)) {
      depth = Math.max(depth, 1 + depthOf(input, member, above + 1));
    }
    Object.freeze(value);
    if (steps - start >= STEPS_WORTH_NOTING) depths.set(value, depth);
  }
  if (depth === undefined || above + depth > MAX_DEPTH) {
    input.fail(`has json that is cyclic or nests over ${MAX_DEPTH} levels`);
  }
  return depth;
}
