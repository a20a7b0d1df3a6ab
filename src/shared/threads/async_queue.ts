import { ENTRY_SIGNAL } from "../memory/addresses.ts";
import { type Call, QueueLink } from "./call.ts";
import type { EntryLocks } from "./entry_locks.ts";
import type { WriterLock } from "./writer_lock.ts";

/**
 * Keeps the async calls of one attachment in the order in which they were made. A call that waits
 * for a guard holds up only those that use the same entries, since the guard's holder may need the
 * others to finish before it lets go.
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
      // A forgotten snapshot tries the patience of the whole line once, not of each call in turn.
      next.call.stall ??= stall;
    }
    wakeSleepers(link);
  }

  /** Whether `call` may make a try. If not, it has been told what to wait for. */
  isTurnOf(call: Call): boolean {
    const { link } = call;
    if (link === undefined) return true;
    for (let ahead = link.previous; ahead !== undefined; ahead = ahead.previous) {
      if (ahead.isParked && !this.conflicts(link, ahead)) continue;
      (ahead.sleepers ??= new Set()).add(call);
      call.waitForEarlierCall(!ahead.isParked);
      if (ahead.isParked) {
        // The earlier call must not find this one ahead of it in another queue.
        this.writer.leaveQueue();
        this.locks.withdraw(call);
      }
      setParked(link, ahead.isParked);
      return false;
    }
    return true;
  }

  /** Like `isTurnOf`, once a try knows which slots it uses. */
  mayUse(call: Call, used: number[], written: number[] = used): boolean {
    const link = call.link!;
    link.slots = used;
    if (link.previous === undefined) return true;
    link.used = new Set(used);
    link.written = new Set(written);
    return this.isTurnOf(call);
  }

  /** Notes what a call waits for after a try. */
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
    // A call that writes all that the earlier one uses would only meet the same guard.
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
