/** The writes of every ragged sequence, in both phases. All come down to `set` and `splice`. */

import { checkInteger, checkIterable } from "../../support/checks.ts";
import { applySplices, type SpliceChange } from "../changes.ts";
import { createLike } from "../collection.ts";
import { checkSplice } from "../indexes.ts";
import { atomically, derive, freeze, inPlace, runEdit } from "../phases.ts";
import { checkHas, type Ragged, type SequenceState, sequenceStateOf } from "./reads.ts";

/**
 * The writes of a frozen ragged sequence. Each returns the next version. In their costs, m is the
 * number of values written, those inside rows included.
 *
 * @typeParam T The type of the items as they are read.
 * @typeParam Input The type of the items as they are written.
 * @typeParam I The type of the indexes.
 * @typeParam Transient The type of the transient.
 */
export interface FrozenWrites<T, Input, I, Transient> {
  /** Makes the writes of `recipe` as one version. If it throws, nothing has changed. */
  edit(recipe: (transient: Transient) => unknown): this;
  /** Replaces the item at `index`. */
  set(index: I, value: Input): this;
  /** Replaces the item at `index` with its `change`. */
  update(index: I, change: (value: T) => Input): this;
  /** Adds an item to the end. */
  push(value: Input): this;
  /** Removes the last item, if any, and returns it beside the next version. */
  pop(): [this, T | undefined];
  /** Removes the item at `index`, if any, and returns it beside the next version. */
  take(index: I): [this, T | undefined];
  /** Removes the item at `index`, if any. Later items move down. */
  delete(index: I): this;
  /** Replaces `count` items from `index` on with `values`. */
  splice(index: I, count: number, values?: Iterable<Input>): this;
  /** Adds `values` to the end. One of the same kind and layout shares its storage. */
  concat(values: Iterable<Input>): this;
  /** Keeps at most the first `size` items. */
  truncate(size: number): this;
  /** Removes every item. */
  clear(): this;
  /** Keeps only the items that pass `keep`. O(n), and a splice for each run that goes. */
  retain(keep: (value: T, index: I) => unknown): this;
  /** Makes the changes that `diff` reported. Throws if one does not fit. */
  apply(changes: Iterable<SpliceChange<Input, I>>): this;
}

/**
 * The writes of a transient ragged sequence. Each does what the frozen method of that name does.
 *
 * @typeParam T The type of the items as they are read.
 * @typeParam Input The type of the items as they are written.
 * @typeParam I The type of the indexes.
 * @typeParam Frozen The type of the frozen sequence.
 */
export interface TransientWrites<T, Input, I, Frozen> {
  /** Closes this transient and returns the next version, or the first one if nothing changed. */
  freeze(): Frozen;
  /** Replaces the item at `index`. */
  set(index: I, value: Input): void;
  /** Replaces the item at `index` with its `change`. */
  update(index: I, change: (value: T) => Input): void;
  /** Adds an item to the end. */
  push(value: Input): void;
  /** Removes the last item, if any, and returns it. */
  pop(): T | undefined;
  /** Removes the item at `index`, if any, and returns it. */
  take(index: I): T | undefined;
  /** Removes the item at `index`, if any. */
  delete(index: I): void;
  /** Replaces `count` items from `index` on with `values`. */
  splice(index: I, count: number, values?: Iterable<Input>): void;
  /** Adds `values` to the end. */
  concat(values: Iterable<Input>): void;
  /** Keeps at most the first `size` items. */
  truncate(size: number): void;
  /** Removes every item. */
  clear(): void;
  /** Keeps only the items that pass `keep`. */
  retain(keep: (value: T, index: I) => unknown): void;
  /** Makes the changes that `diff` reported. Throws if one does not fit. */
  apply(changes: Iterable<SpliceChange<Input, I>>): void;
}

/** Runs a write on a transient's state. If the size changes, its open iterators will throw. */
export function writeInPlace<S extends SequenceState>(state: S, write: (state: S) => void): void {
  inPlace(state, () => {
    const { size } = state;
    write(state);
    if (state.size !== size) state.owner!.revision++;
  });
}

/** Runs a write of several splices on a transient, all or nothing. Its open iterators will throw. */
function writeAtomically(transient: Ragged, write: (state: SequenceState) => void): void {
  atomically(transient, sequenceStateOf(transient), (state) => {
    write(state);
    state.owner!.revision++;
  });
}

function splice(state: SequenceState, index: number, count: number, values: Iterable<unknown>) {
  checkSplice(index, count, state.size, state.nouns);
  checkIterable("read values from", values);
  state.splice(index, index + count, values);
}

function truncate(state: SequenceState, size: number): void {
  checkInteger("truncate to size", size, 0, Infinity);
  if (size < state.size) state.splice(size, state.size, []);
}

