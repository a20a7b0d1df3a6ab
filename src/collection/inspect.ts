/** How `console.log` and test runners show a collection. */

const MAX_SHOWN = 100;

type Inspect = (value: unknown, options: object) => string;

/** What Node's inspect hook is given. Chai and Vitest put `inspect` in the options instead. */
export type InspectArguments = [depth: number, options?: { inspect?: Inspect }, inspect?: Inspect];

/** The collections that are being shown, since a fresh call of `inspect` sees no cycle. */
const beingShown = /* @__PURE__ */ new Set<object>();

/** The class, size and first items of a collection. With no `inspect`, the caller shows the items. */
export function show(
  collection: Iterable<unknown> & { size: number; [Symbol.toStringTag]: string },
  ...[depth, options, inspect = options?.inspect]: InspectArguments
): unknown {
  const { size, [Symbol.toStringTag]: name } = collection;
  if (depth < 0 || beingShown.has(collection)) return `[${name}]`;
  const items: unknown[] = [];
  for (const item of collection) if (items.push(item) === MAX_SHOWN) break;
  if (inspect === undefined) return items;
  const more = size > items.length ? ` and ${size - items.length} more` : "";
  beingShown.add(collection);
  try {
    return `${name}(${size}) ${inspect(items, { ...options, depth })}${more}`;
  } finally {
    beingShown.delete(collection);
  }
}
