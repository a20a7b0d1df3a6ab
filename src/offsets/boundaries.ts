import type { Nouns } from "../collection/indexes.ts";
import { type Match, splicesBetween } from "../collection/ragged/matches.ts";
import type { ReadState } from "../collection/ragged/reads.ts";
import type { Splice } from "../storage/sequence/diff_items.ts";
import { readOffsets } from "../support/list_checks.ts";
import { type Partition, samePartitions } from "./partition.ts";
import { SizeList } from "./size_list.ts";

const NOUNS: Nouns = ["list", "offset"];

/** The state of `Offsets` and `ClumpedOffsets`: the first offset, and the chunks that follow it. */
export class Boundaries implements ReadState {
  constructor(readonly first: number, readonly chunks: Partition) {
    if (first + chunks.total > Number.MAX_SAFE_INTEGER) {
      throw new RangeError(
        `Cannot put ${chunks.total} values after offset ${first}: the last would be no safe integer`,
      );
    }
  }

  /** Checks a user's offsets. */
  static read(values: Iterable<unknown>, noun?: string): Boundaries {
    const offsets = readOffsets(values, { noun });
    return new Boundaries(offsets[0], SizeList.between(offsets));
  }

  get nouns(): Nouns {
    return NOUNS;
  }

  get size(): number {
    return this.chunks.count + 1;
  }

  get(index: number): number {
    return this.first + this.chunks.startOf(index);
  }

  toArray(start: number, end: number): number[] {
    return Array.from({ length: end - start }, (_, i) => this.get(start + i));
  }

  equals(other: this): boolean {
    return this.first === other.first && samePartitions(this.chunks, other.chunks);
  }

  /** Both lists ascend, so one pass over the two finds the offsets that they have in common. */
  diff(other: this): Splice<unknown>[] {
    const matches: Match[] = [];
    for (let mine = 0, theirs = 0; mine < this.size && theirs < other.size;) {
      const order = this.get(mine) - other.get(theirs);
      if (order < 0) mine++;
      else if (order > 0) theirs++;
      else {
        const isLast = mine + 1 === this.size || theirs + 1 === other.size;
        const length = isLast ? 1 : this.chunks.commonLength(mine, other.chunks, theirs) || 1;
        matches.push({ mine, theirs, length });
        mine += length;
        theirs += length;
      }
    }
    return splicesBetween([this, other], matches, Object.is);
  }

  /** Checks `inserted`, and puts them in place of the offsets from `start` up to `end`. */
  spliced(start: number, end: number, inserted: readonly unknown[]): Boundaries {
    // The offsets on either side are read too: they bound the new ones, and their chunks change.
    const from = Math.max(start - 1, 0);
    const after = this.toArray(end, Math.min(end + 1, this.size));
    const offsets = readOffsets([...this.toArray(from, start), ...inserted, ...after], { from });
    const to = Math.min(end, this.chunks.count);
    const chunks = this.chunks.spliced(from, to, SizeList.between(offsets));
    return new Boundaries(start === 0 ? offsets[0] : this.first, chunks);
  }
}
