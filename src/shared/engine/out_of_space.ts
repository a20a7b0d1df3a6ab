/** What a commit does when it does not fit. */

import { plural } from "../../support/describe.ts";
import { CapacityError } from "../errors.ts";
import { COMMIT_SIGNAL, EPOCH_MASK, HEAD_EPOCH } from "../memory/addresses.ts";
import type { Regions } from "../memory/header.ts";
import type { Heap } from "../memory/heap.ts";
import type { Memory } from "../memory/memory.ts";
import type { Call } from "../threads/call.ts";
import { SNAPSHOT_PIN, THREAD_ID, type ThreadTable } from "../threads/thread_table.ts";

/** How long another thread's snapshot may hold up a write before it counts as forgotten. */
const STALL_LIMIT_MS = 1000;

interface EngineParts {
  readonly memory: Memory;
  readonly regions: Regions;
  readonly threads: ThreadTable;
  readonly heap: Heap;
  readonly thread: { readonly id: number };
}

/**
 * Throws `CapacityError`, or blocks `call` until readers unpin the space that it needs. A fast
 * writer fills any store while a reader is merely descheduled, which must not be an error.
 */
export function waitForSpace(
  engine: EngineParts,
  call: Call,
  head: number,
  why: "pinned" | "full",
): void {
  const { memory, regions, threads, heap, thread } = engine;
  const { liveBytes, retiredBytes } = heap.usage(head);
  const full = `Cannot ${call.action}: the store of ${regions.maxBytes} bytes is full`;
  if (why === "full") {
    throw new CapacityError(
      `${full}, with ${liveBytes} bytes of entries. Delete some, or raise maxBytes`,
    );
  }

  const epoch = memory.words[head + HEAD_EPOCH];
  const age = threads.oldestAge(epoch);
  const error = () =>
    new CapacityError(
      `${full}, because a snapshot or a transaction that is ${plural(age, "commit")} old keeps ` +
        `${retiredBytes} bytes from being reused. Release old snapshots, or raise maxBytes`,
    );
  const oldestSnapshots = threads.holders().map((holder) => threads.slotOf(holder))
    .filter((threadSlot) => age > 0 && threads.age(threadSlot, SNAPSHOT_PIN, epoch) === age);
  if (oldestSnapshots.some((threadSlot) => threads.read(threadSlot, THREAD_ID) === thread.id)) {
    throw error();
  }
  if (oldestSnapshots.length > 0) {
    const pinned = epoch - age & EPOCH_MASK;
    if (call.stall?.epoch !== pinned) call.stall = { epoch: pinned, since: performance.now() };
    if (performance.now() - call.stall.since > STALL_LIMIT_MS) throw error();
  }
  // Readers send no signal, which would slow every read. So look again soon, and then less often.
  const maxSleep = 0.2 + call.waited() / 4;
  call.block({
    signal: COMMIT_SIGNAL,
    seen: memory.listen(COMMIT_SIGNAL),
    reason: full,
    maxSleep,
    isBrief: true,
    error,
  });
}
