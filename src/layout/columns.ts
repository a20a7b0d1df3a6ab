/** What a collection calls to work on the fields of its structs. */

import type { Columnar, ColumnVisitor } from "./columnar.ts";
import type { PageFormat, ReadonlyPage } from "./page_format.ts";
import type { StructFormat } from "./struct_format.ts";

export type { Columnar, EntrySpan } from "./columnar.ts";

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

export function isStruct(format: PageFormat<unknown>): format is StructFormat {
  // Not `instanceof`, which would put structs into the bundle of every collection.
  return "lend" in format;
}

/** The struct format of a collection, which an operation on columns needs. */
export function structOf(format: PageFormat<unknown>): StructFormat {
  if (isStruct(format)) return format;
  throw new TypeError(`Cannot use fields of layout ${format.name}: expected a struct layout`);
}

/** Hands the named fields to `visit`, run by run, and stores what it changed if `writes` is set. */
export function visitColumns(
  state: Columnar,
  names: Iterable<PropertyKey>,
  visit: ColumnVisitor,
  writes: boolean,
): void {
  structOf(state.format).lend(state, names, visit, writes);
}
