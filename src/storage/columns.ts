import { checkIterable, checkSynchronous, isIndex, numberError } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { NumberFormat } from "./formats/number_format.ts";
import type { PageFormat, ReadonlyPage } from "./formats/page_format.ts";
import { StructFormat, type StructPage } from "./formats/struct_format.ts";

/** One field of a run of entries, to read and write until the callback returns. */
export interface Column<T> extends Iterable<T> {
  /** The number of entries in the run. */
  readonly length: number;
  /** The field of one entry. */
  [index: number]: T;
}

/** The callback of `updateColumns`. `keyAt(i)` is the key or index of the run's entry `i`. */
export type ColumnUpdater<T, Field extends keyof T, K> = (
  columns: { readonly [Name in Field]: Column<T[Name]> },
  length: number,
  keyAt: (index: number) => K,
) => void;

/** The callback of `scanColumns`. `keyAt(i)` is the key or index of the run's entry `i`. */
export type ColumnScanner<T, Field extends keyof T, K> = (
  columns: { readonly [Name in Field]: ReadonlyPage<T[Name]> },
  length: number,
  keyAt: (index: number) => K,
) => void;

/** Neighbouring entries in one page. `position` is the index or slot of the first. */
export interface Stretch {
  readonly page: StructPage;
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

type Scratch = unknown[] | Float32Array | Float64Array;

/** Enough entries to make the callback's overhead vanish, and few enough to stay in cache. */
const RUN_LENGTH = 2048;

/** The struct format of a collection, which an operation on fields needs. */
export function structOf(format: PageFormat<unknown>): StructFormat {
  if (format instanceof StructFormat) return format;
  throw new TypeError(`Cannot use fields of layout ${format.name}: expected a struct layout`);
}

/**
 * Hands the named fields to `visit`, run by run, and stores what it changed if `writes` is set.
 * The callback gets copies, so a column that it keeps can never reach a version.
 */
export function visitColumns(
  state: Columnar,
  names: Iterable<PropertyKey>,
  visit: (columns: never, length: number, keyAt: (index: number) => never) => unknown,
  writes: boolean,
): void {
  const format = structOf(state.format);
  checkIterable("read field names from", names);
  const positions = [...new Set(names)].map((name) => format.positionOf(name));
  let scratch: Scratch[] = [];
  let run: Stretch[] = [];
  let length = 0;

  function flush(): void {
    if (scratch[0]?.length !== length) {
      scratch = positions.map((position) => scratchFor(format.fields[position], length));
    }
    positions.forEach((position, i) => gather(format, position, run, scratch[i]));
    const columns = Object.fromEntries(positions.map((at, i) => [format.names[at], scratch[i]]));
    checkSynchronous(visit(columns as never, length, keyFinder(state, run, length) as never));
    if (writes) scatter(state, format, positions, run, scratch);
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

/** Integers are lent as doubles, so that a value that does not fit is seen instead of wrapped. */
function scratchFor(field: PageFormat<unknown>, length: number): Scratch {
  if (field.name === "f32") return new Float32Array(length);
  const holdsNumbers = field.name === "f64" ||
    (field instanceof NumberFormat && typeof field.range?.[0] === "number");
  return holdsNumbers ? new Float64Array(length) : new Array(length);
}

function gather(format: StructFormat, position: number, run: Stretch[], scratch: Scratch): void {
  let at = 0;
  for (const { page, offset, length } of run) {
    const column = page[position + 1] as ArrayLike<number>;
    if (!Array.isArray(scratch) && column.length === length) scratch.set(column, at);
    else {
      for (let i = 0; i < length; i++) {
        scratch[at + i] = format.readField(page, offset + i, position);
      }
    }
    at += length;
  }
}

function scatter(
  state: Columnar,
  format: StructFormat,
  positions: number[],
  run: Stretch[],
  scratch: Scratch[],
): void {
  let at = 0;
  for (const { page, offset, length, position } of run) {
    let owned: StructPage | undefined;
    for (let column = 0; column < positions.length; column++) {
      const fieldAt = positions[column];
      const field = format.fields[fieldAt];
      const values = scratch[column];
      if (length === 1 << state.pageBits && field instanceof NumberFormat && field.isFloat) {
        if (sameFloats(page[fieldAt + 1] as Float64Array, values as Float64Array, at)) continue;
        owned ??= state.ownValues(position) as StructPage;
        const copy = field.blank(length, true) as Float64Array;
        copyFloats(values as Float64Array, at, copy);
        format.replaceColumn(owned, fieldAt, copy);
        continue;
      }
      for (let i = 0; i < length; i++) {
        const value = format.admitField(fieldAt, values[at + i]);
        if (field.same(value, format.readField(page, offset + i, fieldAt))) continue;
        owned ??= state.ownValues(position) as StructPage;
        format.writeField(owned, offset + i, fieldAt, value);
      }
    }
    at += length;
  }
}

/** For so few, a loop beats `subarray` and `set`. */
function copyFloats(values: Float64Array, at: number, column: Float64Array): void {
  for (let i = 0; i < column.length; i++) column[i] = values[at + i];
}

function sameFloats(column: Float64Array, values: Float64Array, at: number): boolean {
  for (let i = 0; i < column.length; i++) {
    const a = column[i];
    const b = values[at + i];
    // Only zeros and NaN need the slower test.
    if ((a !== b || a === 0) && !Object.is(a, b)) return false;
  }
  return true;
}

function keyFinder(state: Columnar, run: Stretch[], length: number): (index: number) => number {
  let positions: number[] | undefined;
  return (index) => {
    if (!isIndex(index, length)) {
      throw numberError(index, `Cannot find key ${describe(index)}: the run has length ${length}`);
    }
    positions ??= run.flatMap((part) =>
      Array.from({ length: part.length }, (_, i) => part.position + i)
    );
    return state.keyAt(positions[index]);
  };
}
