/** All that a job can run over, behind the one interface that it takes its batches from. */

import type { PackedPage } from "../layout/pool.ts";
import { boundariesIn } from "../offsets/offsets.ts";
import { Snapshot } from "../shared/snapshot.ts";
import { shareSnapshot, type SnapshotRef } from "../shared/snapshot_ref.ts";
import { describe } from "../support/describe.ts";
import { checkCovers } from "../support/list_checks.ts";
import { phaseOf } from "../support/phase.ts";
import { isSequence } from "../views/source.ts";
import { columnOf, concatenated, isShared, isTypedArray, type SentColumn } from "./columns.ts";
import { gather, gatherChunks } from "./gather.ts";

export interface RowSource {
  readonly size: number;
  /** The rows from `start` up to `end`. Workers read those of a snapshot for themselves. */
  take(start: number, end: number): SentColumn | SnapshotRef;
  /** False if what workers have read cannot be trusted. */
  isValid?(): boolean;
  /** Called when no worker reads any more. */
  end?(): void;
}

/** Throws unless `rows` are of a kind that a pool takes. `action` completes "Cannot ...". */
export function rowSourceOf(action: string, rows: unknown): RowSource {
  if (rows instanceof Snapshot) {
    const { ref, isValid, end } = shareSnapshot(rows);
    return { size: ref.size, take: () => ref, isValid, end };
  }
  if (phaseOf(rows) === "transient") {
    throw new TypeError(`Cannot ${action} over a transient: freeze it first`);
  }
  if (isSequence(rows)) {
    return { size: rows.size, take: (start, end) => gather(rows, [[start, end]]) };
  }
  if (Array.isArray(rows)) {
    const copy = Array.from(rows);
    return { size: copy.length, take: (start, end) => columnOf(copy.slice(start, end)) };
  }
  if (isTypedArray(rows)) {
    return { size: rows.length, take: (start, end) => numbersIn(rows, start, end) };
  }
  const { offsets, values } = Object(rows);
  if (offsets !== undefined && isTypedArray(values)) return csrSource(offsets, values);
  throw new TypeError(
    `Cannot ${action} over ${describe(rows)}: expected an array, a typed array, ` +
      "{ offsets, values } with values in a typed array, or a Vector, RampTable, Chunked, " +
      "Select, Sparse or Snapshot from this copy of @firn/collections",
  );
}

function csrSource(offsets: Iterable<number>, values: PackedPage & ArrayBufferView): RowSource {
  const { chunks } = boundariesIn(offsets);
  const { count } = chunks;
  checkCovers("row", { count, endOf: (row) => chunks.startOf(row + 1) }, values.length);
  return {
    size: count,
    take: (start, end) =>
      gatherChunks(chunks, [[start, end]], ([range]) => numbersIn(values, ...range)),
  };
}

/** A view of shared numbers, and a copy of any others: the user's buffer is never transferred. */
function numbersIn(array: PackedPage & ArrayBufferView, start: number, end: number): SentColumn {
  if (end > array.length) throw new TypeError("The typed array has shrunk or was detached");
  const view = array.subarray(start, end);
  return { type: "values", values: isShared(array) ? view : concatenated([view]) };
}
