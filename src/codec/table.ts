/** The record of a slot table. */

import * as slots from "../keyed/saving.ts";
import { totalLength } from "../layout/saving.ts";
import { columnsOf } from "./columns.ts";
import { takeFamily } from "./families.ts";
import { ItemQueue, writeItems } from "./items.ts";
import { readLayout, writeLayout } from "./layouts.ts";
import { Patches } from "./patches.ts";
import type { Reader } from "./reader.ts";
import { BULK_SIZE, forEachSpanByPage, readRemoved, readSlotPatches } from "./slots.ts";
import { readSpans, writeSpans } from "./spans.ts";
import { readVacancies, writeVacancies } from "./vacancies.ts";
import { writeBase } from "./versions.ts";
import type { Writer } from "./writer.ts";

export function writeTable(out: Writer, table: slots.SlotTable): void {
  const { kind, family, format, pageBits } = table.config;
  // A record takes its family and its width of page from its base.
  const group = family ?? kind.name + pageBits;
  const { delta, base } = writeBase(out, table, group, slots.visitNewNodes, tableDelta);
  if (base === undefined) {
    writeLayout(out, format);
    if (family !== undefined) out.value(family);
    const isSparse = pageBits < format.pageBits;
    if (!kind.issuesKeys) out.uint(isSparse ? 1 : 0);
  }
  writeSpans(out, delta.removed);
  writeSpans(out, delta.added);
  writeItems(out, format, delta.added);
  if (savesGenerations(kind)) {
    slots.forEachGeneration(delta.added, (generation, count) => {
      out.uint(generation);
      out.uint(count - 1);
    });
  }
  delta.patches.write(out);
  if (kind.issuesKeys) writeVacancies(out, kind, delta.vacancies);
}

/** A table that takes its keys from elsewhere holds keys of any generation. */
function savesGenerations(kind: slots.KeyedKind): boolean {
  return kind.hasGenerations || !kind.issuesKeys;
}

function tableDelta(base: slots.SlotTable | undefined, table: slots.SlotTable) {
  const patches = new Patches(table.format);
  const { removed, added, vacancies } = slots.diffTables(base, table, patches);
  const { unlisted, listed, generations } = vacancies;
  const cost = totalLength(removed) + totalLength(added) * (1 + columnsOf(table.format).length) +
    patches.cost + unlisted.length + listed.length + generations.length;
  return { removed, added, patches, vacancies, cost };
}

export function readTable(
  input: Reader,
  readReference: () => slots.SlotTable | undefined,
  kind: slots.KeyedKind,
): slots.SlotTable {
  const table = readReference()?.fork() ?? readEmptyTable(input, kind);
  readRemoved(input, table);
  readAdded(input, table);
  readSlotPatches(input, table);
  if (kind.issuesKeys) readVacancies(input, table);
  return table;
}

function readEmptyTable(input: Reader, kind: slots.KeyedKind): slots.SlotTable {
  const format = readLayout(input);
  const family = kind.hasFamily ? takeFamily(input) : undefined;
  const isSparse = !kind.issuesKeys && input.uint("a flag", 1) === 1;
  return slots.emptyTable(kind, format, family, isSparse);
}

function readAdded(input: Reader, table: slots.SlotTable): void {
  const { kind } = table.config;
  const spans = readSpans(input, slots.SLOT_COUNT);
  const count = totalLength(spans);
  const items = new ItemQueue(input, table.format, count);
  let generation = 0;
  /** How many more entries have that generation, and how many come after those. */
  let [repeats, unread] = savesGenerations(kind) ? [0, count] : [count, 0];
  forEachSpanByPage(input, table, spans, (first, length) => {
    for (let slot = first, end = first + length; slot < end;) {
      if (repeats === 0) {
        generation = input.uint("a generation", slots.LAST_GENERATION);
        if (generation === 0 && kind.issuesKeys) input.fail("has a key of generation 0");
        repeats = 1 + input.uint("a count of keys", unread - 1);
        unread -= repeats;
      }
      const taken = Math.min(repeats, end - slot);
      const live = slots.findSlot(table, slot, taken, "live");
      if (live !== undefined) input.fail(`adds to slot ${live}, which is in use`);
      slots.addKeys(table, slot, taken, generation, count >= BULK_SIZE);
      repeats -= taken;
      slot += taken;
    }
    items.takeInto(table.ownValues(first), table.offsetOf(first), length);
  });
}
