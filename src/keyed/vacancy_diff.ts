import type { Span } from "../layout/saving.ts";
import { VACANT } from "./slot_page.ts";
import type { SlotTable } from "./slot_table.ts";
import { NONE } from "./vacancies.ts";

/** What makes one version of a table hand out the same future keys as another. */
export interface VacancyDiff {
  /** Vacant slots that leave the free list. */
  readonly unlisted: readonly number[];
  /** Slots that then move to the head of that list, one after another. */
  readonly listed: readonly number[];
  /** The generation that every slot counts as having had. */
  readonly floor: number;
  /** The slots whose highest remembered generation changes, ascending. */
  readonly generations: readonly [slot: number, generation: number][];
}

/** From `base` to `table`. `removed` has the slots whose entries in `base` are gone from `table`. */
export function diffVacancies(
  base: SlotTable,
  table: SlotTable,
  removed: readonly Span[],
): VacancyDiff {
  const [old, now] = [base.vacancies, table.vacancies];
  const unlisted: number[] = [];
  const generations: [number, number][] = [];
  /** Listed slots whose successor on the list may have changed. */
  const relinked = new Set<number>();
  for (const { position, length } of removed) {
    for (let slot = position; slot < position + length; slot++) {
      if (isListed(table, slot)) relinked.add(slot);
    }
  }
  for (const slot of old.differences(now)) {
    if (old.recorded(slot) !== now.recorded(slot)) generations.push([slot, now.recorded(slot)]);
    if (isListed(table, slot)) {
      if (old.after(slot) !== now.after(slot)) relinked.add(slot);
    } else if (isListed(base, slot) && table.keyAt(slot) === VACANT) unlisted.push(slot);
  }

  // The new list is some moved slots, and then what is left of the old list in its old order.
  const moved = new Set<number>();
  let next = now.newest;
  const moveWhile = (test: () => boolean) => {
    for (; test(); next = now.after(next)!) {
      moved.add(next);
      relinked.delete(next);
    }
  };
  moveWhile(() => relinked.has(next));
  // A slot need not move if its successor changed only because the slots between them left.
  for (const slot of relinked) {
    let link = isListed(base, slot) ? old.after(slot) : undefined;
    while (link !== undefined && link !== NONE && (moved.has(link) || !isListed(table, link))) {
      link = old.after(link);
    }
    if (link === now.after(slot)) relinked.delete(slot);
  }
  moveWhile(() => relinked.size > 0);
  return { unlisted, listed: [...moved].reverse(), floor: now.floor, generations };
}

function isListed(table: SlotTable, slot: number): boolean {
  return table.vacancies.after(slot) !== undefined && table.keyAt(slot) === VACANT;
}
