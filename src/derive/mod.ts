/**
 * Selectors that keep a derived value up to date, at a cost that follows what changed.
 *
 * @module
 */

export { filtered } from "./filtered.ts";
export { grouped } from "./grouped.ts";
export { mapped } from "./mapped.ts";
export { reduced, type Reduction } from "./reduced.ts";
export { sorted } from "./sorted.ts";
export type {
  Mapped,
  MapSource,
  SetSource,
  SortValue,
  SourceKey,
  SourceValue,
  Unannotated,
  VectorSource,
} from "./types.ts";
