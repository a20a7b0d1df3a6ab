/** What decides a table's future keys, saved as a difference between two versions. */

import { LAST_GENERATION, SLOT_COUNT } from "../keyed/key.ts";
import { VACANT } from "../keyed/slot_page.ts";
import type { SlotTable } from "../keyed/slot_table.ts";
import { HIGHEST_FLOOR, NONE } from "../keyed/vacancies.ts";
import type { Plan } from "./bases.ts";
import { PATH_BYTES } from "./costs.ts";
import type { Reader } from "./reader.ts";
import { extend, readSpans, type Span, writeSpans } from "./spans.ts";
import type { Writer } from "./writer.ts";

/** About what is remembered of one slot among neighbours, and of one on the list. */
const SLOT_BYTES = 32, LISTING_BYTES = 256;

export interface VacancyPlan extends Plan {
  /** Vacant slots that leave the list of those to reuse. */
  readonly unlisted: readonly number[];
  /** Slots that go to the front of that list, the first of them last. */
  readonly listed: readonly number[];
  readonly generations: readonly [slot: number, generation: number][];
}

function isListed(table: SlotTable<unknown>, slot: number): boolean {
  return table.vacancies.after(slot) !== undefined && table.keyAt(slot) === VACANT;
}

/** `removed` has the slots whose entries in `base` are gone from `table`. */
export function planVacancies(
  base: SlotTable<unknown>,
  table: SlotTable<unknown>,
  removed: readonly Span[],
): VacancyPlan {
  const [old, now] = [base.vacancies, table.vacancies];
  const unlisted: number[] = [];
  const generations: [number, number][] = [];
  /** Listed slots that may not lead on to the same slot as they did. */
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

  const front = new Set<number>();
  let next = now.newest;
  const listWhile = (test: () => boolean) => {
    for (; test(); next = now.after(next)!) {
      front.add(next);
      relinked.delete(next);
    }
  };
  listWhile(() => relinked.has(next));
  // A link that only closes the gap where other slots left needs no mention.
  for (const slot of relinked) {
    let link = isListed(base, slot) ? old.after(slot) : undefined;
    while (link !== undefined && link !== NONE && (front.has(link) || !isListed(table, link))) {
      link = old.after(link);
    }
    if (link === now.after(slot)) relinked.delete(slot);
  }
  // Past the last relinked slot, the list is what is left of the old one.
  listWhile(() => relinked.size > 0);
  const listed = [...front];
  const cost = unlisted.length + listed.length + generations.length;
  return { unlisted, listed: listed.reverse(), generations, cost };
}

export function writeVacancies(out: Writer, table: SlotTable<unknown>, plan: VacancyPlan): void {
  for (const slots of [plan.unlisted, plan.listed]) {
    out.uint(slots.length);
    for (const slot of slots) out.uint(slot);
  }
  if (!table.config.kind.hasGenerations) return;
  out.uint(table.vacancies.floor);
  writeGenerations(out, plan.generations);
}

export function readVacancies(input: Reader, table: SlotTable<unknown>): void {
  for (const lists of [false, true]) {
    for (let left = input.count("slots"); left > 0; left--) {
      const slot = input.uint("a slot", SLOT_COUNT - 1);
      if (table.keyAt(slot) !== VACANT) input.fail(`frees slot ${slot}, which is in use`);
      input.charge(LISTING_BYTES);
      unlist(table, slot);
      if (lists) table.ownVacancies().push(slot, 0);
    }
  }
  if (!table.config.kind.hasGenerations) return;
  const floor = input.uint("a generation floor", HIGHEST_FLOOR);
  if (floor !== table.vacancies.floor) table.ownVacancies().floor = floor;
  readGenerations(input, (slot, generation) => table.ownVacancies().restore(slot, generation));
}

/** Takes a vacant slot off the list of those to reuse, if it is on it. */
export function unlist(table: SlotTable<unknown>, slot: number): void {
  if (table.vacancies.after(slot) === undefined) return;
  table.ownVacancies().remove(slot);
  table.vacancies.retire(slot, 0);
}

/** Writes ascending slots, each with a generation. */
export function writeGenerations(out: Writer, pairs: readonly [number, number][]): void {
  const spans: Span[] = [];
  for (const [slot] of pairs) extend(spans, slot);
  writeSpans(out, spans);
  for (const [, generation] of pairs) out.uint(generation);
}

export function readGenerations(input: Reader, store: (slot: number, generation: number) => void) {
  for (const { position, length } of readSpans(input, SLOT_COUNT)) {
    input.charge(PATH_BYTES + length * SLOT_BYTES);
    for (let slot = position; slot < position + length; slot++) {
      store(slot, input.uint("a generation", LAST_GENERATION));
    }
  }
}
