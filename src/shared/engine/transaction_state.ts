import { generationBits, packKey, slotBits } from "../../keyed/key.ts";
import { VACANT } from "../../keyed/slot_page.ts";
import type { PageFormat } from "../../layout/page_format.ts";
import { StructFormat } from "../../layout/struct_format.ts";
import { TransientClosedError } from "../../support/errors.ts";
import { type Cursor, TrieCursor } from "../memory/cursor.ts";
import type { SharedTrie } from "../memory/shared_trie.ts";
import type { Write } from "../memory/trie_writer.ts";
import type { Engine } from "./engine.ts";
import { missing, type View } from "./store_state.ts";

type Row = Record<string, unknown>;

/** A slot that a transaction has read, and perhaps written. */
export class Touch<T> implements Write<T> {
  value: T | undefined = undefined;
  isWritten = false;
  /** Whether the store chose this slot, so that another would do as well. */
  isIssued = false;

  constructor(
    readonly slot: number,
    /** What the slot held when the transaction began. */
    readonly record: number,
    public generation: number,
  ) {}
}

/** One run of a transaction: the version that it began with, what it read, and what it wrote. */
export class Overlay<T> implements View<T> {
  readonly format: PageFormat<T>;
  /** Makes its front count as a transient, which no collection accepts as a value. */
  readonly owner = this;
  isOpen = true;
  private readonly tree: SharedTrie<T>;
  private readonly touches: Touch<T>[] = [];
  /** An index of `touches`, once there are too many to search. */
  private bySlot: Map<number, Touch<T>> | undefined = undefined;
  private growth = 0;
  /** Counts new keys, which an iterator would miss. */
  private gains = 0;
  private hasReadSize = false;
  private hasReadAll = false;
  /** Slots below this have been offered to this transaction's inserts. */
  private frontier = 0;
  /** While `atomically` runs, what each write replaced. */
  private undo: [Touch<T>, Touch<T>][] | undefined = undefined;

  constructor(readonly engine: Engine<T>, private readonly head: number) {
    this.format = engine.format;
    this.tree = engine.tree;
  }

  check(): void {
    if (!this.isOpen) throw new TransientClosedError("Cannot use a transaction after it ended");
  }

  size(): number {
    this.hasReadSize = true;
    return this.tree.size(this.head) + this.growth;
  }

  has(key: unknown): boolean {
    return this.find(key) !== undefined;
  }

  get(key: unknown): T | undefined {
    const touch = this.find(key);
    return touch && this.valueOf(touch);
  }

  getField(key: unknown, position: number): unknown {
    const touch = this.find(key);
    return touch && this.fieldOf(touch, position);
  }

  keyAt(slot: number): number {
    const { generation } = this.touch(slot);
    return generation === 0 ? VACANT : packKey(slot, generation);
  }

  cursor(): Cursor<T> {
    this.hasReadAll = true;
    const live: number[] = [];
    for (const base = new TrieCursor(this.tree, this.head); base.advance();) {
      live.push(slotBits(base.key()));
    }
    for (const { slot, record } of this.touches) if (record === 0) live.push(slot);
    const slots = Int32Array.from(live).sort();
    const { gains } = this;
    let at = 0;
    let touch: Touch<T>;
    return {
      advance: () => {
        if (this.gains !== gains) {
          throw new TypeError("Cannot go on iterating: the transaction gained entries");
        }
        while (at < slots.length) {
          const slot = slots[at++];
          touch = this.touched(slot) ?? this.untouched(slot);
          if (touch.generation !== 0) return true;
        }
        return false;
      },
      key: () => packKey(touch.slot, touch.generation),
      value: () => this.valueOf(touch),
      field: (position) => this.fieldOf(touch, position),
    };
  }

  /** The touch of `key`, if it is live. A miss counts as a read too. */
  find(key: unknown): Touch<T> | undefined {
    const generation = this.tree.generationIn(key);
    if (generation === 0) return undefined;
    const touch = this.touch(slotBits(key as number));
    return touch.generation === generation ? touch : undefined;
  }

  /** The touch of `key`, which must be live. `action` completes "Cannot ... key". */
  live(action: string, key: unknown): Touch<T> {
    const touch = this.find(key);
    if (touch === undefined) throw missing(action, key, (slot) => this.keyAt(slot));
    return touch;
  }

