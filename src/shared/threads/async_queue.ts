import { ENTRY_SIGNAL } from "../memory/addresses.ts";
import type { Call } from "./call.ts";
import type { EntryLocks } from "./entry_locks.ts";
import type { WriterLock } from "./writer_lock.ts";

const NONE: ReadonlySet<number> = /* @__PURE__ */ new Set();

/** An async call's place in its line. */
export class Place {
  next: Place | undefined = undefined;
  /** Whether it waits for a guard, itself or through an earlier call. Others may then pass it. */
  isAside = false;
  /** The slots that its last try used. */
  slots: readonly number[] = [];
  /** The same for look-up, and those that it wrote. The first in line has no need of either. */
  used = NONE;
  written = NONE;
  /** The later calls that sleep until this one ends or steps aside. */
  followers: Set<Call> | undefined = undefined;

  constructor(readonly call: Call, public previous: Place | undefined) {}
}

/**
 * Keeps the async calls of one attachment in the order in which they were made. A call that waits
 * for a guard holds up only those that use the same entries, since the guard's holder may need the
 * others to finish before it lets go.
 */
export class Line {
  private last: Place | undefined = undefined;

  constructor(private readonly writer: WriterLock, private readonly locks: EntryLocks) {}

  join(call: Call): void {
    const place = new Place(call, this.last);
    if (this.last !== undefined) this.last.next = place;
    this.last = call.place = place;
  }

  leave({ place, stall }: Call): void {
    if (place === undefined) return;
    const { previous, next } = place;
    if (previous !== undefined) previous.next = next;
    if (next === undefined) this.last = previous;
    else {
      next.previous = previous;
      // A forgotten snapshot tries the patience of the whole line once, not of each call in turn.
      next.call.stall ??= stall;
    }
    wakeFollowers(place);
  }

  /** Whether `call` may make a try. If not, it has been told what to wait for. */
  isTurnOf(call: Call): boolean {
    const { place } = call;
    if (place === undefined) return true;
    for (let ahead = place.previous; ahead !== undefined; ahead = ahead.previous) {
      if (ahead.isAside && !this.clashes(place, ahead)) continue;
      (ahead.followers ??= new Set()).add(call);
      call.follow(!ahead.isAside);
      if (ahead.isAside) {
        // The earlier call must not find this one ahead of it in another queue.
        this.writer.leaveQueue();
        this.locks.withdraw(call);
      }
      setAside(place, ahead.isAside);
      return false;
    }
    return true;
  }

  /** Like `isTurnOf`, once a try knows which slots it uses. */
  admits(call: Call, used: number[], written: number[] = used): boolean {
    const place = call.place!;
    place.slots = used;
    if (place.previous === undefined) return true;
    place.used = new Set(used);
    place.written = new Set(written);
    return this.isTurnOf(call);
  }

  /** Notes what a call waits for after a try. */
  noteWait({ place, awaited }: Call): void {
    if (place !== undefined && awaited !== undefined) setAside(place, awaited === ENTRY_SIGNAL);
  }

  private clashes({ call, used, written }: Place, ahead: Place): boolean {
    let isShared = false;
    let isCovered = true;
    for (const slot of ahead.slots) {
      isShared ||= used.has(slot);
      isCovered &&= written.has(slot);
    }
    // A call that writes all that the earlier one uses would only meet the same guard.
    return isShared && (isCovered || !this.locks.hasGivenWay(call));
  }
}

function setAside(place: Place, isAside: boolean): void {
  if (isAside && !place.isAside) wakeFollowers(place);
  place.isAside = isAside;
}

function wakeFollowers(place: Place): void {
  place.followers?.forEach((call) => call.wake?.());
  place.followers = undefined;
}
