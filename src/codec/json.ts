import { isPlainObject } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import type { Reader } from "./reader.ts";

const MAX_DEPTH = 256;

/** How many levels each array or object that has passed has below it. */
const depths = /* @__PURE__ */ new WeakMap<object, number>();

/**
 * Checks a decoded value for the `json` layout and freezes it in place. The layout itself would
 * copy it, and a copy of shared parts can be exponentially larger than the file.
 */
export function adoptJson(input: Reader, value: unknown): unknown {
  function depthOf(part: unknown, above: number): number {
    if (part === null || typeof part === "string" || typeof part === "boolean") return 0;
    if (Number.isFinite(part)) return 0;
    let depth = depths.get(part as object);
    if (depth === undefined && above <= MAX_DEPTH) {
      if (!Array.isArray(part) && !isPlainObject(part)) input.fail(`has ${describe(part)} as json`);
      depth = 0;
      for (const member of Array.isArray(part) ? part : Object.values(part)) {
        depth = Math.max(depth, 1 + depthOf(member, above + 1));
      }
      depths.set(Object.freeze(part), depth);
    }
    if (depth === undefined || above + depth > MAX_DEPTH) {
      input.fail(`has json that is cyclic or nests over ${MAX_DEPTH} levels`);
    }
    return depth;
  }
  depthOf(value, 0);
  return value;
}
