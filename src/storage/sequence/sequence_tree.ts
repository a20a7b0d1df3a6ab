import { OPAQUE_ACCESS, readItem, writeItem } from "../../layout/access.ts";
import type { Columnar, EntrySpan } from "../../layout/columns.ts";
import { geometry } from "../../layout/geometry.ts";
import type { Items, PageFormat } from "../../layout/page_format.ts";
import { isIndex } from "../../support/checks.ts";
import type { Branch } from "../branch.ts";
import * as slots from "../branch_slots.ts";
import type { Owner, State } from "../state.ts";
import { sameItems } from "./compare.ts";
import { CutSide } from "./cut_side.ts";
import { Focus } from "./focus.ts";
import {
  appendPage,
  descend,
  type ItemLocation,
  type Nodes,
  releasePages,
  replacePage,
} from "./paths.ts";
import { PendingPage } from "./pending_page.ts";
import { ReadIndex } from "./read_index.ts";
import { recordRuns } from "./runs.ts";
import { BULK_PAGES, stitch } from "./stitch.ts";

/** The most items that a sequence can hold. */
export const MAX_SIZE = 0x7fff_ffff;

const STARTS = slots.EXTRA;
const FIRST_CHILD = slots.FIRST_CHILD;

/** `traits`, from the lowest bit: access code (4), page bits (4), owned (1), height. */
const FOUR_BITS = 15, PAGE_BITS_SHIFT = 4, OWNS_TOP = 1 << 8, HEIGHT_SHIFT = 9;

/** How a tree avoids walks from its root. It has one way at a time, and can always give it up. */
type Shortcut = Focus | PendingPage | ReadIndex;

/**
 * A sequence, as a copy-on-write tree of pages. It trusts its callers: indexes are in range and
 * values are validated.
 *
 * Indexes are cast with `| 0` as they come in. A whole number can arrive as a double, and would
 * turn the sizes and offsets of every tree into doubles, which are boxed and several times slower.
 */
export class SequenceTree<T = unknown> implements State, Nodes, Columnar {
  // With `declare`, the constructor sets each field once.
  declare readonly format: PageFormat<T>;
  /** `access`, `pageBits`, `owned` and `height` in one, since every version pays for each field. */
  declare private traits: number;
  /** The top node as it is now, which may lack the pending page. `root` never does. */
  declare top: unknown;
  declare size: number;
  declare shortcut: Shortcut | undefined;
  declare owner: Owner | undefined;

  constructor(
    format: PageFormat<T>,
    traits: number = format.access | format.pageBits << PAGE_BITS_SHIFT,
    top?: unknown,
    size = 0,
    shortcut?: PendingPage,
  ) {
    this.format = format;
    this.traits = traits;
    this.top = top;
    this.size = size;
    this.shortcut = shortcut;
    this.owner = undefined;
  }

  static of<T>(format: PageFormat<T>, items: Items<T>): SequenceTree<T> {
    const tree = new SequenceTree(format);
    tree.splice(0, 0, items);
    tree.seal();
    return tree;
  }

  get access(): number {
    return this.traits & FOUR_BITS;
  }

  get pageBits(): number {
    return this.traits >> PAGE_BITS_SHIFT & FOUR_BITS;
  }

  get owned(): boolean {
    return (this.traits & OWNS_TOP) !== 0;
  }

  set owned(isOwned: boolean) {
    this.traits = isOwned ? this.traits | OWNS_TOP : this.traits & ~OWNS_TOP;
  }

  get height(): number {
    return this.traits >> HEIGHT_SHIFT;
  }

  set height(height: number) {
    this.traits += height - this.height << HEIGHT_SHIFT;
  }

  /** The top node, after linking the pending page into the tree. */
  get root(): unknown {
    if (this.shortcut instanceof PendingPage) this.dropShortcut();
    return this.top;
  }

  fork(): this {
    const pending = this.keepOnlyPending();
    this.owned = false;
    return new SequenceTree(this.format, this.traits, this.top, this.size, pending) as this;
  }

  sameAs(base: this): boolean {
    const { format, size } = this;
    if (size !== base.size) return false;
    const index = this.owner?.lastWritten;
    if (isIndex(index, size) && !format.same(this.get(index), base.get(index))) return false;
    return sameItems(this, base, format.samenessWith(base.format));
  }

  release(): void {
    this.keepOnlyPending();
    releasePages(this, 0, this.size);
  }

  seal(): void {
    this.keepOnlyPending();
    if (this.owned && this.height > 0 && this.format.usesPool) {
      recordRuns(this.top as Branch, this.height, 1 << this.pageBits);
    }
    this.owned = false;
  }

  get(index: number): T {
    // `ReadIndex.read` for doubles, short enough to be inlined. No other shortcut has `doubles`.
    const readIndex = this.shortcut as ReadIndex;
    const run = readIndex?.doubles?.[index >> readIndex.bits];
    if (run === undefined) return this.walkTo(index);
    return run[index & (1 << readIndex.bits) - 1] as T;
  }

