/**
 * Lends a snapshot to workers that are not attached to its store. This is internal.
 *
 * The thread that holds the snapshot calls `lend(snapshot)` and posts the result, which is small
 * plain data. A worker calls `readLoan(loan, start, end, visit)` for any range of positions from 0
 * to `loan.size`, and reads those entries in place. It takes no seat and no lock, so it may be
 * killed at any time.
 *
 * A loan pins the version for itself, so the user may release the snapshot meanwhile. Call `end()`
 * once no worker reads any more. Closing the store ends it too, and a worker that reads after the
 * end may see garbage: if `isValid()` is false when its results come in, throw them away.
 */

import { formatOf, type Layout } from "../layout/layout.ts";
import * as layouts from "../layout/layouts.ts";
import { StructFormat } from "../layout/struct_format.ts";
import type { PinnedView } from "./engine/store_state.ts";
import { TrieCursor } from "./memory/cursor.ts";
import { Memory } from "./memory/memory.ts";
import { RecordFormat } from "./memory/record_format.ts";
import { SharedTrie } from "./memory/shared_trie.ts";
import { viewOf } from "./reads.ts";
import type { Snapshot } from "./snapshot.ts";

/** A layout as data: its name, or the fields of a struct. */
type LayoutData = string | [name: string, layout: LayoutData][];

/** What a worker needs to read a snapshot. */
export interface Loan {
  readonly buffer: SharedArrayBuffer;
  readonly head: number;
  readonly layout: LayoutData;
  /** The number of entries. */
  readonly size: number;
}

/** Pins a snapshot's version until `end`, and describes it. Throws if it was released. O(1). */
export function lend(
  snapshot: Snapshot<unknown, number>,
): { loan: Loan; isValid(): boolean; end(): void } {
  const view = viewOf<PinnedView<unknown>>(snapshot);
  const { engine: { memory, reader }, head, format, pin } = view;
  reader.share(pin);
  let isEnded = false;
  return {
    loan: { buffer: memory.buffer, head, layout: toData(format), size: view.size() },
    isValid: () => !isEnded && view.engine.isOpen,
    end(): void {
      if (!isEnded) reader.unshare(pin);
      isEnded = true;
    },
  };
}

/** Visits the entries from position `start` up to `end`, in slot order. O(log n + end - start). */
export function readLoan<T>(
  loan: Loan,
  start: number,
  end: number,
  visit: (value: T, key: number) => void,
): void {
  const count = Math.min(end, loan.size) - start;
  if (count <= 0) return;
  const records = new RecordFormat(formatOf(fromData(loan.layout) as Layout<T>));
  const tree = new SharedTrie(new Memory(loan.buffer), records, 0);
  const cursor = new TrieCursor(tree, loan.head, tree.slotAtPosition(loan.head, start));
  for (let i = 0; i < count && cursor.advance(); i++) visit(cursor.value(), cursor.key());
}

function toData(format: { name: string }): LayoutData {
  if (!(format instanceof StructFormat)) return format.name;
  return format.names.map((name, i) => [name, toData(format.fields[i])]);
}

function fromData(data: LayoutData): Layout<unknown> {
  if (typeof data === "string") return data === "key" ? layouts.key() : layouts[data as "f64"];
  return layouts.struct(Object.fromEntries(data.map(([name, field]) => [name, fromData(field)])));
}
