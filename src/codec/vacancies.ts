/** What decides a table's future keys: its free list, and the generations of its vacant slots. */

import * as slots from "../keyed/saving.ts";
import { addSpan, type Span } from "../layout/saving.ts";
import { PATH_BYTES } from "./costs.ts";
import type { Reader } from "./reader.ts";
import { readSpans, writeSpans } from "./spans.ts";
import type { Writer } from "./writer.ts";

/** About what it takes to remember a slot's generation, and to change its place on the free list. */
const GENERATION_BYTES = 32, LISTING_BYTES = 256;

export function writeVacancies(out: Writer, kind: slots.KeyedKind, diff: slots.VacancyDiff): void {
  for (const list of [diff.unlisted, diff.listed]) {
    out.uint(list.length);
    for (const slot of list) out.uint(slot);
  }
  if (!kind.hasGenerations) return;
  out.uint(diff.floor);
  writeGenerations(out, diff.generations);
}

export function readVacancies(input: Reader, table: slots.SlotTable): void {
  for (const change of [slots.unlistSlot, slots.listSlot]) {
    for (let left = input.count("slots"); left > 0; left--) {
      const slot = input.uint("a slot", slots.SLOT_COUNT - 1);
      const isLive = slots.findSlot(table, slot, 1, "live") !== undefined;
      if (isLive) input.fail(`frees slot ${slot}, which is in use`);
      input.charge(LISTING_BYTES);
      change(table, slot);
    }
  }
  if (!table.config.kind.hasGenerations) return;
  slots.restoreFloor(table, input.uint("a generation floor", slots.HIGHEST_FLOOR));
  readGenerations(input, (slot, generation) => slots.restoreGeneration(table, slot, generation));
}

/** Writes ascending slots, each with a generation. */
export function writeGenerations(out: Writer, pairs: readonly [number, number][]): void {
  const spans: Span[] = [];
  for (const [slot] of pairs) addSpan(spans, slot);
  writeSpans(out, spans);
  for (const [, generation] of pairs) out.uint(generation);
}

export function readGenerations(input: Reader, store: (slot: number, generation: number) => void) {
  for (const { position, length } of readSpans(input, slots.SLOT_COUNT)) {
    input.charge(PATH_BYTES + length * GENERATION_BYTES);
    for (let slot = position; slot < position + length; slot++) {
      store(slot, input.uint("a generation", slots.LAST_GENERATION));
    }
  }
}
