import { haveSameStorage } from "../collection/kind.ts";
import { anyFormat } from "../layout/reference_format.ts";
import { Trie } from "../storage/trie.ts";
import { isPlainObject } from "../support/checks.ts";
import { checkOptions, freezeIfChecking } from "../support/dev_checks.ts";
import { equalValues } from "../support/equality.ts";
import { phaseOf } from "../support/phase.ts";
import { sameItems } from "../support/sparse_arrays.ts";
import { mappingRule } from "./mapped.ts";
import type { InputState, SlotState } from "./projection.ts";
import { checkCallback, MAPS, selector } from "./selector.ts";
import { summarize, type Summary } from "./summary.ts";
import { projectedTerms, tableTerms } from "./terms.ts";
import type { MapSource, SetSource, Unannotated, VectorSource } from "./types.ts";

/**
 * How to make one value of many.
 *
 * @typeParam T The type of a collection's values.
 * @typeParam R The type of the result.
 * @typeParam K The type of the keys.
 */
export interface Reduction<T, R, K = Unannotated> {
  /** The result for no entries. Combined with any value, on either side, it must give that value. */
  readonly initial: R;
  /** The result for one entry. */
  readonly map: (value: T, key: K) => R;
  /**
   * Joins the results of two neighbouring ranges of entries, and changes neither. It must be
   * associative, and need not be commutative.
   */
  readonly combine: (left: R, right: R) => R;
}

/** A result is looked into this far to see that it is unchanged. One that is deeper counts as new. */
const MAX_DEPTH = 8;

/**
 * Makes a selector that maps each entry and combines the results, in the collection's order. A
 * result with the same contents as the last is that same object. One `map` and O(log n) `combine`s
 * for each entry that differs from the version that it saw last.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { IdMap } from "@firn/collections";
 * import { reduced } from "@firn/collections/derive";
 *
 * const highest = reduced({ initial: -Infinity, map: (price: number) => price, combine: Math.max });
 * const prices = IdMap.from([["tea", 3], ["cake", 6]]);
 * assertEquals([highest(prices), highest(prices.delete("cake"))], [6, 3]);
 * ```
 *
 * @throws {TypeError} If `map` or `combine` is no function, or there is no `initial`.
 */
export function reduced<T = Unannotated, R = unknown, K = Unannotated>(
  reduction: Reduction<T, R, K>,
): (collection: MapSource<T, K> | SetSource<T, K> | VectorSource<T, K>) => R {
  checkOptions(reduction, ["initial", "map", "combine"]);
  const { initial, map, combine } = reduction;
  checkCallback("the map of reduced()", map);
  checkCallback("the combine of reduced()", combine);
  if (!("initial" in reduction)) {
    throw new TypeError("Cannot call reduced() without `initial`, the result for no entries");
  }
  freezeIfChecking(initial);
  const rule = mappingRule(map, anyFormat);
  const byNode = new WeakMap<object, Summary<R>>();
  return selector<{ result: R; summary: Summary<R> | undefined }>({
    name: "reduced",
    takes: [...MAPS, "SortedSet", "Vector"],
    rule,
    readsDirectly: isTable,
    finish(_, tree, last) {
      const old = last?.outcome.summary;
      const termsOf = isTable(tree)
        ? tableTerms(tree, rule, last?.source as SlotState | undefined, old)
        : projectedTerms<R>(tree);
      const summing = { initial, combine, termsOf, byNode: isTable(tree) ? undefined : byNode };
      const summary = summarize(tree, summing, old);
      const total = summary === undefined ? initial : summary.total;
      freezeIfChecking(total);
      const isSame = last !== undefined && isAlike(total, last.outcome.result);
      return { result: isSame ? last.outcome.result : total, summary };
    },
  });
}

function isTable(tree: InputState): tree is SlotState {
  return tree instanceof Trie;
}

/** Like `equalValues`, but the order of fields and entries counts, as do symbols and layouts. */
function isAlike(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b)) return true;
  if (depth === MAX_DEPTH || typeof a !== "object" || typeof b !== "object") return false;
  if (Array.isArray(a) && Array.isArray(b)) {
    return sameItems(a, b, (x, y) => isAlike(x, y, depth + 1));
  }
  if (phaseOf(a) && phaseOf(b)) {
    return haveSameStorage(a!, b!) && equalValues(a, b) &&
      isAlike([...a as Iterable<unknown>], [...b as Iterable<unknown>], depth + 1);
  }
  if (!isPlainObject(a) || !isPlainObject(b)) return false;
  const [names, others] = [Reflect.ownKeys(a), Reflect.ownKeys(b)] as string[][];
  return names.length === others.length &&
    names.every((name, i) => name === others[i] && isAlike(a[name], b[name], depth + 1));
}
