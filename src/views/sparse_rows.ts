/** The writes of a sparse matrix: chunks of a `Sparse`. Each runs all callbacks, and then writes. */

import { describe } from "../support/describe.ts";
import { checkOptionNames } from "../support/dev_checks.ts";
import type { Chunks } from "./chunks.ts";
import { Entries, type SparseEntry } from "./entries.ts";
import { stateOfSource } from "./source.ts";

/**
 * The options of `prune`.
 *
 * @typeParam T The type of the values.
 */
export interface PruneOptions<T> {
  /** Merges the values that one chunk has at one index, before `keep` sees them. */
  readonly combine?: (total: T, value: T) => T;
  /** Told, for each entry that survives, its old and its new position in the data. */
  readonly moved?: (from: number, to: number) => void;
}

/**
 * Replaces each chunk with its `rewrite`. Chunks that come out the same stay shared, and changed
 * neighbours are written in one splice.
 */
function rewriteRows(
  chunks: Chunks,
  action: string,
  rewrite: (row: SparseEntry[], chunk: number) => SparseEntry[],
): void {
  const entries = stateOfSource(chunks.source);
  if (!(entries instanceof Entries)) {
    throw new TypeError(`Cannot ${action} chunks of ${describe(chunks.source)}: expected a Sparse`);
  }
  const rewrites: { start: number; rows: SparseEntry[][] }[] = [];
  for (let chunk = 0, at = 0; chunk < chunks.size; chunk++) {
    const row = Array.from({ length: chunks.partition.sizeOf(chunk) }, () => entries.get(at++));
    const next = rewrite(row, chunk);
    if (next.length === row.length && next.every((entry, i) => entry === row[i])) continue;
    const last = rewrites.at(-1);
    if (last !== undefined && last.start + last.rows.length === chunk) last.rows.push(next);
    else rewrites.push({ start: chunk, rows: [next] });
  }
  // Write to a fork, so that nothing has changed if a combined value does not fit the layout.
  const next = chunks.fork();
  for (const { start, rows } of rewrites) next.splice(start, start + rows.length, rows);
  chunks.partition = next.partition;
  chunks.source = next.source;
}

export function sortByIndex(chunks: Chunks): void {
  rewriteRows(chunks, "sort", (row) => [...row].sort(([a], [b]) => a - b));
}

export function prune<T>(
  chunks: Chunks,
  keep: (value: T, index: number, chunk: number) => unknown,
  options: PruneOptions<T> = {},
): void {
  checkOptionNames(options, ["combine", "moved"]);
  const { combine, moved } = options;
  let from = 0;
  let to = 0;
  rewriteRows(chunks, "prune", (row, chunk) => {
    const merged: SparseEntry[] = [];
    const places = new Map<number, number>();
    // For each entry, its place in `merged`. With `combine`, those of one index share a place.
    const placeOfEach = row.map((entry) => {
      const [index, value] = entry;
      const place = combine && places.get(index);
      if (place === undefined) places.set(index, merged.push(entry) - 1);
      else {
        const [, total] = merged[place];
        merged[place] = [index, combine!(total as T, value as T)];
      }
      return place ?? merged.length - 1;
    });
    // For each merged entry, its new position in the data, or -1 if it is dropped.
    const positions = merged.map(([index, value]) => keep(value as T, index, chunk) ? to++ : -1);
    for (const place of placeOfEach) {
      if (positions[place] >= 0) moved?.(from, positions[place]);
      from++;
    }
    return merged.filter((_, place) => positions[place] >= 0);
  });
}

export function compress<T>(chunks: Chunks, combine: (total: T, value: T) => T): void {
  if (typeof combine !== "function") {
    throw new TypeError(`Cannot compress with ${describe(combine)}: expected a function`);
  }
  prune(chunks, () => true, { combine });
}
