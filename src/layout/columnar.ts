/** What work on columns needs of a state and of its format. */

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

/** What is needed of a struct format. */
export interface StructColumns {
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
