import { create, stateOf } from "../collection/collection.ts";
import { boundsOf, type IndexRange } from "../collection/indexes.ts";
import { mix } from "../collection/mixin.ts";
import { derive, openTransient } from "../collection/phases.ts";
import { raggedKind, RaggedReads, sliceOf, splitOf } from "../collection/ragged/reads.ts";
import { FrozenWrites, TransientWrites, writeInPlace } from "../collection/ragged/writes.ts";
import type { CollectionOptions } from "../layout/layout.ts";
import { checkInteger } from "../support/checks.ts";
import { describe, plural } from "../support/describe.ts";
import { checkArray, checkRecord } from "../support/list_checks.ts";
import type { Vector } from "../vector/vector.ts";
import { readIndexes } from "./indexes.ts";
import { Selection } from "./selection.ts";
import {
  checkSource,
  type IndexOf,
  type InputOf,
  type ItemOf,
  type LoadOptions,
  loadSource,
  type PlainOf,
  type Sequence,
  storageOfSource,
} from "./source.ts";

const selectionOf: <S extends Sequence>(view: ReadonlySelect<S>) => Selection = stateOf;

const SELECT = /* @__PURE__ */ raggedKind<ReadonlySelect<Sequence>>(
  "Select",
  (view) => storageOfSource(selectionOf(view).source),
);

/** A selection of `S`. If `S` is a selection itself, the new one lies directly over its target. */
export type SelectOf<S extends Sequence> = S extends { target(): infer Target extends Sequence }
  ? Select<Target>
  : Select<S>;

/** A frozen selection over a state that nothing else will write. */
export function selectOver<F = Select<Sequence>>(selection: Selection): F {
  return create(Select, selection) as F;
}

/**
 * The reads of a {@linkcode Select} and a {@linkcode TransientSelect}.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link Inherited.SequenceReads.prototype.firstKey firstKey}, {@link Inherited.SequenceReads.prototype.has has}, {@link Inherited.SequenceReads.prototype.lastKey lastKey}, {@link Inherited.SequenceReads.prototype.nextKey nextKey}, {@link Inherited.RaggedReads.prototype.size size}, {@link ReadonlySelect.prototype.slice slice}, {@link ReadonlySelect.prototype.splitAt splitAt}, {@link ReadonlySelect.prototype.target target} |
 * | O(1) for a range and O(n) for a list, plus `transform` | {@link ReadonlySelect.prototype.mapTarget mapTarget} |
 * | O(log&nbsp;n) | {@link Inherited.SequenceReads.prototype.at at}, {@link Inherited.RaggedReads.prototype.get get}, {@link Inherited.RaggedReads.prototype.getOrThrow getOrThrow} |
 * | O(log&nbsp;n) for a list, and O(n) for a range | {@link ReadonlySelect.prototype.indexes indexes} |
 * | O(log&nbsp;n) for a range, and O(n) for a list | {@link ReadonlySelect.prototype.collapse collapse} |
 * | O(n) | {@link Inherited.SequenceReads.prototype.keys keys} |
 * | O(n) reads | {@link Inherited.SequenceReads [Symbol.iterator]}, {@link Inherited.SequenceReads.prototype.every every}, {@link Inherited.SequenceReads.prototype.find find}, {@link Inherited.SequenceReads.prototype.findIndex findIndex}, {@link Inherited.SequenceReads.prototype.findLast findLast}, {@link Inherited.SequenceReads.prototype.findLastIndex findLastIndex}, {@link Inherited.SequenceReads.prototype.reduce reduce}, {@link Inherited.SequenceReads.prototype.some some} |
 * | O(log²&nbsp;n) | {@link Inherited.SequenceReads.prototype.binarySearch binarySearch} |
 * | O(n&nbsp;log&nbsp;n) | {@link ReadonlySelect.prototype.copyInto copyInto}, {@link Inherited.SequenceReads.prototype.entries entries}, {@link Inherited.RaggedReads.prototype.forEach forEach}, {@link Inherited.RaggedReads.prototype.values values} |
 * | O(values) | {@link ReadonlySelect.prototype.toJSON toJSON} |
 * | O(values) reads at most | {@link Inherited.RaggedReads.prototype.diff diff}, {@link Inherited.RaggedReads.prototype.equals equals} |
 * | O(values), and O(n&nbsp;log&nbsp;n) for a list `Select` and for offsets | {@link Inherited.RaggedReads.prototype.toArray toArray} |
 *
 * [//]: # (End of the table)
 *
 * @typeParam S The type of the target.
 */
