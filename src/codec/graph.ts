/** What the writing and the reading of the graph agree on, beyond devalue's own format. */

/** How deep objects, arrays and collections may nest. devalue walks them on the call stack. */
export const MAX_DEPTH = 1000;

/** The type under which the graph holds the values of a record. */
export const RECORD = "Firn";

const FORBIDDEN = "__proto__";

/** devalue refuses the name `__proto__`, so every name that starts with it gains an underscore. */
export function isEscaped(name: unknown): name is string {
  return typeof name === "string" && name.startsWith(FORBIDDEN);
}

export function escapeName(name: string): string {
  return isEscaped(name) ? `${name}_` : name;
}

export function unescapeName(name: string): string {
  return name.slice(0, -1);
}
