import { EPOCH, HEAD, HEAD_EPOCH } from "../memory/addresses.ts";
import type { Memory } from "../memory/memory.ts";
import { READ_PIN, SNAPSHOT_PIN, SNAPSHOTS } from "./thread_table.ts";

/** A snapshot's claim on a version. */
export interface Pin {
  readonly head: number;
  /** Cleared when the snapshot is released or its store is closed. */
  isHeld: boolean;
  /** One for the snapshot until it is released, and one for each `SnapshotRef` in use. */
  refCount: number;
}

/**
 * Pins versions for one attachment, so that their blocks are not reused. A pin covers its own epoch
 * and all later ones, so it is set first and the head is loaded second, with no need to retry.
 */
export class Reader {
  /** Oldest first. */
  private readonly pins = new Set<Pin>();
  private depth = 0;

  constructor(private readonly memory: Memory, private readonly threadSlot: number) {}

  /** The newest head, which is safe to read until `leave`. Calls may nest. */
  enter(): number {
    return this.depth++ === 0 ? this.setPin(READ_PIN) : this.memory.load(HEAD);
  }

  leave(): void {
    if (--this.depth === 0) this.memory.store(this.threadSlot + READ_PIN, 0);
  }

  /** Pins the newest version until `release`. */
  acquire(): Pin {
    const head = this.pins.size === 0 ? this.setPin(SNAPSHOT_PIN) : this.memory.load(HEAD);
    const pin = { head, isHeld: true, refCount: 1 };
    this.memory.store(this.threadSlot + SNAPSHOTS, this.pins.add(pin).size);
    return pin;
  }

  release(pin: Pin): void {
    if (pin.isHeld) this.unref(pin);
    pin.isHeld = false;
  }

  /** Keeps a version pinned until `unref`, even if its snapshot is released. */
  ref(pin: Pin): void {
    pin.refCount++;
  }

  unref(pin: Pin): void {
    const { memory, pins, threadSlot } = this;
    if (--pin.refCount > 0 || !pins.delete(pin)) return;
    const [oldest] = pins;
    memory.store(
      threadSlot + SNAPSHOT_PIN,
      oldest ? memory.words[oldest.head + HEAD_EPOCH] + 1 : 0,
    );
    memory.store(threadSlot + SNAPSHOTS, pins.size);
  }

  /** Invalidates every snapshot. The thread slot is about to be freed. */
  close(): void {
    for (const pin of this.pins) pin.isHeld = false;
    this.pins.clear();
  }

  /** Pins the newest version in the word `pin` of the thread slot, and returns its head. */
  private setPin(pin: number): number {
    const { memory } = this;
    const guess = memory.load(EPOCH);
    memory.store(this.threadSlot + pin, guess + 1);
    const head = memory.load(HEAD);
    const epoch = memory.words[head + HEAD_EPOCH];
    if (epoch !== guess) memory.store(this.threadSlot + pin, epoch + 1);
    return head;
  }
}
