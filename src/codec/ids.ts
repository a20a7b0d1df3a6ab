/** The record of an id table. */

import * as ids from "../id_map/saving.ts";
import * as slots from "../keyed/saving.ts";
import { totalLength } from "../layout/saving.ts";
import * as btree from "../storage/btree/saving.ts";
import { describe } from "../support/describe.ts";
import { columnsOf } from "./columns.ts";
import { ItemQueue, writeItems } from "./items.ts";
import { readLayout, writeLayout } from "./layouts.ts";
import { Patches } from "./patches.ts";
import type { Reader } from "./reader.ts";
import { BULK_SIZE, forEachSpanByPage, readRemoved, readSlotPatches } from "./slots.ts";
import { readSpans, writeSpans } from "./spans.ts";
import { writeBase } from "./versions.ts";
import type { Writer } from "./writer.ts";

/** About what one id takes in an index. */
const ID_BYTES = 64;

export function writeIds(out: Writer, table: ids.IdTable): void {
  // A loaded version shares the index of its base, so the two must agree on every id's slot.
  const { delta, base } = writeBase(out, table, table.index, slots.visitNewPages, idDelta);
  if (base === undefined) writeLayout(out, table.format);
  writeSpans(out, delta.removed);
  writeSpans(out, delta.added);
  out.keys(ids.idsOf(delta.added));
  writeItems(out, table.format, delta.added);
  delta.patches.write(out);
}

function idDelta(base: ids.IdTable | undefined, table: ids.IdTable) {
  const patches = new Patches(table.format);
  const { removed, added } = slots.diffSlots(
    base ?? ids.emptyIdTable(table.format),
    table,
    patches,
  );
  const cost = totalLength(removed) + totalLength(added) * (1 + columnsOf(table.format).length) +
    patches.cost;
  return { removed, added, patches, cost };
}

export function readIds(input: Reader, readReference: () => ids.IdTable | undefined): ids.IdTable {
  const table = readReference()?.fork() ?? ids.emptyIdTable(readLayout(input));
  readRemoved(input, table);
  readAdded(input, table);
  readSlotPatches(input, table);
  return table;
}

function readAdded(input: Reader, table: ids.IdTable): void {
  const spans = readSpans(input, slots.SLOT_COUNT);
  const count = totalLength(spans);
  if (table.size + count > ids.MAX_SIZE) input.fail(`has over ${ids.MAX_SIZE} entries`);
  const added = input.values(count) as btree.SortedKey[];
  input.charge(count * ID_BYTES);
  let paired = 0;
  for (const { position, length } of spans) {
    for (let slot = position; slot < position + length; slot++) {
      const id = btree.validateKey("use the id", added[paired]);
      added[paired++] = id;
      if (input.indexes.pair(table.index, id, slot)) continue;
      input.fail(`puts id ${describe(id)} in slot ${slot}, but one of the two is taken`);
    }
  }
  const items = new ItemQueue(input, table.format, count);
  let taken = 0;
  forEachSpanByPage(input, table, spans, (first, length) => {
    const live = slots.findSlot(table, first, length, "live");
    if (live !== undefined) input.fail(`adds to slot ${live}, which is in use`);
    ids.addIds(table, first, added.slice(taken, taken += length), count >= BULK_SIZE);
    items.takeInto(table.ownValues(first), table.offsetOf(first), length);
  });
}
