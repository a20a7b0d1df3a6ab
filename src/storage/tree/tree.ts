import {
  adoptChild,
  type Branch,
  branchWidth,
  childAt,
  childCount,
  copyNode,
  ownChild,
} from "../branch.ts";
import { isIndex } from "../../support/checks.ts";
import { geometry } from "../geometry.ts";
import { isOpaque, isPacked, readItem, sameItem, writeItem } from "../formats/access.ts";
import type { Items, PageFormat } from "../formats/page_format.ts";
import type { Columnar, Stretch } from "../columns.ts";
import type { StructPage } from "../formats/struct_format.ts";
import type { Owner, State } from "../state.ts";
import { sameItems } from "./compare.ts";
import { markRuns } from "./runs.ts";
import {
  appendChild,
  childBits,
  endOf,
  positionOf,
  resizeChild,
  type SpanBranch,
  startOf,
} from "./spans.ts";
import { BULK_PAGES, Fringe, releaseRange, stitch } from "./stitch.ts";

/** The most items that a sequence can hold. */
const LARGEST = 0x7fff_ffff;
export const MAX_SIZE = LARGEST;

/** Where an item is: in which page, at which offset, among how many. */
export interface Place {
  readonly page: unknown;
  /** The index of the page's first item. */
  readonly start: number;
  readonly offset: number;
  readonly length: number;
}

/** A page that is being written. */
interface Focus {
  readonly page: unknown;
  readonly start: number;
  length: number;
  /** Whether it was made at full length for `push` to fill, and so must be cut if left short. */
  readonly isRoomy: boolean;
}

/**
 * A sequence, as a copy-on-write tree of pages. It trusts its callers: indexes are in range and
 * values are admitted.
 */
export class Tree<T> implements State, Columnar {
  owner: Owner | undefined = undefined;
  /** Whether the root may be written in place. */
  owned = false;
  /** The owned page that a transient wrote last. The next write is likely to go there too. */
  private focus: Focus | undefined = undefined;

  constructor(
    readonly format: PageFormat<T>,
    readonly pageBits: number = format.pageBits,
    /** A page at height 0, a branch above that, and `undefined` when the tree is empty. */
    public root: unknown = undefined,
    public height = 0,
    public size = 0,
    readonly access: number = format.access,
  ) {}

  static of<T>(format: PageFormat<T>, items: Items<T>): Tree<T> {
    const tree = new Tree(format);
    tree.splice(0, 0, items);
    tree.seal();
    return tree;
  }

  fork(): this {
    this.unfocus();
    this.owned = false;
    const { format, pageBits, root, height, size, access } = this;
    return new Tree(format, pageBits, root, height, size, access) as this;
  }

  sameAs(base: this): boolean {
    if (this.size !== base.size) return false;
    const index = this.owner?.lastWritten;
    const differs = isIndex(index, this.size) &&
      !sameItem(this.access, this.format, this.get(index), base.get(index));
    return !differs && sameItems(this, base, this.format.samenessWith(base.format));
  }

  release(): void {
    releaseRange(this, 0, this.size);
  }

  seal(): void {
    this.unfocus();
    if (this.owned && this.height > 0 && isPacked(this.access)) {
      markRuns(this.root as SpanBranch, this.height, this.format, 1 << this.pageBits);
    }
    this.owned = false;
  }

  get(index: number): T {
    const { pageBits } = this;
    const { branchBits } = geometry;
    const digits = (1 << branchBits) - 1;
    let node = this.root as Branch;
    let bits = pageBits + this.height * branchBits;
    // Written out, with no calls or imported constants: reads that miss the cache overlap only if
    // each takes few instructions.
    while (bits > pageBits) {
      if (node[1] !== null) return this.getRelaxed(index);
      if (typeof node[0] !== "number") {
        node = node[0];
        break;
      }
      bits -= branchBits;
      node = node[2 + (index >> bits & digits)] as Branch;
    }
    return readItem(this.access, this.format, node, index & (1 << bits) - 1);
  }

  /** Finds an item, to read it and its neighbours. */
  locate(index: number): Place {
    return this.descend(index, false);
  }

  /** Finds an item, to write to its page. */
  own(index: number): Place {
    return this.descend(index, true);
  }

