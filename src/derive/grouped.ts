import { anyFormat } from "../layout/reference_format.ts";
import { SortedMap } from "../sorted_map/sorted_map.ts";
import { isSortedKey, type SortedKey } from "../storage/btree/key_order.ts";
import { numberError } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { checkOptions } from "../support/dev_checks.ts";
import type { Vector } from "../vector/vector.ts";
import {
  type Member,
  reordered,
  type SortValues,
  type Turnover,
  validateSortValue,
} from "./ordering.ts";
import { forEachChange, type InputState, OMIT, valueOf } from "./projection.ts";
import { checkCallback, MAPS, selector } from "./selector.ts";
import type { MapSource, SetSource, SortValue, SourceKey, Unannotated } from "./types.ts";

/** An entry that is in at least one group. */
interface Membership extends Member {
  /** Distinct. */
  readonly names: readonly SortedKey[];
}

type Groups = SortedMap<Vector<SortedKey>, SortedKey>;

/**
 * Makes a selector that gives a `SortedMap` from the name of each group to a `Vector` of its keys.
 * `groupsOf` names the groups of an entry, which may be none or many. An empty group is absent, and
 * one that did not change is the same object. Keys go by `options.order`, and then by key. O(log² n)
 * for each group of each entry that differs from the version that it saw last.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { IdMap } from "@firn/collections";
 * import { grouped } from "@firn/collections/derive";
 *
 * const byTag = grouped((tags: string[]) => tags);
 * const menu = IdMap.from([["tea", ["hot", "drink"]], ["pie", ["hot"]]]);
 * assertEquals(byTag(menu).get("hot")?.toArray(), ["pie", "tea"]);
 * assertEquals([...byTag(menu.delete("tea")).keys()], ["hot"]);
 * ```
 *
 * @throws {TypeError} If `groupsOf` or `order` is no function. From the selector, if `groupsOf`
 * returns no list, or a name or a sort value is of a type that has no order.
 * @throws {RangeError} From the selector, if a name is not finite, or a sort value is `NaN`.
 */
export function grouped<T = Unannotated, Name extends string | number = string, K = Unannotated>(
  groupsOf: (value: T, key: K) => Iterable<Name> & object,
  options: { readonly order?: (value: T, key: K) => SortValue } = {},
): <C extends MapSource<T, K> | SetSource<T, K>>(
  collection: C,
) => SortedMap<Vector<SourceKey<C>>, Name> {
  checkCallback("the callback of grouped()", groupsOf);
  checkOptions(options, ["order"]);
  const { order = () => 0 } = options;
  checkCallback("the order of grouped()", order);

  function membershipOf(value: T, key: K & SortedKey): Membership | typeof OMIT {
    const names = validateNames(groupsOf(value, key), key);
    if (names.length === 0) return OMIT;
    return { key, sortValue: validateSortValue(order(value, key), key), names };
  }

  return selector<{ result: Groups }>({
    name: "grouped",
    takes: [...MAPS, "SortedSet"],
    rule: { format: anyFormat, valueFor: membershipOf },
    finish: (_, projected, last) => ({
      result: regrouped(last?.outcome.result ?? SortedMap.empty(), last?.projected, projected),
    }),
  });
}

/** The distinct names in what the callback returned for the entry under `key`. */
function validateNames(names: Iterable<unknown>, key: SortedKey): SortedKey[] {
  const cannot = (name: unknown) => `Cannot group key ${describe(key)} by ${describe(name)}`;
  // A string is iterable too, but nobody means a group for each letter.
  if (typeof names !== "object" || typeof names?.[Symbol.iterator] !== "function") {
    throw new TypeError(`${cannot(names)}: expected a list of names, such as [name] or []`);
  }
  const list = [...names];
  for (const name of list) {
    if (isSortedKey(name)) continue;
    throw numberError(name, `${cannot(name)}: a group's name is a string or a finite number`);
  }
  return (list.length > 1 ? [...new Set(list)] : list) as SortedKey[];
}

/** The groups of the projection `after`, given those of `before`. */
function regrouped(groups: Groups, before: InputState | undefined, after: InputState): Groups {
  const turnovers = turnoversBetween(before, after);
  if (turnovers.size === 0) return groups;
  const sortValues: SortValues = {
    before: (key) => valueOf<Membership>(before!, key).sortValue,
    after: (key) => valueOf<Membership>(after, key).sortValue,
  };
  return groups.edit((next) => {
    for (const [name, turnover] of turnovers) {
      const keys = reordered(groups.get(name), turnover, sortValues);
      if (keys.size === 0) next.delete(name);
      else next.set(name, keys);
    }
  });
}

/** Who leaves and who joins each group that is affected. */
function turnoversBetween(
  before: InputState | undefined,
  after: InputState,
): Map<SortedKey, Turnover> {
  const turnovers = new Map<SortedKey, Turnover>();
  function note(side: keyof Turnover, member: Membership | undefined, other?: Membership): void {
    if (member === undefined) return;
    // The entry stays put in the groups that both have, if its sort value is the same.
    const staying = member.sortValue === other?.sortValue ? new Set(other.names) : undefined;
    for (const name of member.names) {
      if (staying?.has(name)) continue;
      let turnover = turnovers.get(name);
      if (turnover === undefined) turnovers.set(name, turnover = { leaving: [], joining: [] });
      turnover[side].push(member);
    }
  }
  forEachChange<Membership>(before, after, (_, was, is) => {
    note("leaving", was, is);
    note("joining", is, was);
  });
  return turnovers;
}
