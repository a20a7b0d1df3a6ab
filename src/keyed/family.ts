const PAGE_BITS = 8;
const PAGE_MASK = (1 << PAGE_BITS) - 1;

/**
 * The highest generation issued for each slot by any version of one `SlotMap`. It is the only
 * state that versions share and change, and it only ever grows.
 */
export class Family {
  /** Sparse: a slot that was never reused has no entry. */
  private readonly pages: (Uint32Array | undefined)[] = [];
  /** Each of these is given the slots whose record rises, so that autosave need not search. */
  watchers: Set<Set<number>> | undefined = undefined;

  /** Every slot below `reached` has been used, which spares a record of each at generation 1. */
  constructor(public reached = 0) {}

  highest(slot: number): number {
    const number = slot >>> PAGE_BITS;
    const page = number < this.pages.length ? this.pages[number] : undefined;
    return page?.[slot & PAGE_MASK] || (slot < this.reached ? 1 : 0);
  }

  /** The lowest slot that no version has used. */
  firstUnused(): number {
    while (this.highest(this.reached) > 0) this.reached++;
    return this.reached;
  }

  /** Records generation 1 for `slot` if it is the first that no version has used, and says so. */
  claimUnused(slot: number): boolean {
    const isFresh = slot === this.reached && slot >>> PAGE_BITS >= this.pages.length;
    if (isFresh) this.reached++;
    return isFresh;
  }

  record(slot: number, generation: number): void {
    if (slot === this.reached) this.reached++;
    if (generation === 1 && slot < this.reached) return;
    if (generation <= this.highest(slot)) return;
    (this.pages[slot >>> PAGE_BITS] ??= new Uint32Array(PAGE_MASK + 1))[slot & PAGE_MASK] =
      generation;
    if (this.watchers !== undefined) { for (const slots of this.watchers) slots.add(slot); }
  }

  /** The slots and generations that `reached` does not account for, ascending. */
  records(): [slot: number, generation: number][] {
    const records: [number, number][] = [];
    // `forEach` would step through every hole before a far-off page.
    for (const number of Object.keys(this.pages).map(Number)) {
      this.pages[number]!.forEach((generation, i) => {
        if (generation > 0) records.push([(number << PAGE_BITS) + i, generation]);
      });
    }
    return records;
  }
}
