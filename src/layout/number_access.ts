/**
 * Reads and writes one item of a numeric page. As in `access.ts`, each common type of array has a
 * line of its own, which the engine then compiles for that type alone.
 */

import type { NumberScalar } from "./scalar.ts";

const DOUBLE = 0, F32 = 1, I32 = 2, U32 = 3, BIG = 4, BOOL = 5, OTHER = 6;

/** The code that picks a layout's line in the functions below. */
export function elementOf({ valueType, array }: NumberScalar): number {
  if (valueType !== "number") return valueType === "bigint" ? BIG : BOOL;
  const elements = new Map<unknown, number>([
    [Float64Array, DOUBLE],
    [Float32Array, F32],
    [Int32Array, I32],
    [Uint32Array, U32],
  ]);
  return elements.get(array) ?? OTHER;
}

export function readNumber(element: number, page: number[], offset: number): unknown {
  if (element === DOUBLE) return +page[offset];
  if (element === BIG) return page[offset];
  if (element === F32) return +page[offset];
  if (element === I32) return page[offset] | 0;
  if (element === U32) return page[offset] >>> 0;
  if (element === BOOL) return page[offset] === 1;
  return Array.isArray(page) ? +page[offset] : page[offset];
}

export function writeNumber(element: number, page: number[], offset: number, value: number): void {
  if (element === DOUBLE) page[offset] = +value;
  else if (element === BIG) page[offset] = value;
  else if (element === F32) page[offset] = +value;
  else if (element === I32) page[offset] = value | 0;
  else if (element === U32) page[offset] = value >>> 0;
  else if (element === BOOL) page[offset] = value ? 1 : 0;
  else if (Array.isArray(page)) page[offset] = +value;
  else (page as number[])[offset] = value;
}
