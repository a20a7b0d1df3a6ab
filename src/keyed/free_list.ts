/**
 * Follows the free list that `retain` would leave, from one version of a table to another. As that
 * frees slots in ascending order, the list is the dropped slots, highest first, and then the list
 * of the whole table.
 */

import { anyFormat } from "../layout/reference_format.ts";
import { everyChangedSlot } from "./compare.ts";
import { configLike } from "./deriving.ts";
import { generationBits, LAST_GENERATION, slotBits } from "./key.ts";
import { VACANT } from "./slot_page.ts";
import { SlotTable } from "./slot_table.ts";
import type { Vacancies } from "./vacancies.ts";

/** A table, and a part of its entries. */
interface Part {
  readonly whole: SlotTable;
  readonly kept: SlotTable;
}

/** The vacancies of a part, and what it takes to update them. */
export interface FreeList extends Part {
  /** The slots that are on the list because the part lacks their entries. */
  readonly dropped: SlotTable;
  readonly vacancies: Vacancies;
}

/** The free list of `kept`, at a cost that follows how `whole` differs from that of `last`. */
export function freeListOf(whole: SlotTable, kept: SlotTable, last?: FreeList): FreeList {
  const part = { whole, kept };
  const slots = last === undefined ? droppedSlots(part) : changedSlots(last, part);
  if (last !== undefined && slots.length === 0 && whole.vacancies === last.whole.vacancies) {
    return { whole, kept, dropped: last.dropped, vacancies: last.vacancies };
  }
  const dropped = last?.dropped.fork() ?? new SlotTable(configLike(whole, anyFormat));
  for (const slot of slots) {
    const key = droppedKey(part, slot);
    const isListed = key !== VACANT && generationBits(key) < LAST_GENERATION;
    if (isListed === (dropped.keyAt(slot) !== VACANT)) continue;
    if (isListed) dropped.put(slot, undefined, 1);
    else dropped.remove(slot);
  }
  const vacancies = (last ?? whole).vacancies.fork();
  vacancies.frontier = whole.vacancies.frontier;
  vacancies.floor = whole.vacancies.floor;
  const list = { whole, kept, dropped, vacancies };
  for (const slot of slots) mend(list, slot);
  // The list of the whole table may have another first slot.
  vacancies.link(dropped.nextLive(0), whole.vacancies.newest);
  return list;
}

/** Sets the generation of `slot`, and the links that depend on it. */
function mend(list: FreeList, slot: number): void {
  const { whole, dropped, vacancies } = list;
  const key = droppedKey(list, slot);
  const generation = key === VACANT ? 0 : generationBits(key);
  vacancies.restore(slot, Math.max(whole.vacancies.recorded(slot), generation));

  // Where there is no such slot, these give -1, which `link` takes for an end of the list.
  const above = dropped.nextLive(slot + 1);
  const below = dropped.previousLive(slot - 1);
  const older = below >= 0 ? below : whole.vacancies.newest;
  if (dropped.keyAt(slot) !== VACANT) {
    vacancies.link(above, slot);
    vacancies.link(slot, older);
    return;
  }
  vacancies.link(above, older);
  const next = whole.keyAt(slot) === VACANT ? whole.vacancies.after(slot) : undefined;
  if (next === undefined) vacancies.retire(slot, 0);
  else vacancies.link(slot, next);
}

/** The key that the whole has in `slot` and the part lacks, or `VACANT`. */
function droppedKey({ whole, kept }: Part, slot: number): number {
  return kept.keyAt(slot) === VACANT ? whole.keyAt(slot) : VACANT;
}

function droppedSlots(part: Part): number[] {
  return part.whole.liveKeys().map(slotBits).filter((slot) => droppedKey(part, slot) !== VACANT);
}

/** The slots in which a key has come or gone, or of which another thing is on record. */
function changedSlots(before: Part, after: Part): number[] {
  const slots = before.whole.vacancies.differences(after.whole.vacancies);
  everyChangedSlot(before.whole, after.whole, () => false, (slot) => {
    const isSame = before.whole.keyAt(slot) === after.whole.keyAt(slot) &&
      before.kept.keyAt(slot) === after.kept.keyAt(slot);
    if (!isSame) slots.push(slot);
    return true;
  });
  return slots;
}
