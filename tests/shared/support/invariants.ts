import { assert, assertEquals } from "@std/assert";
import * as at from "../../../src/shared/memory/addresses.ts";
import { openBuffer } from "../../../src/shared/memory/header.ts";
import { Heap } from "../../../src/shared/memory/heap.ts";
import { RecordFormat } from "../../../src/shared/memory/record_format.ts";
import { SharedTrie } from "../../../src/shared/memory/shared_trie.ts";

/**
 * Checks a store that no one is writing to: each used block is either in the newest version or in
 * the queue of retired blocks, exactly once, and each branch's count and mask are right.
 */
export function checkHeap(store, layout) {
  const records = new RecordFormat(layout);
  const [memory, regions] = openBuffer(store.handle, records);
  const { words } = memory;
  const { blockWords, perLeaf } = records;
  const trie = new SharedTrie(memory, records, 0);
  const head = memory.load(at.HEAD);
  const heap = new Heap(memory, undefined, regions.heap, blockWords, regions.blockCount);
  heap.begin(head);

  const seen = new Set([heap.scratch]);
  const claim = (block) => {
    assert(
      block >= regions.heap && block < heap.fresh && (block - regions.heap) % blockWords === 0,
    );
    assert(!seen.has(block), `block ${block} is used twice`);
    seen.add(block);
  };
  const count = (node, level) => {
    if (node === 0) return 0;
    claim(node);
    let total = 0;
    for (let i = 0; i < (level === 0 ? perLeaf : at.BRANCH_WIDTH); i++) {
      if (level > 0) {
        const below = count(words[node + at.CHILDREN + i], level - 1);
        const isFull = below === perLeaf * at.BRANCH_WIDTH ** (level - 1);
        assertEquals(words[node + at.FULL] >>> i & 1, +isFull);
        total += below;
      } else if (trie.recordIn(node, i) !== 0) {
        records.retire(memory, trie.recordIn(node, i), { blockWords, retire: claim });
        total++;
      }
    }
    assert(total > 0, "an empty node was kept");
    if (level > 0) assertEquals(words[node + at.COUNT], total);
    return total;
  };

  claim(head);
  assertEquals(count(words[head + at.ROOT], words[head + at.HEIGHT]), store.size);
  for (let i = 0, block = heap.first; i < heap.retired; i++, block = words[block]) claim(block);
  assertEquals(seen.size, (heap.fresh - regions.heap) / blockWords, "a block has leaked");
}
