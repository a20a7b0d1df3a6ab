import { generationBits, packKey, slotBits } from "../../keyed/key.ts";
import { VACANT } from "../../keyed/slot_page.ts";
import type { PageFormat } from "../../layout/page_format.ts";
import { StructFormat } from "../../layout/struct_format.ts";
import { TransientClosedError } from "../../support/errors.ts";
import type { Fields } from "../../support/fields.ts";
import { type Cursor, TrieCursor } from "../memory/cursor.ts";
import type { SharedTrie } from "../memory/shared_trie.ts";
import type { Write } from "../memory/trie_writer.ts";
import type { Engine } from "./engine.ts";
import { missingKey, type StoreState } from "./store_state.ts";

/** A slot that a transaction has read, and perhaps written. */
export class SlotAccess<T> implements Write<T> {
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

/** One try of a transaction: the version that it began with, what it read, and what it wrote. */
export class TransactionState<T> implements StoreState<T> {
  readonly format: PageFormat<T>;
  /** Makes the transaction count as a transient, which no collection accepts as a value. */
  readonly owner = this;
  isOpen = true;
  private readonly trie: SharedTrie<T>;
  private readonly accesses: SlotAccess<T>[] = [];
  /** An index of `accesses`, once there are too many to search. */
  private bySlot: Map<number, SlotAccess<T>> | undefined = undefined;
  private growth = 0;
  /** Counts new keys, which an iterator would miss. */
  private insertions = 0;
  private hasReadSize = false;
  private hasReadAll = false;
  /** Slots below this have been offered to this transaction's inserts. */
  private nextInsertSlot = 0;
  /** While `atomically` runs, what each write replaced. */
  private undoLog: [SlotAccess<T>, SlotAccess<T>][] | undefined = undefined;

  constructor(readonly engine: Engine<T>, private readonly head: number) {
    this.format = engine.format;
    this.trie = engine.trie;
  }

  check(): void {
    if (!this.isOpen) throw new TransientClosedError("Cannot use a transaction after it ended");
  }

  size(): number {
    this.hasReadSize = true;
    return this.trie.size(this.head) + this.growth;
  }

  has(key: unknown): boolean {
    return this.find(key) !== undefined;
  }

  get(key: unknown): T | undefined {
    const access = this.find(key);
    return access && this.valueOf(access);
  }

  getField(key: unknown, position: number): unknown {
    const access = this.find(key);
    return access && this.fieldOf(access, position);
  }

  keyAt(slot: number): number {
    const { generation } = this.access(slot);
    return generation === 0 ? VACANT : packKey(slot, generation);
  }

  cursor(fromEnd = false): Cursor<T> {
    this.hasReadAll = true;
    const live: number[] = [];
    for (const base = new TrieCursor(this.trie, this.head); base.advance();) {
      live.push(slotBits(base.key()));
    }
    for (const { slot, record } of this.accesses) if (record === 0) live.push(slot);
    const slots = Int32Array.from(live).sort();
    if (fromEnd) slots.reverse();
    const { insertions } = this;
    let at = 0;
    let access: SlotAccess<T>;
    return {
      advance: () => {
        if (this.insertions !== insertions) {
          throw new TypeError("Cannot go on iterating: the transaction gained entries");
        }
        while (at < slots.length) {
          const slot = slots[at++];
          access = this.findAccess(slot) ?? this.newAccess(slot);
          if (access.generation !== 0) return true;
        }
        return false;
      },
      key: () => packKey(access.slot, access.generation),
      value: () => this.valueOf(access),
      field: (position) => this.fieldOf(access, position),
    };
  }

  /** The access to the slot of `key`, if the key is live. A miss counts as a read too. */
  find(key: unknown): SlotAccess<T> | undefined {
    const generation = this.trie.generationIn(key);
    if (generation === 0) return undefined;
    const access = this.access(slotBits(key as number));
    return access.generation === generation ? access : undefined;
  }

  /** Like `find`, but throws if the key is not live. `action` completes "Cannot ... key". */
  live(action: string, key: unknown): SlotAccess<T> {
    const access = this.find(key);
    if (access === undefined) throw missingKey(action, key, (slot) => this.keyAt(slot));
    return access;
  }

