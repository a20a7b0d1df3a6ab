import { describe } from "../support/describe.ts";
import { phaseOf } from "../support/phase.ts";

/** An object that is being saved, and the member of it that is being saved now. */
interface Stop {
  readonly container: object;
  /** If the container lists the values of a record, the object of that record. */
  readonly holder: object | undefined;
  key: unknown;
}

const MAX_SHOWN = 24;
/** A vector can repeat its pages until it is far too long to search. */
const MAX_SEARCHED = 2 ** 24;

/** The way from the root to the value that is being saved, to measure it and to name it. */
export class Trail {
  readonly #stops: Stop[] = [];

  /** Goes into an object, and returns how deep that lies. */
  enter(container: object, holder?: object): number {
    return this.#stops.push({ container, holder, key: this });
  }

  /** Comes back out to `container`, and turns to its member `key`. */
  turn(container: object, key: unknown): void {
    const stops = this.#stops;
    while (stops[stops.length - 1].container !== container) stops.pop();
    stops[stops.length - 1].key = key;
  }

  /** The way as code, such as `value.shapes.get(3).onClick`. */
  toString(): string {
    const steps = this.#stops.filter(({ key }) => key !== this);
    const hidden = steps.splice(MAX_SHOWN);
    return `value${steps.map(stepOf).join("")}${hidden.length > 0 ? "..." : ""}`;
  }
}

function stepOf({ container, holder, key }: Stop): string {
  if (holder !== undefined) return stepInto(holder, (container as unknown[])[key as number]);
  if (container instanceof Map) return `.get(${describe(key)})`;
  const isName = typeof key === "string" && /^[a-z_$][\w$]*$/i.test(key);
  return isName ? `.${key}` : `[${describe(key)}]`;
}

/** A record lists only the values that are new, so the key of one has to be searched for. */
function stepInto(holder: object, member: unknown): string {
  if (phaseOf(holder) === undefined || !("entries" in holder)) return "";
  let searched = 0;
  for (const [key, value] of (holder as Map<unknown, unknown>).entries()) {
    if (Object.is(value, member)) return `.get(${describe(key)})`;
    if (++searched === MAX_SEARCHED) break;
  }
  return "";
}
