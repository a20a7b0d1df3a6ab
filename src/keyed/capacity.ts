/** The pages that a table holds, whether or not they have entries. */

import { checkInteger } from "../support/checks.ts";
import { LAST_GENERATION, SLOT_COUNT } from "./key.ts";
import { VACANT } from "./slot_page.ts";
import type { SlotTable } from "./slot_table.ts";

/** Pages from this number on are likely to be some of many, and so come from the pool. */
const FIRST_BULK_PAGE = 5;

/** Drops the empty pages, and the order in which to reuse slots. */
export function shrink(table: SlotTable<unknown>): void {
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
export function capacity(table: SlotTable<unknown>): number {
  let slots = 0;
  table.forEachPage((page) => slots += page.keys.length);
  const retired = table.vacancies.generations().filter(([slot, generation]) =>
    generation === LAST_GENERATION && table.find(slot >>> table.pageBits) !== undefined &&
    table.keyAt(slot) === VACANT
  );
  return slots - retired.length;
}

/** Adds the lowest missing pages until `additional` more entries fit. */
export function reserve(table: SlotTable<unknown>, additional: number): void {
  checkInteger("reserve a count of", additional, 0, SLOT_COUNT - table.size);
  const wanted = table.size + additional;
  const pageCount = SLOT_COUNT >>> table.pageBits;
  // A new page may bring retired slots with it, so count again after each round.
  for (let number = 0, room = capacity(table); room < wanted && number < pageCount; number++) {
    if (table.find(number) !== undefined) continue;
    table.own(number, 0, table.config, number >= FIRST_BULK_PAGE);
    table.markAltered();
    room += 1 << table.pageBits;
    if (room >= wanted) room = capacity(table);
  }
}
