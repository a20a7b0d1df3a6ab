/**
 * Selectors that keep a derived value up to date, at a cost that follows what changed.
 *
 * @module
 */

export { mapped } from "./mapped.ts";
export type { Mapped, MapSource, VectorSource } from "./types.ts";
