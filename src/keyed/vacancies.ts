import { type PageMaker, Trie } from "../storage/trie.ts";
import { generationBits, LAST_GENERATION, slotBits } from "./key.ts";

/** No slot: the end of the list. */
export const NONE = -1;
/** Higher generations are kept slot by slot: as a floor, they would soon retire every slot. */
export const HIGHEST_FLOOR = LAST_GENERATION >> 1;

const PAGE_BITS = 3;
/** A page has these three numbers for each slot. */
const GENERATION = 0, OLDER = 1, NEWER = 2, FIELDS = 3;
/** In `OLDER`, marks a slot that is not on the list. */
const UNLISTED = -2;

const BLANK = /* @__PURE__ */ blankPage();

function blankPage(): number[] {
  const page: number[] = [];
  while (page.length < FIELDS << PAGE_BITS) page.push(0, UNLISTED, NONE);
  return page;
}

const pages: PageMaker<number[]> = {
  blank: () => BLANK.slice(),
  copy: (page) => (page as number[]).slice(),
  release() {},
};

/**
 * What one version remembers of slots that it has vacated: the highest generation of each, and
 * the order in which to reuse them. That order is a doubly linked list, so a slot can leave from
 * the middle. It lives apart from the entries, so that their empty pages can be dropped and an
 * update never copies it.
 *
 * The links of a live slot, and `NEWER` of the newest, are left stale: no one reads them.
 */
export class Vacancies {
  /** Set once a second table refers to this object. After that it is forked, never written. */
  shared = false;
  /**
   * Keys that a transient has just freed, newest last. Their slots are reused before those on the
   * list, and usually so soon that linking them into it would be wasted work.
   */
  private recent: number[] | undefined = undefined;

  /** How many of the lowest pages `reserve` has made sure of. They stay, even with no entry. */
  reservedPages = 0;
  /** Whether any slot has had the last generation. If not, every vacant slot can be used. */
  hasRetired = false;

  constructor(
    readonly records: Trie<number[]> = new Trie(),
    private head: number = NONE,
    /** Every usable vacant slot below this one is on the list. */
    public frontier = 0,
    /** A generation that every slot counts as having had. */
    public floor = 0,
  ) {}

  /** The most recently freed slot. */
  get newest(): number {
    const key = this.lastRecent();
    return key === NONE ? this.head : slotBits(key);
  }

  /** Whether `size` entries fill the lowest slots, and nothing is known of any other. */
  isUnused(size: number): boolean {
    return this.frontier === size && this.records.root === undefined && !this.recent?.length;
  }

  share(): void {
    this.flushRecent();
    this.shared = true;
  }

  fork(): Vacancies {
    const { root, height } = this.records;
    const copy = new Vacancies(new Trie(root, height), this.head, this.frontier, this.floor);
    copy.reservedPages = this.reservedPages;
    copy.hasRetired = this.hasRetired;
    return copy;
  }

  /** The highest generation that `slot` has had, apart from that of its present entry. */
  highest(slot: number): number {
    const key = this.lastRecent();
    const isLast = key !== NONE && slotBits(key) === slot;
    if (!isLast) this.flushRecent();
    return Math.max(this.read(slot, GENERATION), this.floor, isLast ? generationBits(key) : 0);
  }

  /** Records that `key` has left its slot, which is next to be reused unless it is worn out. */
  free(key: number): void {
    if (generationBits(key) === LAST_GENERATION) this.retire(slotBits(key), LAST_GENERATION);
    else (this.recent ??= []).push(key);
  }

  /** Records that `slot` has had `generation`. */
  remember(slot: number, generation: number): void {
    if (generation > this.read(slot, GENERATION)) this.write(slot, GENERATION, generation);
  }

  /** Like `remember`, but by raising the floor where it can, which takes no memory. */
  absorb(slot: number, generation: number): void {
    if (generation > HIGHEST_FLOOR) this.remember(slot, generation);
    else this.floor = Math.max(this.floor, generation);
  }

  /** Records that the entry of `generation` has left `slot`, which is next to be reused. */
  push(slot: number, generation: number): void {
    this.flushRecent();
    const page = this.records.own(slot >>> PAGE_BITS, 0, pages);
    const at = offsetOf(slot);
    page[at + GENERATION] = Math.max(page[at + GENERATION], generation);
    this.hasRetired ||= generation === LAST_GENERATION;
    page[at + OLDER] = this.head;
    if (this.head !== NONE) this.write(this.head, NEWER, slot);
    this.head = slot;
  }

