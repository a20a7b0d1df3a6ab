/** The one interface through which a view uses the sequence under it. */

import { stateOf } from "../collection/collection.ts";
import { kindOf } from "../collection/kind.ts";
import type { SequenceState } from "../collection/ragged/reads.ts";
import { SequenceReads } from "../collection/sequence_reads.ts";
import type { CollectionOptions } from "../layout/layout.ts";
import { diffItems, type Splice } from "../storage/sequence/diff_items.ts";
import { SequenceTree } from "../storage/sequence/sequence_tree.ts";
import { describe } from "../support/describe.ts";
import { equalValues, type Sameness } from "../support/equality.ts";
import { phaseOf } from "../support/phase.ts";
import { Vector } from "../vector/vector.ts";

/** A frozen `Vector`, `RampTable`, `Chunked`, `Select` or `Sparse`: what a view can lie over. */
export interface Sequence extends Iterable<unknown> {
  /** The number of items. */
  readonly size: number;
  /** The indexes, ascending. */
  keys(): Iterable<number>;
  /** The items as plain data. */
  toArray(): unknown[];
  /** The version in which the item at `index` is `value`. */
  set(index: never, value: never): Sequence;
  /** The version in which `values` stand for `count` items from `index` on. */
  splice(index: never, count: number, values?: never): Sequence;
}

/** The items of a sequence, as they are read. */
export type ItemOf<S> = S extends Iterable<infer T> ? T : never;
/** The items of a sequence, as they are written. */
export type InputOf<S> = S extends { set(index: never, value: infer T): unknown } ? T : never;
/** The items of a sequence, as plain data. */
export type PlainOf<S> = S extends { toArray(): (infer T)[] } ? T : never;
/** The indexes of a sequence. */
export type IndexOf<S> = S extends { keys(): Iterable<infer I extends number> } ? I : never;

/** The options of a view's `fromJSON`, for one that lies over something other than a `Vector`. */
export interface LoadOptions<S> {
  /** Loads the sequence under the view, from its part of the JSON. */
  readonly load: (json: unknown) => S;
}

/** A {@linkcode Sequence} as the views use it. Every one has the methods of a vector named here. */
export type Source = Pick<
  Vector<unknown>,
  | "size"
  | "slice"
  | "set"
  | "splice"
  | "concat"
  | "clear"
  | "edit"
  | "toArray"
  | "toJSON"
  | "diff"
  | "equals"
  | typeof Symbol.iterator
>;

/** The state of a view. */
export interface ViewState extends SequenceState {
  /** The sequence under the view. */
  readonly source: Source;
}

/** Each level is a call deeper in every read, and a longer type. */
const MAX_DEPTH = 64;

/** A source's state, for reads that need no checks. That of a vector is its tree. */
export function stateOfSource(source: Source): Pick<SequenceState, "get" | "toArray" | "sameAs"> {
  return stateOf(source);
}

/** Throws unless a view can lie over `value`. */
export function checkSource(value: unknown): Source {
  if (phaseOf(value) === "transient") {
    throw new TypeError("Cannot make a view of a transient: freeze it first");
  }
  if (!(value instanceof SequenceReads && "splice" in value)) {
    throw new TypeError(
      `Cannot make a view of ${describe(value)}: expected a Vector, RampTable, Chunked, Select ` +
        "or Sparse from this copy of @firn/collections",
    );
  }
  let depth = 0;
  for (let level: object | undefined = value; level; level = stateOf<ViewState>(level).source) {
    if (++depth > MAX_DEPTH) {
      throw new RangeError(`Cannot nest views ${depth} deep: at most ${MAX_DEPTH}`);
    }
  }
  return value as unknown as Source;
}

/** The sequence under a view that is loaded from JSON. */
export function loadSource(
  json: unknown,
  options?: CollectionOptions<unknown> | LoadOptions<Sequence>,
): Source {
  const load = (options as LoadOptions<Sequence> | undefined)?.load;
  return checkSource(
    load ? load(json) : Vector.fromJSON(json, options as CollectionOptions<unknown>),
  );
}

/** Whether `next` holds just what `base`, which it is a version of, holds. */
export function sameSources(next: Source, base: Source): boolean {
  return next === base || stateOfSource(next).sameAs(stateOf(base));
}

export function equalSources(a: Source, b: Source): boolean {
  return kindOf(a).name === kindOf(b).name ? a.equals(b) : equalValues(a.toArray(), b.toArray());
}

/** How to tell a changed plain item from an unchanged one between two sources. */
export function samenessOf(a: Source, b: Source): Sameness<unknown> {
  if (kindOf(a).name !== kindOf(b).name) return equalValues;
  const mine = stateOf<SequenceTree<unknown> | SequenceState>(a);
  if (!(mine instanceof SequenceTree)) return mine.samenessWith(stateOf(b));
  return mine.format.samenessWith(stateOf<SequenceTree<unknown>>(b).format);
}

export function diffSources(a: Source, b: Source): Splice<unknown>[] {
  if (kindOf(a).name === kindOf(b).name) return a.diff(b as never) as unknown as Splice<unknown>[];
  const splices: Splice<unknown>[] = [];
  diffItems(a.toArray(), b.toArray(), equalValues, 0, splices);
  return splices;
}

/** Names the kind and the storage of the sequence under a view. */
export function storageUnder(view: object): string {
  const { source, dimension } = stateOf<{ source: object; dimension?: number }>(view);
  return `${dimension} of ${kindOf(source).name} ${kindOf(source).storageOf(source)}`;
}
