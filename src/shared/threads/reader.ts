import type { Memory } from "../memory/memory.ts";
import { EPOCH, HEAD, HEAD_EPOCH } from "../memory/addresses.ts";
import { BRIEF_PIN, SNAPSHOT_PIN, SNAPSHOTS } from "./thread_table.ts";

/** A snapshot's claim on a version. */
export interface Pin {
  readonly head: number;
  /** Cleared when the snapshot is released or its store is closed. */
  isHeld: boolean;
  /** The snapshot and its loans, while they last. */
  users: number;
}

/**
 * Pins versions for one seat, so that their blocks are not reused. A pin covers its own epoch and
 * all later ones, so it is placed first and the head is loaded second, with no need to retry.
 */
export class Reader {
  /** Oldest first. */
  private readonly pins = new Set<Pin>();
  private depth = 0;

  constructor(private readonly memory: Memory, private readonly seat: number) {}

  /** The newest head, which is safe to read until `leave`. Calls may nest. */
  enter(): number {
    return this.depth++ === 0 ? this.place(BRIEF_PIN) : this.memory.load(HEAD);
  }

  leave(): void {
    if (--this.depth === 0) this.memory.store(this.seat + BRIEF_PIN, 0);
  }

  /** Pins the newest version until `release`. */
  hold(): Pin {
    const head = this.pins.size === 0 ? this.place(SNAPSHOT_PIN) : this.memory.load(HEAD);
    const pin = { head, isHeld: true, users: 1 };
    this.memory.store(this.seat + SNAPSHOTS, this.pins.add(pin).size);
    return pin;
  }

  release(pin: Pin): void {
    if (pin.isHeld) this.unshare(pin);
    pin.isHeld = false;
  }

  /** Keeps a version pinned until `unshare`, even if its snapshot is released. */
  share(pin: Pin): void {
    pin.users++;
  }

  unshare(pin: Pin): void {
    const { memory, pins, seat } = this;
    if (--pin.users > 0 || !pins.delete(pin)) return;
    const [oldest] = pins;
    memory.store(seat + SNAPSHOT_PIN, oldest ? memory.words[oldest.head + HEAD_EPOCH] + 1 : 0);
    memory.store(seat + SNAPSHOTS, pins.size);
  }

  /** Invalidates every snapshot. The seat is about to be vacated. */
  close(): void {
    for (const pin of this.pins) pin.isHeld = false;
    this.pins.clear();
  }

  private place(pin: number): number {
    const { memory } = this;
    const guess = memory.load(EPOCH);
    memory.store(this.seat + pin, guess + 1);
    const head = memory.load(HEAD);
    const epoch = memory.words[head + HEAD_EPOCH];
    if (epoch !== guess) memory.store(this.seat + pin, epoch + 1);
    return head;
  }
}
