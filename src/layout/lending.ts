/** Lends the columns of a struct to a callback, and takes back what it wrote. */

import { checkIterable, checkSynchronous, isIndex, numberError } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { type Floats, LentColumn } from "./lent_column.ts";
import type { NumberFormat } from "./number_format.ts";
import type { PageFormat } from "./page_format.ts";

/** Neighbouring entries in one page. `position` is the index or slot of the first. */
export interface EntrySpan {
  readonly page: unknown[];
  readonly offset: number;
  readonly length: number;
  readonly position: number;
}

/** A state whose entries can be handled by column. */
export interface Columnar {
  readonly format: PageFormat<unknown>;
  readonly pageBits: number;
  /** Visits all entries, in order. */
  forEachSpan(visit: (span: EntrySpan) => void): void;
  /** The key or index that a user knows the entry at `position` by. */
  keyAt(position: number): number;
  /** The page of values that holds `position`, ready to be written. */
  ownValues(position: number): unknown;
}

/** The callback of `updateColumns` or `scanColumns`, whatever its types. */
export type ColumnVisitor = (
  columns: never,
  length: number,
  keyAt: (index: number) => never,
) => unknown;

/** What lending needs of a struct format. */
interface Struct {
  readonly names: readonly string[];
  readonly fields: readonly PageFormat<unknown>[];
  positionOf(name: unknown): number;
  validateField(position: number, value: unknown): unknown;
  columnOf(page: unknown[], position: number): unknown;
  readField(page: unknown[], offset: number, position: number): unknown;
  writeField(page: unknown[], offset: number, position: number, value: unknown): void;
  replaceColumn(page: unknown[], position: number, column: unknown): void;
  ownColumn(page: unknown[], position: number, bulk: boolean): unknown;
}

/** Enough entries to make the callback's overhead vanish, and few enough to stay in cache. */
const RUN_LENGTH = 2048;

/** The callback gets copies, so a column that it keeps can never reach a version. */
export function lendColumns(
  format: Struct,
  state: Columnar,
  names: Iterable<PropertyKey>,
  visit: ColumnVisitor,
  writes: boolean,
): void {
  checkIterable("read field names from", names);
  const positions = [...new Set(names)].map((name) => format.positionOf(name));
  let lent: LentColumn[] = [];
  let run: EntrySpan[] = [];
  let length = 0;

  function lendRun(): void {
    if (lent[0]?.values.length !== length) {
      lent = positions.map((position) => new LentColumn(format.fields[position], length));
    }
    positions.forEach((position, i) => gather(format, position, run, lent[i]));
    if (writes) lent.forEach((column) => column.remember());
    const columns = Object.fromEntries(
      positions.map((at, i) => [format.names[at], lent[i].values]),
    );
    checkSynchronous(visit(columns as never, length, keyFinder(state, run, length) as never));
    for (let i = 0; writes && i < lent.length; i++) {
      const scatter = Array.isArray(lent[i].values) ? scatterValues : scatterNumbers;
      scatter(state, format, positions[i], run, lent[i]);
    }
    run = [];
    length = 0;
  }

  state.forEachSpan((span) => {
    run.push(span);
    length += span.length;
    if (length >= RUN_LENGTH) lendRun();
  });
  if (length > 0) lendRun();
}

/** Copies one field of a run out of its pages. */
function gather(format: Struct, fieldAt: number, run: EntrySpan[], column: LentColumn): void {
  let at = 0;
  for (const { page, offset, length } of run) {
    column.load(at, format.columnOf(page, fieldAt), offset, length);
    at += length;
  }
}

/** Stores what the callback changed of a column that was lent as a plain array. */
function scatterValues(
  state: Columnar,
  format: Struct,
  fieldAt: number,
  run: EntrySpan[],
  { field, values }: LentColumn,
): void {
  let at = 0;
  for (const { page, offset, length, position } of run) {
    let owned: unknown[] | undefined;
    for (let step = 0; step < length; step++) {
      const value = format.validateField(fieldAt, values[at + step]);
      if (field.same(value, format.readField(page, offset + step, fieldAt))) continue;
      owned ??= state.ownValues(position) as unknown[];
      format.writeField(owned, offset + step, fieldAt, value);
    }
    at += length;
  }
}

/** Stores each span that the callback changed of a column that was lent as floats. */
function scatterNumbers(
  state: Columnar,
  format: Struct,
  fieldAt: number,
  run: EntrySpan[],
  column: LentColumn,
): void {
  const field = column.field as NumberFormat<number>;
  const values = column.values as Floats;
  const width = 1 << state.pageBits;
  /** The positions of neighbouring whole pages that changed, which are made together. */
  let whole: number[] = [];
  let at = 0;

  function replaceWhole(): void {
    if (whole.length === 0) return;
    const length = whole.length * width;
    const pages = field.packAll(values.subarray(at - length, at), length, width);
    whole.forEach((position, i) => {
      format.replaceColumn(state.ownValues(position) as unknown[], fieldAt, pages[i]);
    });
    whole = [];
  }

  for (const { offset, length, position } of run) {
    const differs = column.mayDiffer(at, at + length);
    if (!differs || length < width) replaceWhole();
    if (differs) {
      const invalidValue = field.validateInPlace(values, at, at + length);
      if (invalidValue !== undefined) format.validateField(fieldAt, invalidValue);
      if (length === width) whole.push(position);
      else {
        const owned = state.ownValues(position) as unknown[];
        column.store(at, format.ownColumn(owned, fieldAt, true), offset, length);
      }
    }
    at += length;
  }
  replaceWhole();
}

/** The `keyAt` of a run's callback. */
function keyFinder(state: Columnar, run: EntrySpan[], length: number): (index: number) => number {
  // Callbacks ask in ascending order, so the search goes on from the last answer.
  let [current, start] = [0, 0];
  return (index) => {
    if (!isIndex(index, length)) {
      throw numberError(index, `Cannot find key ${describe(index)}: the run has length ${length}`);
    }
    if (index < start) current = start = 0;
    while (index >= start + run[current].length) start += run[current++].length;
    return state.keyAt(run[current].position + index - start);
  };
}