export abstract class ReadonlySelect<S extends Sequence>
  extends RaggedReads<ItemOf<S>, PlainOf<S>> {
  /** The sequence that the items are in, with every write made through this view. O(1). */
  target(): S {
    return selectionOf(this).source as unknown as S;
  }

  /** Where each item is in the target. O(log n) for a list, and O(n) for a range. */
  indexes(): Vector<IndexOf<S>> {
    return selectionOf(this).indexes() as Vector<IndexOf<S>>;
  }

  /**
   * The items from `start` up to `end`, as on arrays, over the same target. O(1).
   *
   * @throws {RangeError} If `start` or `end` is not whole.
   */
  slice(start?: number, end?: number): Select<S> {
    return sliceOf(this, start, end);
  }

  /**
   * The items before `index`, and the rest, over the same target. O(1).
   *
   * @throws {RangeError} If `index` is not an integer from 0 to the size.
   */
  splitAt(index: number): [Select<S>, Select<S>] {
    return splitOf(this, index);
  }

  /** The items alone, in a sequence like the target. O(log n) for a range, and O(n) for a list. */
  collapse(): S {
    return selectionOf(this).collapse() as unknown as S;
  }

  /**
   * Writes the items to an array or a typed array, from `start` on. O(n log n).
   *
   * @throws {RangeError} If they do not all fit.
   * @throws {TypeError} If `array` is neither of those.
   */
  copyInto(array: { readonly length: number; [index: number]: ItemOf<S> }, start = 0): void {
    const { size } = this;
    if (!Array.isArray(array) && !(ArrayBuffer.isView(array) && "length" in array)) {
      throw new TypeError(
        `Cannot copy into ${describe(array)}: expected an array or a typed array`,
      );
    }
    checkInteger("copy to index", start, 0, array.length);
    if (start + size > array.length) {
      throw new RangeError(
        `Cannot copy ${plural(size, "item")} to index ${start}: the length is ${array.length}`,
      );
    }
    this.forEach((item, position) => array[start + position] = item);
  }

  /**
   * The same selection of the target's `transform`. O(1) for a range and O(n) for a list, plus
   * `transform`.
   *
   * @throws {RangeError} If the new target lacks a selected index.
   */
  mapTarget<U extends Sequence>(transform: (target: S) => U): SelectOf<U> {
    const { list, start, size } = selectionOf(this);
    const target = transform(this.target());
    return list === undefined
      ? Select.fromRange({ start, end: start + size } as IndexRange<IndexOf<U>>, target)
      : Select.from(this.indexes() as Iterable<never>, target);
  }

  /**
   * The indexes and the target or, for a range, only the part of the target that is in it.
   * O(values).
   */
  toJSON(): { indexes?: number[]; target: unknown } {
    const selection = selectionOf(this);
    if (selection.list === undefined) return { target: selection.collapse().toJSON() };
    return { indexes: selection.indexes().toArray(), target: selection.source.toJSON() };
  }
}

/** @internal */
type FrozenSelection = object;
const FrozenSelection: abstract new <S extends Sequence>(never: never) =>
  & ReadonlySelect<S>
  & FrozenWrites<ItemOf<S>, InputOf<S>, number, TransientSelect<S>> = /* @__PURE__ */ mix(
    ReadonlySelect,
    FrozenWrites,
  );