  /** The access to `slot`, which from now on counts as read. */
  access(slot: number): SlotAccess<T> {
    const { accesses } = this;
    let access = this.findAccess(slot);
    if (access !== undefined) return access;
    access = this.newAccess(slot);
    if (accesses.push(access) === 8) this.bySlot = new Map(accesses.map((a) => [a.slot, a]));
    else this.bySlot?.set(slot, access);
    return access;
  }

  /** A value that the caller may keep or change. */
  valueOf(access: SlotAccess<T>): T {
    return access.isWritten ? copyOf(this.format, access.value!) : this.trie.read(access.record);
  }

  /** Makes a slot hold a validated value, or nothing if `generation` is 0. */
  write(access: SlotAccess<T>, generation: number, value?: T): void {
    this.undoLog?.push([access, { ...access }]);
    if (generation !== 0 && generation !== access.generation) this.insertions++;
    this.growth += Math.sign(generation) - Math.sign(access.generation);
    access.generation = generation;
    access.value = value;
    access.isWritten = true;
  }

  /** Uses up a key whose slot is vacant. */
  issue(): number {
    for (;;) {
      const key = this.engine.issuer.issue(this.head, this.nextInsertSlot);
      const access = this.access(slotBits(key));
      this.nextInsertSlot = access.slot + 1;
      if (access.generation !== 0) continue;
      access.isIssued = true;
      return key;
    }
  }

  /** Stores a validated value under `key`, in place of whatever its slot holds. */
  put(key: number, value: T): number {
    this.write(this.access(slotBits(key)), generationBits(key), value);
    return key;
  }

  /** Runs several writes, all or nothing. */
  atomically(writes: () => void): void {
    const { growth } = this;
    const undoLog = this.undoLog = [] as [SlotAccess<T>, SlotAccess<T>][];
    try {
      writes();
    } catch (error) {
      for (const [access, before] of undoLog.reverse()) Object.assign(access, before);
      this.growth = growth;
      throw error;
    } finally {
      this.undoLog = undefined;
    }
  }

  /** The writes that change something, ascending by slot. */
  writes(): SlotAccess<T>[] {
    const writes = this.accesses.filter((access) => access.isWritten && !this.isUnchanged(access));
    return writes.length > 1 ? writes.sort((a, b) => a.slot - b.slot) : writes;
  }

  /**
   * The slots that the recipe named, and those of them that it changes. Slots that inserts were
   * given are left out, since any other would do.
   */
  slots(): [used: number[], written: number[]] {
    const slotsOf = (accesses: SlotAccess<T>[]) =>
      accesses.filter(({ isIssued }) => !isIssued).map(({ slot }) => slot);
    return [slotsOf(this.accesses), slotsOf(this.writes())];
  }

  /** Whether all that was read is unchanged in the version at `head`. */
  isValidAt(head: number): boolean {
    const { trie } = this;
    if (head === this.head) return true;
    if (this.hasReadAll || this.hasReadSize && trie.size(head) !== trie.size(this.head)) {
      return false;
    }
    return this.accesses.every(({ slot, record }) =>
      trie.sameBits(record, trie.recordAt(head, slot))
    );
  }

  private isUnchanged({ record, generation, value }: SlotAccess<T>): boolean {
    const { trie } = this;
    return generation === trie.generationOf(record) &&
      (record === 0 || trie.records.holds(trie.memory, record, value!));
  }

  private fieldOf(access: SlotAccess<T>, position: number): unknown {
    if (!access.isWritten) return this.trie.readField(access.record, position);
    const { names, fields } = this.format as unknown as StructFormat;
    return copyOf(fields[position], (access.value as Fields)[names[position]]);
  }

  private findAccess(slot: number): SlotAccess<T> | undefined {
    if (this.bySlot !== undefined) return this.bySlot.get(slot);
    const { accesses } = this;
    for (let i = 0; i < accesses.length; i++) if (accesses[i].slot === slot) return accesses[i];
    return undefined;
  }

  private newAccess(slot: number): SlotAccess<T> {
    const record = this.trie.recordAt(this.head, slot);
    return new SlotAccess(slot, record, this.trie.generationOf(record));
  }
}

/** Of validated values, only a struct can be changed: strings are values, and JSON is frozen. */
export function copyOf<T>(format: PageFormat<T>, value: T): T {
  return format instanceof StructFormat ? format.validate(value) : value;
}
