/**
 * Lets workers that are not attached to a store read one of its snapshots.
 *
 * The thread that holds the snapshot calls `shareSnapshot` and posts the `ref`, which is small
 * plain data. A worker passes that to `readSnapshot`, and reads any range of the entries in place.
 * It takes no thread slot and no lock, so it may be killed at any time.
 *
 * The version stays pinned even if the user releases the snapshot, so call `end()` once no worker
 * reads any more. Closing the store unpins it too, and a worker may then read garbage: if
 * `isValid()` is false when its results come in, throw them away.
 */

import { formatFromData, formatToData, type LayoutData } from "../layout/layout_data.ts";
import { checked } from "./engine/store_state.ts";
import { TrieCursor } from "./memory/cursor.ts";
import { Memory } from "./memory/memory.ts";
import { RecordFormat } from "./memory/record_format.ts";
import { SharedTrie } from "./memory/shared_trie.ts";
import { type Snapshot, snapshotStateOf } from "./snapshot.ts";

/** What a worker needs to read a snapshot. */
export interface SnapshotRef {
  readonly buffer: SharedArrayBuffer;
  readonly head: number;
  readonly layout: LayoutData;
  /** The number of entries. */
  readonly size: number;
}

/** Pins a snapshot's version until `end`, and describes it. Throws if it was released. O(1). */
export function shareSnapshot(
  snapshot: Snapshot<unknown, number>,
): { ref: SnapshotRef; isValid(): boolean; end(): void } {
  const state = checked(snapshotStateOf(snapshot));
  const { engine: { memory, reader }, head, format, pin } = state;
  reader.ref(pin);
  let isEnded = false;
  return {
    ref: { buffer: memory.buffer, head, layout: formatToData(format), size: state.size() },
    isValid: () => !isEnded && state.engine.isOpen,
    end(): void {
      if (!isEnded) reader.unref(pin);
      isEnded = true;
    },
  };
}

/** Visits the entries from position `start` up to `end`, in slot order. O(log n + end - start). */
export function readSnapshot(
  ref: SnapshotRef,
  start: number,
  end: number,
  visit: (value: unknown, key: number) => void,
): void {
  const count = Math.min(end, ref.size) - start;
  if (count <= 0) return;
  const records = new RecordFormat(formatFromData(ref.layout));
  const trie = new SharedTrie(new Memory(ref.buffer), records, 0);
  const cursor = new TrieCursor(trie, ref.head, trie.slotAtPosition(ref.head, start));
  for (let i = 0; i < count && cursor.advance(); i++) visit(cursor.value(), cursor.key());
}
