import { MAX_SIZE } from "../storage/sequence/sequence_tree.ts";
import { checkIterable } from "../support/checks.ts";
import { plural } from "../support/describe.ts";
import { checkAt } from "../support/list_checks.ts";
import { checkExtent, type Clump, merged, type Partition } from "./partition.ts";
import { SizeList } from "./size_list.ts";

/** A partition in run-length form. No clump is empty, and neighbours differ in stride. */
export class ClumpList implements Partition {
  constructor(
    /** How many chunks each clump has. */
    readonly counts: SizeList,
    /** How many values each clump has. */
    readonly totals: SizeList,
  ) {
    checkExtent(this.count, this.total);
  }

  static of(clumps: Iterable<Clump>): ClumpList {
    const list = merged(clumps);
    return new ClumpList(
      SizeList.of(list.map(({ count }) => count)),
      SizeList.of(list.map(({ count, stride }) => count * stride)),
    );
  }

  /** Checks a user's clumps. */
  static read(clumps: Iterable<Clump>): ClumpList {
    checkIterable("read clumps from", clumps);
    return ClumpList.of(Array.from(clumps, (clump, position) => ({
      count: checkAt("count", clump?.count, position, [0, MAX_SIZE - 1]),
      stride: checkAt("stride", clump.stride, position, [0, MAX_SIZE]),
    })));
  }

  /**
   * Pairs the `counts` and `totals` of clumps, and checks that each count divides its total. The
   * two lists are shared unless clumps have to be merged or dropped. `willRead` is told how many
   * clumps are about to be read, so that a loader can limit its work.
   */
  static divide(
    counts: SizeList,
    totals: SizeList,
    willRead: (clumps: number) => void = () => {},
  ): ClumpList {
    if (counts.count !== totals.count) {
      throw new RangeError(
        `Cannot pair the chunks of ${plural(counts.count, "clump")} with the values of ` +
          totals.count,
      );
    }
    if (areClumps(counts, totals, willRead)) return new ClumpList(counts, totals);
    willRead(counts.count);
    const clumps = counts.sizes.toArray().map((count, position) => {
      const total = totals.sizeOf(position);
      if (total === 0 || total % count === 0) return { count, stride: total && total / count };
      throw new RangeError(
        `Cannot divide the clump at position ${position}: ` +
          `${plural(total, "value")} do not make ${plural(count, "equal chunk")}`,
      );
    });
    return ClumpList.of(clumps);
  }

  get count(): number {
    return this.counts.total;
  }

  get total(): number {
    return this.totals.total;
  }

  startOf(chunk: number): number {
    if (chunk === this.count) return this.total;
    const clump = this.counts.chunkAt(chunk);
    return this.totals.startOf(clump) + (chunk - this.counts.startOf(clump)) * this.strideOf(clump);
  }

  sizeOf(chunk: number): number {
    return this.strideOf(this.counts.chunkAt(chunk));
  }

  chunkAt(position: number): number {
    const clump = this.totals.chunkAt(position);
    const within = position - this.totals.startOf(clump);
    return this.counts.startOf(clump) + Math.floor(within / this.strideOf(clump));
  }

  clumps(): Clump[] {
    return this.counts.sizes.toArray().map((count, at) => ({ count, stride: this.strideOf(at) }));
  }

  spliced(start: number, end: number, chunks?: Partition): ClumpList {
    const { counts, totals } = this;
    // The clumps on either side of the cut are rebuilt too, since they may merge.
    const from = start > 0 ? counts.chunkAt(start - 1) : 0;
    const to = end < this.count ? counts.chunkAt(end) + 1 : counts.count;
    const middle = ClumpList.of([
      ...start > 0 ? [{ count: start - counts.startOf(from), stride: this.strideOf(from) }] : [],
      ...chunks?.clumps() ?? [],
      ...end < this.count ? [{ count: counts.startOf(to) - end, stride: this.sizeOf(end) }] : [],
    ]);
    return new ClumpList(
      counts.spliced(from, to, middle.counts),
      totals.spliced(from, to, middle.totals),
    );
  }

  commonLength(mine: number, other: Partition, theirs: number): number {
    if (this.sizeOf(mine) !== other.sizeOf(theirs)) return 0;
    if (!(other instanceof ClumpList)) return 1;
    // Sizes match until either clump ends. If both end together, whole clumps after them may too.
    const [here, there] = [this.counts.chunkAt(mine), other.counts.chunkAt(theirs)];
    const left = this.counts.startOf(here + 1) - mine;
    const theirsLeft = other.counts.startOf(there + 1) - theirs;
    if (left !== theirsLeft) return Math.min(left, theirsLeft);
    const clumps = Math.min(
      this.counts.commonLength(here, other.counts, there),
      this.totals.commonLength(here, other.totals, there),
    );
    return this.counts.startOf(here + Math.max(clumps, 1)) - mine;
  }

  private strideOf(clump: number): number {
    return this.totals.sizeOf(clump) / this.counts.sizeOf(clump);
  }
}

/**
 * The pairs of pages that `areClumps` has accepted, so that it checks a version only where it
 * differs from another. Maps a page of counts and a page of totals to the shift between them.
 */
const checkedPages = /* @__PURE__ */ new WeakMap<object, WeakMap<object, number>>();

/** Whether every stride is a whole number and differs from the one before it. */
function areClumps(
  counts: SizeList,
  totals: SizeList,
  willRead: (clumps: number) => void,
): boolean {
  const strideAt = (clump: number) => totals.sizeOf(clump) / counts.sizeOf(clump);
  for (let at = 0, length; at < counts.count; at += length) {
    const [mine, theirs] = [counts.sizes.locate(at), totals.sizes.locate(at)];
    length = Math.min(mine.length - mine.offset, theirs.length - theirs.offset);
    const partners = checkedPages.get(mine.page as object) ?? new WeakMap();
    const shift = mine.offset - theirs.offset;
    // The first clump may have a new neighbour, so it is always read.
    const unread = partners.get(theirs.page as object) === shift ? 1 : length;
    willRead(unread);
    for (let i = at, before = at > 0 ? strideAt(at - 1) : NaN; i < at + unread; i++) {
      const stride = strideAt(i);
      if (!Number.isInteger(stride) || stride === before) return false;
      before = stride;
    }
    if (unread > 1) {
      checkedPages.set(mine.page as object, partners.set(theirs.page as object, shift));
    }
  }
  return true;
}
