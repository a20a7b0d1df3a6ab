/** What the codec needs of an id table, beyond what it needs of any slot trie. */

import type { EntrySlice } from "../keyed/saving.ts";
import type { PageFormat } from "../layout/page_format.ts";
import { totalLength } from "../layout/saving.ts";
import type { SortedKey as Id } from "../storage/btree/key_order.ts";
import type { IdIndex } from "./id_index.ts";
import { type IdPage, IdPages } from "./id_page.ts";
import { IdTable } from "./id_table.ts";

export { MAX_SIZE } from "./id_index.ts";
export { idTableOf } from "./reads.ts";
export type { IdTable };

export function emptyIdTable(format: PageFormat<unknown>): IdTable {
  return new IdTable(new IdPages(format));
}

/** The ids of some entries, in order. */
export function idsOf(slices: readonly EntrySlice[]): Id[] {
  const ids = new Array<Id>(totalLength(slices));
  let at = 0;
  for (const { entries, offset, length } of slices) {
    for (let i = offset; i < offset + length; i++) ids[at++] = (entries as IdPage).ids[i]!;
  }
  return ids;
}

/**
 * Gives `ids` to vacant slots of one page, from `slot` on. The caller then writes their values.
 * `bulk` says that many pages are being made.
 */
export function addIds(table: IdTable, slot: number, ids: readonly Id[], bulk: boolean): void {
  const page = table.own(slot >>> table.pageBits, ids.length, table.config, bulk) as IdPage;
  const offset = table.offsetOf(slot);
  for (let i = 0; i < ids.length; i++) {
    page.setKey(offset + i, slot + i, 1);
    page.ids[offset + i] = ids[i];
  }
}

/** Fills the indexes that loaded versions share, and keeps their ids and slots one to one. */
export class IndexLoader {
  /** Made for an index only once a version fills a slot below its highest. */
  readonly #usedSlots = new Map<IdIndex, Set<number>>();

  /** Pairs `id` with `slot`. Returns false, and spoils the index, if either has another partner. */
  pair(index: IdIndex, id: Id, slot: number): boolean {
    const { slots, nextSlot } = index;
    let used = this.#usedSlots.size > 0 ? this.#usedSlots.get(index) : undefined;
    if (slot < nextSlot) {
      if (slots.has(id)) return slots.get(id) === slot;
      if (used === undefined) this.#usedSlots.set(index, used = new Set(slots.values()));
      if (used.has(slot)) return false;
    }
    used?.add(slot);
    const { size } = slots;
    index.add(id, slot);
    if (slot < nextSlot) index.nextSlot = nextSlot;
    return slots.size > size;
  }
}
