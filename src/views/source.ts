/** A view's source is the frozen sequence under it: the target of a `Select`, or else the data. */

import { stateOf } from "../collection/collection.ts";
import { kindOf } from "../collection/kind.ts";
import { type Match, matchesOf } from "../collection/ragged/matches.ts";
import { RaggedReads, type ReadState, sequenceStateOf } from "../collection/ragged/reads.ts";
import { SequenceReads } from "../collection/sequence_reads.ts";
import type { CollectionOptions } from "../layout/layout.ts";
import { diffItems, type Splice } from "../storage/sequence/diff_items.ts";
import type { Owner, State } from "../storage/state.ts";
import { describe } from "../support/describe.ts";
import { checkOptionNames } from "../support/dev_checks.ts";
import { equalValues, type Sameness } from "../support/equality.ts";
import { phaseOf } from "../support/phase.ts";
import { Vector } from "../vector/vector.ts";
import { treeOf } from "../vector/vector_reads.ts";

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
  | typeof Symbol.iterator
>;

/** What the state of every view has. A write replaces its frozen parts with their next versions. */
export abstract class ViewState {
  owner: Owner | undefined = undefined;

  constructor(public source: Source) {}

  /** A view owns no pages, so it has none to give back. */
  release(): void {}

  /** Whether the source holds just what that of `base`, which this was forked from, holds. */
  protected sameSourceAs(base: ViewState): boolean {
    return sameSources(this.source, base.source);
  }

  /** How to tell a changed item of the source, as plain data, from an unchanged one. */
  protected sourceSameness({ source: b }: ViewState): Sameness<unknown> {
    const a = this.source;
    if (kindOf(a) !== kindOf(b)) return equalValues;
    return a instanceof RaggedReads && b instanceof RaggedReads
      ? sequenceStateOf(a).samenessWith(sequenceStateOf(b))
      : treeOf(a as Vector<unknown>).format.samenessWith(treeOf(b as Vector<unknown>).format);
  }

  /** The items that the sources of two views have in common. */
  protected sourceMatches(other: ViewState): Match[] {
    return matchesOf(diffSources(this.source, other.source), this.source.size);
  }
}

/** Each level of nesting adds a call to every read, so a limit keeps reads within the stack. */
const MAX_DEPTH = 64;

/** A source's state, for reads whose indexes are already checked. That of a vector is its tree. */
export const stateOfSource: (source: Source) => State & Pick<ReadState, "get" | "toArray"> =
  stateOf;

/** Whether `value` is of a class that is a {@linkcode Sequence}, or its transient. Offsets are not. */
export function isSequence(value: unknown): value is Sequence {
  return value instanceof SequenceReads && "splice" in value;
}

/** Throws unless a view can lie over `value`. */
export function checkSource(value: unknown): Source {
  if (phaseOf(value) === "transient") {
    throw new TypeError("Cannot make a view of a transient: freeze it first");
  }
  if (!isSequence(value)) {
    throw new TypeError(
      `Cannot make a view of ${describe(value)}: expected a Vector, RampTable, Chunked, Select ` +
        "or Sparse from this copy of @firn/collections",
    );
  }
  const source = value as unknown as Source;
  const depth = depthOf(source) + 1;
  if (depth <= MAX_DEPTH) return source;
  throw new RangeError(`Cannot nest views ${depth} deep: at most ${MAX_DEPTH}`);
}

/** How many views are nested in `source`, itself included. */
function depthOf(source: Source): number {
  const state = stateOfSource(source);
  return state instanceof ViewState ? depthOf(state.source) + 1 : 0;
}

/** The sequence under a view that is loaded from JSON. */
export function loadSource(
  json: unknown,
  options?: CollectionOptions<unknown> | LoadOptions<Sequence>,
): Source {
  const load = (options as LoadOptions<Sequence> | undefined)?.load;
  if (load) checkOptionNames(options, ["load"]);
  return checkSource(
    load ? load(json) : Vector.fromJSON(json, options as CollectionOptions<unknown>),
  );
}

/** Whether `next` holds just what `base`, which it is a version of, holds. */
export function sameSources(next: Source, base: Source): boolean {
  return next === base || stateOfSource(next).sameAs(stateOfSource(base));
}

/** Whether two sources, which may be of different kinds, have equal items. */
export function equalSources(a: Source, b: Source, same: Sameness<unknown>): boolean {
  return kindOf(a) === kindOf(b) ? same(a, b) : same(a.toArray(), b.toArray());
}

/** The splices from `a` to `b`. Sources of different kinds share nothing, so all is compared. */
export function diffSources(a: Source, b: Source): Splice<unknown>[] {
  if (kindOf(a) === kindOf(b)) return a.diff(b as never) as unknown as Splice<unknown>[];
  const splices: Splice<unknown>[] = [];
  diffItems(a.toArray(), b.toArray(), equalValues, 0, splices);
  return splices;
}

/** Names the kind of a source and how it stores its items, for the `storageOf` of a view. */
export function storageOfSource(source: Source): string {
  const kind = kindOf(source);
  return `${kind.name} ${kind.storageOf(source)}`;
}
