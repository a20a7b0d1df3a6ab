import { isPlainObject } from "../support/checks.ts";
import { describe } from "../support/describe.ts";

/** Any value that JSON can hold. */
export type JsonValue = null | boolean | number | string | JsonArray | JsonObject;

/** An array of JSON values. */
export interface JsonArray extends ReadonlyArray<JsonValue> {}

/** An object of JSON values. */
export interface JsonObject {
  /** The value under a name. */
  readonly [name: string]: JsonValue;
}

const MAX_DEPTH = 256;

/** A deeply frozen copy of `value`. Throws, naming the place, at anything JSON cannot hold. */
export function validateJson(value: unknown, place = ""): JsonValue {
  const path: (string | number)[] = [];

  function copyMember(name: string | number, member: unknown): JsonValue {
    if (path.push(name) > MAX_DEPTH) {
      throw new RangeError(
        `Cannot store a value${place} as json: it is cyclic or nests over ${MAX_DEPTH} levels`,
      );
    }
    const result = copy(member);
    path.pop();
    return result;
  }

  function copy(part: unknown): JsonValue {
    if (part === null || typeof part === "string" || typeof part === "boolean") return part;
    if (Number.isFinite(part)) return part as number;
    if (Array.isArray(part)) {
      return Object.freeze(Array.from(part, (member, index) => copyMember(index, member)));
    }
    if (isPlainObject(part)) {
      const members = Object.keys(part).map((name) => [name, copyMember(name, part[name])]);
      return Object.freeze(Object.fromEntries(members));
    }
    const at = path.length > 0 ? ` at ${path.map((name) => `[${describe(name)}]`).join("")}` : "";
    throw new TypeError(`Cannot store ${describe(part)}${at}${place} as json: JSON cannot hold it`);
  }

  return copy(value);
}
