import type { EntryLocation } from "../collection/map/state.ts";
import {
  eraseItem,
  firstDifference,
  readItem,
  sameItem,
  validateItem,
  writeItem,
} from "../layout/access.ts";
import type { Columnar, EntrySpan } from "../layout/columns.ts";
import type { PageFormat } from "../layout/page_format.ts";
import type { StructPage } from "../layout/struct_format.ts";
import { EXTRA } from "../storage/branch.ts";
import type { Owner } from "../storage/state.ts";
import { type CountedBranch, pagesUnder, Trie } from "../storage/trie.ts";
import { SLOT_COUNT, slotBits } from "./key.ts";
import { type SlotPage, type SlotPages, VACANT } from "./slot_page.ts";

/** A table of this many entries is likely to get many more, so its pages come from the pool. */
const BULK_SIZE = 256;

/** Where an entry is, and its key in the trie. */
export interface SlotLocation extends EntryLocation {
  readonly key: number;
}

/**
 * Which key and value each slot holds. It knows nothing of vacant slots or of how keys are chosen,
 * and it trusts its callers.
 *
 * @typeParam K The type of the keys by which users know the entries.
 */
export abstract class SlotTrie<T = unknown, K = unknown> extends Trie<SlotPage> {
  abstract readonly config: SlotPages<T>;
  abstract readonly owner: Owner | undefined;

  get format(): PageFormat<T> {
    return this.config.format;
  }

  get pageBits(): number {
    return this.config.pageBits;
  }

  /** Returns `value` as it will read back, or throws. */
  validate(value: unknown): T {
    return validateItem(this.config.access, this.config.format, value);
  }

  /** The offset in its page of a slot, or of a key's slot. */
  offsetOf(key: number): number {
    return key & (1 << this.config.pageBits) - 1;
  }

  /** The page that holds `key`, if it is live. `key` may be anything. */
  pageOf(key: unknown): SlotPage | undefined {
    if (typeof key !== "number" || key < 0) return undefined;
    const page = this.find(slotBits(key) >>> this.config.pageBits);
    return page !== undefined && page.keys[this.offsetOf(key)] === key ? page : undefined;
  }

  /** The value of `key`, if it is live. `key` may be anything. */
  read(key: unknown): T | undefined {
    const page = this.pageOf(key);
    if (page === undefined) return undefined;
    const { access, format } = this.config;
    return readItem(access, format, page.values, this.offsetOf(key as number));
  }

  release(): void {
    this.dropAll(this.config);
  }

  locateKey(key: unknown): SlotLocation | undefined {
    const page = this.pageOf(key);
    if (page === undefined) return undefined;
    return { values: page.values, offset: this.offsetOf(key as number), key: key as number };
  }

  readAt({ values, offset }: EntryLocation): T {
    return readItem(this.config.access, this.config.format, values, offset);
  }

  holdsAt(location: EntryLocation, value: T): boolean {
    return sameItem(this.config.access, this.config.format, this.readAt(location), value);
  }

  /** Whether a quick look shows that this differs from `base`, which it was forked from. */
  differsAtLastWrite(base: this): boolean {
    if (this.size !== base.size) return true;
    const key = this.owner?.lastWritten;
    if (typeof key !== "number" || key < 0) return false;
    const { access, format, pageBits } = this.config;
    const now = this.find(slotBits(key) >>> pageBits);
    const before = base.find(slotBits(key) >>> pageBits);
    if (now === undefined || before === undefined) return false;
    // If the pages share their keys, the entry is live in both. For `===`, V8 would look into the
    // arrays, which is a cache miss.
    if (!Object.is(now.keys, before.keys)) return false;
    const offset = this.offsetOf(key);
    return firstDifference(access, format, now.values, before.values, offset, offset + 1) ===
      offset;
  }

  /** The key by which users know the entry in `slot`, if there is one. */
  publicKeyAt(slot: number): K | undefined {
    const page = this.find(slot >>> this.pageBits);
    const offset = this.offsetOf(slot);
    return page === undefined || page.keys[offset] === VACANT
      ? undefined
      : page.publicKeyAt(offset) as K;
  }

  /** The key that is live in `slot`, or `VACANT`. */
  keyAt(slot: number): number {
    return this.find(slot >>> this.pageBits)?.keys[this.offsetOf(slot)] ?? VACANT;
  }

  /** The page of values that holds a slot, or a key's slot, ready to be written. */
  ownValues(key: number): unknown {
    return this.own(slotBits(key) >>> this.pageBits, 0, this.config).ownValues(this.format);
  }

  /** Replaces the value of a live key. */
  write(key: number, value: T): void {
    const { config: { access, format }, owner } = this;
    writeItem(access, format, this.ownValues(key), this.offsetOf(key), value);
    if (owner !== undefined) owner.lastWritten = key;
  }

  writeAt({ key }: SlotLocation, value: T): void {
    this.write(key, value);
  }

  ownValuesAt({ key }: SlotLocation): unknown {
    return this.ownValues(key);
  }

