/** Which key comes next, and what a table must remember so that a dead key stays dead. */

import { checkInteger } from "../support/checks.ts";
import { generationBits, LAST_GENERATION, packKey, SLOT_COUNT, slotBits } from "./key.ts";
import { VACANT } from "./slot_page.ts";
import type { SlotTable } from "./slot_table.ts";
import { NONE, Vacancies } from "./vacancies.ts";

/** Higher generations are kept slot by slot: as a floor, they would soon retire every slot. */
export const HIGHEST_FLOOR = LAST_GENERATION >> 1;

/** The generation that a new key in `slot` would have. It may be past the last. */
export function nextGeneration(table: SlotTable<unknown>, slot: number): number {
  return Math.max(vacantHighest(table, slot), generationBits(table.keyAt(slot))) + 1;
}

function vacantHighest({ vacancies, config }: SlotTable<unknown>, slot: number): number {
  return Math.max(vacancies.highest(slot), config.family?.highest(slot) ?? 0);
}

/** The key of the next insert: in the most recently freed slot, or else the lowest vacant one. */
export function nextKey(table: SlotTable<unknown>): number {
  for (;;) {
    const vacancies = table.ownVacancies();
    let slot = vacancies.newest;
    if (slot === NONE) {
      slot = vacancies.frontier;
      if (table.keyAt(slot) !== VACANT) slot = vacancies.frontier = table.nextVacant(slot);
    }
    if (slot >= SLOT_COUNT) {
      throw new RangeError(`Cannot insert: the ${table.config.kind} has used ${SLOT_COUNT} slots`);
    }
    if (table.config.kind === "Slab") return slot;
    const highest = vacantHighest(table, slot);
    if (highest < LAST_GENERATION) return packKey(slot, highest + 1);
    // The slot ran out, perhaps in another version of the family.
    vacancies.remove(slot);
    vacancies.retire(slot, highest);
    if (slot === vacancies.frontier) vacancies.frontier++;
  }
}

/** Chooses and claims the key of an insert, as `nextKey` and `claim` would, but sooner. */
export function issue(table: SlotTable<unknown>): number {
  const vacancies = table.ownVacancies();
  const freed = vacancies.takeRecent();
  // If no slot was ever vacated, the entries fill the lowest ones and the next is vacant.
  const isDense = freed < 0 && vacancies.isUnused(table.size);
  if (freed >= 0 || isDense && table.size < SLOT_COUNT) {
    const { kind, family } = table.config;
    const slot = isDense ? table.size : slotBits(freed);
    const had = isDense ? vacancies.floor : vacancies.highestWith(freed);
    const highest = family === undefined ? had : Math.max(had, family.highest(slot));
    if (highest < LAST_GENERATION) return useUp(table, slot, kind === "Slab" ? 0 : highest + 1);
    if (!isDense) vacancies.free(freed);
  }
  const key = nextKey(table);
  claim(table, key, VACANT);
  return key;
}

/** Accounts for `key`, which is about to take its slot from `occupant`, or from `VACANT`. */
export function claim(table: SlotTable<unknown>, key: number, occupant: number): void {
  if (table.config.kind === "SecondaryMap") return;
  const vacancies = table.ownVacancies();
  if (occupant === VACANT) vacancies.remove(slotBits(key));
  else vacancies.remember(slotBits(key), generationBits(occupant));
  useUp(table, slotBits(key), generationBits(key));
}

function useUp(
  { config, owner, vacancies }: SlotTable<unknown>,
  slot: number,
  generation: number,
): number {
  const key = packKey(slot, generation);
  if (slot === vacancies.frontier) vacancies.frontier++;
  config.family?.record(slot, generation);
  if (owner !== undefined) owner.altered ||= !(owner.base as SlotTable<unknown>).pageOf(key);
  return key;
}

/** Accounts for a live key that is about to be removed. */
export function vacate(table: SlotTable<unknown>, key: number): void {
  if (table.config.kind === "SecondaryMap") return;
  const generation = generationBits(key);
  if (generation === LAST_GENERATION) table.ownVacancies().retire(slotBits(key), generation);
  else table.ownVacancies().free(key);
}

/** Forgets the order of reuse, and folds the generations of `dead` keys and slots into a floor. */
function forget(table: SlotTable<unknown>, dead: number[]): void {
  const next = new Vacancies(undefined, NONE, 0, table.vacancies.floor);
  const fold = (slot: number, generation: number) => {
    if (generation > HIGHEST_FLOOR) next.remember(slot, generation);
    else next.floor = Math.max(next.floor, generation);
  };
  for (const [slot, generation] of table.vacancies.generations()) {
    // A live key speaks for its slot, which has a record or not by how the writes were batched.
    if (generation > generationBits(table.keyAt(slot))) fold(slot, generation);
  }
  for (const key of dead) fold(slotBits(key), generationBits(key));
  const isChange = table.vacancies.newest !== NONE || next.floor !== table.vacancies.floor;
  if (isChange) markAltered(table);
  table.vacancies = next;
}

export function clear(table: SlotTable<unknown>): void {
  if (table.size === 0) return;
  if (table.config.kind !== "SecondaryMap") {
    forget(table, table.liveKeys());
    markAltered(table);
  }
  table.dropAll(table.config);
}

export function shrink(table: SlotTable<unknown>): void {
  forget(table, []);
  const empty: number[] = [];
  table.forEachPage((page, number) => page.count === 0 && empty.push(number));
  for (const number of empty) {
    table.own(number, 0, table.config);
    table.prune(number, table.config);
    markAltered(table);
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
    table.own(number, 0, table.config, number > 4);
    markAltered(table);
    room += 1 << table.pageBits;
    if (room >= wanted) room = capacity(table);
  }
}

function markAltered({ owner }: SlotTable<unknown>): void {
  if (owner !== undefined) owner.altered = true;
}
