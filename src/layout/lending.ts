/** Lends the columns of a struct to a callback, and takes back what it wrote. */

import { checkIterable, checkSynchronous, isIndex, numberError } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import type { Columnar, ColumnVisitor, EntrySpan, StructColumns } from "./columnar.ts";
import { type Floats, LentColumn } from "./lent_column.ts";
import type { NumberFormat } from "./number_format.ts";
import { blockCount } from "./pool.ts";
import { moveStragglers } from "./stragglers.ts";

/** Enough entries to make the callback's overhead vanish, and few enough to stay in cache. */
const RUN_LENGTH = 2048;

/** The callback gets copies, so a column that it keeps can never reach a version. */
export function lendColumns(
  format: StructColumns,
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
  let spans = 0;
  /** For each field, how many spans got a new numeric column. */
  const replaced = positions.map(() => 0);
  const blocksBefore = blockCount();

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
      if (Array.isArray(lent[i].values)) scatterValues(state, format, positions[i], run, lent[i]);
      else replaced[i] += scatterNumbers(state, format, positions[i], run, lent[i]);
    }
    spans += run.length;
    run = [];
    length = 0;
  }

  state.forEachSpan((span) => {
    run.push(span);
    length += span.length;
    if (length >= RUN_LENGTH) lendRun();
  });
  if (length > 0) lendRun();
  // The search reads every field, so it waits for a call that has taken more memory.
  const leftSomeAlone = replaced.some((count) => count > 0 && count < spans);
  if (leftSomeAlone && blockCount() > blocksBefore) moveStragglers(format, state);
}

/** Copies one field of a run out of its pages. */
function gather(
  format: StructColumns,
  fieldAt: number,
  run: EntrySpan[],
  column: LentColumn,
): void {
  let at = 0;
  for (const { page, offset, length } of run) {
    column.load(at, format.columnOf(page, fieldAt), offset, length);
    at += length;
  }
}

/** Stores what the callback changed of a column that was lent as a plain array. */
function scatterValues(
  state: Columnar,
  format: StructColumns,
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

/** Stores each span that the callback changed of a column that was lent as floats, and counts them. */
function scatterNumbers(
  state: Columnar,
  format: StructColumns,
  fieldAt: number,
  run: EntrySpan[],
  column: LentColumn,
): number {
  const field = column.field as NumberFormat<number>;
  const values = column.values as Floats;
  const width = 1 << state.pageBits;
  /** The positions of neighbouring whole pages that changed, which are made together. */
  let whole: number[] = [];
  let at = 0;
  let changed = 0;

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
      changed++;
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
  return changed;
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
