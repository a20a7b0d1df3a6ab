import {
  BLOCK_HEADER,
  BRANCH_BITS,
  BRANCH_WIDTH,
  CHILDREN,
  COUNT,
  FULL,
  HEIGHT,
  PEAK_SIZE,
  ROOT,
  SIZE,
} from "./addresses.ts";
import type { Heap } from "./heap.ts";
import { childIndex, type SharedTrie } from "./shared_trie.ts";

/** What a slot is to hold. The generation 0 vacates it. */
export interface Write<T> {
  readonly slot: number;
  readonly generation: number;
  readonly value: T | undefined;
}

const MAX_HEIGHT = 6;

/**
 * Builds the next version beside the newest, under the writer lock. It works from the leaves up, so
 * each node is copied once, an emptied one not at all, and no new block is ever retired.
 */
export class TrieWriter<T> {
  private writes: readonly Write<T>[] = [];
  private oldHeight = 0;
  private size = 0;
  /** Whether the node that was built last has no vacant slot. */
  private isFull = false;
  /** For each level, the new children of the branch that is being built. */
  private readonly children = new Int32Array((MAX_HEIGHT + 1) * BRANCH_WIDTH);

  constructor(private readonly trie: SharedTrie<T>, private readonly heap: Heap) {}

  /** The head of the version after `head`. `writes` ascend by slot, and there is at least one. */
  build(head: number, writes: readonly Write<T>[]): number {
    const { heap, trie: { memory, words } } = this;
    heap.begin(head);
    this.writes = writes;
    this.size = words[head + SIZE];
    let height = this.oldHeight = words[head + HEIGHT];
    while (this.leafOf(writes.length - 1) >>> BRANCH_BITS * height !== 0) height++;
    const root = this.branch(words[head + ROOT], height, 0, writes.length);
    this.writes = NO_WRITES;

    const next = heap.allocate();
    heap.retire(head);
    heap.save(next, head);
    memory.set(next + ROOT, root);
    memory.set(next + HEIGHT, root === 0 ? 1 : height);
    memory.set(next + SIZE, this.size);
    memory.set(next + PEAK_SIZE, Math.max(this.size, words[head + PEAK_SIZE]));
    return next;
  }

  private leafOf(write: number): number {
    return this.writes[write].slot / this.trie.perLeaf | 0;
  }

  /** The new version of a branch, with the writes from `from` up to `to` made below it. */
  private branch(node: number, level: number, from: number, to: number): number {
    const { trie, heap, children } = this;
    const { memory, words } = trie;
    const lifted = level > this.oldHeight && node !== 0;
    const old = lifted ? 0 : node;
    let full = old === 0 ? 0 : words[old + FULL];
    if (from === to && !lifted) {
      this.isFull = full === -1;
      return node;
    }

    const others = this.size - (node === 0 ? 0 : words[node + COUNT]);
    let changed = 0;
    // When the trie grows taller, the old root needs branches above it even if no write goes there.
    for (let at = from, mustLift = lifted; at < to || mustLift; mustLift = false) {
      const index = mustLift ? 0 : childIndex(this.leafOf(at), level);
      const start = at;
      while (at < to && childIndex(this.leafOf(at), level) === index) at++;
      const child = trie.child(node, lifted, index);
      children[level * BRANCH_WIDTH + index] = level === 1
        ? this.leaf(child, start, at)
        : this.branch(child, level - 1, start, at);
      changed |= 1 << index;
      full = this.isFull ? full | 1 << index : full & ~(1 << index);
    }

    this.isFull = full === -1;
    if (old !== 0) heap.retire(old);
    if (this.size === others) return 0;
    const copy = heap.allocate();
    memory.set(copy + COUNT, this.size - others);
    memory.set(copy + FULL, full);
    memory.copy(copy + CHILDREN, old && old + CHILDREN, BRANCH_WIDTH);
    for (; changed !== 0; changed &= changed - 1) {
      const index = 31 - Math.clz32(changed & -changed);
      memory.set(copy + CHILDREN + index, children[level * BRANCH_WIDTH + index]);
    }
    return copy;
  }

  private leaf(old: number, from: number, to: number): number {
    const { trie, heap, writes } = this;
    const { memory, records, perLeaf, recordWords } = trie;
    const firstSlot = this.leafOf(from) * perLeaf;
    let count = 0;
    for (let index = 0; index < perLeaf; index++) if (trie.recordIn(old, index) !== 0) count++;
    this.size -= count;
    for (let at = from; at < to; at++) {
      if (writes[at].generation !== 0) count++;
      if (trie.recordIn(old, writes[at].slot - firstSlot) !== 0) count--;
    }
    this.size += count;
    this.isFull = count === perLeaf;

    const copy = count === 0 ? 0 : heap.allocate();
    if (copy !== 0) {
      memory.copy(copy + BLOCK_HEADER, old && old + BLOCK_HEADER, perLeaf * recordWords);
    }
    for (let at = from; at < to; at++) {
      const { slot, generation, value } = writes[at];
      const before = trie.recordIn(old, slot - firstSlot);
      const record = copy + BLOCK_HEADER + (slot - firstSlot) * recordWords;
      if (copy !== 0) memory.set(record, generation);
      if (generation !== 0) records.write(memory, record, before, value!, heap);
      else if (before !== 0) records.retire(memory, before, heap);
    }
    if (old !== 0) heap.retire(old);
    return copy;
  }
}

const NO_WRITES: readonly Write<never>[] = [];
