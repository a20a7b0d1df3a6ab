import type { SortedKey as Id } from "../storage/btree/key_order.ts";

/** The most entries in an `IdMap`. An index may have twice as many ids, and V8's `Map` no more. */
export const MAX_SIZE = 8_000_000;
const MAX_IDS = 2 * MAX_SIZE;
/** So many dead ids are always kept, so that in a small map an id returns to its place. */
const SPARE_IDS = 64;

/**
 * The slot of each id. Versions share one index, which only grows: each looks an id up here, and
 * then in its own trie, where the slot is vacant if that version lacks the id.
 *
 * The pages hold the ids too, so any version can build itself a new index without its dead ids.
 */
export class IdIndex {
  readonly slots: Map<unknown, number> = new Map();
  /** The slot of the next new id. */
  nextSlot = 0;
  /** How many ids any version has added or removed since one last paid to leave this index. */
  credit = 0;

  add(id: Id, slot: number): void {
    this.slots.set(id, slot);
    this.nextSlot = slot + 1;
  }

  /** Whether a version of `size` entries should leave this index for a new one. */
  isStaleFor(size: number): boolean {
    const { size: ids } = this.slots;
    return ids > 2 * size + SPARE_IDS && this.spend(size) || ids >= MAX_IDS;
  }

  /**
   * Uses up the credit, if it covers work on `size` entries. That keeps such work to O(1) for each
   * write, however many versions would like to do it.
   */
  spend(size: number): boolean {
    if (this.credit < size) return false;
    this.credit = 0;
    return true;
  }
}
