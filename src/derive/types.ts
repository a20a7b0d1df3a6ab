/** What selectors take and give, for the compiler. */

import type { IdMap } from "../id_map/id_map.ts";
import type { Arena } from "../keyed/arena.ts";
import type { SecondaryMap } from "../keyed/secondary_map.ts";
import type { Slab } from "../keyed/slab.ts";
import type { SlotMap } from "../keyed/slot_map.ts";
import type { SortedMap } from "../sorted_map/sorted_map.ts";
import type { SortedSet } from "../sorted_set/sorted_set.ts";
import type { Vector } from "../vector/vector.ts";

/**
 * The type of a callback's parameter that has no annotation. A selector is made before it sees a
 * collection, so there is nothing to infer that from.
 */
// deno-lint-ignore no-explicit-any
export type Unannotated = any;

/**
 * A frozen map of any kind.
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export interface MapSource<T, K> {
  /** The name of the class. */
  readonly [Symbol.toStringTag]:
    | "IdMap"
    | "SortedMap"
    | "SlotMap"
    | "Arena"
    | "Slab"
    | "SecondaryMap";
  /** Each key with its value. */
  entries(): Iterable<[K, T]>;
}

/**
 * A frozen `Vector`.
 *
 * @typeParam T The type of the items.
 * @typeParam K The type of the indexes.
 */
export interface VectorSource<T, K> {
  /** The name of the class. */
  readonly [Symbol.toStringTag]: "Vector";
  /** Each index with its item. */
  entries(): Iterable<[K, T]>;
}

/**
 * A frozen `SortedSet`, whose values are its keys.
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export interface SetSource<T, K> {
  /** The name of the class. */
  readonly [Symbol.toStringTag]: "SortedSet";
  /** Each key, twice. */
  entries(): Iterable<[K, T]>;
}

/** What entries can be ordered by. Numbers come before strings, and `NaN` is refused. */
export type SortValue = number | bigint | string;

/** The type of the keys of the collection `C`. */
export type SourceKey<C> = C extends { entries(): Iterable<[infer K, unknown]> } ? K : never;

/** The type of the values of the collection `C`. */
export type SourceValue<C> = C extends { entries(): Iterable<[unknown, infer T]> } ? T : never;

/** A collection of the same kind as `C` and with its keys, whose values are of type `U`. */
export type Mapped<C, U> = C extends { readonly [Symbol.toStringTag]: infer Name }
  ? Name extends "IdMap" ? IdMap<U, Extract<SourceKey<C>, string | number>>
  : Name extends "SortedMap" ? SortedMap<U, Extract<SourceKey<C>, string | number>>
  : Name extends "SortedSet" ? SortedSet<Extract<U, string | number>>
  : Name extends "SlotMap" ? SlotMap<U, Extract<SourceKey<C>, number>>
  : Name extends "Arena" ? Arena<U, Extract<SourceKey<C>, number>>
  : Name extends "Slab" ? Slab<U, Extract<SourceKey<C>, number>>
  : Name extends "SecondaryMap" ? SecondaryMap<U, Extract<SourceKey<C>, number>>
  : Vector<U, Extract<SourceKey<C>, number>>
  : never;
