/** Lends the columns of a struct to a callback, and takes back what it wrote. */

import { checkIterable, checkSynchronous, isIndex, numberError } from "../../support/checks.ts";
import { describe } from "../../support/describe.ts";
import { LentColumn } from "./lent_column.ts";
import type { NumberFormat } from "./number_format.ts";
import type { PageFormat } from "./page_format.ts";

/** Neighbouring entries in one page. `position` is the index or slot of the first. */
export interface Stretch {
  readonly page: unknown[];
  readonly offset: number;
  readonly length: number;
  readonly position: number;
}

/** A state whose entries can be handled by column. */
export interface Columnar {
  readonly format: PageFormat<unknown>;
  readonly pageBits: number;
  forEachStretch(visit: (stretch: Stretch) => void): void;
  keyAt(position: number): number;
  /** The page of values that holds `position`, ready to be written. */
  ownValues(position: number): unknown;
}

export type ColumnVisitor = (
  columns: never,
  length: number,
  keyAt: (index: number) => never,
) => unknown;

/** What lending needs of a struct format. The column of field `i` is item `i + 1` of a page. */
interface Fields {
  readonly names: readonly string[];
  readonly fields: readonly PageFormat<unknown>[];
  positionOf(name: unknown): number;
  admitField(position: number, value: unknown): unknown;
  readField(page: unknown[], offset: number, position: number): unknown;
  writeField(page: unknown[], offset: number, position: number, value: unknown): void;
  replaceColumn(page: unknown[], position: number, column: unknown): void;
  ownColumn(page: unknown[], position: number, bulk: boolean): unknown;
}

/** Enough entries to make the callback's overhead vanish, and few enough to stay in cache. */
const RUN_LENGTH = 2048;

/** The callback gets copies, so a column that it keeps can never reach a version. */
export function lendColumns(
  format: Fields,
  state: Columnar,
  names: Iterable<PropertyKey>,
  visit: ColumnVisitor,
  writes: boolean,
): void {
  checkIterable("read field names from", names);
  const positions = [...new Set(names)].map((name) => format.positionOf(name));
  let lent: LentColumn[] = [];
  let run: Stretch[] = [];
  let length = 0;

  function flush(): void {
    if (lent[0]?.values.length !== length) {
      lent = positions.map((position) => new LentColumn(format.fields[position], length));
    }
    positions.forEach((position, i) => gather(position, run, lent[i]));
    if (writes) lent.forEach((column) => column.mark());
    const columns = Object.fromEntries(
      positions.map((at, i) => [format.names[at], lent[i].values]),
    );
    checkSynchronous(visit(columns as never, length, keyFinder(state, run, length) as never));
    if (writes) scatter(state, format, positions, run, lent);
    run = [];
    length = 0;
  }

  state.forEachStretch((stretch) => {
    run.push(stretch);
    length += stretch.length;
    if (length >= RUN_LENGTH) flush();
  });
  if (length > 0) flush();
}

function gather(position: number, run: Stretch[], column: LentColumn): void {
  let at = 0;
  for (const { page, offset, length } of run) {
    column.load(at, page[position + 1], offset, length);
    at += length;
  }
}

function scatter(
  state: Columnar,
  format: Fields,
  positions: number[],
  run: Stretch[],
  lent: LentColumn[],
): void {
  let at = 0;
  for (const { page, offset, length, position } of run) {
    let owned: unknown[] | undefined;
    for (let i = 0; i < positions.length; i++) {
      const column = lent[i];
      if (!column.mayDiffer(at, at + length)) continue;
      const fieldAt = positions[i];
      const { field, values } = column;
      if (Array.isArray(values)) {
        for (let step = 0; step < length; step++) {
          const value = format.admitField(fieldAt, values[at + step]);
          if (field.same(value, format.readField(page, offset + step, fieldAt))) continue;
          owned ??= state.ownValues(position) as unknown[];
          format.writeField(owned, offset + step, fieldAt, value);
        }
        continue;
      }
      const misfit = (field as NumberFormat<number>).admitInPlace(values, at, at + length);
      if (misfit !== undefined) format.admitField(fieldAt, misfit);
      owned ??= state.ownValues(position) as unknown[];
      if (length === 1 << state.pageBits) {
        format.replaceColumn(owned, fieldAt, field.pack(column.page(at, length), true));
      } else column.store(at, format.ownColumn(owned, fieldAt, true), offset, length);
    }
    at += length;
  }
}

function keyFinder(state: Columnar, run: Stretch[], length: number): (index: number) => number {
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
