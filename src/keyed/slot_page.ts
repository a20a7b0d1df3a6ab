import type { PageFormat } from "../layout/page_format.ts";
import type { PageMaker } from "../storage/trie.ts";
import { blankDoubles } from "../support/blank_arrays.ts";
import type { Family } from "./family.ts";
import type { KeyedKind } from "./kinds.ts";

/** In `keys`, marks a slot with no entry. */
export const VACANT = -1;

const OWNS_KEYS = 1, OWNS_VALUES = 2, COUNT_SHIFT = 2;

/**
 * The entries of neighbouring slots. Each slot holds its whole key, so one comparison checks a
 * key's slot, generation and form. Keys and values are owned apart: an update copies no keys.
 */
export class SlotPage {
  declare keys: number[];
  declare values: unknown;
  /** The number of entries, above the two ownership bits. */
  declare private bits: number;

  constructor(keys: number[], values: unknown, bits: number) {
    this.keys = keys;
    this.values = values;
    this.bits = bits;
  }

  get count(): number {
    return this.bits >> COUNT_SHIFT;
  }

  protected get ownsKeys(): boolean {
    return (this.bits & OWNS_KEYS) !== 0;
  }

  /** The `bits` of a copy, which owns neither keys nor values. */
  protected get sharedBits(): number {
    return this.bits & ~(OWNS_KEYS | OWNS_VALUES);
  }

  /** The key by which users know an entry. */
  publicKeyAt(offset: number): unknown {
    return this.keys[offset];
  }

  /** Writes a key, or `VACANT`, to an owned page that thereby gains `growth` entries. */
  setKey(offset: number, key: number, growth: number): void {
    if (!this.ownsKeys) this.keys = this.keys.slice();
    this.bits = (this.bits | OWNS_KEYS) + (growth << COUNT_SHIFT);
    this.keys[offset] = key;
  }

  /** The values of an owned page, ready to be written. */
  ownValues(format: PageFormat<unknown>): unknown {
    if (!(this.bits & OWNS_VALUES)) this.values = format.copy(this.values);
    this.bits |= OWNS_VALUES;
    return this.values;
  }

  copy(): SlotPage {
    return new SlotPage(this.keys, this.values, this.sharedBits);
  }

  release(format: PageFormat<unknown>): void {
    if (this.bits & OWNS_VALUES) format.release(this.values);
  }
}

/** Makes, copies and drops the pages of one collection. All of its versions share this. */
export class SlotPages<T> implements PageMaker<SlotPage> {
  // Copies of the format's fields: formats come in so many classes that reading those is slow.
  readonly access: number;
  readonly holdsReferences: boolean;

  constructor(
    readonly format: PageFormat<T>,
    readonly pageBits: number = format.pageBits,
  ) {
    this.access = format.access;
    this.holdsReferences = format.holdsReferences;
  }

  blank(bulk: boolean): SlotPage {
    const width = 1 << this.pageBits;
    const values = this.format.blank(width, bulk);
    return this.pageOver(blankDoubles(width).fill(VACANT), values, OWNS_KEYS | OWNS_VALUES);
  }

  copy(page: SlotPage): SlotPage {
    return page.copy();
  }

  release(page: SlotPage): void {
    page.release(this.format);
  }

  protected pageOver(keys: number[], values: unknown, bits: number): SlotPage {
    return new SlotPage(keys, values, bits);
  }
}

/** What all versions of one keyed collection have in common. */
export class TableConfig<T> extends SlotPages<T> {
  constructor(
    readonly kind: KeyedKind,
    format: PageFormat<T>,
    /** Present if the kind has one. */
    readonly family: Family | undefined = undefined,
    pageBits?: number,
  ) {
    super(format, pageBits);
  }
}
