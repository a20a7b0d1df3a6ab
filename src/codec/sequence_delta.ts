/** Works out how to make one version of a sequence from those that a file has already. */

import {
  findSegments,
  type Segment,
  type SequenceTree,
  slicesOf,
} from "../storage/sequence/saving.ts";
import type { Delta, Origin, SavedVersion } from "./bases.ts";
import { columnsOf } from "./columns.ts";
import { Patches } from "./patches.ts";

/** At `index`, `removed` items give way to `length` others: copies of `source`, or else new. */
interface Splice {
  readonly index: number;
  readonly removed: number;
  length: number;
  readonly source: Origin<SequenceTree> | undefined;
}

interface SequenceDelta extends Delta {
  /** At indexes of the base. They are applied first, so that a copy within the version has them. */
  readonly patches: Patches;
  readonly splices: readonly Splice[];
}

const SPLICE_COST = 3;

/** Keeps the segments of `tree` that `base` has in the same order, and fills the gaps between. */
export function sequenceDelta(
  base: SavedVersion<SequenceTree> | undefined,
  tree: SequenceTree,
  segments: readonly Segment<Origin<SequenceTree>>[],
): SequenceDelta {
  const old = base?.state;
  const columns = columnsOf(tree.format);
  const splices: Splice[] = [];
  const patches = new Patches(tree.format);
  let cost = 0;

  function splice(
    index: number,
    removed: number,
    length: number,
    source?: Origin<SequenceTree>,
  ): void {
    if (removed === 0 && length === 0) return;
    if (source === undefined) cost += length * columns.length;
    const last = splices.at(-1);
    if (last !== undefined && removed === 0 && continues(last, index, length, source)) {
      last.length += length;
    } else splices.push({ index, removed, length, source });
  }

  function sameAt(baseIndex: number, index: number): boolean {
    const [a, b] = [old!.locate(baseIndex), tree.locate(index)];
    return columns.every((c) =>
      c.same(c.path.pageIn(a.page), a.offset, c.path.pageIn(b.page), b.offset)
    );
  }

  /**
   * Puts `length` items of new pages in place of `removed` items of the base. Most are usually the
   * same, so it skips those that match at the end, patches from the start, and splices the rest.
   */
  function replace(baseIndex: number, removed: number, index: number, length: number): void {
    if (removed !== length) {
      while (removed > 0 && length > 0 && sameAt(baseIndex + removed - 1, index + length - 1)) {
        removed--;
        length--;
      }
    }
    const common = Math.min(removed, length);
    for (const before of common > 0 ? slicesOf(old!, baseIndex, common) : []) {
      const start = before.position - baseIndex + index;
      for (const slice of slicesOf(tree, start, before.length)) {
        const skipped = slice.position - start;
        const position = before.position + skipped;
        patches.compare(before.page, before.offset + skipped, { ...slice, position });
      }
    }
    splice(index + common, removed - common, length - common);
  }

  /** Where in the base the last kept segment ended, and the segments that have come since. */
  let keptEnd = 0;
  let gap: Segment<Origin<SequenceTree>>[] = [];
  function fillGap(baseEnd: number, end: number): void {
    const index = gap[0]?.start ?? end;
    const removed = baseEnd - keptEnd;
    if (gap.every(({ origin }) => !origin)) replace(keptEnd, removed, index, end - index);
    else {gap.forEach(({ start, size, origin }, i) =>
        splice(start, i > 0 ? 0 : removed, size, origin)
      );}
    gap = [];
  }

  const startsInBase = old && findSegments(old, segments);
  for (const segment of segments) {
    const starts = startsInBase?.get(segment.node);
    const start = starts?.find((start) => start >= keptEnd);
    if (start === undefined) {
      // A segment that the base has only further back is copied from there.
      gap.push(
        starts?.length ? { ...segment, origin: { version: base!, start: starts[0] } } : segment,
      );
      continue;
    }
    if (start > keptEnd || gap.length > 0) fillGap(start, segment.start);
    keptEnd = start + segment.size;
  }
  fillGap(old?.size ?? 0, tree.size);
  return { splices, patches, cost: cost + patches.cost + SPLICE_COST * splices.length };
}

/** Whether `length` items at `index` just carry on from the `last` splice. */
function continues(
  last: Splice,
  index: number,
  length: number,
  source?: Origin<SequenceTree>,
): boolean {
  if (last.index + last.length !== index || last.source?.version !== source?.version) return false;
  if (source === undefined) return true;
  // A version can copy from itself only what lies before the splice.
  const isReady = source.version.record.number !== undefined || source.start + length <= last.index;
  return isReady && last.source!.start + last.length === source.start;
}
