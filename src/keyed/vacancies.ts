import { type PageMaker, Trie } from "../storage/trie.ts";
import { generationBits, slotBits } from "./key.ts";

/** No slot: the end of the list. */
export const NONE = -1;

const PAGE_BITS = 3;
const GENERATION = 0, OLDER = 1, NEWER = 2, FIELDS = 3;
/** In `OLDER`, marks a slot that is not on the list. */
const UNLISTED = -2;

const BLANK: number[] = [];
while (BLANK.length < FIELDS << PAGE_BITS) BLANK.push(0, UNLISTED, NONE);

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
   * Keys that a transient has just freed, newest last. They stand ahead of the list, and join it
   * only if something needs the list: most are reused before that.
   */
  private recent: number[] | undefined = undefined;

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
    this.enlist();
    return this.head;
  }

  /** Whether `size` entries fill the lowest slots, and nothing is known of any other. */
  isUnused(size: number): boolean {
    return this.frontier === size && this.records.root === undefined && !this.recent?.length;
  }

  share(): void {
    this.enlist();
    this.shared = true;
  }

  fork(): Vacancies {
    const { root, height } = this.records;
    return new Vacancies(new Trie(root, height), this.head, this.frontier, this.floor);
  }

  /** The highest generation that `slot` has had, apart from that of its present entry. */
  highest(slot: number): number {
    this.enlist();
    return Math.max(this.read(slot, GENERATION), this.floor);
  }

  /** The highest generation of the slot of a key from `takeRecent`. */
  highestWith(key: number): number {
    return Math.max(this.read(slotBits(key), GENERATION), this.floor, generationBits(key));
  }

  /** Records that `key` has left its slot, which is next to be reused. */
  free(key: number): void {
    (this.recent ??= []).push(key);
  }

  /** Takes the slot of the last key to be freed off the list, if that key is still recent. */
  takeRecent(): number {
    return this.recent?.length ? this.recent.pop()! : NONE;
  }

  /** Records that `slot` has had `generation`. */
  remember(slot: number, generation: number): void {
    if (generation > this.read(slot, GENERATION)) this.write(slot, GENERATION, generation);
  }

  /** Records that the entry of `generation` has left `slot`, which is next to be reused. */
  push(slot: number, generation: number): void {
    this.enlist();
    const page = this.records.own(slot >>> PAGE_BITS, 0, pages);
    const at = offsetOf(slot);
    page[at + GENERATION] = Math.max(page[at + GENERATION], generation);
    page[at + OLDER] = this.head;
    if (this.head !== NONE) this.write(this.head, NEWER, slot);
    this.head = slot;
  }

  /** Takes a vacant slot off the list, if it is on it, because it is about to be filled. */
  remove(slot: number): void {
    this.enlist();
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
    const slots: number[] = [];
    for (let slot = this.newest; slot !== NONE; slot = this.read(slot, OLDER)) slots.push(slot);
    return slots;
  }

  /** Each slot with a generation above the floor, ascending. */
  generations(): [slot: number, generation: number][] {
    this.enlist();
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
    this.enlist();
    return this.read(slot, GENERATION);
  }

  /** Like `remember`, but it can lower the record too, to turn one version into another. */
  restore(slot: number, generation: number): void {
    this.enlist();
    this.write(slot, GENERATION, generation);
  }

  /** The slot to be reused after a vacant `slot`, or `NONE`. `undefined` if it is not listed. */
  after(slot: number): number | undefined {
    this.enlist();
    const older = this.read(slot, OLDER);
    return older === UNLISTED ? undefined : older;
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

  private enlist(): void {
    const { recent } = this;
    if (recent === undefined) return;
    this.recent = undefined;
    for (const key of recent) this.push(slotBits(key), generationBits(key));
  }

  private read(slot: number, field: number): number {
    return (this.records.find(slot >>> PAGE_BITS) ?? BLANK)[offsetOf(slot) + field];
  }

  private write(slot: number, field: number, value: number): void {
    this.records.own(slot >>> PAGE_BITS, 0, pages)[offsetOf(slot) + field] = value;
  }
}

function offsetOf(slot: number): number {
  return (slot & (1 << PAGE_BITS) - 1) * FIELDS;
}
