/** Deltas of id tables and slot tables. They name slots, which decide order and future keys. */

import { IdIndex } from "../../id_map/id_index.ts";
import { IdTable } from "../../id_map/id_table.ts";
import { addIds, type IndexLoader, MAX_SIZE } from "../../id_map/saving.ts";
import { everyChangedSlot } from "../../keyed/compare.ts";
import { generationBits } from "../../keyed/key.ts";
import * as slots from "../../keyed/saving.ts";
import { diffVacancies } from "../../keyed/vacancy_diff.ts";
import { validateKey } from "../../storage/btree/saving.ts";
import { checkInteger } from "../../support/checks.ts";
import { type Delta, type DeltaInput, type DeltaOutput, expect, samenessIn } from "./delta.ts";
import { checkGeneration, checkSlot, type FamilyWatcher, readFamily } from "./families.ts";

export type Trie = slots.SlotTable | IdTable;

export function familyOf(trie: Trie): slots.Family | undefined {
  return trie instanceof IdTable ? undefined : trie.config.family;
}

export function writeSlots(out: DeltaOutput, base: Trie, trie: Trie, families: FamilyWatcher) {
  const removed: number[] = [];
  const stored: Delta[] = [];
  everyChangedSlot(base, trie, samenessIn(out, trie.format), (slot) => {
    const old = base.publicKeyAt(slot);
    const key = trie.publicKeyAt(slot);
    if (old === key) stored.push([slot, out.write(valueAt(base, slot), valueAt(trie, slot))]);
    else {
      if (old !== undefined) removed.push(slot);
      if (key === undefined) return true;
      const name = trie instanceof IdTable ? key : generationBits(key as number);
      stored.push([slot, out.write(undefined, valueAt(trie, slot)), name]);
    }
    return true;
  });
  const delta: Delta = ["slots", stored, removed];
  if (trie instanceof IdTable || !trie.config.kind.issuesKeys) return delta;
  const spans = removed.map((position) => ({ position, length: 1 }));
  const { unlisted, listed, floor, generations } = diffVacancies(
    base as slots.SlotTable,
    trie,
    spans,
  );
  const family = trie.config.family && families.takeNews(trie.config.family);
  delta.push([unlisted, listed, floor, generations]);
  if (family !== undefined) delta.push(family);
  return delta;
}

function valueAt(trie: Trie, slot: number): unknown {
  return trie.read(trie.keyAt(slot));
}

function isLive(trie: Trie, slot: number): boolean {
  return trie.keyAt(checkSlot(slot)) >= 0;
}

/** Changes `trie`, which is a fork of the base. */
export function readSlots(input: DeltaInput, trie: Trie, delta: Delta, indexes: IndexLoader): void {
  const [, stored, removed, vacancies, family] = delta;
  for (const slot of removed) {
    expect(isLive(trie, slot), "it removes from a vacant slot");
    trie.remove(slot);
  }
  for (const [slot, change, name] of stored) {
    const isNew = name !== undefined;
    expect(isLive(trie, slot) !== isNew, "it adds to a slot in use, or writes to a vacant one");
    const value = trie.validate(input.read(isNew ? undefined : valueAt(trie, slot), change));
    if (isNew && trie instanceof IdTable) addId(trie, slot, name, indexes);
    else if (isNew) slots.addKeys(trie as slots.SlotTable, slot, 1, checkGeneration(name), false);
    trie.write(slot, value);
  }
  if (vacancies !== undefined) readVacancies(trie as slots.SlotTable, vacancies);
  if (family !== undefined) readFamily((trie as slots.SlotTable).config.family, family);
}

function addId(table: IdTable, slot: number, name: unknown, indexes: IndexLoader): void {
  const id = validateKey("use the id", name);
  expect(!table.locate(id) && table.size < MAX_SIZE, "it adds an id twice, or too many");
  if ((table.index.slots.get(id) ?? slot) !== slot || !indexes.pair(table.index, id, slot)) {
    // The writer had moved to a new index, where this id or this slot has another partner.
    table.index = new IdIndex();
    for (const live of table.liveKeys()) table.index.add(table.publicKeyAt(live)!, live);
    indexes.pair(table.index, id, slot);
  }
  addIds(table, slot, [id], false);
}

function readVacancies(
  table: slots.SlotTable,
  [unlisted, listed, floor, generations]: Delta,
): void {
  const vacant = (slot: number) => (expect(!isLive(table, slot), "it frees a slot in use"), slot);
  for (const slot of unlisted) slots.unlistSlot(table, vacant(slot));
  for (const slot of listed) slots.listSlot(table, vacant(slot));
  checkInteger("use a generation floor of", floor, 0, slots.HIGHEST_FLOOR);
  slots.restoreFloor(table, floor);
  for (const [slot, generation] of generations) {
    slots.restoreGeneration(table, checkSlot(slot), checkGeneration(generation));
  }
}
