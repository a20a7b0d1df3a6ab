/** What the parts of `merge` share. */

/**
 * Stands for a field, an entry or an item that one side of a {@linkcode Conflict} does not have.
 * Return it from `onConflict` to delete.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { merge, MISSING } from "@firn/collections";
 *
 * const merged = merge<{ x?: number }>({ x: 0 }, { x: 1 }, { x: 2 }, { onConflict: () => MISSING });
 * assertEquals(merged, {});
 * ```
 */
export const MISSING: unique symbol = /* @__PURE__ */ Symbol.for("@firn/collections/missing");

/** A value that both sides changed, each in its own way. Any of the three may be `MISSING`. */
export interface Conflict {
  /** The field names, keys and indexes that lead to the value. An index counts in `base`. */
  readonly path: readonly (string | number)[];
  /** The value that both sides began with. */
  readonly base: unknown;
  /** What my side made of it. */
  readonly mine: unknown;
  /** What their side made of it. */
  readonly theirs: unknown;
}

/** The options of {@linkcode merge}. */
export interface MergeOptions {
  /** Returns the value that ends a conflict, or `MISSING` to delete. */
  readonly onConflict?: (conflict: Conflict) => unknown;
}

/** What the merge of one collection needs from the merge of the whole state. */
export interface MergeContext {
  /**
   * Whether `mine` takes back a step of a history. What it restores then gives way to what is there:
   * to another entry in its slot, or to the same item in a sequence of distinct items.
   */
  readonly isUndo: boolean;
  /** The way to the collection, for messages. */
  readonly place: string;
  /** Merges the values of one entry or item. They and the result may be `MISSING`. */
  mergeEntry(key: string | number, base: unknown, mine: unknown, theirs: unknown): unknown;
}
