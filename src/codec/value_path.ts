/** Names the place of a value that cannot be saved. Nothing is spent on that until one is met. */

import { describe } from "../support/describe.ts";
import { phaseOf } from "../support/phase.ts";

/** In a chain of objects, the level between one that has a record and the record's values. */
export const RECORD_VALUES: object = /* @__PURE__ */ Object.freeze({});

const MAX_SHOWN = 24;
/** A vector can repeat its pages until it is far too long to search. */
const MAX_SEARCHED = 2 ** 24;

/** The way through `chain` to `value` as code, such as `value.shapes.get(3).onClick`. */
export function pathThrough(chain: readonly object[], value: unknown): string {
  const objects = chain.filter((object) => object !== RECORD_VALUES);
  const members = [...objects.slice(1), value];
  const accessors = objects.slice(0, MAX_SHOWN).map((object, i) => accessorOf(object, members[i]));
  return `value${accessors.join("")}${objects.length > MAX_SHOWN ? "..." : ""}`;
}

/** It is empty if `member` is not to be found, as when a class's `encode` made it. */
function accessorOf(container: object, member: unknown): string {
  if (container instanceof Set) return `[${[...container].indexOf(member)}]`;
  if (container instanceof Map || phaseOf(container) !== undefined && "entries" in container) {
    let searched = 0;
    for (const [key, value] of (container as Map<unknown, unknown>).entries()) {
      if (Object.is(value, member) || key === member) return `.get(${describe(key)})`;
      if (++searched === MAX_SEARCHED) break;
    }
    return "";
  }
  const name = Object.keys(container).find((name) => container[name as never] === member);
  if (name === undefined) return "";
  if (Array.isArray(container)) return `[${name}]`;
  return /^[a-z_$][\w$]*$/i.test(name) ? `.${name}` : `[${describe(name)}]`;
}
