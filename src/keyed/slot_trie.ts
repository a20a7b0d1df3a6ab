import { eraseItem, readItem, validateItem, writeItem } from "../layout/access.ts";
import type { Columnar, EntrySpan } from "../layout/columns.ts";
import type { PageFormat } from "../layout/page_format.ts";
import type { StructPage } from "../layout/struct_format.ts";
import { EXTRA } from "../storage/branch.ts";
import type { Owner } from "../storage/state.ts";
import { type CountedBranch, pagesUnder, Trie } from "../storage/trie.ts";
import type { Sameness } from "../support/equality.ts";
import { SLOT_COUNT, slotBits } from "./key.ts";
import { type SlotPage, type TableConfig, VACANT } from "./slot_page.ts";

/** A table of this many entries is likely to get many more, so its pages come from the pool. */
const BULK_SIZE = 256;

/**
 * Which key and value each slot holds. It knows nothing of vacant slots or of how keys are chosen,
 * and it trusts its callers.
 */
export abstract class SlotTrie<T> extends Trie<SlotPage> implements Columnar {
  abstract readonly config: TableConfig<T>;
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
  get(key: unknown): T | undefined {
    const page = this.pageOf(key);
    if (page === undefined) return undefined;
    const { access, format } = this.config;
    return readItem(access, format, page.values, this.offsetOf(key as number));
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

  /** Stores an entry in its slot. `growth` is 1 if that is vacant, and 0 if not. */
  put(key: number, value: T, growth: number): void {
    const { config, owner } = this;
    const number = slotBits(key) >>> config.pageBits;
    const page = this.own(number, growth, config, owner !== undefined && this.size >= BULK_SIZE);
    const offset = this.offsetOf(key);
    page.setKey(offset, key, growth);
    writeItem(config.access, config.format, page.ownValues(config.format), offset, value);
    if (owner !== undefined) owner.revision++;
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
  forEach(visit: (value: T, key: number) => void): void {
    const { access, format } = this.config;
    // A plain loop, so that an engine can inline `visit` where it inlines this.
    for (let number = this.nextLivePage(0); number >= 0; number = this.nextLivePage(number + 1)) {
      const { keys, values } = this.find(number)!;
      for (let i = 0; i < keys.length; i++) {
        if (keys[i] >= 0) visit(readItem(access, format, values, i), keys[i]);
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

  forEachSpan(visit: (span: EntrySpan) => void): void {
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

  sameEntries(other: this, same: Sameness<T>): boolean {
    return this.size === other.size && this.everyDifference(other, same, () => false);
  }

  /** Whether `test` holds for the two keys of each slot whose entries differ, in slot order. */
  everyDifference(
    other: this,
    same: Sameness<T>,
    test: (mine: number, theirs: number) => boolean,
  ): boolean {
    if (other.pageBits !== this.pageBits) {
      // Pages of different widths cannot be shared, or lined up.
      const slots = new Set([...this.liveKeys(), ...other.liveKeys()].map(slotBits));
      return [...slots].sort((a, b) => a - b).every((slot) => {
        const key = this.keyAt(slot);
        return key === other.keyAt(slot) && same(this.get(key)!, other.get(key)!) ||
          test(key, other.keyAt(slot));
      });
    }
    const { format } = this;
    const isAlike = format.name === other.format.name;
    return this.everyUnshared(other, (mine, theirs) => {
      for (let i = 0; i < 1 << this.pageBits; i++) {
        const a = mine?.keys[i] ?? VACANT;
        const b = theirs?.keys[i] ?? VACANT;
        const unchanged = a === b && (a === VACANT || mine!.values === theirs!.values ||
          isAlike && format.sameAt(mine!.values, theirs!.values, i) ||
          same(format.read(mine!.values, i), other.format.read(theirs!.values, i)));
        if (!unchanged && !test(a, b)) return false;
      }
      return true;
    });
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