  set(index: number, value: T): void {
    let { focus } = this;
    if (focus === undefined || index < focus.start || index >= focus.start + focus.length) {
      const isNext = focus !== undefined && index === focus.start + focus.length;
      const page = isNext ? undefined : this.ownedDensePage(index);
      if (page !== undefined) {
        return writeItem(this.access, this.format, page, index & (1 << this.pageBits) - 1, value);
      }
      focus = this.focusOn(index);
    }
    writeItem(this.access, this.format, focus.page, index - focus.start, value);
  }

  /** Adds to the end in place. For a single write, `splice` leaves a tighter page. */
  push(value: T): void {
    const { focus, size } = this;
    const hasRoom = focus !== undefined && focus.start + focus.length === size &&
      focus.length < 1 << this.pageBits && size < LARGEST;
    if (!hasRoom) return this.pushUnfocused(value);
    if (this.owner !== undefined) this.owner.revision++;
    if (focus.isRoomy) writeItem(this.access, this.format, focus.page, focus.length, value);
    else this.format.append(focus.page, value);
    focus.length++;
    this.size++;
  }

  /** Puts `items` in place of those from `start` up to `end`. */
  splice(start: number, end: number, items: Items<T>): void {
    const growth = items.length - (end - start);
    if (start === end && growth === 0) return;
    this.resize(growth);
    this.unfocus();
    if (this.owner !== undefined) this.owner.lastWritten = start;
    if (this.size > 0 && this.spliceInPage(start, end, items)) return;
    const left = new Fringe(this, "left").cutAt(start);
    const right = new Fringe(this, "right").cutAt(end);
    releaseRange(this, start, end);
    this.restitch(left, items, right);
  }

  /** Appends a tree of the same format, sharing its nodes. */
  concat(other: Tree<T>): void {
    if (other.size === 0) return;
    this.resize(other.size);
    this.unfocus();
    const right = new Fringe(other.fork(), "right").cutAt(0);
    this.restitch(new Fringe(this, "left").cutAt(this.size), [], right);
  }

