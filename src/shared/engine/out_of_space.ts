/** What a commit does when it does not fit. */

import { plural } from "../../support/describe.ts";
import { CapacityError } from "../errors.ts";
import type { Plan } from "../memory/header.ts";
import type { Heap } from "../memory/heap.ts";
import type { Memory } from "../memory/memory.ts";
import { COMMIT_SIGNAL, EPOCH_MASK, HEAD_EPOCH } from "../memory/addresses.ts";
import type { Call } from "../threads/call.ts";
import { REALM, type Seats, SNAPSHOT_PIN } from "../threads/thread_table.ts";

/** How long another thread's snapshot may hold up a write before it counts as forgotten. */
const PATIENCE_MS = 1000;

interface Parts {
  readonly memory: Memory;
  readonly plan: Plan;
  readonly seats: Seats;
  readonly heap: Heap;
  readonly realm: { readonly id: number };
}

/**
 * Throws `CapacityError`, or tells `call` to wait for the readers that hold the room it needs. A
 * fast writer fills any store while a reader is merely descheduled, which must not be an error.
 */
export function awaitRoom(parts: Parts, call: Call, head: number, why: "pinned" | "full"): void {
  const { memory, plan, seats, heap, realm } = parts;
  const { liveBytes, retiredBytes } = heap.usage(head);
  const full = `Cannot ${call.action}: the store of ${plan.maxBytes} bytes is full`;
  if (why === "full") {
    throw new CapacityError(
      `${full}, with ${liveBytes} bytes of entries. Delete some, or raise maxBytes`,
    );
  }

  const epoch = memory.words[head + HEAD_EPOCH];
  const age = seats.oldestAge(epoch);
  const error = () =>
    new CapacityError(
      `${full}, because a snapshot or a transaction that is ${plural(age, "commit")} old keeps ` +
        `${retiredBytes} bytes from being reused. Release old snapshots, or raise maxBytes`,
    );
  const culprits = seats.holders().map((holder) => seats.of(holder))
    .filter((seat) => age > 0 && seats.age(seat, SNAPSHOT_PIN, epoch) === age);
  if (culprits.some((seat) => seats.read(seat, REALM) === realm.id)) throw error();
  if (culprits.length > 0) {
    const pinned = epoch - age & EPOCH_MASK;
    if (call.stall?.epoch !== pinned) call.stall = { epoch: pinned, since: performance.now() };
    if (performance.now() - call.stall.since > PATIENCE_MS) throw error();
  }
  // Readers send no signal, which would slow every read. So look again soon, and then less often.
  const slice = 0.2 + call.waited() / 4;
  call.block({
    signal: COMMIT_SIGNAL,
    seen: memory.listen(COMMIT_SIGNAL),
    reason: full,
    slice,
    isBrief: true,
    error,
  });
}
