/** Many values in the form in which they cross to another thread: numbers lie in flat buffers. */

import type { PackedPage, PackedType } from "../layout/pool.ts";
import { describe } from "../support/describe.ts";
import { phaseOf } from "../support/phase.ts";

export type SentColumn =
  /** Values that are read as they are sent: an array, or a typed array. */
  | { type: "values"; values: Values }
  /** An array that held nothing but numbers. */
  | { type: "numbers"; values: Float64Array }
  | { type: "bools"; values: Uint8Array }
  | { type: "structs"; names: readonly string[]; fields: SentColumn[] }
  | { type: "pairs"; indexes: SentColumn; values: SentColumn }
  /** Row `i` has `sizes[i]` of the values. `areCopies` gives each a buffer of its own. */
  | { type: "rows"; sizes: Uint32Array; values: SentColumn; areCopies?: boolean };

export type Values = unknown[] | PackedPage;

export function isTypedArray(value: unknown): value is PackedPage & ArrayBufferView {
  return ArrayBuffer.isView(value) && !(value instanceof DataView);
}

export function isShared(view: ArrayBufferView): boolean {
  return typeof SharedArrayBuffer === "function" && view.buffer instanceof SharedArrayBuffer;
}

/** A column of any values. It may keep the array. */
export function columnOf(values: unknown[]): SentColumn {
  // Unlike `every`, this does not skip holes.
  if (values.findIndex((value) => typeof value !== "number") < 0) {
    return { type: "numbers", values: new Float64Array(values as number[]) };
  }
  const arrayType = (values[0] as object | undefined)?.constructor;
  const isRow = (row: unknown) =>
    isTypedArray(row) && row.constructor === arrayType && !isShared(row);
  if (values.findIndex((row) => !isRow(row)) < 0) {
    const rows = values as PackedPage[];
    const sizes = new Uint32Array(rows.map((row) => row.length));
    const flat: SentColumn = { type: "values", values: concatenated(rows) };
    return { type: "rows", sizes, values: flat, areCopies: true };
  }
  refuseCollections(values);
  return { type: "values", values };
}

/** One new typed array of the values of `arrays`, which are of one type. */
export function concatenated(arrays: PackedPage[]): PackedPage {
  // The tag names the built-in class, even for a subclass such as Node's `Buffer`.
  const arrayType = globalThis[(arrays[0] as unknown as Uint8Array)[Symbol.toStringTag]];
  const values = new (arrayType as unknown as PackedType)(arrays.reduce((n, a) => n + a.length, 0));
  let at = 0;
  for (const array of arrays) {
    values.set(array, at);
    at += array.length;
  }
  return values;
}

/** Throws if a collection is anywhere in `value`: a clone of one would be an empty object. */
export function refuseCollections(value: unknown): void {
  const found = new Set<object>();
  const add = (member: unknown) => {
    if (typeof member === "object" && member !== null) found.add(member);
  };
  add(value);
  for (const object of found) {
    if (phaseOf(object) !== undefined) {
      throw new TypeError(
        `Cannot send ${describe(object)} as a value to another thread: ` +
          "send its toArray() or toJSON()",
      );
    }
    if (object instanceof Map) object.forEach((member, key) => (add(member), add(key)));
    else if (object instanceof Set || Array.isArray(object)) object.forEach(add);
    else if (!ArrayBuffer.isView(object)) Object.values(object).forEach(add);
  }
}

/** The buffers that were made for a column, and so can be transferred. */
export function buffersOf(column: SentColumn): ArrayBuffer[] {
  switch (column.type) {
    case "structs":
      return column.fields.flatMap(buffersOf);
    case "pairs":
      return [...buffersOf(column.indexes), ...buffersOf(column.values)];
    case "rows":
      return [column.sizes.buffer as ArrayBuffer, ...buffersOf(column.values)];
    default: {
      const { values } = column;
      return isTypedArray(values) && !isShared(values) ? [values.buffer as ArrayBuffer] : [];
    }
  }
}

/** The values in a column. A row of a typed array is a view of it. */
export function valuesIn(column: SentColumn): Values {
  switch (column.type) {
    case "values":
      return column.values;
    case "numbers":
      return tabulate(column.values.length, (i) => column.values[i]);
    case "bools":
      return tabulate(column.values.length, (i) => column.values[i] !== 0);
    case "structs":
      return structsOf(column.names, column.fields.map(valuesIn));
    case "pairs": {
      const [indexes, values] = [valuesIn(column.indexes), valuesIn(column.values)];
      return tabulate(values.length, (i) => [indexes[i], values[i]]);
    }
    case "rows": {
      const { sizes, areCopies } = column;
      const values = valuesIn(column.values);
      let at = 0;
      return Array.isArray(values) || areCopies
        ? tabulate(sizes.length, (i) => values.slice(at, at += sizes[i]))
        : tabulate(sizes.length, (i) => values.subarray(at, at += sizes[i]));
    }
  }
}

function structsOf(names: readonly string[], fields: Values[]): unknown[] {
  // In a copy of this, a field named `__proto__` is already an own property.
  const template: Record<string, unknown> = Object.fromEntries(names.map((name) => [name, null]));
  return tabulate(fields[0].length, (i) => {
    const struct = { ...template };
    for (let field = 0; field < names.length; field++) struct[names[field]] = fields[field][i];
    return struct;
  });
}

/** `Array.from({ length }, ...)`, several times faster. */
function tabulate(length: number, at: (index: number) => unknown): unknown[] {
  const values = [];
  for (let i = 0; i < length; i++) values.push(at(i));
  return values;
}

/** The first position from `start` up to `end` whose column cannot be sent. For error messages. */
export function findUnsendable(
  start: number,
  end: number,
  columnAt: (position: number) => unknown,
): number | undefined {
  for (let position = start; position < end; position++) {
    try {
      structuredClone(columnAt(position));
    } catch {
      return position;
    }
  }
  return undefined;
}
