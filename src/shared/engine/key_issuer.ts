import { packKey, SLOT_COUNT } from "../../keyed/key.ts";
import { CapacityError } from "../errors.ts";
import type { Plan } from "../memory/header.ts";
import type { SharedTrie } from "../memory/shared_trie.ts";
import type { EntryLocks } from "../threads/entry_locks.ts";

/**
 * Issues keys, none of them twice. The highest generation of each slot is counted outside the
 * versions, so a transaction that is abandoned, or a thread that dies, still uses up its keys, and
 * an empty leaf can be dropped. The counters are a fixed table, in which distant slots share one.
 */
export class Issuer {
  // The run of slots with no generation left that was met last, so as not to walk it again.
  private spentFrom = 0;
  private spentTo = 0;

  constructor(
    private readonly tree: SharedTrie<unknown>,
    private readonly plan: Plan,
    private readonly locks: EntryLocks,
  ) {}

  /** A new key in the lowest usable slot, from `from` on, that is vacant in the version at `head`. */
  issue(head: number, from = 0): number {
    for (let slot = from; (slot = this.tree.nextVacant(head, slot)) < SLOT_COUNT;) {
      if (this.locks.isReserved(slot)) slot++;
      else {
        const generation = this.nextGeneration(slot);
        if (generation !== 0) return packKey(slot, generation);
        slot = this.skipSpent(slot);
      }
    }
    throw new CapacityError("Cannot insert: the store has used up its keys");
  }

  /** Uses up the next generation of `slot` and returns it, or 0 if there is none left. */
  nextGeneration(slot: number): number {
    const { memory, lastGeneration } = this.tree;
    for (const counter = this.counterOf(slot);;) {
      const highest = memory.load(counter);
      if (highest >= lastGeneration) return 0;
      if (memory.swap(counter, highest, highest + 1)) return highest + 1;
    }
  }

  /** Accounts for a key that the caller chose. */
  record(slot: number, generation: number): void {
    const { memory } = this.tree;
    const counter = this.counterOf(slot);
    for (let highest; (highest = memory.load(counter)) < generation;) {
      memory.swap(counter, highest, generation);
    }
  }

  private counterOf(slot: number): number {
    return this.plan.generations + (slot & this.plan.generationCount - 1);
  }

  private skipSpent(slot: number): number {
    const { memory, lastGeneration } = this.tree;
    if (slot < this.spentFrom || slot > this.spentTo) this.spentFrom = this.spentTo = slot;
    while (memory.load(this.counterOf(this.spentTo)) >= lastGeneration) {
      if (++this.spentTo - this.spentFrom >= this.plan.generationCount) return SLOT_COUNT;
    }
    return this.spentTo;
  }
}
