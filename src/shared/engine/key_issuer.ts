import { packKey, SLOT_COUNT } from "../../keyed/key.ts";
import { CapacityError } from "../errors.ts";
import type { Regions } from "../memory/header.ts";
import type { SharedTrie } from "../memory/shared_trie.ts";
import type { EntryLocks } from "../threads/entry_locks.ts";

/**
 * Issues keys, none of them twice. The highest generation of each slot is counted outside the
 * versions, so a transaction that is abandoned, or a thread that dies, still uses up its keys, and
 * an empty leaf can be dropped. The counters are a fixed table, in which distant slots share one.
 */
export class KeyIssuer {
  // The last range of slots found to have no generation left, kept so as not to search it again.
  private exhaustedFrom = 0;
  private exhaustedTo = 0;

  constructor(
    private readonly trie: SharedTrie<unknown>,
    private readonly regions: Regions,
    private readonly locks: EntryLocks,
  ) {}

  /** A new key in the lowest usable slot, from `from` on, that is vacant in the version at `head`. */
  issue(head: number, from = 0): number {
    for (let slot = from; (slot = this.trie.nextVacant(head, slot)) < SLOT_COUNT;) {
      if (this.locks.isReserved(slot)) slot++;
      else {
        const generation = this.nextGeneration(slot);
        if (generation !== 0) return packKey(slot, generation);
        slot = this.skipExhausted(slot);
      }
    }
    throw new CapacityError("Cannot insert: the store has used up its keys");
  }

  /** Uses up the next generation of `slot` and returns it, or 0 if there is none left. */
  nextGeneration(slot: number): number {
    const { memory, lastGeneration } = this.trie;
    for (const counter = this.counterOf(slot);;) {
      const highest = memory.load(counter);
      if (highest >= lastGeneration) return 0;
      if (memory.compareAndSwap(counter, highest, highest + 1)) return highest + 1;
    }
  }

  /** Makes sure that a key that the caller chose is never issued. */
  markUsed(slot: number, generation: number): void {
    const { memory } = this.trie;
    const counter = this.counterOf(slot);
    for (let highest; (highest = memory.load(counter)) < generation;) {
      memory.compareAndSwap(counter, highest, generation);
    }
  }

  private counterOf(slot: number): number {
    return this.regions.generations + (slot & this.regions.generationCount - 1);
  }

  private skipExhausted(slot: number): number {
    const { memory, lastGeneration } = this.trie;
    if (slot < this.exhaustedFrom || slot > this.exhaustedTo) {
      this.exhaustedFrom = this.exhaustedTo = slot;
    }
    while (memory.load(this.counterOf(this.exhaustedTo)) >= lastGeneration) {
      if (++this.exhaustedTo - this.exhaustedFrom >= this.regions.generationCount) {
        return SLOT_COUNT;
      }
    }
    return this.exhaustedTo;
  }
}
