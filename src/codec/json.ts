import { isPlainObject } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import type { Reader } from "./reader.ts";

const MAX_DEPTH = 256;

/** The depth of each array or object that has been checked. */
const depths = /* @__PURE__ */ new WeakMap<object, number>();

/**
 * Checks a decoded value for the `json` layout and freezes it in place. The layout itself would
 * copy it, and a copy of shared members can be exponentially larger than the file.
 */
export function adoptJson(input: Reader, value: unknown): unknown {
  function depthOf(member: unknown, above: number): number {
    if (member === null || typeof member === "string" || typeof member === "boolean") return 0;
    if (Number.isFinite(member)) return 0;
    let depth = depths.get(member as object);
    if (depth === undefined && above <= MAX_DEPTH) {
      if (!Array.isArray(member) && !isPlainObject(member)) {
        input.fail(`has ${describe(member)} as json`);
      }
      depth = 0;
      for (const child of Array.isArray(member) ? member : Object.values(member)) {
        depth = Math.max(depth, 1 + depthOf(child, above + 1));
      }
      depths.set(Object.freeze(member), depth);
    }
    if (depth === undefined || above + depth > MAX_DEPTH) {
      input.fail(`has json that is cyclic or nests over ${MAX_DEPTH} levels`);
    }
    return depth;
  }
  depthOf(value, 0);
  return value;
}
