import type { MapState } from "../collection/map/state.ts";
import { everyChangedSlot } from "../keyed/compare.ts";
import { SLOT_COUNT } from "../keyed/key.ts";
import { VACANT } from "../keyed/slot_page.ts";
import { type SlotLocation, SlotTrie } from "../keyed/slot_trie.ts";
import { ANY_ACCESS } from "../layout/access.ts";
import { isSortedKey, type SortedKey as Id } from "../storage/btree/key_order.ts";
import type { Owner } from "../storage/state.ts";
import { describe } from "../support/describe.ts";
import type { DifferenceVisitor, Sameness } from "../support/equality.ts";
import { IdIndex, MAX_SIZE } from "./id_index.ts";
import type { IdPage, IdPages } from "./id_page.ts";

/** A table closes its gaps when it has used this many slots for each entry, and a few more. */
const SLOTS_PER_ENTRY = 8, SPARE_SLOTS = 1024;

/**
 * The state of an `IdMap`: a slot trie in which each new id takes the next slot, so that slot order
 * is the order of adding. An entry's key in the trie is its slot.
 */
export class IdTable<T = unknown> extends SlotTrie<T, Id> implements MapState<T, Id> {
  // With `declare`, the constructor sets each field once.
  declare readonly config: IdPages<T>;
  declare index: IdIndex;
  declare owner: Owner | undefined;

  constructor(
    config: IdPages<T>,
    index: IdIndex = new IdIndex(),
    root?: unknown,
    height?: number,
    size?: number,
  ) {
    super(root, height, size);
    this.config = config;
    this.index = index;
    this.owner = undefined;
  }

  fork(): this {
    this.owned = false;
    // Otherwise an empty map that is kept as a constant would tie together all that start from it.
    if (this.size === 0) return new IdTable(this.config) as this;
    // Before forking, so that a version that is written again and again pays for it only once.
    this.dropDeadIds();
    return new IdTable(this.config, this.index, this.root, this.height, this.size) as this;
  }

  sameAs(base: this): boolean {
    if (this.differsAtLastWrite(base)) return false;
    if (!this.sameEntries(base, this.format.samenessWith(base.format))) return false;
    if (this.index === base.index) return true;
    const ids = base.ids();
    return this.ids().every((id, position) => id === ids[position]);
  }

  seal(): void {
    this.dropDeadIds();
  }

  get(id: unknown): T | undefined {
    const location = this.locate(id);
    return location === undefined ? undefined : this.readAt(location);
  }

  locate(id: unknown): SlotLocation | undefined {
    const slot = this.index.slots.get(id);
    const page = slot === undefined ? undefined : this.find(slot >>> this.config.pageBits);
    if (page === undefined) return undefined;
    const { values } = page;
    const offset = this.offsetOf(slot!);
    // A vacant slot holds no reference, so a value spares the read of its key: a cache miss.
    const isLive =
      this.config.access === ANY_ACCESS && (values as unknown[])[offset] !== undefined ||
      page.keys[offset] !== VACANT;
    return isLive ? { values, offset, key: slot! } : undefined;
  }

  /** The ids, in order. */
  ids(): Id[] {
    return this.liveKeys().map((slot) => this.publicKeyAt(slot)!);
  }

  sameEntries(other: this, same: Sameness<T>): boolean {
    // An entry that differs from the one in the other's slot may be in another slot there.
    return this.size === other.size && everyChangedSlot(this, other, same, (slot) => {
      const id = this.publicKeyAt(slot);
      if (id === undefined) return true;
      const theirs = other.locate(id);
      return theirs !== undefined && theirs.key !== slot &&
        same(this.read(slot)!, other.readAt(theirs));
    });
  }

  forEachDifference(other: this, same: Sameness<T>, report: DifferenceVisitor<T, Id>): void {
    everyChangedSlot(this, other, same, (slot) => {
      const mine = this.publicKeyAt(slot);
      const theirs = other.publicKeyAt(slot);
      if (mine === theirs) {
        report.update(mine!, this.read(slot)!, other.read(slot)!);
        return true;
      }
      // In maps of different origin, or once gaps were closed, one id can have two slots.
      if (mine !== undefined) {
        const before = this.read(slot)!;
        const moved = other.locate(mine);
        if (moved === undefined) report.delete(mine, before);
        else if (!same(before, other.readAt(moved))) {
          report.update(mine, before, other.readAt(moved));
        }
      }
      if (theirs !== undefined && !this.locate(theirs)) report.insert(theirs, other.read(slot)!);
      return true;
    });
  }

  obstacleTo(id: unknown): string | undefined {
    if (!isSortedKey(id)) return `${describe(id)} is not a string or a finite number`;
    return this.locate(id) && `there is a key ${describe(id)} already`;
  }

  /** Stores `value` under `id`, whether or not that is here. */
  add(id: Id, value: T): void {
    this.dropDeadIds();
    const slot = this.index.slots.get(id);
    if (slot !== undefined && this.pageOf(slot) !== undefined) return this.write(slot, value);
    if (this.size === MAX_SIZE) {
      throw new RangeError(
        `Cannot add key ${describe(id)}: an IdMap holds at most ${MAX_SIZE} entries`,
      );
    }
    if (slot !== undefined) return this.putEntry(slot, id, value);
    this.closeGaps();
    this.append(id, value);
  }

  removeAt({ key: slot }: SlotLocation): void {
    this.remove(slot);
    this.index.credit++;
  }

  clear(): void {
    if (this.size === 0) return;
    this.dropAll(this.config);
    this.index = new IdIndex();
  }

  /** Stores a missing entry in the slot that the index has for its id. */
  place(id: Id, value: T): void {
    this.putEntry(this.index.slots.get(id)!, id, value);
  }

  private append(id: Id, value: T): void {
    const slot = this.index.nextSlot;
    this.index.add(id, slot);
    this.putEntry(slot, id, value);
  }

  private putEntry(slot: number, id: Id, value: T): void {
    const page = this.put(slot, value, 1) as IdPage;
    page.ids[this.offsetOf(slot)] = id === 0 ? 0 : id; // An id is never -0.
    this.index.credit++;
  }

  /** Moves to a new index if most ids of this one are dead. No entry moves, so pages stay shared. */
  private dropDeadIds(): void {
    if (!this.index.isStaleFor(this.size)) return;
    this.index = new IdIndex();
    for (const slot of this.liveKeys()) this.index.add(this.publicKeyAt(slot)!, slot);
  }

  /** Moves the entries to the lowest slots, in order, if most slots before the next are vacant. */
  private closeGaps(): void {
    const { index, size } = this;
    const isSparse = index.nextSlot > SLOTS_PER_ENTRY * size + SPARE_SLOTS;
    if (!(isSparse && index.spend(size)) && index.nextSlot < SLOT_COUNT) return;
    const before = new IdTable(this.config, index, this.root, this.height, size);
    // Its pages are still to be read, so they must not go back to the pool.
    this.owned = false;
    this.dropAll(this.config);
    this.index = new IdIndex();
    before.forEach((value, id) => this.append(id, value));
  }
}
