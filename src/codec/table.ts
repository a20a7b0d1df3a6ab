/** The record of a `Slab`, `Arena`, `SlotMap` or `SecondaryMap`. */

import { generationBits, LAST_GENERATION, packKey, SLOT_COUNT, slotBits } from "../keyed/key.ts";
import type { KeyedKind } from "../keyed/kinds.ts";
import { tableOf } from "../keyed/reads.ts";
import { SecondaryMap } from "../keyed/secondary_map.ts";
import { type SlotPage, TableConfig, VACANT } from "../keyed/slot_page.ts";
import { SlotTable } from "../keyed/slot_table.ts";
import { NONE } from "../keyed/vacancies.ts";
import { blankDoubles } from "../support/blank_arrays.ts";
import { type Lineage, referenceTo } from "./bases.ts";
import { columnsOf, lengthOf, meetColumns, type PageSlice } from "./columns.ts";
import { bytesPerPage } from "./costs.ts";
import { takeFamily } from "./families.ts";
import { Items, writeItems } from "./items.ts";
import { optionsFor, readLayout, writeLayout } from "./layouts.ts";
import { Patches, readPatches } from "./patches.ts";
import type { Reader } from "./reader.ts";
import { extend, readSpans, type Span, writeSpans } from "./spans.ts";
import { planVacancies, readVacancies, unlist, writeVacancies } from "./vacancies.ts";
import type { Writer } from "./writer.ts";

type Slots = SlotTable<unknown>;

/** A run of values, and the page of their keys. */
interface Entries extends PageSlice {
  readonly keys: readonly number[];
}

/** About the work of removing one entry, in bytes. */
const REMOVAL_BYTES = 32;
/** From this many entries on, new pages are made in bulk. */
const BULK_SIZE = 256;

export function writeTable(out: Writer, table: Slots): void {
  const { kind, family, format, pageBits } = table.config;
  const lineage = out.lineage<Slots>(family ?? kind.name + pageBits, format.name);
  lineage.beginDistinct(table, out.record, () => survey(table, lineage));
  const [plan, base] = lineage.choose(
    table.size,
    (base) => planTable(base?.state ?? new SlotTable(table.config), table),
  );
  out.uint(referenceTo(base));
  if (base === undefined) {
    writeLayout(out, format);
    if (family !== undefined) out.value(family);
    if (!kind.issuesKeys) out.uint(pageBits < format.pageBits ? 1 : 0);
  }
  writeSpans(out, plan.removed);
  writeSpans(out, plan.added);
  writeItems(out, format, plan.added);
  if (kind.hasGenerations || !kind.issuesKeys) writeKeys(out, plan.added);
  plan.patches.write(out);
  if (kind.issuesKeys) writeVacancies(out, table, plan.vacancies);
}

/** Writes each generation with the number of entries in a row that have it. */
function writeKeys(out: Writer, runs: readonly Entries[]): void {
  let generation = 0;
  let count = 0;
  const flush = () => count > 0 && [generation, count - 1].forEach((n) => out.uint(n));
  for (const { keys, offset, length } of runs) {
    for (let i = offset; i < offset + length; i++, count++) {
      if (generationBits(keys[i]) === generation) continue;
      flush();
      generation = generationBits(keys[i]);
      count = 0;
    }
  }
  flush();
}

/** Meets every node that is new to the file, and the old ones just below them. */
function survey(table: Slots, lineage: Lineage<Slots>): void {
  const columns = columnsOf(table.format);
  const isNew = (node: unknown) => lineage.meet(node) === undefined;
  table.vacancies.records.forEachPage(() => {}, isNew);
  table.forEachPage(({ keys, values }) => {
    lineage.meet(keys);
    if (isNew(values)) meetColumns(lineage, columns, values);
  }, isNew);
}

function planTable(base: Slots, table: Slots) {
  const width = 1 << table.pageBits;
  const removed: Span[] = [];
  const added: Entries[] = [];
  const patches = new Patches(table.format);
  const noKeys = blankDoubles(width).fill(VACANT);
  base.everyUnshared(table, (old, now, number) => {
    const first = number * width;
    const [before, after] = [old?.keys ?? noKeys, now?.keys ?? noKeys];
    for (let i = 0; old !== undefined && before !== after && i < width; i++) {
      if (before[i] !== VACANT && before[i] !== after[i]) extend(removed, first + i);
    }
    for (let offset = 0, end; now !== undefined && offset < width; offset = end) {
      const { keys, values } = now;
      end = offset + 1;
      if (keys[offset] === VACANT) continue;
      const isKept = keys[offset] === before[offset];
      while (end < width && keys[end] !== VACANT && isKept === (keys[end] === before[end])) end++;
      const run = { page: values, offset, length: end - offset, position: first + offset, keys };
      if (isKept) patches.compare(old!.values, offset, run);
      else added.push(run);
    }
    return true;
  });
  const vacancies = planVacancies(base, table, removed);
  const addedCost = lengthOf(added) * (1 + columnsOf(table.format).length);
  const cost = lengthOf(removed) + addedCost + patches.cost + vacancies.cost;
  return { removed, added, patches, vacancies, cost };
}

