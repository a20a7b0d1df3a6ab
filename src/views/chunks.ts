import { checkIndex, type Nouns } from "../collection/indexes.ts";
import { memberwise, splicesBetween } from "../collection/ragged/matches.ts";
import { type SequenceState, stateIn } from "../collection/ragged/reads.ts";
import {
  matchChunks,
  type Partition,
  samePartitions,
  sliced,
  startingBefore,
} from "../offsets/partition.ts";
import { SizeList } from "../offsets/size_list.ts";
import type { Splice } from "../storage/sequence/diff_items.ts";
import { checkInteger, checkIterable } from "../support/checks.ts";
import type { Sameness } from "../support/equality.ts";
import { checkCovers } from "../support/list_checks.ts";
import { selectOver } from "./select.ts";
import { Selection } from "./selection.ts";
import { equalSources, type Source, stateOfSource, ViewState } from "./source.ts";

const NOUNS: Nouns = ["sequence", "chunk"];

/** The state of a `Chunked`: a sequence, and a partition that covers exactly its items. */
export class Chunks extends ViewState implements SequenceState {
  constructor(public partition: Partition, source: Source) {
    super(source);
  }

  /** Checks that `partition` covers `source`. */
  static over(partition: Partition, source: Source): Chunks {
    const endOf = (chunk: number) => partition.startOf(chunk + 1);
    checkCovers("chunk", { count: partition.count, endOf }, source.size);
    return new Chunks(partition, source);
  }

  get nouns(): Nouns {
    return NOUNS;
  }

  get size(): number {
    return this.partition.count;
  }

  fork(): this {
    return new Chunks(this.partition, this.source) as this;
  }

  sameAs(base: this): boolean {
    return samePartitions(this.partition, base.partition) && this.sameSourceAs(base);
  }

  get(chunk: number): unknown {
    const start = this.partition.startOf(chunk);
    return selectOver(Selection.range(this.source, start, start + this.partition.sizeOf(chunk)));
  }

  toArray(start: number, end: number): unknown[][] {
    const { partition } = this;
    const values = stateOfSource(this.source).toArray(
      partition.startOf(start),
      partition.startOf(end),
    );
    let at = 0;
    const rowAt = (_: unknown, i: number) => values.slice(at, at += partition.sizeOf(start + i));
    return Array.from({ length: end - start }, rowAt);
  }

  slice(start: number, end: number): Chunks {
    const { partition, source } = this;
    const values = source.slice(partition.startOf(start), partition.startOf(end));
    return new Chunks(sliced(partition, start, end), values);
  }

  samenessWith(other: this): Sameness<unknown> {
    return memberwise(this.sourceSameness(other));
  }

  equals(other: this, same: Sameness<unknown>): boolean {
    return samePartitions(this.partition, other.partition) &&
      equalSources(this.source, other.source, same);
  }

  diff(other: this): Splice<unknown>[] {
    const matches = matchChunks(this.partition, other.partition, this.sourceMatches(other));
    return splicesBetween([this, other], matches, this.samenessWith(other));
  }

  /**
   * Overwrites the old values with `set`, and splices only the rest. If the source is a `Select`, a
   * splice alone would not write through to its target.
   */
  set(chunk: number, row: unknown): boolean {
    const { source } = this;
    const values = readRow(row);
    const start = this.partition.startOf(chunk);
    const size = this.partition.sizeOf(chunk);
    const common = Math.min(size, values.length);
    this.source = source.edit((data) => {
      for (let i = 0; i < common; i++) data.set(start + i, values[i]);
      data.splice(start + common, size - common, values.slice(common));
    });
    if (values.length !== size) this.resize(chunk, values.length);
    return this.source !== source;
  }

  splice(start: number, end: number, rows: Iterable<unknown>): void {
    const [sizes, values] = flattened(rows);
    const partition = this.partition.spliced(start, end, sizes);
    const from = this.partition.startOf(start);
    this.source = this.source.splice(from, this.partition.startOf(end) - from, values);
    this.partition = partition;
  }

  /** Moves `count` values from a chunk to its neighbour, or drops them if it has none there. */
  transfer(chunk: number, count: number, direction: "forward" | "backward"): void {
    const { partition, source } = this;
    checkIndex("transfer from", chunk, this.size, NOUNS);
    const size = partition.sizeOf(chunk);
    checkInteger(`transfer, from the chunk at index ${chunk}, a count of`, count, 0, size);
    this.resize(chunk, size - count);
    const neighbour = direction === "forward" ? chunk + 1 : chunk - 1;
    if (neighbour < 0) this.source = source.slice(count);
    else if (neighbour === this.size) this.source = source.slice(0, source.size - count);
    else this.resize(neighbour, partition.sizeOf(neighbour) + count);
  }

  extendLast(values: Iterable<unknown>): void {
    if (this.size === 0) throw new RangeError("Cannot extend the last chunk: there is none");
    const source = this.source.concat(values);
    this.resize(this.size - 1, source.size - this.partition.startOf(this.size - 1));
    this.source = source;
  }

  trim(): void {
    const { partition } = this;
    this.partition = sliced(partition, 0, startingBefore(partition, partition.total));
  }

  private resize(chunk: number, size: number): void {
    this.partition = this.partition.spliced(chunk, chunk + 1, SizeList.of([size]));
  }
}

function readRow(row: unknown): unknown[] {
  checkIterable("read a chunk from", row);
  return Array.from(row as Iterable<unknown>);
}

/** The sizes and the values of `rows`. Those of a `Chunked` are shared. */
function flattened(rows: Iterable<unknown>): [Partition, Iterable<unknown>] {
  const state = stateIn(rows);
  if (state instanceof Chunks) return [state.partition, state.source];
  const values: unknown[] = [];
  const sizes = Array.from(rows, (row) => {
    const { length } = values;
    for (const value of readRow(row)) values.push(value);
    return values.length - length;
  });
  return [SizeList.of(sizes), values];
}
