/** What the methods that all maps share need of a map's state. */

import type { Columnar } from "../../layout/columns.ts";
import type { PageFormat } from "../../layout/page_format.ts";
import type { State } from "../../storage/state.ts";
import { describe, plural } from "../../support/describe.ts";
import type { DifferenceVisitor, Sameness } from "../../support/equality.ts";
import { stateOf } from "../collection.ts";
import { type Kind, kindOf } from "../kind.ts";

/** What an iterator yields of each entry. */
export type EntryPart = "keys" | "values" | "entries";

/**
 * Where a search found an entry. It is good, in a fork too, until an entry is added or removed, but
 * `values` is the page as it was then.
 */
export interface EntryLocation {
  readonly values: unknown;
  readonly offset: number;
}

/**
 * Values under keys. A key that is `unknown` here may be anything; all other arguments are trusted,
 * and values are validated.
 */
export interface MapState<T, K = unknown> extends State {
  readonly size: number;
  readonly format: PageFormat<T>;
  /** Returns `value` as it will read back, or throws. */
  validate(value: unknown): T;

  get(key: unknown): T | undefined;
  locate(key: unknown): EntryLocation | undefined;
  /** What to say of a missing key, if there is more to say than that it is missing. */
  explainMissing?(key: unknown): string | undefined;
  readAt(location: EntryLocation): T;
  /** Whether storing `value` over an entry would change nothing. */
  holdsAt(location: EntryLocation, value: T): boolean;
  /** Visits each entry in order. The state must not change meanwhile. */
  forEach(visit: (value: T, key: K) => void): void;
  columns(): Columnar;

  /** Whether both have the same keys, with values that are the `same`. */
  sameEntries(other: this, same: Sameness<T>): boolean;
  /** Reports each entry that `other` lacks, adds or holds with a value that is not the `same`. */
  forEachDifference(other: this, same: Sameness<T>, report: DifferenceVisitor<T, K>): void;

  writeAt(location: EntryLocation, value: T): void;
  /** The page of values that holds an entry, ready to be written. */
  ownValuesAt(location: EntryLocation): unknown;
  /** Why `key` cannot be added now, if it cannot. */
  obstacleTo(key: unknown): string | undefined;
  /** Adds an entry under a key to which there is no obstacle. */
  add(key: K, value: T): void;
  removeAt(location: EntryLocation): void;
  clear(): void;
}

/** The descriptor of a map. */
export interface MapKind extends Kind<object> {
  /** Whether a string can be a key. If not, a string is a `TypeError` and not a missing key. */
  readonly hasStringKeys: boolean;
}

/** The state behind any map, in either phase. */
export function mapStateOf<T, K = unknown>(map: object): MapState<T, K> {
  return stateOf(map);
}

/** The descriptor of the map called `name`. */
export function mapKind<Name extends string>(
  name: Name,
  { hasStringKeys }: Pick<MapKind, "hasStringKeys">,
): MapKind & { readonly name: Name } {
  return {
    name,
    changes: "keyed",
    storageOf: (map) => mapStateOf(map).format.name,
    sameContents: (a, b, same) => mapStateOf(a).sameEntries(mapStateOf(b), same),
    hasStringKeys,
  };
}

/** Where `key` is in `state`, that of `map`. Throws if it is missing, naming the `action`. */
export function locateOrThrow(
  map: object,
  state: MapState<unknown>,
  action: string,
  key: unknown,
): EntryLocation {
  const location = state.locate(key);
  if (location === undefined) throw missingKey(kindOf(map) as MapKind, state, action, key);
  return location;
}

/** The error for a key that is not in `state`. */
export function missingKey(
  { name, hasStringKeys }: MapKind,
  state: MapState<unknown>,
  action: string,
  key: unknown,
): Error {
  const reason = state.explainMissing?.(key) ??
    `the ${name} has no such key among its ${plural(state.size, "entry", "entries")}`;
  const isOfKeyType = typeof key === "number" || hasStringKeys && typeof key === "string";
  return new (isOfKeyType ? RangeError : TypeError)(
    `Cannot ${action} key ${describe(key)}: ${reason}`,
  );
}
