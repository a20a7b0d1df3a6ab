import { isKey, slotBits } from "../../keyed/key.ts";
import { VACANT } from "../../keyed/slot_page.ts";
import type { PageFormat } from "../../layout/page_format.ts";
import { numberError } from "../../support/checks.ts";
import { describe } from "../../support/describe.ts";
import { backwardCursor, type Cursor, TrieCursor } from "../memory/cursor.ts";
import type { SharedTrie } from "../memory/shared_trie.ts";
import type { Pin } from "../threads/reader.ts";
import type { Engine } from "./engine.ts";

/** The state of a snapshot or a transaction: the entries that it sees. A key may be anything. */
export interface StoreState<T> {
  readonly format: PageFormat<T>;
  /** Whether it may still be read. */
  readonly isOpen: boolean;
  /** Throws unless it may. */
  check(): void;
  size(): number;
  has(key: unknown): boolean;
  get(key: unknown): T | undefined;
  getField(key: unknown, position: number): unknown;
  /** The key that is live in `slot`, or `VACANT`. */
  keyAt(slot: number): number;
  cursor(fromEnd?: boolean): Cursor<T>;
}

/** Returns `state`, or throws if its snapshot or transaction has ended. */
export function checked<S extends StoreState<unknown>>(state: S): S {
  state.check();
  return state;
}

/** The error for a key that is not live. `keyAt` is that of the version that lacks it. */
export function missingKey(action: string, key: unknown, keyAt: (slot: number) => number): Error {
  const occupant = isKey(key) ? keyAt(slotBits(key)) : VACANT;
  const reason = occupant === VACANT
    ? "the store has no such key"
    : `its slot in the store holds key ${occupant}`;
  return numberError(key, `Cannot ${action} key ${describe(key)}: ${reason}`);
}

/** The record of `key` in the version at `head`. Throws if it is not live. */
export function liveRecord(
  trie: SharedTrie<unknown>,
  head: number,
  key: unknown,
  action: string,
): number {
  const record = trie.find(head, key);
  if (record !== 0) return record;
  throw missingKey(action, key, (slot) => trie.keyAt(head, slot));
}

/** The value of `key` in the version at `head`, if it is live. */
export function valueOf<T>(trie: SharedTrie<T>, head: number, key: unknown): T | undefined {
  const record = trie.find(head, key);
  return record === 0 ? undefined : trie.read(record);
}

/** The state of a snapshot: one pinned version. */
export class SnapshotState<T> implements StoreState<T> {
  readonly format: PageFormat<T>;
  readonly trie: SharedTrie<T>;
  readonly head: number;

  constructor(readonly engine: Engine<T>, readonly pin: Pin) {
    this.format = engine.format;
    this.trie = engine.trie;
    this.head = pin.head;
  }

  get isOpen(): boolean {
    return this.pin.isHeld;
  }

  check(): void {
    if (this.isOpen) return;
    throw new TypeError("Cannot use a snapshot after it was released or its store was closed");
  }

  size(): number {
    return this.trie.size(this.head);
  }

  has(key: unknown): boolean {
    return this.trie.find(this.head, key) !== 0;
  }

  get(key: unknown): T | undefined {
    return valueOf(this.trie, this.head, key);
  }

  getField(key: unknown, position: number): unknown {
    const record = this.trie.find(this.head, key);
    return record === 0 ? undefined : this.trie.readField(record, position);
  }

  keyAt(slot: number): number {
    return this.trie.keyAt(this.head, slot);
  }

  cursor(fromEnd = false): Cursor<T> {
    return fromEnd ? backwardCursor(this.trie, this.head) : new TrieCursor(this.trie, this.head);
  }
}