/**
 * Some items of another sequence, the target: a range, or a list in any order and with repeats.
 *
 * `set` and `update` write through, to a new version of the target. The other writes change what is
 * selected: they remove nothing from the target, and add new values to its end. A range becomes a
 * list, at O(n), when it first gains items or loses some from its middle.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link Select.fromRange Select.fromRange}, {@link Select [Symbol.toStringTag]}, {@link Inherited.SequenceReads.prototype.firstKey firstKey}, {@link Inherited.SequenceReads.prototype.has has}, {@link Inherited.SequenceReads.prototype.lastKey lastKey}, {@link Inherited.SequenceReads.prototype.nextKey nextKey}, {@link Inherited.RaggedReads.prototype.size size}, {@link ReadonlySelect.prototype.slice slice}, {@link ReadonlySelect.prototype.splitAt splitAt}, {@link ReadonlySelect.prototype.target target}, {@link Select.prototype.transient transient} |
 * | O(1) for a range and O(n) for a list, plus `transform` | {@link ReadonlySelect.prototype.mapTarget mapTarget} |
 * | O(1), plus the writes | {@link Inherited.FrozenWrites.prototype.edit edit} |
 * | O(log&nbsp;n) | {@link Inherited.SequenceReads.prototype.at at}, {@link Inherited.FrozenWrites.prototype.clear clear}, {@link Inherited.RaggedReads.prototype.get get}, {@link Inherited.RaggedReads.prototype.getOrThrow getOrThrow}, {@link Inherited.FrozenWrites.prototype.pop pop}, {@link Inherited.FrozenWrites.prototype.truncate truncate} |
 * | O(log&nbsp;n) for a list, and O(n) for a range | {@link ReadonlySelect.prototype.indexes indexes}, {@link Select.prototype.setIndex setIndex} |
 * | O(log&nbsp;n) for a range, and O(n) for a list | {@link ReadonlySelect.prototype.collapse collapse} |
 * | O(log&nbsp;n), but O(n) in the middle of a range `Select` | {@link Inherited.FrozenWrites.prototype.delete delete}, {@link Inherited.FrozenWrites.prototype.take take} |
 * | O(n) | {@link Select.from Select.from}, {@link Inherited.SequenceReads.prototype.keys keys} |
 * | O(n) reads | {@link Inherited.SequenceReads [Symbol.iterator]}, {@link Inherited.SequenceReads.prototype.every every}, {@link Inherited.SequenceReads.prototype.find find}, {@link Inherited.SequenceReads.prototype.findIndex findIndex}, {@link Inherited.SequenceReads.prototype.findLast findLast}, {@link Inherited.SequenceReads.prototype.findLastIndex findLastIndex}, {@link Inherited.SequenceReads.prototype.reduce reduce}, {@link Inherited.SequenceReads.prototype.some some} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m) | {@link Inherited.FrozenWrites.prototype.concat concat}, {@link Inherited.FrozenWrites.prototype.push push}, {@link Inherited.FrozenWrites.prototype.splice splice} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m) for each change | {@link Inherited.FrozenWrites.prototype.apply apply} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m), and O(m&nbsp;log&nbsp;n) for a chunk | {@link Inherited.FrozenWrites.prototype.set set}, {@link Inherited.FrozenWrites.prototype.update update} |
 * | O(log²&nbsp;n) | {@link Inherited.SequenceReads.prototype.binarySearch binarySearch} |
 * | O(n&nbsp;log&nbsp;n) | {@link ReadonlySelect.prototype.copyInto copyInto}, {@link Inherited.SequenceReads.prototype.entries entries}, {@link Inherited.RaggedReads.prototype.forEach forEach}, {@link Inherited.FrozenWrites.prototype.retain retain}, {@link Inherited.RaggedReads.prototype.values values} |
 * | O(values) | {@link Select.fromJSON Select.fromJSON}, {@link ReadonlySelect.prototype.toJSON toJSON} |
 * | O(values) reads at most | {@link Inherited.RaggedReads.prototype.diff diff}, {@link Inherited.RaggedReads.prototype.equals equals} |
 * | O(values), and O(n&nbsp;log&nbsp;n) for a list `Select` and for offsets | {@link Inherited.RaggedReads.prototype.toArray toArray} |
 *
 * [//]: # (End of the table)
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Select, Vector } from "@firn/collections";
 *
 * const colours = Vector.from(["red", "green", "blue"]);
 * const stripes = Select.from([2, 0, 2], colours).set(0, "navy");
 * assertEquals(stripes.toArray(), ["navy", "red", "navy"]);
 * assertEquals([stripes.target().get(2), colours.get(2)], ["navy", "blue"]);
 * ```
 *
 * @typeParam S The type of the target.
 */
