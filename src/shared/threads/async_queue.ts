import { ENTRY_SIGNAL } from "../memory/addresses.ts";
import { type Call, QueueLink } from "./call.ts";
import type { EntryLocks } from "./entry_locks.ts";
import type { WriterLock } from "./writer_lock.ts";

/**
 * Keeps the async calls of one attachment in the order in which they were made. A call that waits
 * for a guard is parked: it holds up only the calls that use the same entries, since the guard's
 * holder may need the others to finish before it releases the guard.
 */
export class AsyncQueue {
  private last: QueueLink | undefined = undefined;

  constructor(private readonly writer: WriterLock, private readonly locks: EntryLocks) {}

  join(call: Call): void {
    const link = new QueueLink(call, this.last);
    if (this.last !== undefined) this.last.next = link;
    this.last = call.link = link;
  }

  leave({ link, stall }: Call): void {
    if (link === undefined) return;
    const { previous, next } = link;
    if (previous !== undefined) previous.next = next;
    if (next === undefined) this.last = previous;
    else {
      next.previous = previous;
      // Pass on how long a snapshot has blocked writes. Only the first queued writer then waits out
      // the limit, and the rest fail at once.
      next.call.stall ??= stall;
    }
    wakeSleepers(link);
  }

  /** Whether `call` may make an attempt. If not, this blocks it behind an earlier call. */
  isTurnOf(call: Call): boolean {
    const { link } = call;
    if (link === undefined) return true;
    for (let ahead = link.previous; ahead !== undefined; ahead = ahead.previous) {
      if (ahead.isParked && !this.conflicts(link, ahead)) continue;
      (ahead.sleepers ??= new Set()).add(call);
      call.waitForEarlierCall(!ahead.isParked);
      if (ahead.isParked) {
        // Give up any tickets, or the earlier call could in turn wait for this one.
        this.writer.leaveQueue();
        this.locks.withdraw(call);
      }
      setParked(link, ahead.isParked);
      return false;
    }
    return true;
  }

  /** Like `isTurnOf`, once an attempt knows which slots it uses. */
  mayUse(call: Call, used: number[], written: number[] = used): boolean {
    const link = call.link!;
    link.slots = used;
    if (link.previous === undefined) return true;
    link.used = new Set(used);
    link.written = new Set(written);
    return this.isTurnOf(call);
  }

  /** After a blocked attempt, parks the call if it waits for a guard, and unparks it if not. */
  noteWait({ link, awaitedSignal }: Call): void {
    if (link !== undefined && awaitedSignal !== undefined) {
      setParked(link, awaitedSignal === ENTRY_SIGNAL);
    }
  }

  private conflicts({ call, used, written }: QueueLink, ahead: QueueLink): boolean {
    let isShared = false;
    let isCovered = true;
    for (const slot of ahead.slots) {
      isShared ||= used.has(slot);
      isCovered &&= written.has(slot);
    }
    // After yielding for a while a call may overtake, in case the earlier one waits for this
    // thread. That is futile if it writes all of that call's slots: the same guard would stop it.
    return isShared && (isCovered || !this.locks.hasYieldedEnough(call));
  }
}

function setParked(link: QueueLink, isParked: boolean): void {
  if (isParked && !link.isParked) wakeSleepers(link);
  link.isParked = isParked;
}

function wakeSleepers(link: QueueLink): void {
  link.sleepers?.forEach((call) => call.wake?.());
  link.sleepers = undefined;
}
