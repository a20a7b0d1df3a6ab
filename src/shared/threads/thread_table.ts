import { CapacityError } from "../errors.ts";
import { EPOCH_MASK, SERIALS, THREAD_SLOT_WORDS, THREAD_SLOTS_USED } from "../memory/addresses.ts";
import type { Regions } from "../memory/header.ts";
import type { Pins } from "../memory/heap.ts";
import type { Memory } from "../memory/memory.ts";

// The words of a thread slot, which is one cache line for each attachment. The other words mean
// nothing while `HOLDER` is 0. See `this_thread.ts` for the two ids.
export const HOLDER = 0, WORKER_ID = 1, THREAD_ID = 2;
/** One more than the epoch that a `get` or a transaction reads, or 0. */
export const READ_PIN = 3;
/** One more than the epoch of the oldest snapshot, or 0. */
export const SNAPSHOT_PIN = 4;
/** How many snapshots the thread holds. */
export const SNAPSHOTS = 5;
/** Orders the thread among those that queue for the writer lock, or is 0. */
export const TICKET = 6;
/** Equal to `HOLDER` once the thread holds the Web Lock whose release will show that it ended. */
export const WATCHABLE = 7;

const INDEX_BITS = 10;
const SERIAL_COUNT = 0xf_ffff;
const MAX_BLOCKS = 0x100_0000;

/**
 * The table of attached threads. Locks name their holder by a positive number, made of the index of
 * its thread slot and a serial number, so that a slot's next user is never mistaken for the last.
 */
export class ThreadTable implements Pins {
  constructor(private readonly memory: Memory, private readonly regions: Regions) {}

  /** Takes a free thread slot, and returns the number of its new holder. */
  register(workerId: number, threadId: number): number {
    const { memory, regions } = this;
    const serial = (memory.increment(SERIALS) >>> 0) % SERIAL_COUNT + 1;
    for (let index = 0; index < regions.maxThreads; index++) {
      const threadSlot = this.slotAt(index);
      const holder = serial << INDEX_BITS | index;
      // Both words are set at once, so that a watcher can free the slot even if the thread dies
      // here.
      const stale = memory.load(threadSlot + WORKER_ID);
      if (!memory.compareAndSwapPair(threadSlot, [0, stale], [holder, workerId])) continue;
      for (let word = READ_PIN; word <= WATCHABLE; word++) memory.store(threadSlot + word, 0);
      memory.store(threadSlot + THREAD_ID, threadId);
      for (let used; (used = this.slotsUsed()) <= index;) {
        memory.compareAndSwap(THREAD_SLOTS_USED, used, index + 1);
      }
      return holder;
    }
    throw new CapacityError(
      `Cannot attach: all ${regions.maxThreads} places for threads are taken. Close the store in ` +
        "threads that are done with it, watch those that may die, or raise maxThreads",
    );
  }

  unregister(holder: number): void {
    this.memory.compareAndSwap(this.slotOf(holder) + HOLDER, holder, 0);
  }

  slotAt(index: number): number {
    return this.regions.threadSlots + index * THREAD_SLOT_WORDS;
  }

  slotOf(holder: number): number {
    return this.slotAt(holder & (1 << INDEX_BITS) - 1);
  }

  /** How many leading thread slots have ever been taken. No search needs to go further. */
  slotsUsed(): number {
    return this.memory.load(THREAD_SLOTS_USED);
  }

  /** A word of a thread slot, or 0 if the slot is free. */
  read(threadSlot: number, word: number): number {
    const value = this.memory.load(threadSlot + word);
    return value !== 0 && this.memory.load(threadSlot + HOLDER) !== 0 ? value : 0;
  }

  /** The holders of all thread slots that are in use. */
  holders(): number[] {
    const slots = Array.from({ length: this.regions.maxThreads }, (_, index) => this.slotAt(index));
    return slots.map((threadSlot) => this.memory.load(threadSlot + HOLDER)).filter((holder) =>
      holder !== 0
    );
  }

  /** How many commits before `epoch` a thread's `pin` is, or 0 if it is not set or is later. */
  age(threadSlot: number, pin: number, epoch: number): number {
    const pinned = this.read(threadSlot, pin);
    const age = pinned === 0 ? 0 : epoch - (pinned - 1) & EPOCH_MASK;
    // Epochs wrap, so a later pin looks very old. No real one is: each commit under a pin uses up a
    // block.
    return age > EPOCH_MASK - MAX_BLOCKS ? 0 : age;
  }

  oldestAge(epoch: number): number {
    let oldest = 0;
    for (let index = this.slotsUsed() - 1; index >= 0; index--) {
      const threadSlot = this.slotAt(index);
      oldest = Math.max(
        oldest,
        this.age(threadSlot, READ_PIN, epoch),
        this.age(threadSlot, SNAPSHOT_PIN, epoch),
      );
    }
    return oldest;
  }
}