export class Select<S extends Sequence> extends FrozenSelection<S> {
  private static readonly kind = SELECT;

  /**
   * The items of `target` at `indexes`. O(n).
   *
   * @throws {RangeError} If an index is outside the target.
   * @throws {TypeError} If `target` is not a frozen sequence.
   */
  static from<S extends Sequence>(indexes: Iterable<NoInfer<IndexOf<S>>>, target: S): SelectOf<S> {
    const source = checkSource(target);
    return selectOver(Selection.list(source, readIndexes(indexes, source.size)));
  }

  /**
   * The items of `target` in `range`. O(1).
   *
   * @throws {RangeError} If the range reaches outside the target.
   * @throws {TypeError} If `target` is not a frozen sequence.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Select, Vector } from "@firn/collections";
   *
   * const middle = Select.fromRange({ start: 1, end: 3 }, Vector.from([5, 6, 7, 8]));
   * assertEquals(middle.toArray(), [6, 7]);
   * ```
   */
  static fromRange<S extends Sequence>(
    range: IndexRange<NoInfer<IndexOf<S>>>,
    target: S,
  ): SelectOf<S> {
    const source = checkSource(target);
    const [start, end] = boundsOf("select", source.size, range, ["target", "item"]);
    return selectOver(Selection.range(source, start, end));
  }

  /**
   * Reverses `toJSON` for a target that `options.load` reads. O(values).
   *
   * @throws {RangeError} If an index is outside the target.
   * @throws {TypeError} If `json` is not of the form that `toJSON` gives.
   */
  static fromJSON<S extends Sequence>(json: unknown, options: LoadOptions<S>): SelectOf<S>;
  /**
   * Reverses `toJSON` for a target that is a vector, in the layout that `options` name. O(values).
   *
   * @throws {RangeError} If an index is outside the target.
   * @throws {TypeError} If `json` is not of the form that `toJSON` gives.
   */
  static fromJSON<T>(json: unknown, options?: CollectionOptions<T>): Select<Vector<T>>;
  static fromJSON(json: unknown, options?: object): unknown {
    checkRecord("load a Select from", json, ["target"]);
    const target = loadSource(json.target, options) as Vector<unknown>;
    if (json.indexes === undefined) return Select.fromRange({}, target);
    return Select.from(checkArray("load indexes from", json.indexes) as number[], target);
  }

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "Select" {
    return "Select";
  }

  /** A transient with the same items, for a batch of writes. O(1). */
  transient(): TransientSelect<S> {
    return openTransient(this, TransientSelect) as TransientSelect<S>;
  }

  /**
   * Points the item at `position` at another `index` of the target, which stays as it is. O(log n)
   * for a list, and O(n) for a range.
   *
   * @throws {RangeError} If there is no item at `position`, or `index` is outside the target.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Select, Vector } from "@firn/collections";
   *
   * const stripes = Select.from([0, 0], Vector.from(["red", "blue"]));
   * assertEquals(stripes.setIndex(1, 1).toArray(), ["red", "blue"]);
   * ```
   */
  setIndex(position: number, index: IndexOf<S>): this {
    return derive(this, selectionOf(this), (selection) => selection.setIndex(position, index));
  }
}

/** @internal */
type TransientSelection = object;
const TransientSelection: abstract new <S extends Sequence>(never: never) =>
  & ReadonlySelect<S>
  & TransientWrites<ItemOf<S>, InputOf<S>, number, Select<S>> = /* @__PURE__ */ mix(
    ReadonlySelect,
    TransientWrites,
  );

