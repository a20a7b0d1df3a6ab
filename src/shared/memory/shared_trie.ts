import { generationBits, LAST_GENERATION, packKey, slotBits } from "../../keyed/key.ts";
import { VACANT } from "../../keyed/slot_page.ts";
import {
  BLOCK_HEADER,
  BRANCH_BITS,
  BRANCH_WIDTH,
  CHILDREN,
  COUNT,
  EPOCH_MASK,
  EPOCH_WRAPS,
  FULL,
  HEAD_EPOCH,
  HEIGHT,
  ROOT,
  SIZE,
} from "./addresses.ts";
import type { Memory } from "./memory.ts";
import type { RecordFormat } from "./record_format.ts";

/** Which child of a branch at `level` leads to a leaf. The lowest branches are at level 1. */
export function childIndex(leaf: number, level: number): number {
  return leaf >>> BRANCH_BITS * (level - 1) & BRANCH_WIDTH - 1;
}

/**
 * Reads the published versions of a store: radix trees over slots, each named by its head block.
 * The caller has the version pinned, or holds the writer lock. The address 0 stands for nothing.
 */
export class SharedTrie<T> {
  readonly words: Readonly<Int32Array>;
  readonly perLeaf: number;
  readonly recordWords: number;
  /** Also the mask that takes the caller's reserved bits off a generation. */
  readonly lastGeneration: number;

  constructor(readonly memory: Memory, readonly records: RecordFormat<T>, reservedBits: number) {
    this.words = memory.words;
    this.perLeaf = records.perLeaf;
    this.recordWords = records.recordWords;
    this.lastGeneration = LAST_GENERATION >> reservedBits;
  }

  size(head: number): number {
    return this.words[head + SIZE];
  }

  version(head: number): number {
    return this.words[head + EPOCH_WRAPS] * (EPOCH_MASK + 1) + this.words[head + HEAD_EPOCH];
  }

  /** The generation that `key` names, or 0 if it is no key. `key` may be anything. */
  generationIn(key: unknown): number {
    if (!Number.isSafeInteger(key) || (key as number) < 0) return 0;
    return generationBits(key as number) & this.lastGeneration;
  }

  generationOf(record: number): number {
    return record === 0 ? 0 : this.words[record];
  }

  read(record: number): T {
    return this.records.read(this.memory, record);
  }

  readField(record: number, position: number): unknown {
    return this.records.readField(this.memory, record, position);
  }

  /** The record of `key`, if it is live. `key` may be anything. */
  find(head: number, key: unknown): number {
    if (typeof key !== "number") return 0;
    const slot = slotBits(key);
    const record = this.recordAt(head, slot);
    if (record === 0) return 0;
    // The first test is quicker, and is enough for a key with no reserved bits set.
    const generation = this.words[record];
    return packKey(slot, generation) === key || generation === this.generationIn(key) ? record : 0;
  }

  /** The record that is live in `slot`. */
  recordAt(head: number, slot: number): number {
    const leafNumber = slot / this.perLeaf | 0;
    return this.recordIn(this.leafAt(head, leafNumber), slot - leafNumber * this.perLeaf);
  }

  /** The record at `index` in a leaf, if it is live. */
  recordIn(leaf: number, index: number): number {
    const record = leaf + BLOCK_HEADER + index * this.recordWords;
    return leaf === 0 || this.words[record] === 0 ? 0 : record;
  }

  /** The key of the record in `slot`, or `VACANT`. */
  keyOf(record: number, slot: number): number {
    return record === 0 ? VACANT : packKey(slot, this.words[record]);
  }

  /** The key that is live in `slot`, or `VACANT`. */
  keyAt(head: number, slot: number): number {
    return this.keyOf(this.recordAt(head, slot), slot);
  }

  /** The leaf at a position among the leaves, each of which covers `perLeaf` slots. */
  leafAt(head: number, leafNumber: number): number {
    const { words } = this;
    let shift = words[head + HEIGHT] * BRANCH_BITS;
    let node = leafNumber >>> shift === 0 ? words[head + ROOT] : 0;
    while (shift > 0 && node !== 0) {
      shift -= BRANCH_BITS;
      node = words[node + CHILDREN + (leafNumber >>> shift & BRANCH_WIDTH - 1)];
    }
    return node;
  }

