import type { Nouns } from "../collection/indexes.ts";
import { memberwise } from "../collection/ragged/matches.ts";
import { type SequenceState, stateIn } from "../collection/ragged/reads.ts";
import type { PageFormat, ReadonlyPage } from "../layout/page_format.ts";
import { sameItems } from "../storage/sequence/compare.ts";
import { diffTrees } from "../storage/sequence/diff.ts";
import type { Splice } from "../storage/sequence/diff_items.ts";
import { SequenceTree } from "../storage/sequence/sequence_tree.ts";
import { Tally } from "../storage/sequence/tally.ts";
import type { Owner } from "../storage/state.ts";
import type { Sameness } from "../support/equality.ts";
import { splice } from "../vector/writes.ts";
import { type RowFormat, rowFormatOf } from "./row_format.ts";
import { copyRow, lengthOf, rowSameness, type RowSlice, viewRow } from "./row_slice.ts";

const NOUNS: Nouns = ["table", "row"];
const lengths = /* @__PURE__ */ new Tally(lengthOf);

/** The state of a `RampTable`: a tree of rows. */
export class RowTable implements SequenceState {
  owner: Owner | undefined = undefined;

  constructor(readonly rows: SequenceTree<RowSlice>) {}

  static of(format: PageFormat<unknown>, rows: RowSlice[]): RowTable {
    return new RowTable(SequenceTree.of(rowFormatOf(format), rows));
  }

  get nouns(): Nouns {
    return NOUNS;
  }

  get size(): number {
    return this.rows.size;
  }

  /** The format of the values. */
  get format(): PageFormat<unknown> {
    return (this.rows.format as RowFormat).values;
  }

  fork(): this {
    return new RowTable(this.rows.fork()) as this;
  }

  sameAs(base: this): boolean {
    return this.rows.sameAs(base.rows);
  }

  /** Row pages share their values with their copies, so none can go back to the pool. */
  release(): void {}

  seal(): void {
    this.rows.seal();
  }

  /** A transient hands out copies, which its caller may change freely. */
  get(index: number): ReadonlyPage<unknown> {
    return (this.owner === undefined ? viewRow : copyRow)(this.format, this.rows.get(index));
  }

  /** How many values the rows before `index` have. */
  valuesBefore(index: number): number {
    // Reading `root` links a pending page into this tree. If it were left to the fork, each call
    // would make new branches, whose totals would have to be counted again.
    void this.rows.root;
    return lengths.before(this.rows.fork(), index);
  }

  toArray(start: number, end: number): unknown[][] {
    return this.toArrays(this.rows.toArray(start, end));
  }

  slice(start: number, end: number): RowTable {
    return new RowTable(this.rows.slice(start, end));
  }

  samenessWith(other: this): Sameness<unknown> {
    return memberwise(this.format.samenessWith(other.format));
  }

  equals(other: this, same: Sameness<unknown>): boolean {
    return sameItems(this.rows, other.rows, rowSameness(this.format, other.format, same));
  }

  diff(other: this): Splice<unknown>[] {
    const same = this.rows.format.samenessWith(other.rows.format);
    return diffTrees(this.rows, other.rows, same).map(({ index, removed, inserted }) => (
      { index, removed: this.toArrays(removed), inserted: other.toArrays(inserted) }
    ));
  }

  set(index: number, values: unknown): boolean {
    const { rows } = this;
    const row = rows.format.validate(values);
    if (rows.format.same(rows.get(index), row)) return false;
    rows.set(index, row);
    return true;
  }

  splice(start: number, end: number, values: Iterable<unknown>): void {
    const rows = readRows(this.format, values);
    const isPush = start === this.size && Array.isArray(rows) && rows.length === 1;
    if (isPush) this.rows.push(rows[0]);
    else splice(this.rows, start, end - start, rows);
  }

  private toArrays(rows: RowSlice[]): unknown[][] {
    return rows.map(({ page, start, end }) => this.format.unpack(page, start, end));
  }
}

/** Validates the rows that a write was given. Those of a table in the same layout are shared. */
export function readRows(
  format: PageFormat<unknown>,
  rows: Iterable<unknown>,
): SequenceTree<RowSlice> | RowSlice[] {
  const state = stateIn(rows);
  if (state instanceof RowTable && state.format.name === format.name) return state.rows.fork();
  return rowFormatOf(format).validateAll(rows);
}
