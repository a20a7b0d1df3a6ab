import { describe } from "../support/describe.ts";
import { phaseOf } from "../support/phase.ts";

/** An object that is being saved, and the member of it that is being saved now. */
interface Level {
  readonly container: object;
  /** The object that the record is of, if `container` is the values of a record. */
  readonly holder: object | undefined;
  key: unknown;
}

/** The `key` of a level before any of its members. */
const NO_KEY = /* @__PURE__ */ Symbol();

const MAX_SHOWN = 24;
/** A vector can repeat its pages until it is far too long to search. */
const MAX_SEARCHED = 2 ** 24;

/** Where in the whole the value that is being saved lies, to limit its depth and to name it in errors. */
export class ValuePath {
  readonly #levels: Level[] = [];

  /** Goes into an object, and returns how deep that lies. */
  enter(container: object, holder?: object): number {
    return this.#levels.push({ container, holder, key: NO_KEY });
  }

  /** Comes back out to `container`, and moves to its member `key`. */
  moveTo(container: object, key: unknown): void {
    const levels = this.#levels;
    while (levels[levels.length - 1].container !== container) levels.pop();
    levels[levels.length - 1].key = key;
  }

  /** The path as code, such as `value.shapes.get(3).onClick`. */
  toString(): string {
    const shown = this.#levels.filter(({ key }) => key !== NO_KEY);
    const hidden = shown.splice(MAX_SHOWN);
    return `value${shown.map(accessorOf).join("")}${hidden.length > 0 ? "..." : ""}`;
  }
}

function accessorOf({ container, holder, key }: Level): string {
  if (holder !== undefined) return accessorIn(holder, (container as unknown[])[key as number]);
  if (container instanceof Map) return `.get(${describe(key)})`;
  const isName = typeof key === "string" && /^[a-z_$][\w$]*$/i.test(key);
  return isName ? `.${key}` : `[${describe(key)}]`;
}

/** A record lists only the values that are new, so the key of one has to be searched for. */
function accessorIn(holder: object, member: unknown): string {
  if (phaseOf(holder) === undefined || !("entries" in holder)) return "";
  let searched = 0;
  for (const [key, value] of (holder as Map<unknown, unknown>).entries()) {
    if (Object.is(value, member)) return `.get(${describe(key)})`;
    if (++searched === MAX_SEARCHED) break;
  }
  return "";
}