  /** The number of the first leaf that exists from `from` on, or -1. No leaf is empty. */
  nextLeaf(head: number, from: number): number {
    return this.search(this.words[head + ROOT], this.words[head + HEIGHT], 0, from, false);
  }

  /** The first vacant slot from `from` on. It may be past the last possible one. */
  nextVacant(head: number, from: number): number {
    const { words, perLeaf } = this;
    const height = words[head + HEIGHT];
    for (let start = from / perLeaf | 0;; start++) {
      const found = this.search(words[head + ROOT], height, 0, start, true);
      start = found >= 0 ? found : Math.max(start, 1 << BRANCH_BITS * height);
      const leaf = this.leafAt(head, start);
      for (let index = Math.max(from - start * perLeaf, 0); index < perLeaf; index++) {
        if (this.recordIn(leaf, index) === 0) return start * perLeaf + index;
      }
    }
  }

  /** The slot of the entry that has `position` entries before it. There must be one. */
  slotAtPosition(head: number, position: number): number {
    const { words } = this;
    let node = words[head + ROOT];
    let leafNumber = 0;
    for (let level = words[head + HEIGHT]; level > 1; level--) {
      for (let index = 0;; index++) {
        const child = words[node + CHILDREN + index];
        const count = child === 0 ? 0 : words[child + COUNT];
        if (position < count) {
          node = child;
          leafNumber = (leafNumber + index) * BRANCH_WIDTH;
          break;
        }
        position -= count;
      }
    }
    for (let slot = leafNumber * this.perLeaf;; slot++) {
      if (this.recordAt(head, slot) !== 0 && position-- === 0) return slot;
    }
  }

  /** Whether two records, of versions that are both safe to read, have the same bits. */
  sameBits(a: number, b: number): boolean {
    if (a === b || a === 0 || b === 0) return a === b;
    for (let i = 0; i < this.recordWords; i++) {
      if (this.words[a + i] !== this.words[b + i]) return false;
    }
    return true;
  }

  /** Visits, in order, each slot whose records differ in their bits. Skips what is shared. */
  forEachDifference(
    mine: number,
    theirs: number,
    visit: (slot: number, mine: number, theirs: number) => void,
  ): void {
    const { words, perLeaf } = this;
    const myHeight = words[mine + HEIGHT];
    const theirHeight = words[theirs + HEIGHT];
    const compare = (a: number, b: number, level: number, leafNumber: number): void => {
      if (a === b && (a === 0 || level <= Math.min(myHeight, theirHeight))) return;
      for (let i = 0; i < (level === 0 ? perLeaf : BRANCH_WIDTH); i++) {
        if (level > 0) {
          const left = this.child(a, level > myHeight, i);
          const right = this.child(b, level > theirHeight, i);
          compare(left, right, level - 1, leafNumber * BRANCH_WIDTH + i);
        } else if (!this.sameBits(this.recordIn(a, i), this.recordIn(b, i))) {
          visit(leafNumber * perLeaf + i, this.recordIn(a, i), this.recordIn(b, i));
        }
      }
    };
    compare(words[mine + ROOT], words[theirs + ROOT], Math.max(myHeight, theirHeight), 0);
  }

  /**
   * A child of a branch. To line up tries of different heights, a root is `lifted`: treated as the
   * first child of imaginary branches above it.
   */
  child(node: number, lifted: boolean, index: number): number {
    if (lifted) return index === 0 ? node : 0;
    return node === 0 ? 0 : this.words[node + CHILDREN + index];
  }

  /**
   * The number of the first leaf from `from` on that exists, or with `wantsVacancy` that has a
   * vacant slot, or -1. `first` is the number of the first leaf under `node`.
   */
  private search(
    node: number,
    level: number,
    first: number,
    from: number,
    wantsVacancy: boolean,
  ): number {
    if (node === 0) return wantsVacancy ? Math.max(first, from) : -1;
    if (level === 0) return first;
    const shift = BRANCH_BITS * (level - 1);
    const skipped = wantsVacancy ? this.words[node + FULL] : 0;
    for (let index = Math.max(from - first, 0) >>> shift; index < BRANCH_WIDTH; index++) {
      if ((skipped >>> index & 1) === 1) continue;
      const child = this.words[node + CHILDREN + index];
      const found = this.search(child, level - 1, first + (index << shift), from, wantsVacancy);
      if (found >= 0) return found;
    }
    return -1;
  }
}
