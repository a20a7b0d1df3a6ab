import { SlotPage, SlotPages, VACANT } from "../keyed/slot_page.ts";
import type { SortedKey as Id } from "../storage/btree/key_order.ts";
import { blankReferences } from "../support/blank_arrays.ts";

/** A page of slots that also holds each entry's id. It owns its ids whenever it owns its keys. */
export class IdPage extends SlotPage {
  declare ids: (Id | undefined)[];

  constructor(keys: number[], values: unknown, bits: number, ids: (Id | undefined)[]) {
    super(keys, values, bits);
    this.ids = ids;
  }

  override publicKeyAt(offset: number): Id {
    return this.ids[offset]!;
  }

  override setKey(offset: number, key: number, growth: number): void {
    if (!this.ownsKeys) this.ids = this.ids.slice();
    super.setKey(offset, key, growth);
    if (key === VACANT) this.ids[offset] = undefined;
  }

  override copy(): IdPage {
    return new IdPage(this.keys, this.values, this.sharedBits, this.ids);
  }
}

/** Makes the pages of one `IdMap`. */
export class IdPages<T> extends SlotPages<T> {
  protected override pageOver(keys: number[], values: unknown, bits: number): IdPage {
    return new IdPage(keys, values, bits, blankReferences(keys.length));
  }
}
