/** The pages that a table holds, whether or not they have entries. */

import { checkInteger } from "../support/checks.ts";
import { LAST_GENERATION, SLOT_COUNT } from "./key.ts";
import { VACANT } from "./slot_page.ts";
import type { SlotTable } from "./slot_table.ts";

/** Pages from this number on are likely to be some of many, and so come from the pool. */
const FIRST_BULK_PAGE = 5;

/** Drops the empty pages, and the order in which to reuse slots. */
export function shrink(table: SlotTable): void {
  table.forgetVacancies([]);
  const empty: number[] = [];
  table.forEachPage((page, number) => page.count === 0 && empty.push(number));
  for (const number of empty) {
    table.own(number, 0, table.config);
    table.prune(number, table.config);
    table.markAltered();
  }
  table.lower();
}

/** How many entries fit in the pages that the table has now. */
export function capacity(table: SlotTable): number {
  let slots = 0;
  table.forEachPage((page) => slots += page.keys.length);
  const hasPage = (slot: number) => table.find(slot >>> table.pageBits) !== undefined;
  return slots - retiredSlots(table).filter(hasPage).length;
}

/** Makes sure of the lowest pages, until they have room for all entries and `additional` more. */
export function reserve(table: SlotTable, additional: number): void {
  checkInteger("reserve a count of", additional, 0, SLOT_COUNT - table.size);
  if (additional === 0) return;
  let slots = table.size + additional;
  const pagesFor = () => Math.ceil(Math.min(slots, SLOT_COUNT) / 2 ** table.pageBits);
  for (const slot of retiredSlots(table)) if (slot >>> table.pageBits < pagesFor()) slots++;
  for (let number = table.vacancies.reservedPages; number < pagesFor(); number++) {
    if (!table.find(number)) table.own(number, 0, table.config, number >= FIRST_BULK_PAGE);
    table.ownVacancies().reservedPages = number + 1;
    table.markAltered();
  }
}

/** The vacant slots that have had their last generation, ascending. */
function retiredSlots(table: SlotTable): number[] {
  if (!table.vacancies.hasRetired) return [];
  return table.vacancies.generations()
    .filter(([slot, generation]) => generation === LAST_GENERATION && table.keyAt(slot) === VACANT)
    .map(([slot]) => slot);
}
