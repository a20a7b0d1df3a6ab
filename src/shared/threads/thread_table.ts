import { CapacityError } from "../errors.ts";
import type { Plan } from "../memory/header.ts";
import type { Pins } from "../memory/heap.ts";
import type { Memory } from "../memory/memory.ts";
import { EPOCH_MASK, SEAT_WORDS, SEATS_REACHED, SERIALS } from "../memory/addresses.ts";

// A seat: one cache line for each attachment. The rest means nothing while `HOLDER` is 0.
export const HOLDER = 0, THREAD_ID = 1, REALM = 2;
/** One more than the epoch that a `get` or a transaction reads, or 0. */
export const BRIEF_PIN = 3;
/** One more than the epoch of the oldest snapshot, or 0. */
export const SNAPSHOT_PIN = 4;
export const SNAPSHOTS = 5;
/** The seat's place in the queue for the writer lock, or 0. */
export const TICKET = 6;
/** Equal to `HOLDER` once the thread holds the Web Lock that will prove its end. */
export const WATCHABLE = 7;

const SEAT_BITS = 10;
const SERIAL_COUNT = 0xf_ffff;
const MOST_BLOCKS = 0x100_0000;

/**
 * The table of attached threads. Locks name their holder by a positive number that is made of a
 * seat and a serial, so that a seat's next occupant is never taken for the last.
 */
export class Seats implements Pins {
  constructor(private readonly memory: Memory, private readonly plan: Plan) {}

  /** Takes a free seat, and returns the number of its new holder. */
  take(threadId: number, realm: number): number {
    const { memory, plan } = this;
    const serial = (memory.count(SERIALS) >>> 0) % SERIAL_COUNT + 1;
    for (let index = 0; index < plan.maxThreads; index++) {
      const seat = this.at(index);
      const holder = serial << SEAT_BITS | index;
      // One step names the thread too, so that even a death right here can be recovered.
      const stale = memory.load(seat + THREAD_ID);
      if (!memory.swapPair(seat, [0, stale], [holder, threadId])) continue;
      for (let word = BRIEF_PIN; word <= WATCHABLE; word++) memory.store(seat + word, 0);
      memory.store(seat + REALM, realm);
      for (let reached; (reached = this.reached()) <= index;) {
        memory.swap(SEATS_REACHED, reached, index + 1);
      }
      return holder;
    }
    throw new CapacityError(
      `Cannot attach: all ${plan.maxThreads} places for threads are taken. Close the store in ` +
        "threads that are done with it, watch those that may die, or raise maxThreads",
    );
  }

  vacate(holder: number): void {
    this.memory.swap(this.of(holder) + HOLDER, holder, 0);
  }

  at(index: number): number {
    return this.plan.seats + index * SEAT_WORDS;
  }

  of(holder: number): number {
    return this.at(holder & (1 << SEAT_BITS) - 1);
  }

  reached(): number {
    return this.memory.load(SEATS_REACHED);
  }

  /** A word of a seat, or 0 if the seat is free. */
  read(seat: number, word: number): number {
    const value = this.memory.load(seat + word);
    return value !== 0 && this.memory.load(seat + HOLDER) !== 0 ? value : 0;
  }

  /** The holder of every seat that has one. */
  holders(): number[] {
    const seats = Array.from({ length: this.plan.maxThreads }, (_, index) => this.at(index));
    return seats.map((seat) => this.memory.load(seat + HOLDER)).filter((holder) => holder !== 0);
  }

  /** How many commits before `epoch` one of a seat's pins is, or 0 if it is not set or is later. */
  age(seat: number, pin: number, epoch: number): number {
    const pinned = this.read(seat, pin);
    const age = pinned === 0 ? 0 : epoch - (pinned - 1) & EPOCH_MASK;
    // A pin stops all reuse, so none gets older than the heap has blocks.
    return age > EPOCH_MASK - MOST_BLOCKS ? 0 : age;
  }

  oldestAge(epoch: number): number {
    let oldest = 0;
    for (let index = this.reached() - 1; index >= 0; index--) {
      const seat = this.at(index);
      oldest = Math.max(
        oldest,
        this.age(seat, BRIEF_PIN, epoch),
        this.age(seat, SNAPSHOT_PIN, epoch),
      );
    }
    return oldest;
  }
}
