/** Which key an insert gets. */

import { generationBits, LAST_GENERATION, packKey, SLOT_COUNT } from "./key.ts";
import { VACANT } from "./slot_page.ts";
import type { SlotTable } from "./slot_table.ts";
import { unusedSlots } from "./unused_slots.ts";
import { NONE } from "./vacancies.ts";

/** The generation that a new key in `slot` would have. It may be past the last. */
export function nextGeneration(table: SlotTable, slot: number): number {
  return Math.max(highestDead(table, slot), generationBits(table.keyAt(slot))) + 1;
}

/** The highest generation that `slot` has had, in any version of the family, bar its live key. */
function highestDead({ vacancies, config }: SlotTable, slot: number): number {
  return Math.max(vacancies.highest(slot), config.family?.highest(slot) ?? 0);
}

/** The key of the next insert: in the most recently freed slot, or else the lowest vacant one. */
export function nextKey(table: SlotTable): number {
  const { name, hasGenerations } = table.config.kind;
  const unused = unusedSlots.wanted ? table.config.family?.firstUnused() : undefined;
  // A family that has used every slot can only reuse one.
  if (unused !== undefined && unused < SLOT_COUNT) {
    const generation = nextGeneration(table, unused);
    if (generation <= LAST_GENERATION) return packKey(unused, generation);
  }
  for (;;) {
    const vacancies = table.ownVacancies();
    let slot = vacancies.newest;
    if (slot === NONE) {
      slot = vacancies.frontier;
      if (table.keyAt(slot) !== VACANT) slot = vacancies.frontier = table.nextVacant(slot);
    }
    if (slot >= SLOT_COUNT) {
      throw new RangeError(`Cannot insert: the ${name} has used ${SLOT_COUNT} slots`);
    }
    if (!hasGenerations) return slot;
    const highest = highestDead(table, slot);
    if (highest < LAST_GENERATION) return packKey(slot, highest + 1);
    // The slot has used its last generation, perhaps in another version of the family.
    vacancies.remove(slot);
    vacancies.retire(slot, highest);
    if (slot === vacancies.frontier) vacancies.frontier++;
  }
}

/** `nextKey` as a read. Finding the key may tidy the table, which a frozen one must not allow. */
export function peekNextKey(table: SlotTable): number {
  return nextKey(table.owner === undefined ? table.fork() : table);
}