function retain(state: SequenceState, keep: (value: unknown, index: number) => unknown): void {
  const kept = Array.from({ length: state.size }, (_, index) => keep(state.get(index), index));
  // Removing from the end first leaves the earlier indexes as they are.
  for (let end = kept.length; end > 0; end--) {
    let start = end;
    while (start > 0 && !kept[start - 1]) start--;
    if (start < end) state.splice(start, end, []);
    end = start;
  }
}

function apply(state: SequenceState, changes: Iterable<SpliceChange<unknown>>): void {
  applySplices(changes, () => state.size, (start, end, items) => state.splice(start, end, items));
}

// Each collection has reads of its own, which its two phases share, so the writes go on top of them
// as a mixin. The constant that holds a mixed class needs a type of the same name beside it, because
// `deno doc` ignores `@internal` on a constant.
type Reads = abstract new () => Ragged;

/** A subclass of `Reads` with the {@linkcode FrozenWrites}. The caller states its type. */
export function withFrozenWrites(Reads: unknown): never {
  abstract class Frozen extends (Reads as Reads)
    implements FrozenWrites<unknown, unknown, number, unknown> {
    abstract transient(): { freeze(): never };

    edit(recipe: (transient: unknown) => unknown): this {
      return runEdit(this.transient(), recipe);
    }

    set(index: number, value: unknown): this {
      const next = checkHas(sequenceStateOf(this), "set", index).fork();
      return next.set(index, value) ? createLike(this, next) : this;
    }

    update(index: number, change: (value: unknown) => unknown): this {
      return this.set(index, change(checkHas(sequenceStateOf(this), "update", index).get(index)));
    }

    push(value: unknown): this {
      return this.concat([value]);
    }

    pop(): [this, unknown] {
      return this.take(this.size - 1);
    }

    take(index: number): [this, unknown] {
      return [this.delete(index), this.get(index)];
    }

    delete(index: number): this {
      return this.has(index) ? this.splice(index, 1) : this;
    }

    splice(index: number, count: number, values: Iterable<unknown> = []): this {
      return derive(this, sequenceStateOf(this), (state) => splice(state, index, count, values));
    }

    concat(values: Iterable<unknown>): this {
      return derive(this, sequenceStateOf(this), (state) => splice(state, state.size, 0, values));
    }

    truncate(size: number): this {
      return derive(this, sequenceStateOf(this), (state) => truncate(state, size));
    }

    clear(): this {
      return this.truncate(0);
    }

    retain(keep: (value: unknown, index: number) => unknown): this {
      return derive(this, sequenceStateOf(this), (state) => retain(state, keep));
    }

    apply(changes: Iterable<SpliceChange<unknown>>): this {
      return derive(this, sequenceStateOf(this), (state) => apply(state, changes));
    }
  }
  return Frozen as never;
}

/** A subclass of `Reads` with the {@linkcode TransientWrites}. The caller states its type. */
export function withTransientWrites(Reads: unknown): never {
  abstract class Transient extends (Reads as Reads)
    implements TransientWrites<unknown, unknown, number, unknown> {
    freeze(): unknown {
      return freeze(this);
    }

    set(index: number, value: unknown): void {
      writeInPlace(
        checkHas(sequenceStateOf(this), "set", index),
        (state) => state.set(index, value),
      );
    }

    update(index: number, change: (value: unknown) => unknown): void {
      writeInPlace(
        checkHas(sequenceStateOf(this), "update", index),
        (state) => state.set(index, change(state.get(index))),
      );
    }

    push(value: unknown): void {
      this.concat([value]);
    }

    pop(): unknown {
      return this.take(this.size - 1);
    }

    take(index: number): unknown {
      const value = this.get(index);
      this.delete(index);
      return value;
    }

    delete(index: number): void {
      if (this.has(index)) this.splice(index, 1);
    }

    splice(index: number, count: number, values: Iterable<unknown> = []): void {
      writeInPlace(sequenceStateOf(this), (state) => splice(state, index, count, values));
    }

    concat(values: Iterable<unknown>): void {
      writeInPlace(sequenceStateOf(this), (state) => splice(state, state.size, 0, values));
    }

    truncate(size: number): void {
      writeInPlace(sequenceStateOf(this), (state) => truncate(state, size));
    }

    clear(): void {
      this.truncate(0);
    }

    retain(keep: (value: unknown, index: number) => unknown): void {
      writeAtomically(this, (state) => retain(state, keep));
    }

    apply(changes: Iterable<SpliceChange<unknown>>): void {
      writeAtomically(this, (state) => apply(state, changes));
    }
  }
  return Transient as never;
}
