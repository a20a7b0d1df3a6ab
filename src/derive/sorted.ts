import { anyFormat } from "../layout/reference_format.ts";
import type { SortedKey } from "../storage/btree/key_order.ts";
import type { Vector } from "../vector/vector.ts";
import { reordered, type Turnover, validateSortValue } from "./ordering.ts";
import { forEachChange, valueOf } from "./projection.ts";
import { checkCallback, MAPS, selector } from "./selector.ts";
import type { MapSource, SetSource, SortValue, SourceKey, Unannotated } from "./types.ts";

/**
 * Makes a selector that gives a `Vector` of a collection's keys, in ascending order of what
 * `sortValueOf` returns. Ties go by key. O(log² n) for each entry that differs from the version that
 * it saw last.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { IdMap } from "@firn/collections";
 * import { sorted } from "@firn/collections/derive";
 *
 * const cheapestFirst = sorted((price: number) => price);
 * const prices = IdMap.from([["tea", 3], ["cake", 6], ["bun", 3]]);
 * assertEquals(cheapestFirst(prices).toArray(), ["bun", "tea", "cake"]);
 * assertEquals(cheapestFirst(prices.set("cake", 1)).toArray(), ["cake", "bun", "tea"]);
 * ```
 *
 * @throws {TypeError} If `sortValueOf` is no function. From the selector, if a sort value is no
 * string, number or bigint.
 * @throws {RangeError} From the selector, if a sort value is `NaN`.
 */
export function sorted<T = Unannotated, K = Unannotated>(
  sortValueOf: (value: T, key: K) => SortValue,
): <C extends MapSource<T, K> | SetSource<T, K>>(collection: C) => Vector<SourceKey<C>> {
  checkCallback("the callback of sorted()", sortValueOf);
  return selector<{ result: Vector<SortedKey> }>({
    name: "sorted",
    takes: [...MAPS, "SortedSet"],
    rule: {
      format: anyFormat,
      valueFor: (value, key) => validateSortValue(sortValueOf(value as T, key as K), key),
    },
    finish(_, projected, last) {
      if (projected === last?.projected) return last.outcome;
      const turnover: Turnover = { leaving: [], joining: [] };
      forEachChange<SortValue>(last?.projected, projected, (key, before, after) => {
        if (before !== undefined) turnover.leaving.push({ key, sortValue: before });
        if (after !== undefined) turnover.joining.push({ key, sortValue: after });
      });
      const result = reordered(last?.outcome.result, turnover, {
        before: (key) => valueOf(last!.projected, key),
        after: (key) => valueOf(projected, key),
      });
      return { result };
    },
  });
}
