import { formatIn, type Layout } from "../layout/layout.ts";
import type { PageFormat } from "../layout/page_format.ts";
import type { Rule } from "./projection.ts";
import { checkCallback, MAPS, selector } from "./selector.ts";
import type { Mapped, MapSource, Unannotated, VectorSource } from "./types.ts";
import { versionOf } from "./version.ts";

/**
 * Makes a selector that gives what `collection.map(transform, options)` would: the same kind of
 * collection, with the same keys and the same future keys. O(log n) for each entry that differs
 * from the version that it saw last.
 *
 * In a `Vector`, a `transform` that takes the index also runs for each item that a splice moved. One
 * whose `length` is 1 is not given the index.
 *
 * @example
 * ```ts
 * import { assertEquals, assertStrictEquals } from "@std/assert";
 * import { IdMap } from "@firn/collections";
 * import { mapped } from "@firn/collections/derive";
 *
 * const labels = mapped((price: number, id: string) => ({ text: `${id}: ${price}` }));
 * const prices = IdMap.from([["tea", 3], ["bun", 2]]);
 * const [before, after] = [labels(prices), labels(prices.set("tea", 4))];
 * assertEquals(after.get("tea"), { text: "tea: 4" });
 * assertStrictEquals(after.get("bun"), before.get("bun"));
 * ```
 *
 * @throws {TypeError} If `transform` is no function, or `options` name no layout.
 */
export function mapped<T = Unannotated, U = unknown, K = Unannotated>(
  transform: (value: T, key: K) => U,
  options?: { readonly layout?: Layout<U> },
): <C extends MapSource<T, K> | VectorSource<T, K>>(collection: C) => Mapped<C, U> {
  checkCallback("the callback of mapped()", transform);
  return selector<{ result: object }>({
    name: "mapped",
    takes: [...MAPS, "Vector"],
    rule: mappingRule(transform, formatIn(options)),
    finish: (input, projected, last) => ({ result: versionOf(input, projected, last) }),
  });
}

/** The rule that stores what `transform` returns. */
export function mappingRule<T, K>(
  transform: (value: T, key: K) => unknown,
  format: PageFormat<unknown>,
): Rule {
  return {
    format,
    // A function with a rest parameter has a length of 0, and may read the index too.
    readsIndex: transform.length !== 1,
    valueFor: (value, key) => format.validate(transform(value as T, key as K)),
  };
}