  /** A new tree of the items from `start` up to `end`, sharing the nodes of this one. */
  slice(start: number, end: number): Tree<T> {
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

  forEachStretch(visit: (stretch: Stretch) => void): void {
    for (let position = 0; position < this.size;) {
      const { page, length } = this.locate(position);
      visit({ page: page as StructPage, offset: 0, length, position });
      position += length;
    }
  }

  keyAt(index: number): number {
    return index;
  }

  ownValues(index: number): unknown {
    return this.own(index).page;
  }

  checkRoom(growth: number): void {
    if (this.size + growth <= MAX_SIZE) return;
    throw new RangeError(`Cannot hold ${this.size + growth} items: the limit is ${MAX_SIZE}`);
  }

  /** Checks the limit, and tells iterators that items are about to move. */
  private resize(growth: number): void {
    this.checkRoom(growth);
    if (growth !== 0 && this.owner !== undefined) this.owner.revision++;
  }

  private ownRoot(): unknown {
    if (!this.owned) this.root = copyNode(this.root, this.height, this.format);
    this.owned = true;
    return this.root;
  }

  private getRelaxed(index: number): T {
    const { page, offset } = this.locate(index);
    return readItem(this.access, this.format, page, offset);
  }

  /** The page of `index` if it is owned and found by shifts, as in a long batch of scattered writes. */
  private ownedDensePage(index: number): unknown {
    if (!this.owned) return undefined;
    const { pageBits } = this;
    const { branchBits } = geometry;
    let node = this.root as Branch;
    for (let bits = pageBits + this.height * branchBits; bits > pageBits;) {
      bits -= branchBits;
      const position = index >> bits & (1 << branchBits) - 1;
      if (node[1] !== null || (node[0] & 1 << position) === 0) return undefined;
      node = node[2 + position] as Branch;
    }
    return node;
  }

  private focusOn(index: number): Focus {
    this.unfocus();
    const { page, start, length } = this.own(index);
    const focus = { page, start, length, isRoomy: false };
    if (this.owner === undefined) return focus;
    this.owner.lastWritten = index;
    return this.focus = focus;
  }

  private unfocus(): void {
    const { focus, format } = this;
    if (focus === undefined) return;
    this.focus = undefined;
    if (!focus.isRoomy || focus.length === 1 << this.pageBits) return;
    this.replacePage(
      focus.start,
      format.pack(format.unpack(focus.page, 0, focus.length), false),
      0,
    );
    format.release(focus.page);
  }

  private pushUnfocused(value: T): void {
    const { focus, format, size } = this;
    if (size === 0) return this.splice(0, 0, [value]);
    this.resize(1);
    const wasFilling = focus !== undefined && focus.start + focus.length === size;
    const { page, length } = wasFilling ? focus : this.locate(size - 1);
    if (length < 1 << this.pageBits) {
      this.focus = this.focusOn(size - 1);
      return this.push(value);
    }
    const isBulk = size >> this.pageBits >= BULK_PAGES;
    // A page that grew item by item has spare room.
    if (wasFilling && !focus.isRoomy) {
      this.replacePage(size - 1, format.pack(format.unpack(page, 0, length), isBulk), 0);
    }
    const isRoomy = wasFilling && isBulk && !isOpaque(this.access);
    const next = isRoomy ? format.blank(length, true) : format.pack([value], false);
    if (isRoomy) writeItem(this.access, format, next, 0, value);
    this.appendPage(next);
    this.focus = { page: next, start: size, length: 1, isRoomy };
  }

  private descend(index: number, owning: boolean): Place {
    let offset = index;
    let node = owning ? this.ownRoot() : this.root;
    let length = this.size;
    for (let height = this.height; height > 0; height--) {
      const branch = node as SpanBranch;
      const bits = childBits(this.pageBits, height);
      const position = positionOf(branch, offset, bits);
      const start = startOf(branch, position, bits);
      length = endOf(branch, position, bits, length) - start;
      offset -= start;
      node = owning ? ownChild(branch, position, height, this.format) : childAt(branch, position);
    }
    return { page: node, start: index - offset, offset, length };
  }

  /** Most splices touch one page and leave it well filled, so the tree keeps its shape. */
  private spliceInPage(start: number, end: number, items: Items<T>): boolean {
    const index = Math.min(start, this.size - 1);
    const place = this.locate(index);
    const from = start - place.start;
    const to = from + end - start;
    const growth = items.length - (end - start);
    const width = 1 << this.pageBits;
    const isLast = place.start + place.length === this.size;
    const length = place.length + growth;
    if (to > place.length || length > width || length < (isLast ? 1 : width / 2)) return false;
    this.replacePage(index, this.format.spliced(place.page, place.length, from, to, items), growth);
    return true;
  }

  /** Swaps the page that holds `index` for a new one with `growth` more items. */
  private replacePage(index: number, page: unknown, growth: number): void {
    this.size += growth;
    if (this.height === 0) {
      this.root = page;
      this.owned = true;
      return;
    }
    let branch = this.ownRoot() as SpanBranch;
    for (let height = this.height;; height--) {
      const bits = childBits(this.pageBits, height);
      const position = positionOf(branch, index, bits);
      index -= startOf(branch, position, bits);
      resizeChild(branch, position, bits, growth);
      if (height === 1) return adoptChild(branch, position, page);
      branch = ownChild(branch, position, height, this.format) as SpanBranch;
    }
  }

  /** Adds a page of one item after the full last one, under the lowest branch that has room. */
  private appendPage(page: unknown): void {
    let host: { branch: SpanBranch; height: number; size: number } | undefined;
    let branch = (this.height > 0 ? this.ownRoot() : undefined) as SpanBranch;
    for (let height = this.height, size = this.size; height > 0; height--) {
      const last = childCount(branch) - 1;
      if (last + 1 < branchWidth()) host = { branch, height, size };
      size -= startOf(branch, last, childBits(this.pageBits, height));
      if (height > 1) branch = ownChild(branch, last, height, this.format) as SpanBranch;
    }
    if (host === undefined) {
      this.root = [this.owned ? 1 : 0, null, this.root];
      this.owned = true;
      host = { branch: this.root as SpanBranch, height: ++this.height, size: this.size };
    }
    let node = page;
    for (let height = 1; height < host.height; height++) node = [1, null, node];
    appendChild(host.branch, node, childBits(this.pageBits, host.height), host.size);
    this.size++;
  }

  private restitch(left: Fringe<T>, items: Items<T>, right: Fringe<T>): void {
    const { root, height } = stitch(this, left, items, right);
    this.root = root?.node;
    this.height = height;
    this.size = root?.size ?? 0;
    this.owned = root?.owned ?? false;
  }
}
