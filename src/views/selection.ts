import { checkIndex, type Nouns } from "../collection/indexes.ts";
import { commonLength, matchesOf, splicesBetween } from "../collection/ragged/matches.ts";
import type { SequenceState } from "../collection/ragged/reads.ts";
import type { Splice } from "../storage/sequence/diff_items.ts";
import type { Sameness } from "../support/equality.ts";
import type { Vector } from "../vector/vector.ts";
import { treeOf } from "../vector/vector_reads.ts";
import { consecutiveIndexes, indexVector } from "./indexes.ts";
import { diffSources, equalSources, type Source, stateOfSource, ViewState } from "./source.ts";

const NOUNS: Nouns = ["selection", "item"];
/** How many items `equals` reads at a time where it cannot skip them. */
const ITEMS_PER_READ = 64;

/**
 * The state of a `Select`: `size` of the indexes in `list`, from `start` on. A range has no list,
 * and `start` is then an index of the source.
 */
export class Selection extends ViewState implements SequenceState {
  /** The position of the last write, where a comparison is likeliest to find a difference. */
  private lastWritten = 0;

  /** `source` is never a `Select`, so that a view of a view is no slower to read. */
  constructor(
    source: Source,
    public list: Vector<number> | undefined,
    public start: number,
    public size: number,
  ) {
    super(source);
  }

  /** The items of `source` from `start` up to `end`. */
  static range(source: Source, start: number, end: number): Selection {
    const state = stateOfSource(source);
    if (state instanceof Selection) return state.slice(start, end);
    return new Selection(source, undefined, start, end - start);
  }

  /** The items of `source` at `indexes`. */
  static list(source: Source, indexes: Vector<number>): Selection {
    const state = stateOfSource(source);
    if (!(state instanceof Selection)) return new Selection(source, indexes, 0, indexes.size);
    const composed = indexes.toArray().map((position) => state.indexAt(position));
    return Selection.list(state.source, indexVector(composed));
  }

  get nouns(): Nouns {
    return NOUNS;
  }

  fork(): this {
    return this.slice(0, this.size) as this;
  }

  sameAs(base: this): boolean {
    if (this.size !== base.size || !this.sameSourceAs(base)) return false;
    return this.list === base.list && this.start === base.start ||
      this.indexes().equals(base.indexes());
  }

  indexAt(position: number): number {
    return this.list === undefined ? this.start + position : this.list.get(this.start + position)!;
  }

  indexes(): Vector<number> {
    const { list, start, size } = this;
    return list?.slice(start, start + size) ?? indexVector(consecutiveIndexes(start, size));
  }

  get(position: number): unknown {
    return stateOfSource(this.source).get(this.indexAt(position));
  }

  toArray(from: number, to: number): unknown[] {
    const { list, start } = this;
    const target = stateOfSource(this.source);
    if (list === undefined) return target.toArray(start + from, start + to);
    const indexes = stateOfSource(list).toArray(start + from, start + to) as number[];
    return indexes.map((index) => target.toArray(index, index + 1)[0]);
  }

  /** A sequence of the target's kind that holds the selected items alone. */
  collapse(): Source {
    const { source, list, start, size } = this;
    if (list === undefined) return source.slice(start, start + size);
    return source.clear().concat(Array.from({ length: size }, (_, position) => this.get(position)));
  }

  slice(from: number, to: number): Selection {
    return new Selection(this.source, this.list, this.start + from, to - from);
  }

  samenessWith(other: this): Sameness<unknown> {
    return this.sourceSameness(other);
  }

  equals(other: this, same: Sameness<unknown>): boolean {
    if (areRanges(this, other)) return equalSources(this.collapse(), other.collapse(), same);
    const agree = (from: number, count: number) => {
      const to = Math.min(from + count, this.size);
      return from >= to || same(this.toArray(from, to), other.toArray(from, to));
    };
    if (!agree(this.lastWritten, 1) || !agree(other.lastWritten, 1)) return false;
    for (let position = 0; position < this.size;) {
      const shared = this.sharedFrom(position, other);
      if (shared === 0 && !agree(position, ITEMS_PER_READ)) return false;
      position += shared || ITEMS_PER_READ;
    }
    return true;
  }

  diff(other: this): Splice<unknown>[] {
    if (areRanges(this, other)) return diffSources(this.collapse(), other.collapse());
    // A write to the target can show at any position, so then all of them are compared.
    const matches = this.source === other.source
      ? matchesOf(this.indexes().diff(other.indexes()), this.size)
      : [];
    return splicesBetween([this, other], matches, this.samenessWith(other));
  }

  set(position: number, value: unknown): boolean {
    const { source } = this;
    this.source = source.set(this.indexAt(position), value);
    this.lastWritten = position;
    return this.source !== source;
  }

  setIndex(position: number, index: number): void {
    checkIndex("set", position, this.size, NOUNS);
    checkIndex("select", index, this.source.size, ["target", "item"]);
    if (index === this.indexAt(position)) return;
    this.list = this.indexes().set(position, index);
    this.start = 0;
    this.lastWritten = position;
  }

  /** New values go to the end of the target, where they disturb nothing else that is selected. */
  splice(from: number, to: number, values: Iterable<unknown>): void {
    const source = this.source.concat(values);
    const added = consecutiveIndexes(this.source.size, source.size - this.source.size);
    const leavesGap = from > 0 && from < to && to < this.size;
    // Removing from either end needs no new list, so that a range stays a range.
    if (added.length > 0 || leavesGap) {
      this.list = this.indexes().splice(from, to - from, added);
      this.start = 0;
    } else if (from === 0) this.start += to;
    this.size += added.length - (to - from);
    this.source = source;
    this.lastWritten = from;
  }

  /** A lower bound on how many items from `position` on are the very ones that `other` has there. */
  private sharedFrom(position: number, { source, list, start }: Selection): number {
    if (this.source !== source || this.list === undefined || list === undefined) return 0;
    return commonLength(treeOf(this.list), this.start + position, treeOf(list), start + position);
  }
}

/** Ranges collapse to slices of their sources, which can be compared without reading shared nodes. */
function areRanges(a: Selection, b: Selection): boolean {
  return a.list === undefined && b.list === undefined;
}
