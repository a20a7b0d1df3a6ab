/**
 * Takes ragged collections apart for saving, and puts them together again.
 *
 * The parts are numbers and other frozen collections, so versions that share storage have parts
 * that do. They may come from a damaged file, so rebuilding checks them all, and throws a
 * `TypeError` or a `RangeError` at whatever does not fit.
 */

import { RaggedReads, readStateOf } from "../collection/ragged/reads.ts";
import { formatOf } from "../layout/layout.ts";
import { u32 } from "../layout/layouts.ts";
import { Boundaries } from "../offsets/boundaries.ts";
import { ClumpList } from "../offsets/clump_list.ts";
import { OffsetList, offsetsOver } from "../offsets/offsets.ts";
import { SizeList } from "../offsets/size_list.ts";
import { type RampTable, tableOver } from "../ramp_table/ramp_table.ts";
import { RowFormat } from "../ramp_table/row_format.ts";
import type { RowSlice } from "../ramp_table/row_slice.ts";
import { RowTable } from "../ramp_table/row_table.ts";
import { SequenceTree } from "../storage/sequence/sequence_tree.ts";
import { checkInteger } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { Vector, vectorOver } from "../vector/vector.ts";
import { treeOf } from "../vector/vector_reads.ts";
import { Chunked, type ReadonlyChunked } from "./chunked.ts";
import { Entries } from "./entries.ts";
import { Select } from "./select.ts";
import { Selection } from "./selection.ts";
import { Sparse } from "./sparse.ts";

export type { RowFormat } from "../ramp_table/row_format.ts";

/** Any frozen sequence that a view can lie over. */
type Inner = Vector<unknown>;

export type RaggedParts =
  /** The tree's format is a `RowFormat`. */
  | { kind: "RampTable"; rows: SequenceTree }
  /** `sizes`, and each other vector of numbers below, is in the `u32` layout. */
  | { kind: "Offsets"; first: number; sizes: Vector<number> }
  /** Clump `i` has `counts[i]` equal chunks, of `totals[i]` values together. */
  | { kind: "ClumpedOffsets"; first: number; counts: Vector<number>; totals: Vector<number> }
  | { kind: "Chunked"; offsets: OffsetList; data: Inner }
  /** `size` of the `indexes` from `start` on or, with no indexes, of the target's own items. */
  | { kind: "Select"; target: Inner; indexes: Vector<number> | null; start: number; size: number }
  | { kind: "Sparse"; dimension: number; indexes: Vector<number>; data: Inner };

/** The parts of a frozen ragged collection, or `undefined` for any other object. O(1). */
export function partsOf(table: RampTable<unknown>): RaggedParts & { kind: "RampTable" };
export function partsOf(collection: object): RaggedParts | undefined;
export function partsOf(collection: object): RaggedParts | undefined {
  if (!(collection instanceof RaggedReads)) return undefined;
  const state = readStateOf(collection);
  if (state instanceof RowTable) return { kind: "RampTable", rows: state.rows };
  if (state instanceof Selection) {
    const { source, list, start, size } = state;
    return { kind: "Select", target: source as Inner, indexes: list ?? null, start, size };
  }
  if (state instanceof Entries) {
    const { dimension, indexes, source } = state;
    return { kind: "Sparse", dimension, indexes, data: source as Inner };
  }
  if (!(state instanceof Boundaries)) {
    const chunked = collection as ReadonlyChunked<Inner>;
    return { kind: "Chunked", offsets: chunked.offsets(), data: chunked.data() };
  }
  const { first, chunks } = state;
  if (chunks instanceof SizeList) return { kind: "Offsets", first, sizes: vectorOf(chunks) };
  const { counts, totals } = chunks as ClumpList;
  return { kind: "ClumpedOffsets", first, counts: vectorOf(counts), totals: vectorOf(totals) };
}

/**
 * Reverses `partsOf`. Versions share pages, so it skips most of what an earlier call has checked.
 * `willRead` is told how many clumps are about to be checked, and may throw to stop that.
 */
export function fromParts(parts: RaggedParts, willRead?: (clumps: number) => void): object {
  switch (parts.kind) {
    case "RampTable":
      checkPart(
        parts.rows instanceof SequenceTree && parts.rows.format instanceof RowFormat,
        "rows",
        parts,
      );
      return tableOver(new RowTable(parts.rows.fork() as SequenceTree<RowSlice>));
    case "Offsets":
      return offsetsOver(new Boundaries(validateFirst(parts), sizeListOf(parts.sizes)));
    case "ClumpedOffsets": {
      const clumps = ClumpList.divide(sizeListOf(parts.counts), sizeListOf(parts.totals), willRead);
      return offsetsOver(new Boundaries(validateFirst(parts), clumps));
    }
    case "Chunked":
      checkPart(parts.offsets instanceof OffsetList, "offsets", parts);
      return Chunked.fromOffsets(parts.offsets, parts.data);
    case "Select":
      return selectFrom(parts);
    case "Sparse":
      return Sparse.fromIndexes(validateNumbers(parts.indexes), parts.data, {
        dimension: parts.dimension,
      });
    default:
      throw new TypeError(`Cannot rebuild kind ${describe((parts as RaggedParts).kind)}`);
  }
}

function selectFrom({ target, indexes, start, size }: RaggedParts & { kind: "Select" }): object {
  const whole = indexes === null
    ? Select.fromRange({}, target)
    : Select.from(validateNumbers(indexes), target);
  checkInteger("select from index", start, 0, whole.size);
  checkInteger("select a count of", size, 0, whole.size - start);
  return whole.slice(start, start + size);
}

function checkPart(holds: boolean, part: string, { kind }: RaggedParts): void {
  if (!holds) throw new TypeError(`Cannot rebuild a ${kind}: its ${part} are of the wrong kind`);
}

function validateFirst({ first }: { first: number }): number {
  return Boundaries.read([first]).first;
}

function vectorOf({ sizes }: SizeList): Vector<number> {
  return vectorOver(sizes);
}

function validateNumbers(numbers: Vector<number>): Vector<number> {
  if (numbers instanceof Vector && treeOf(numbers).format === formatOf(u32)) return numbers;
  throw new TypeError(`Cannot use ${describe(numbers)} as a part: expected a Vector of u32`);
}

function sizeListOf(sizes: Vector<number>): SizeList {
  return new SizeList(treeOf(validateNumbers(sizes)));
}