  /** Stores an entry in its slot, and returns the page. `growth` is 1 if that was vacant, else 0. */
  put(key: number, value: T, growth: number): SlotPage {
    const { config, owner } = this;
    const number = slotBits(key) >>> config.pageBits;
    const page = this.own(number, growth, config, owner !== undefined && this.size >= BULK_SIZE);
    const offset = this.offsetOf(key);
    page.setKey(offset, key, growth);
    writeItem(config.access, config.format, page.ownValues(config.format), offset, value);
    if (owner !== undefined) owner.revision++;
    return page;
  }

  /** Removes a live entry. A page goes with its last entry, unless it is reserved. */
  remove(key: number, reservedPages = 0): void {
    const { config } = this;
    const number = slotBits(key) >>> config.pageBits;
    const page = this.own(number, -1, config);
    page.setKey(this.offsetOf(key), VACANT, -1);
    if (page.count === 0 && number >= reservedPages) this.prune(number, config, reservedPages);
    else if (config.holdsReferences) {
      eraseItem(config.access, config.format, page.ownValues(config.format), this.offsetOf(key));
    }
  }

  /** The number of the first page, from page `from` on, that has an entry, or -1. */
  nextLivePage(from: number): number {
    return this.find(from)?.count ? from : this.search(from, hasEntries);
  }

  /** The first live slot from `slot` on, or -1. */
  nextLive(slot: number): number {
    return this.nextSlot(slot, true, (from) => this.nextLivePage(from));
  }

  /** The last live slot, or -1. */
  lastLive(): number {
    return this.previousLive(SLOT_COUNT - 1);
  }

  /** The last live slot from `slot` down, or -1. */
  previousLive(slot: number): number {
    for (let number = slot >> this.pageBits; number >= 0;) {
      const first = number << this.pageBits;
      const keys = this.find(number)?.keys ?? [];
      for (let i = Math.min(slot - first, keys.length - 1); i >= 0; i--) {
        if (keys[i] !== VACANT) return first + i;
      }
      number = this.searchBack(number - 1, hasEntries);
    }
    return -1;
  }

  /** The first vacant slot from `slot` on. It may be past the last possible one. */
  nextVacant(slot: number): number {
    const hasRoom = (node: unknown, height: number) =>
      countOf(node, height) < pagesUnder(height) * 2 ** this.pageBits;
    return this.nextSlot(slot, false, (from) => {
      const number = this.search(from, hasRoom);
      return number >= 0 ? number : Math.max(from, pagesUnder(this.height));
    });
  }

  /** Visits each entry in slot order. The table must not change meanwhile. */
  forEach(visit: (value: T, key: K) => void): void {
    const { access, format } = this.config;
    // A plain loop, so that an engine can inline `visit` where it inlines this.
    for (let number = this.nextLivePage(0); number >= 0; number = this.nextLivePage(number + 1)) {
      const page = this.find(number)!;
      const { keys, values } = page;
      for (let i = 0; i < keys.length; i++) {
        if (keys[i] >= 0) visit(readItem(access, format, values, i), page.publicKeyAt(i) as K);
      }
    }
  }

  /** The live keys, in slot order. */
  liveKeys(): number[] {
    const live: number[] = [];
    this.forEachPage(({ keys }) => {
      for (const key of keys) if (key !== VACANT) live.push(key);
    }, hasEntries);
    return live;
  }

  columns(): Columnar {
    return {
      format: this.format,
      pageBits: this.pageBits,
      forEachSpan: (visit) => this.forEachSpan(visit),
      keyAt: (slot) => this.publicKeyAt(slot) as number,
      ownValues: (slot) => this.ownValues(slot),
    };
  }

  private forEachSpan(visit: (span: EntrySpan) => void): void {
    const width = 1 << this.pageBits;
    this.forEachPage(({ keys, values, count }, number) => {
      const [page, first] = [values as StructPage, number * width];
      if (count === width) return visit({ page, offset: 0, length: width, position: first });
      for (let offset = 0; offset < width; offset++) {
        if (keys[offset] === VACANT) continue;
        const gap = keys.indexOf(VACANT, offset);
        const length = (gap < 0 ? width : gap) - offset;
        visit({ page, offset, length, position: first + offset });
        offset += length;
      }
    }, hasEntries);
  }

  private nextSlot(slot: number, live: boolean, nextPage: (from: number) => number): number {
    for (let number = slot >>> this.pageBits; number >= 0; number = nextPage(number + 1)) {
      const first = number << this.pageBits;
      const keys = this.find(number)?.keys;
      for (let i = Math.max(slot - first, 0); i < 1 << this.pageBits; i++) {
        if ((keys !== undefined && keys[i] !== VACANT) === live) return first + i;
      }
    }
    return -1;
  }
}

function countOf(node: unknown, height: number): number {
  if (node === undefined) return 0;
  return height === 0 ? (node as SlotPage).count : (node as CountedBranch)[EXTRA];
}

function hasEntries(node: unknown, height: number): boolean {
  return countOf(node, height) > 0;
}
