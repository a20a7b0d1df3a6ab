/** The parts that the records of a slot table and of an id table have in common. */

import * as slots from "../keyed/saving.ts";
import type { Span } from "../layout/saving.ts";
import { bytesPerPage } from "./costs.ts";
import { readPatches } from "./patches.ts";
import type { Reader } from "./reader.ts";
import { readSpans } from "./spans.ts";

/** What the work of removing one entry is charged. */
const REMOVAL_BYTES = 32;
/** From this many entries on, new pages are made in bulk. */
export const BULK_SIZE = 256;

/** How many of `count` slots from `slot` on lie in its page. */
function countInPage(table: slots.SlotTrie, slot: number, count: number): number {
  return Math.min(count, (1 << table.pageBits) - table.offsetOf(slot));
}

/** Visits the spans, cut at the ends of pages, and charges for replacing each of those pages. */
export function forEachSpanByPage(
  input: Reader,
  table: slots.SlotTrie,
  spans: readonly Span[],
  visit: (first: number, length: number) => void,
): void {
  // A sparse table's pages are narrower, and are charged in proportion.
  const pageBytes = bytesPerPage(table.format) >> table.format.pageBits - table.pageBits;
  let lastPage: number | undefined;
  for (const span of spans) {
    for (let slot = span.position, end = slot + span.length; slot < end;) {
      const length = countInPage(table, slot, end - slot);
      if (slot >>> table.pageBits !== lastPage) input.charge(pageBytes);
      lastPage = slot >>> table.pageBits;
      visit(slot, length);
      slot += length;
    }
  }
}

export function readRemoved(input: Reader, table: slots.SlotTrie): void {
  forEachSpanByPage(input, table, readSpans(input, slots.SLOT_COUNT), (first, length) => {
    input.charge(length * REMOVAL_BYTES);
    const vacant = slots.findSlot(table, first, length, "vacant");
    if (vacant !== undefined) input.fail(`removes from vacant slot ${vacant}`);
    for (let slot = first; slot < first + length; slot++) table.remove(slot);
  });
}

export function readSlotPatches(input: Reader, table: slots.SlotTrie): void {
  readPatches(input, table.format, slots.SLOT_COUNT, (slot, count) => {
    const length = countInPage(table, slot, count);
    const vacant = slots.findSlot(table, slot, length, "vacant");
    if (vacant !== undefined) input.fail(`writes to vacant slot ${vacant}`);
    return { page: table.ownValues(slot), offset: table.offsetOf(slot), length, position: slot };
  });
}