  /** Takes the vacant slot of `key` off the list, if it is on it, because `key` will fill it. */
  claim(key: number): void {
    const last = this.lastRecent();
    // A key that is no older than the one it follows makes a record of that one needless.
    if (last !== NONE && slotBits(last) === slotBits(key) && key >= last) this.recent!.pop();
    else this.remove(slotBits(key));
  }

  /** Takes a vacant slot off the list, if it is on it. */
  remove(slot: number): void {
    this.flushRecent();
    const older = this.read(slot, OLDER);
    if (older === UNLISTED) return;
    if (slot === this.head) {
      this.head = older;
      return;
    }
    const newer = this.read(slot, NEWER);
    this.write(newer, OLDER, older);
    if (older !== NONE) this.write(older, NEWER, newer);
  }

  /** Takes a vacant slot out of use for good. */
  retire(slot: number, generation: number): void {
    this.remember(slot, generation);
    this.write(slot, OLDER, UNLISTED);
  }

  /** The listed slots, next to be reused first. */
  list(): number[] {
    this.flushRecent();
    const slots: number[] = [];
    for (let slot = this.newest; slot !== NONE; slot = this.read(slot, OLDER)) slots.push(slot);
    return slots;
  }

  /** Each slot with a generation above the floor, ascending. */
  generations(): [slot: number, generation: number][] {
    this.flushRecent();
    const found: [number, number][] = [];
    this.records.forEachPage((page, number) => {
      for (let i = 0; i < 1 << PAGE_BITS; i++) {
        const generation = page[i * FIELDS + GENERATION];
        if (generation > this.floor) found.push([(number << PAGE_BITS) + i, generation]);
      }
    });
    return found;
  }

  /** The generation on record for `slot`, whatever the floor. */
  recorded(slot: number): number {
    this.flushRecent();
    return this.read(slot, GENERATION);
  }

  /** Like `remember`, but it can lower the record too, to turn one version into another. */
  restore(slot: number, generation: number): void {
    this.flushRecent();
    this.write(slot, GENERATION, generation);
  }

  /** The slot to be reused after a vacant `slot`, or `NONE`. `undefined` if it is not listed. */
  after(slot: number): number | undefined {
    this.flushRecent();
    const older = this.read(slot, OLDER);
    return older === UNLISTED ? undefined : older;
  }

  /** Makes `older` follow `newer` on the list. `NONE` stands for its start, or for its end. */
  link(newer: number, older: number): void {
    if (newer === NONE) this.head = older;
    else this.write(newer, OLDER, older);
    if (older !== NONE) this.write(older, NEWER, newer);
  }

  /** The slots for which `recorded` or `after` differs in `other`, ascending. */
  differences(other: Vacancies): number[] {
    const slots: number[] = [];
    this.records.everyUnshared(other.records, (mine = BLANK, theirs = BLANK, number) => {
      for (let i = 0; i < 1 << PAGE_BITS; i++) {
        const differs = (field: number) =>
          mine[offsetOf(i) + field] !== theirs[offsetOf(i) + field];
        if (differs(GENERATION) || differs(OLDER)) slots.push((number << PAGE_BITS) + i);
      }
      return true;
    });
    return slots;
  }

  private lastRecent(): number {
    const { recent } = this;
    return recent === undefined || recent.length === 0 ? NONE : recent[recent.length - 1];
  }

  private flushRecent(): void {
    const { recent } = this;
    if (recent === undefined) return;
    this.recent = undefined;
    for (const key of recent) this.push(slotBits(key), generationBits(key));
  }

  private read(slot: number, field: number): number {
    return (this.records.find(slot >>> PAGE_BITS) ?? BLANK)[offsetOf(slot) + field];
  }

  private write(slot: number, field: number, value: number): void {
    this.hasRetired ||= field === GENERATION && value === LAST_GENERATION;
    this.records.own(slot >>> PAGE_BITS, 0, pages)[offsetOf(slot) + field] = value;
  }
}

function offsetOf(slot: number): number {
  return (slot & (1 << PAGE_BITS) - 1) * FIELDS;
}
