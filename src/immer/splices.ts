/** Lining up the items of two sequences, so that a change to one takes few patches. */

import { stateIn } from "../collection/ragged/reads.ts";
import { diffItems, type Splice } from "../storage/sequence/diff_items.ts";

/** The reads of a collection, in either phase. */
export interface Indexed {
  readonly size: number;
  has(key: unknown): boolean;
  get(key: unknown): unknown;
}

/** The value under `key`. A row comes as a plain array, as it does in the collection's `diff`. */
export function valueAt(collection: Indexed, key: unknown): unknown {
  const value = collection.get(key);
  const rows = typeof value === "object" ? stateIn(collection) : undefined;
  return rows && typeof key === "number" ? rows.toArray(key, key + 1)[0] : value;
}

/** The splices that turn one array into another. Items are compared by identity. */
export function arraySplices(before: unknown[], after: unknown[]): Splice<unknown>[] {
  const splices: Splice<unknown>[] = [];
  // Most changes are to a small part of an array, so the ends that agree are set aside first.
  let [start, oldEnd, end] = [0, before.length, after.length];
  while (start < oldEnd && start < end && Object.is(before[start], after[start])) start++;
  while (start < oldEnd && start < end && Object.is(before[oldEnd - 1], after[end - 1])) {
    oldEnd--;
    end--;
  }
  diffItems(before.slice(start, oldEnd), after.slice(start, end), Object.is, start, splices);
  return splices;
}

/** Splices in ascending order. Each `index` counts in the result of those before it. */
export type Splices = readonly {
  readonly index: number;
  readonly removed: readonly unknown[];
  readonly inserted: readonly unknown[];
}[];

/**
 * A diff keeps as many items as it can, by shifting them. But a shift takes two patches where a
 * replacement takes one, so a reversal is cheaper item by item, which is how Immer writes it. This
 * picks the cheaper form for each group of splices after which the items are back in their places.
 * `size` and `itemAt` describe the sequence that the splices lead to.
 */
export function fewestPatches(
  splices: Splices,
  size: number,
  itemAt: (index: number) => unknown,
): Splices {
  const groups: Splices[] = [];
  for (let start = 0, end = 1, shift = 0; end <= splices.length; end++) {
    const { index, removed, inserted } = splices[end - 1];
    shift += inserted.length - removed.length;
    if (shift !== 0 && end < splices.length) continue;
    const group = splices.slice(start, end);
    groups.push(cheaperOf(group, shift === 0 ? index + inserted.length : size, itemAt));
    start = end;
  }
  return groups.flat();
}

/** `group`, or one splice that does the same and rewrites every item up to `end`. */
function cheaperOf(group: Splices, end: number, itemAt: (index: number) => unknown): Splices {
  const { index } = group[0];
  const cost = costOf(group);
  const kept = group.reduce((count, { inserted }) => count - inserted.length, end - index);
  // Each kept item would take a patch of its own, unless it happens to equal its neighbour.
  if (kept === 0 || kept > cost) return group;
  const inserted = Array.from({ length: end - index }, (_, i) => itemAt(index + i));
  const parts: (readonly unknown[])[] = [];
  let from = 0;
  for (const splice of group) {
    parts.push(inserted.slice(from, splice.index - index), splice.removed);
    from = splice.index - index + splice.inserted.length;
  }
  const whole = [{
    index,
    removed: [...parts, inserted.slice(from)].flatMap((part) => [...part]),
    inserted,
  }];
  return costOf(whole) < cost ? whole : group;
}

function costOf(splices: Splices): number {
  let cost = 0;
  for (const { removed, inserted } of splices) {
    const common = Math.min(removed.length, inserted.length);
    cost += Math.max(removed.length, inserted.length);
    for (let i = 0; i < common; i++) if (Object.is(removed[i], inserted[i])) cost--;
  }
  return cost;
}