/**
 * A selection that takes a batch of writes, from `transient()` until `freeze()`.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link TransientSelect [Symbol.toStringTag]}, {@link Inherited.SequenceReads.prototype.firstKey firstKey}, {@link Inherited.SequenceReads.prototype.has has}, {@link Inherited.SequenceReads.prototype.lastKey lastKey}, {@link Inherited.SequenceReads.prototype.nextKey nextKey}, {@link Inherited.RaggedReads.prototype.size size}, {@link ReadonlySelect.prototype.slice slice}, {@link ReadonlySelect.prototype.splitAt splitAt}, {@link ReadonlySelect.prototype.target target} |
 * | O(1) for a range and O(n) for a list, plus `transform` | {@link ReadonlySelect.prototype.mapTarget mapTarget} |
 * | O(log&nbsp;n) | {@link Inherited.SequenceReads.prototype.at at}, {@link Inherited.TransientWrites.prototype.clear clear}, {@link Inherited.RaggedReads.prototype.get get}, {@link Inherited.RaggedReads.prototype.getOrThrow getOrThrow}, {@link Inherited.TransientWrites.prototype.pop pop}, {@link Inherited.TransientWrites.prototype.truncate truncate} |
 * | O(log&nbsp;n) for a list, and O(n) for a range | {@link ReadonlySelect.prototype.indexes indexes}, {@link TransientSelect.prototype.setIndex setIndex} |
 * | O(log&nbsp;n) for a range, and O(n) for a list | {@link ReadonlySelect.prototype.collapse collapse} |
 * | O(log&nbsp;n), but O(n) in the middle of a range `Select` | {@link Inherited.TransientWrites.prototype.delete delete}, {@link Inherited.TransientWrites.prototype.take take} |
 * | O(n) | {@link Inherited.SequenceReads.prototype.keys keys} |
 * | O(n) reads | {@link Inherited.SequenceReads [Symbol.iterator]}, {@link Inherited.SequenceReads.prototype.every every}, {@link Inherited.SequenceReads.prototype.find find}, {@link Inherited.SequenceReads.prototype.findIndex findIndex}, {@link Inherited.SequenceReads.prototype.findLast findLast}, {@link Inherited.SequenceReads.prototype.findLastIndex findLastIndex}, {@link Inherited.SequenceReads.prototype.reduce reduce}, {@link Inherited.SequenceReads.prototype.some some} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m) | {@link Inherited.TransientWrites.prototype.concat concat}, {@link Inherited.TransientWrites.prototype.push push}, {@link Inherited.TransientWrites.prototype.splice splice} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m) for each change | {@link Inherited.TransientWrites.prototype.apply apply} |
 * | O(log&nbsp;n&nbsp;+&nbsp;m), and O(m&nbsp;log&nbsp;n) for a chunk | {@link Inherited.TransientWrites.prototype.set set}, {@link Inherited.TransientWrites.prototype.update update} |
 * | O(log²&nbsp;n) | {@link Inherited.SequenceReads.prototype.binarySearch binarySearch} |
 * | O(n&nbsp;log&nbsp;n) | {@link ReadonlySelect.prototype.copyInto copyInto}, {@link Inherited.SequenceReads.prototype.entries entries}, {@link Inherited.RaggedReads.prototype.forEach forEach}, {@link Inherited.TransientWrites.prototype.retain retain}, {@link Inherited.RaggedReads.prototype.values values} |
 * | O(values) | {@link ReadonlySelect.prototype.toJSON toJSON} |
 * | O(values) reads at most | {@link Inherited.RaggedReads.prototype.diff diff}, {@link Inherited.RaggedReads.prototype.equals equals} |
 * | O(values), and O(n&nbsp;log&nbsp;n) for a list `Select` and for offsets | {@link Inherited.RaggedReads.prototype.toArray toArray} |
 * | O(what&nbsp;was&nbsp;written) | {@link Inherited.TransientWrites.prototype.freeze freeze} |
 *
 * [//]: # (End of the table)
 *
 * @typeParam S The type of the target.
 */
export class TransientSelect<S extends Sequence> extends TransientSelection<S> {
  private static readonly kind = SELECT;

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "TransientSelect" {
    return "TransientSelect";
  }

  /**
   * Points the item at `position` at another `index` of the target, which stays as it is. O(log n)
   * for a list, and O(n) for a range.
   *
   * @throws {RangeError} If there is no item at `position`, or `index` is outside the target.
   */
  setIndex(position: number, index: IndexOf<S>): void {
    writeInPlace(selectionOf(this), (selection) => selection.setIndex(position, index));
  }
}
