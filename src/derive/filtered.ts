import { stateOf } from "../collection/collection.ts";
import { type FreeList, freeListOf } from "../keyed/free_list.ts";
import { SlotTable } from "../keyed/slot_table.ts";
import { OMIT } from "./projection.ts";
import { checkCallback, MAPS, selector } from "./selector.ts";
import type { Mapped, MapSource, SetSource, SourceValue, Unannotated } from "./types.ts";
import { versionOf } from "./version.ts";

/** Makes a selector of the entries that pass a type guard, with the narrower type of value. */
export function filtered<T = Unannotated, U extends T = T, K = Unannotated>(
  keep: (value: T, key: K) => value is U,
): <C extends MapSource<T, K> | SetSource<T, K>>(collection: C) => Mapped<C, U & SourceValue<C>>;
/**
 * Makes a selector that gives what `collection.retain(keep)` would: the same kind of collection,
 * with the entries that pass. O(log n) for each entry that differs from the version that it saw
 * last.
 *
 * @example
 * ```ts
 * import { assertEquals, assertStrictEquals } from "@std/assert";
 * import { IdMap } from "@firn/collections";
 * import { filtered } from "@firn/collections/derive";
 *
 * const cheap = filtered((price: number) => price < 5);
 * const prices = IdMap.from([["tea", 3], ["cake", 6]]);
 * const before = cheap(prices);
 * assertEquals([...before], [["tea", 3]]);
 * assertStrictEquals(cheap(prices.set("cake", 7)), before);
 * ```
 *
 * @throws {TypeError} If `keep` is no function.
 */
export function filtered<T = Unannotated, K = Unannotated>(
  keep: (value: T, key: K) => unknown,
): <C extends MapSource<T, K> | SetSource<T, K>>(collection: C) => C;
export function filtered(
  keep: (value: unknown, key: unknown) => unknown,
): (collection: object) => never {
  checkCallback("the callback of filtered()", keep);
  return selector<{ result: object; freeList?: FreeList }>({
    name: "filtered",
    takes: [...MAPS, "SortedSet"],
    rule: { valueFor: (value, key) => keep(value, key) ? value : OMIT },
    finish(input, projected, last) {
      const freeList = projected instanceof SlotTable && projected.config.kind.issuesKeys
        ? freeListOf(stateOf(input), projected, last?.outcome.freeList)
        : undefined;
      return { result: versionOf(input, projected, last, freeList?.vacancies), freeList };
    },
  });
}
