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
  steps++;
  const isPrimitive = typeof value === "string" || Number.isFinite(value) ||
    typeof value === "boolean" || value === null;
  if (isPrimitive) return 0;
  const depth = depths.get(value as object) ?? (above > MAX_DEPTH ? 0 : adopt(input, value, above));
  if (above + depth > MAX_DEPTH) {
    input.fail(`has json that is cyclic or nests over ${MAX_DEPTH} levels`);
  }
  return depth;
}

/** Checks and freezes an array or an object, and returns its depth. */
function adopt(input: Reader, value: unknown, above: number): number {
  const start = steps;
  let depth = 0;
  if (Array.isArray(value)) {
    if (isSparse(value)) input.fail("has an array with holes as json");
    for (const item of value) depth = Math.max(depth, 1 + depthOf(input, item, above + 1));
  } else if (isPlainObject(value)) {
    // `Object.values` takes Bun over twice as long.
    for (const name in value) {
      if (!Object.prototype.hasOwnProperty.call(value, name)) continue;
      depth = Math.max(depth, 1 + depthOf(input, value[name], above + 1));
    }
  } else input.fail(`has ${describe(value)} as json`);
  Object.freeze(value);
  if (steps - start >= STEPS_WORTH_NOTING) depths.set(value, depth);
  return depth;
}