  touch(slot: number): Touch<T> {
    const { touches } = this;
    let touch = this.touched(slot);
    if (touch !== undefined) return touch;
    touch = this.untouched(slot);
    if (touches.push(touch) === 8) this.bySlot = new Map(touches.map((t) => [t.slot, t]));
    else this.bySlot?.set(slot, touch);
    return touch;
  }

  /** A value that the caller may keep or change. */
  valueOf(touch: Touch<T>): T {
    return touch.isWritten ? copyOf(this.format, touch.value!) : this.tree.read(touch.record);
  }

  /** Makes a slot hold a validated value, or nothing if `generation` is 0. */
  write(touch: Touch<T>, generation: number, value?: T): void {
    this.undo?.push([touch, { ...touch }]);
    if (generation !== 0 && generation !== touch.generation) this.gains++;
    this.growth += Math.sign(generation) - Math.sign(touch.generation);
    touch.generation = generation;
    touch.value = value;
    touch.isWritten = true;
  }

  /** Uses up a key whose slot is vacant. */
  issue(): number {
    for (;;) {
      const key = this.engine.issuer.issue(this.head, this.frontier);
      const touch = this.touch(slotBits(key));
      this.frontier = touch.slot + 1;
      if (touch.generation !== 0) continue;
      touch.isIssued = true;
      return key;
    }
  }

  /** Stores a validated value under `key`, in place of whatever its slot holds. */
  place(key: number, value: T): number {
    this.write(this.touch(slotBits(key)), generationBits(key), value);
    return key;
  }

  /** Runs several writes, all or nothing. */
  atomically(writes: () => void): void {
    const { growth } = this;
    const undo = this.undo = [] as [Touch<T>, Touch<T>][];
    try {
      writes();
    } catch (error) {
      for (const [touch, before] of undo.reverse()) Object.assign(touch, before);
      this.growth = growth;
      throw error;
    } finally {
      this.undo = undefined;
    }
  }

  /** The writes that change something, ascending by slot. */
  writes(): Touch<T>[] {
    const writes = this.touches.filter((touch) => touch.isWritten && !this.isUnchanged(touch));
    return writes.length > 1 ? writes.sort((a, b) => a.slot - b.slot) : writes;
  }

  /** The slots that were asked for, and those of them that change. Any slot would do for an insert. */
  slots(): [used: number[], written: number[]] {
    const slotsOf = (touches: Touch<T>[]) =>
      touches.filter(({ isIssued }) => !isIssued).map(({ slot }) => slot);
    return [slotsOf(this.touches), slotsOf(this.writes())];
  }

  /** Whether all that was read is still so in the version at `head`. */
  holdsAt(head: number): boolean {
    const { tree } = this;
    if (head === this.head) return true;
    if (this.hasReadAll || this.hasReadSize && tree.size(head) !== tree.size(this.head)) {
      return false;
    }
    return this.touches.every(({ slot, record }) =>
      tree.sameBits(record, tree.recordAt(head, slot))
    );
  }

  private isUnchanged({ record, generation, value }: Touch<T>): boolean {
    const { tree } = this;
    return generation === tree.generationOf(record) &&
      (record === 0 || tree.records.holds(tree.memory, record, value!));
  }

  private fieldOf(touch: Touch<T>, position: number): unknown {
    if (!touch.isWritten) return this.tree.readField(touch.record, position);
    const { names, fields } = this.format as unknown as StructFormat;
    return copyOf(fields[position], (touch.value as Row)[names[position]]);
  }

  private touched(slot: number): Touch<T> | undefined {
    if (this.bySlot !== undefined) return this.bySlot.get(slot);
    const { touches } = this;
    for (let i = 0; i < touches.length; i++) if (touches[i].slot === slot) return touches[i];
    return undefined;
  }

  private untouched(slot: number): Touch<T> {
    const record = this.tree.recordAt(this.head, slot);
    return new Touch(slot, record, this.tree.generationOf(record));
  }
}

/** Of validated values, only a struct can be changed: strings are values, and JSON is frozen. */
export function copyOf<T>(format: PageFormat<T>, value: T): T {
  return format instanceof StructFormat ? format.validate(value) : value;
}
