/** What the codec needs of a slot table. To the codec, a node is only an identity. */

import type { PageFormat } from "../layout/page_format.ts";
import { addSpan, type PageSlice, type SliceComparer, type Span } from "../layout/saving.ts";
import { blankDoubles } from "../support/blank_arrays.ts";
import type { Family } from "./family.ts";
import { generationBits, packKey } from "./key.ts";
import type { KeyedKind } from "./kinds.ts";
import { tableOf } from "./reads.ts";
import { SecondaryMap } from "./secondary_map.ts";
import { type SlotPage, TableConfig, VACANT } from "./slot_page.ts";
import { SlotTable } from "./slot_table.ts";
import type { SlotTrie } from "./slot_trie.ts";
import { NONE } from "./vacancies.ts";
import { diffVacancies, type VacancyDiff } from "./vacancy_diff.ts";

export { Family } from "./family.ts";
export { LAST_GENERATION, SLOT_COUNT } from "./key.ts";
export { HIGHEST_FLOOR } from "./vacancies.ts";
export { type KeyedKind, type SlotTable, type SlotTrie, tableOf, type VacancyDiff };

type IsNew = (node: unknown) => boolean;

/** Neighbouring entries of one page. */
export interface EntrySlice extends PageSlice {
  readonly entries: SlotPage;
}

/** Asks `isNew` about the nodes, and opens only those that are. `visitPage` gets their values. */
export function visitNewPages(
  trie: SlotTrie,
  isNew: IsNew,
  visitPage: (page: unknown) => void,
): void {
  trie.forEachPage(({ keys, values }) => {
    // A new page can still share its keys, or its values.
    isNew(keys);
    if (isNew(values)) visitPage(values);
  }, isNew);
}

/** Like `visitNewPages`, and asks about the nodes of the table's vacancies too. */
export function visitNewNodes(
  table: SlotTable,
  isNew: IsNew,
  visitPage: (page: unknown) => void,
): void {
  table.vacancies.records.forEachPage(() => {}, isNew);
  visitNewPages(table, isNew, visitPage);
}

/**
 * The slots that lose and that gain a key between `base` and `trie`, ascending. `kept` gets the
 * other entries outside their shared nodes. A slot that both use must not hold two ids.
 */
export function diffSlots(
  base: SlotTrie,
  trie: SlotTrie,
  kept: SliceComparer,
): { removed: Span[]; added: EntrySlice[] } {
  const width = 1 << trie.pageBits;
  const removed: Span[] = [];
  const added: EntrySlice[] = [];
  const noKeys = blankDoubles(width).fill(VACANT);
  base.everyUnshared(trie, (old, now, number) => {
    const first = number * width;
    const [before, keys] = [old?.keys ?? noKeys, now?.keys ?? noKeys];
    for (let i = 0; old !== undefined && before !== keys && i < width; i++) {
      if (before[i] !== VACANT && before[i] !== keys[i]) addSpan(removed, first + i);
    }
    for (let offset = 0, end; now !== undefined && offset < width; offset = end) {
      end = offset + 1;
      if (keys[offset] === VACANT) continue;
      const isKept = keys[offset] === before[offset];
      while (end < width && keys[end] !== VACANT && isKept === (keys[end] === before[end])) end++;
      const length = end - offset;
      const slice = { page: now.values, offset, length, position: first + offset, entries: now };
      if (isKept) kept.compare(old!.values, offset, slice);
      else added.push(slice);
    }
    return true;
  });
  return { removed, added };
}

/** Like `diffSlots`, and also how the vacancies of the two differ. */
export function diffTables(
  base: SlotTable | undefined,
  table: SlotTable,
  kept: SliceComparer,
): { removed: Span[]; added: EntrySlice[]; vacancies: VacancyDiff } {
  base ??= new SlotTable(table.config);
  const { removed, added } = diffSlots(base, table, kept);
  return { removed, added, vacancies: diffVacancies(base, table, removed) };
}

/** Visits the generations of some entries, each with how many in a row have it. */
export function forEachGeneration(
  slices: readonly EntrySlice[],
  visit: (generation: number, count: number) => void,
): void {
  let generation = 0;
  let count = 0;
  for (const { entries: { keys }, offset, length } of slices) {
    for (let i = offset; i < offset + length; i++, count++) {
      if (generationBits(keys[i]) === generation) continue;
      if (count > 0) visit(generation, count);
      generation = generationBits(keys[i]);
      count = 0;
    }
  }
  if (count > 0) visit(generation, count);
}

/** A table with no entries. A sparse one has the narrow pages of a sparse `SecondaryMap`. */
export function emptyTable(
  kind: KeyedKind,
  format: PageFormat<unknown>,
  family: Family | undefined,
  sparse: boolean,
): SlotTable {
  const { pageBits } = sparse ? tableOf(SecondaryMap.empty({ sparse })) : format;
  return new SlotTable(new TableConfig(kind, format, family, pageBits));
}

/** The first of `count` slots of one page, from `slot` on, that is in the state `wanted`. */
export function findSlot(
  table: SlotTrie,
  slot: number,
  count: number,
  wanted: "live" | "vacant",
): number | undefined {
  const keys = table.find(slot >>> table.pageBits)?.keys;
  const wantsVacant = wanted === "vacant";
  if (keys === undefined) return wantsVacant ? slot : undefined;
  const offset = table.offsetOf(slot);
  for (let i = 0; i < count; i++) if (keys[offset + i] === VACANT === wantsVacant) return slot + i;
}

/**
 * Gives keys of one generation to `count` vacant slots of one page, from `slot` on. The caller
 * then writes their values. `bulk` says that many pages are being made.
 */
export function addKeys(
  table: SlotTable,
  slot: number,
  count: number,
  generation: number,
  bulk: boolean,
): void {
  const page = table.own(slot >>> table.pageBits, count, table.config, bulk);
  const [key, offset] = [packKey(slot, generation), table.offsetOf(slot)];
  for (let i = 0; i < count; i++) page.setKey(offset + i, key + i, 1);
  for (let i = 0; i < count && table.vacancies.newest !== NONE; i++) unlistSlot(table, slot + i);
  const { family } = table.config;
  if (family === undefined || generation === 1 && slot + count <= family.reached) return;
  for (let i = 0; i < count; i++) family.record(slot + i, generation);
}

/** Takes a vacant slot off the free list, if it is on it. */
export function unlistSlot(table: SlotTable, slot: number): void {
  if (table.vacancies.after(slot) === undefined) return;
  table.ownVacancies().remove(slot);
  table.vacancies.retire(slot, 0);
}

/** Makes a vacant slot the next to be reused. */
export function listSlot(table: SlotTable, slot: number): void {
  unlistSlot(table, slot);
  table.ownVacancies().push(slot, 0);
}

/** Sets the generation that every slot counts as having had. */
export function restoreFloor(table: SlotTable, floor: number): void {
  if (floor !== table.vacancies.floor) table.ownVacancies().floor = floor;
}

/** Sets the highest generation that a slot is remembered to have had. */
export function restoreGeneration(table: SlotTable, slot: number, generation: number): void {
  table.ownVacancies().restore(slot, generation);
}
