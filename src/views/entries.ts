import type { Nouns } from "../collection/indexes.ts";
import { commonLength, type Match, splicesBetween } from "../collection/ragged/matches.ts";
import { type SequenceState, stateIn } from "../collection/ragged/reads.ts";
import type { Splice } from "../storage/sequence/diff_items.ts";
import { checkInteger } from "../support/checks.ts";
import { plural } from "../support/describe.ts";
import type { Sameness } from "../support/equality.ts";
import { checkAt, checkPair } from "../support/list_checks.ts";
import type { Vector } from "../vector/vector.ts";
import { treeOf } from "../vector/vector_reads.ts";
import { readIndexes } from "./indexes.ts";
import { equalSources, sameSources, type Source, stateOfSource, ViewState } from "./source.ts";

export type SparseEntry = [index: number, value: unknown];

const NOUNS: Nouns = ["sparse sequence", "item"];
const MAX_DIMENSION = 0x1_0000_0000;

/** The state of a `Sparse`: values, and beside them the index of each. */
export class Entries extends ViewState implements SequenceState {
  constructor(public indexes: Vector<number>, source: Source, readonly dimension: number) {
    super(source);
  }

  /** Checks a user's indexes and dimension. */
  static read(indexes: Iterable<unknown>, source: Source, dimension: number): Entries {
    checkInteger("use dimension", dimension, 0, MAX_DIMENSION);
    const list = readIndexes(indexes, dimension);
    // Adding 0 turns a dimension of -0 into 0.
    if (list.size === source.size) return new Entries(list, source, dimension + 0);
    throw new RangeError(
      `Cannot pair ${plural(list.size, "index", "indexes")} with ${plural(source.size, "value")}` +
        `: one is missing at position ${Math.min(list.size, source.size)}`,
    );
  }

  get nouns(): Nouns {
    return NOUNS;
  }

  get size(): number {
    return this.indexes.size;
  }

  fork(): this {
    return new Entries(this.indexes, this.source, this.dimension) as this;
  }

  sameAs(base: this): boolean {
    return sameSources(this.indexes, base.indexes) && this.sameSourceAs(base);
  }

  get(position: number): SparseEntry {
    return [this.indexes.get(position)!, stateOfSource(this.source).get(position)];
  }

  toArray(start: number, end: number): SparseEntry[] {
    const values = stateOfSource(this.source).toArray(start, end);
    return treeOf(this.indexes).toArray(start, end).map((index, i) => [index, values[i]]);
  }

  slice(start: number, end: number): Entries {
    const { indexes, source, dimension } = this;
    return new Entries(indexes.slice(start, end), source.slice(start, end), dimension);
  }

  samenessWith(other: this): Sameness<unknown> {
    const same = this.sourceSameness(other);
    return (([myIndex, mine]: SparseEntry, [theirIndex, theirs]: SparseEntry) =>
      myIndex === theirIndex && same(mine, theirs)) as Sameness<unknown>;
  }

  equals(other: this, same: Sameness<unknown>): boolean {
    return this.dimension === other.dimension && this.indexes.equals(other.indexes) &&
      equalSources(this.source, other.source, same);
  }

  diff(other: this): Splice<unknown>[] {
    if (this.dimension !== other.dimension) {
      throw new RangeError(
        `Cannot diff a Sparse of dimension ${this.dimension} with one of ${other.dimension}`,
      );
    }
    const [a, b] = [treeOf(this.indexes), treeOf(other.indexes)];
    // Entries match where their values do and their indexes do too.
    const matches: Match[] = [];
    for (const values of this.sourceMatches(other)) {
      for (let done = 0; done < values.length;) {
        const [mine, theirs] = [values.mine + done, values.theirs + done];
        const length = Math.min(commonLength(a, mine, b, theirs), values.length - done);
        matches.push({ mine, theirs, length });
        done += length || 1;
      }
    }
    return splicesBetween([this, other], matches, this.samenessWith(other));
  }

  set(position: number, entry: unknown): boolean {
    const { indexes, source } = this;
    const [index, value] = this.checkEntry(entry, position);
    this.source = source.set(position, value);
    this.indexes = indexes.set(position, index);
    return this.source !== source || this.indexes !== indexes;
  }

  splice(start: number, end: number, entries: Iterable<unknown>): void {
    const [indexes, values] = this.unzip(entries, start);
    this.source = this.source.splice(start, end - start, values);
    this.indexes = this.indexes.splice(start, end - start, indexes);
  }

  /** The indexes and the values of `entries`. Those of a `Sparse` that must fit are shared. */
  private unzip(entries: Iterable<unknown>, start: number): [Iterable<number>, Iterable<unknown>] {
    const state = stateIn(entries);
    if (state instanceof Entries && state.dimension <= this.dimension) {
      return [state.indexes, state.source];
    }
    const pairs = Array.from(entries, (entry, i) => this.checkEntry(entry, start + i));
    return [pairs.map(([index]) => index), pairs.map(([, value]) => value)];
  }

  private checkEntry(entry: unknown, position: number): SparseEntry {
    checkPair(entry, position);
    return [checkAt("index", entry[0], position, [0, this.dimension - 1]), entry[1]];
  }
}