export function readTable(input: Reader, kind: KeyedKind): Slots {
  const base = input.earlier();
  const table: Slots = base
    ? tableOf(base as never).fork()
    : new SlotTable(readPolicy(input, kind));
  readRemoved(input, table);
  readAdded(input, table);
  readPatches(input, table.format, SLOT_COUNT, (slot, wanted) => {
    const { offset, length } = withinPage(table, slot, wanted);
    const keys = table.find(slot >>> table.pageBits)?.keys;
    for (let i = 0; i < length; i++) {
      if ((keys?.[offset + i] ?? VACANT) === VACANT) {
        input.fail(`writes to vacant slot ${slot + i}`);
      }
    }
    return { page: table.ownValues(slot), offset, length };
  });
  if (kind.issuesKeys) readVacancies(input, table);
  return table;
}

function readPolicy(input: Reader, kind: KeyedKind): TableConfig<unknown> {
  const format = readLayout(input);
  if (kind.issuesKeys) {
    return new TableConfig(kind, format, kind.hasFamily ? takeFamily(input) : undefined);
  }
  const sparse = input.uint("a flag", 1) === 1;
  return tableOf(SecondaryMap.empty({ ...optionsFor(format), sparse })).config;
}

/** Where `slot` is in its page, and how many of the next `wanted` are there too. */
function withinPage(table: Slots, slot: number, wanted: number) {
  const offset = table.offsetOf(slot);
  return { offset, length: Math.min(wanted, (1 << table.pageBits) - offset) };
}

/** Visits the part of each span in each page, and accounts for replacing those pages. */
function forEachPart(
  input: Reader,
  table: Slots,
  spans: readonly Span[],
  visit: (first: number, offset: number, length: number) => void,
): void {
  // A narrow page takes less than a whole one, and shares its path with more neighbours.
  const pageBytes = bytesPerPage(table.format) >> table.format.pageBits - table.pageBits;
  let lastPage = NONE;
  for (const span of spans) {
    for (let slot = span.position, end = slot + span.length; slot < end;) {
      const { offset, length } = withinPage(table, slot, end - slot);
      if (slot - offset !== lastPage) input.charge(pageBytes);
      lastPage = slot - offset;
      visit(slot, offset, length);
      slot += length;
    }
  }
}

function readRemoved(input: Reader, table: Slots): void {
  forEachPart(input, table, readSpans(input, SLOT_COUNT), (first, _, length) => {
    input.charge(length * REMOVAL_BYTES);
    for (let slot = first; slot < first + length; slot++) {
      if (table.keyAt(slot) === VACANT) input.fail(`removes from vacant slot ${slot}`);
      table.remove(slot);
    }
  });
}

function readAdded(input: Reader, table: Slots): void {
  const { kind } = table.config;
  const spans = readSpans(input, SLOT_COUNT);
  const count = lengthOf(spans);
  const items = new Items(input, table.format, count);
  let generation = 0;
  /** How many more entries have that generation, and how many come after those. */
  let [repeats, unread] = kind.issuesKeys && !kind.hasGenerations ? [count, 0] : [0, count];
  forEachPart(input, table, spans, (first, offset, length) => {
    const page = table.own(first >>> table.pageBits, length, table.config, count >= BULK_SIZE);
    for (let slot = first, end = first + length; slot < end;) {
      if (repeats === 0) {
        generation = input.uint("a generation", LAST_GENERATION);
        if (generation === 0 && kind.issuesKeys) input.fail("has a key of generation 0");
        unread -= repeats = 1 + input.uint("a count of keys", unread - 1);
      }
      const taken = Math.min(repeats, end - slot);
      addKeys(input, table, page, packKey(slot, generation), taken);
      repeats -= taken;
      slot += taken;
    }
    items.takeInto(page.ownValues(table.format), offset, length);
  });
}

/** Puts `count` consecutive keys, from `key` on, into an owned page. */
function addKeys(input: Reader, table: Slots, page: SlotPage, key: number, count: number): void {
  const [first, generation, offset] = [slotBits(key), generationBits(key), table.offsetOf(key)];
  for (let i = 0; i < count; i++) {
    if (page.keys[offset + i] !== VACANT) input.fail(`adds to slot ${first + i}, which is in use`);
    page.setKey(offset + i, key + i, 1);
  }
  for (let i = 0; i < count && table.vacancies.newest !== NONE; i++) unlist(table, first + i);
  const { family } = table.config;
  if (family === undefined || generation === 1 && first + count <= family.reached) return;
  for (let i = 0; i < count; i++) family.record(first + i, generation);
}