  /** Finds an item, to read it and its neighbours. */
  locate(index: number): ItemLocation {
    index |= 0;
    const { shortcut: pending, size } = this;
    if (!(pending instanceof PendingPage)) return descend(this, size, index, 0);
    const { page, start, length, growth } = pending;
    const offset = index - start;
    if (offset >= 0 && offset < length) return { page, start, offset, length };
    const shift = offset < 0 ? 0 : growth;
    const place = descend(this, size - growth, index - shift, 0);
    place.start += shift;
    return place;
  }

  /** Finds an item, to write to its page. */
  own(index: number): ItemLocation {
    if (!(this.shortcut instanceof Focus)) this.dropShortcut();
    return descend(this, this.size, index | 0, 0, true);
  }

  /** Replaces an item. Returns the focus, which a transient can try first for its next write. */
  set(index: number, value: T): Focus | undefined {
    const { shortcut, owner } = this;
    let focus = shortcut instanceof Focus ? shortcut : undefined;
    if (focus?.set(index | 0, value, true)) return focus;
    if (focus?.capacity) {
      // The page that `push` was filling must be trimmed before the focus leaves it.
      this.dropShortcut();
      focus = undefined;
    }
    const { page, start, offset, length } = this.own(index);
    writeItem(this.access, this.format, page, offset, value);
    if (owner === undefined) return focus;
    owner.lastWritten = index | 0;
    this.shortcut = focus ??= new Focus(this);
    focus.moveTo(page, start, length);
    return focus;
  }

  /** Appends in place, and returns the focus. A lone push uses `append`, which leaves no slack. */
  push(value: T): Focus | undefined {
    const { shortcut, format, size } = this;
    let focus = shortcut instanceof Focus ? shortcut : undefined;
    if (focus?.push(value, true)) return focus;
    if (size === 0) return void this.splice(0, 0, [value]);
    this.prepareGrowth(1);
    const width = 1 << this.pageBits;
    const isFocusAtEnd = focus && focus.start + focus.length === size;
    const { page, start, length } = isFocusAtEnd ? focus! : this.locate(size - 1);
    const wasPreallocated = focus?.capacity === width;
    if (!isFocusAtEnd || length === width) this.dropShortcut();
    this.shortcut = focus ??= new Focus(this);
    if (length < width) {
      if (!isFocusAtEnd) focus.moveTo(this.own(start).page, start, length);
      format.append(focus.page, value);
      focus.length++;
    } else {
      const isBulk = size >> this.pageBits >= BULK_PAGES;
      // A page that grew item by item has spare capacity, so it is packed again once full.
      if (isFocusAtEnd && !wasPreallocated) {
        replacePage(this, start, format.pack(format.unpack(page, 0, length), isBulk), 0, true);
      }
      const preallocates = isFocusAtEnd && isBulk && this.access !== OPAQUE_ACCESS &&
        size + width <= MAX_SIZE;
      const next = preallocates ? format.blank(width, true) : format.pack([value], false);
      if (preallocates) writeItem(this.access, format, next, 0, value);
      appendPage(this, size, next);
      focus.moveTo(next, size, 1, preallocates ? width : 0);
    }
    this.size++;
    return focus;
  }

  /** Appends one item to a fork that is about to be a version. */
  append(value: T): void {
    const { format, size } = this;
    if (size === 0) return this.splice(0, 0, [value]);
    this.checkRoom(1);
    const { page, start, length } = this.locate(size - 1);
    if (length < 1 << this.pageBits) {
      this.replacePending(format.spliced(page, length, length, length, [value]), start, length, 1);
    } else {
      this.dropShortcut();
      appendPage(this, size, format.pack([value], false));
      this.size++;
    }
  }

  /** Puts `items` in place of those from `start` up to `end`. */
  splice(start: number, end: number, items: Items<T>): void {
    start |= 0;
    end |= 0;
    const growth = items.length - (end - start);
    if (start === end && growth === 0) return;
    this.prepareGrowth(growth);
    if (this.owner !== undefined) this.owner.lastWritten = start;
    if (this.size > 0 && this.spliceInPage(start, end, items)) return;
    this.dropShortcut();
    const left = new CutSide(this, "left", start);
    const right = new CutSide(this, "right", end);
    const stitched = stitch(this, left, items, right);
    // Releasing wipes pages, so it waits until nothing can fail for want of memory.
    releasePages(this, start, end);
    this.adopt(stitched);
  }

  /** Appends a tree of the same format, sharing its nodes. */
  concat(other: SequenceTree<T>): void {
    if (other.size === 0) return;
    this.prepareGrowth(other.size);
    const right = new CutSide(other.fork(), "right", 0);
    this.dropShortcut();
    this.adopt(stitch(this, new CutSide(this, "left", this.size), [], right));
  }

  /** A new tree of the items from `start` up to `end`, sharing the nodes of this one. */
  slice(start: number, end: number): SequenceTree<T> {
    const part = this.fork();
    part.splice(end, this.size, []);
    part.splice(0, start, []);
    return part;
  }

