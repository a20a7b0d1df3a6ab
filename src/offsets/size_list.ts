import { commonLength } from "../collection/ragged/matches.ts";
import { formatOf } from "../layout/layout.ts";
import { u32 } from "../layout/layouts.ts";
import { SequenceTree } from "../storage/sequence/sequence_tree.ts";
import { Tally } from "../storage/sequence/tally.ts";
import { splice } from "../vector/writes.ts";
import { checkExtent, type Clump, merged, type Partition } from "./partition.ts";

const sums = /* @__PURE__ */ new Tally<number>((size) => size);

/**
 * A partition that stores the size of each chunk. If it stored offsets, resizing one chunk would
 * rewrite all the later ones.
 */
export class SizeList implements Partition {
  readonly sizes: SequenceTree<number>;
  readonly count: number;
  readonly total: number;

  constructor(sizes: SequenceTree<number>) {
    this.sizes = sizes.fork();
    this.count = sizes.size;
    this.total = sums.before(this.sizes, this.count);
    checkExtent(this.count, this.total);
  }

  static of(sizes: number[]): SizeList {
    // A size that is too large has to be refused before it is stored in 32 bits.
    checkExtent(sizes.length, sizes.reduce((total, size) => total + size, 0));
    return new SizeList(SequenceTree.of(formatOf(u32), sizes));
  }

  /** The chunks between ascending offsets. */
  static between(offsets: number[]): SizeList {
    return SizeList.of(offsets.slice(1).map((offset, chunk) => offset - offsets[chunk]));
  }

  static from(chunks: Partition): SizeList {
    if (chunks instanceof SizeList) return chunks;
    return SizeList.of(chunks.clumps().flatMap(({ count, stride }) => Array(count).fill(stride)));
  }

  startOf(chunk: number): number {
    return sums.before(this.sizes, chunk);
  }

  sizeOf(chunk: number): number {
    return this.sizes.get(chunk);
  }

  chunkAt(position: number): number {
    return sums.indexAt(this.sizes, position);
  }

  clumps(): Clump[] {
    return merged(this.sizes.toArray().map((stride) => ({ count: 1, stride })));
  }

  spliced(start: number, end: number, chunks?: Partition): SizeList {
    const sizes = this.sizes.fork();
    splice(sizes, start, end - start, chunks === undefined ? [] : SizeList.from(chunks).sizes);
    return new SizeList(sizes);
  }

  commonLength(mine: number, other: Partition, theirs: number): number {
    if (other instanceof SizeList) return commonLength(this.sizes, mine, other.sizes, theirs);
    return this.sizeOf(mine) === other.sizeOf(theirs) ? 1 : 0;
  }
}
