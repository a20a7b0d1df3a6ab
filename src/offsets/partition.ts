import type { Match } from "../collection/ragged/matches.ts";
import { MAX_SIZE } from "../storage/sequence/sequence_tree.ts";

/** Neighbouring chunks of one size. */
export interface Clump {
  /** How many chunks there are. */
  readonly count: number;
  /** How many values each has. */
  readonly stride: number;
}

/**
 * The sizes of chunks that lie end to end from position 0. It never changes, and does not check the
 * arguments of its methods.
 */
export interface Partition {
  /** The number of chunks. */
  readonly count: number;
  /** The number of values in all chunks. */
  readonly total: number;
  /** Where a chunk starts. `startOf(count)` is where the last one ends. */
  startOf(chunk: number): number;
  sizeOf(chunk: number): number;
  /** The chunk that holds the value at `position`. */
  chunkAt(position: number): number;
  /** The chunks, with equal neighbours merged. */
  clumps(): Clump[];
  /** A partition of this class with `chunks` in place of those from `start` up to `end`. */
  spliced(start: number, end: number, chunks?: Partition): Partition;
  /**
   * A lower bound on how many sizes are the same from chunk `mine` on here and from chunk `theirs`
   * on in `other`. It is 0 only if the first two differ.
   */
  commonLength(mine: number, other: Partition, theirs: number): number;
}

/** Throws if `count` chunks, or their `total` of values, are too many for a sequence. */
export function checkExtent(count: number, total: number): void {
  if (count >= MAX_SIZE) {
    throw new RangeError(`Cannot hold ${count} chunks: the limit is ${MAX_SIZE - 1}`);
  }
  if (total > MAX_SIZE) {
    throw new RangeError(`Cannot hold chunks of ${total} values in all: the limit is ${MAX_SIZE}`);
  }
}

/** `clumps` without the empty ones, and with neighbours of one stride joined. */
export function merged(clumps: Iterable<Clump>): Clump[] {
  const result: { count: number; stride: number }[] = [];
  for (const { count, stride } of clumps) {
    const last = result.at(-1);
    if (last?.stride === stride) last.count += count;
    else if (count > 0) result.push({ count, stride });
  }
  return result;
}

export function sliced(chunks: Partition, start: number, end: number): Partition {
  return chunks.spliced(end, chunks.count).spliced(0, start);
}

export function samePartitions(a: Partition, b: Partition): boolean {
  if (a === b) return true;
  if (a.count !== b.count || a.total !== b.total) return false;
  for (let chunk = 0, agreed; chunk < a.count; chunk += agreed) {
    agreed = a.commonLength(chunk, b, chunk);
    if (agreed === 0) return false;
  }
  return true;
}

/** The number of chunks that start before `position`. */
export function startingBefore(chunks: Partition, position: number): number {
  return position === 0 ? 0 : chunks.chunkAt(position - 1) + 1;
}

/** The number of chunks that end at or before `position`. */
function endingBy(chunks: Partition, position: number): number {
  return position < chunks.total ? chunks.chunkAt(position) : chunks.count;
}

/** The chunks that must be equal: those that hold the same matching values in `a` and in `b`. */
export function matchChunks(a: Partition, b: Partition, valueMatches: Match[]): Match[] {
  const matches: Match[] = [];
  let mine = 0;
  let theirs = 0;
  for (const values of valueMatches) {
    mine = Math.max(mine, startingBefore(a, values.mine));
    theirs = Math.max(theirs, startingBefore(b, values.theirs));
    const myEnd = endingBy(a, values.mine + values.length);
    const theirEnd = endingBy(b, values.theirs + values.length);
    while (mine < myEnd && theirs < theirEnd) {
      // Whichever chunk starts earlier in the match, or else is shorter, has no partner.
      const order = (a.startOf(mine) - values.mine) - (b.startOf(theirs) - values.theirs) ||
        a.sizeOf(mine) - b.sizeOf(theirs);
      if (order < 0) mine++;
      else if (order > 0) theirs++;
      else {
        const length = Math.min(a.commonLength(mine, b, theirs), myEnd - mine, theirEnd - theirs);
        matches.push({ mine, theirs, length });
        mine += length;
        theirs += length;
      }
    }
  }
  return matches;
}