  /** A new array of the items from `start` up to `end`. */
  toArray(start = 0, end: number = this.size): T[] {
    const items: T[] = [];
    while (start < end) {
      const { page, offset, length } = this.locate(start);
      const stop = Math.min(length, offset + end - start);
      for (let i = offset; i < stop; i++) items.push(readItem(this.access, this.format, page, i));
      start += stop - offset;
    }
    return items;
  }

  forEachSpan(visit: (span: EntrySpan) => void): void {
    for (let position = 0; position < this.size;) {
      const { page, length } = this.locate(position);
      visit({ page: page as unknown[], offset: 0, length, position });
      position += length;
    }
  }

  keyAt(index: number): number {
    return index;
  }

  ownValues(index: number): unknown {
    return this.own(index).page;
  }

  /** Throws unless the tree can take `growth` more items. */
  checkRoom(growth: number): void {
    const size = this.size + growth;
    if (size > MAX_SIZE) {
      throw new RangeError(`Cannot hold ${size} items: the limit is ${MAX_SIZE}`);
    }
  }

  /** Checks the limit, and tells iterators that items are about to move. */
  private prepareGrowth(growth: number): void {
    this.checkRoom(growth);
    if (growth !== 0 && this.owner !== undefined) this.owner.revision++;
  }

  /** Gives up the shortcut. A pending page is linked, and a half-filled page of `push` trimmed. */
  private dropShortcut(): void {
    const { shortcut, format } = this;
    this.shortcut = undefined;
    if (shortcut instanceof PendingPage) {
      replacePage(this, shortcut.start, shortcut.page, shortcut.growth, false);
    } else if (shortcut instanceof Focus) {
      const { page, start, length, capacity } = shortcut;
      shortcut.close();
      if (length >= capacity) return;
      replacePage(this, start, format.pack(format.unpack(page, 0, length), false), 0, true);
      format.release(page);
    }
  }

  /** Gives up any shortcut but a pending page, which versions can share. */
  private keepOnlyPending(): PendingPage | undefined {
    const { shortcut } = this;
    if (shortcut instanceof PendingPage) return shortcut;
    if (shortcut) this.dropShortcut();
  }

  private walkTo(index: number): T {
    const { shortcut, pageBits, access, format } = this;
    const { branchBits } = geometry;
    if (shortcut instanceof PendingPage && index >= shortcut.start) {
      if (index < shortcut.start + shortcut.length) return this.readAt(index);
      // The pending page has moved all later items. Linking it spares each read that correction.
      this.dropShortcut();
    }
    if (shortcut instanceof ReadIndex) {
      const item = shortcut.read(this, index);
      if (item !== undefined) return item;
    } else if (format.usesPool && !(shortcut instanceof Focus) && ReadIndex.isDue(this)) {
      this.dropShortcut();
      this.shortcut = ReadIndex.of(this);
    }
    let node = this.top as Branch;
    let bits = pageBits + this.height * branchBits;
    // A dense tree is walked here, which is quicker than `locate` as it tracks no sizes.
    while (bits > pageBits) {
      if (node[STARTS] !== null) return this.readAt(index);
      bits -= branchBits;
      node = node[FIRST_CHILD + (index >> bits & (1 << branchBits) - 1)] as Branch;
    }
    return readItem(access, format, node, index & (1 << bits) - 1);
  }

  private readAt(index: number): T {
    const { page, offset } = this.locate(index);
    return readItem(this.access, this.format, page, offset);
  }

  /** Most splices touch one page and leave it well filled, so the tree keeps its shape. */
  private spliceInPage(start: number, end: number, items: Items<T>): boolean {
    const { format } = this;
    this.keepOnlyPending();
    const place = this.locate(Math.min(start, this.size - 1));
    const from = start - place.start;
    const to = from + end - start;
    const growth = items.length - (end - start);
    const width = 1 << this.pageBits;
    const isLast = place.start + place.length === this.size;
    const length = place.length + growth;
    if (to > place.length || length > width || length < (isLast ? 1 : width / 2)) return false;
    const page = format.spliced(place.page, place.length, from, to, items);
    this.replacePending(page, place.start, place.length, growth);
    // The old page stays in the tree until the new one is linked, and would keep an object alive.
    const dropsObject = from < to &&
      format.unpack(place.page, from, to).some((item) => Object(item) === item);
    if (dropsObject) this.dropShortcut();
    return true;
  }

  /** Makes `page` pending, in place of the one of `length` items that begins at `start`. */
  private replacePending(page: unknown, start: number, length: number, growth: number): void {
    const pending = this.keepOnlyPending();
    const isSamePage = pending?.start === start;
    const earlierGrowth = isSamePage ? pending.growth : 0;
    if (!isSamePage) this.dropShortcut();
    this.shortcut = new PendingPage(page, start, length + growth, earlierGrowth + growth);
    this.size += growth;
    if (this.height === 0) this.dropShortcut();
  }

  private adopt({ root, height }: ReturnType<typeof stitch>): void {
    this.top = root.node;
    this.height = height;
    this.size = root.size | 0;
    this.owned = root.owned;
  }
}
