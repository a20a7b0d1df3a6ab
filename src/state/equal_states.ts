/** Compares two lists of states in time that follows what changes from each state to the next. */

import type { Change } from "../collection/changes.ts";
import { isPlainObject } from "../support/checks.ts";
import { isSparse } from "../support/sparse_arrays.ts";
import { changesBetween } from "./changes.ts";

/** A value from each of the two lists. */
export type Pair = readonly [left: unknown, right: unknown];

/** Two values to compare, and the two that they replace, which are compared anyway. */
export interface Comparison {
  readonly now: Pair;
  readonly before: Pair | undefined;
}

/**
 * Reduces comparisons, oldest first, to pairs that are all equal exactly if all the states are.
 *
 * A history and its loaded copy share no pages, so each two states would be compared in full. But
 * if two collections were equal before, and changed in the same places, only the new values there
 * can differ.
 */
export function pairsToCompare(comparisons: readonly Comparison[]): Pair[] {
  const pairs: Pair[] = [];
  const partners = new Map<unknown, unknown>();
  const pending = comparisons.toReversed();
  while (pending.length > 0) {
    const { now, before } = pending.pop()!;
    const [left, right] = now;
    if (Object.is(left, right)) continue;
    if (before && Object.is(left, before[0]) && Object.is(right, before[1])) continue;
    // An object is taken apart only once, since data may be shared or cyclic.
    const parts = before && !partners.has(left) ? partsOf(now, before) : undefined;
    if (parts !== undefined) {
      partners.set(left, right);
      for (const part of parts) pending.push(part);
    } else if (!partners.has(left) || partners.get(left) !== right) pairs.push(now);
  }
  return pairs;
}

/** The comparisons one level down, or `undefined` if the values must be compared whole. */
function partsOf(now: Pair, before: Pair): Comparison[] | undefined {
  const [left, right] = now;
  if (now.every(Array.isArray) && before.every(Array.isArray)) {
    return itemsOf(now as Lists, before as Lists);
  }
  if (isPlainObject(left) && isPlainObject(right) && before.every(isPlainObject)) {
    const names = Object.keys(left);
    if (names.length !== Object.keys(right).length) return undefined;
    if (!names.every((name) => Object.hasOwn(right, name))) return undefined;
    return names.map((name) => ({ now: membersAt(now, name), before: membersAt(before, name) }));
  }
  const leftChanges = changesBetween(before[0], left);
  const rightChanges = leftChanges && changesBetween(before[1], right);
  if (leftChanges === undefined || leftChanges.length !== rightChanges?.length) return undefined;
  const parts = leftChanges.map((change, i) => newValuesOf(change, rightChanges[i]));
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

/** The values that two changes bring in, or `undefined` unless they are to the same place. */
function newValuesOf(left: Change, right: Change): Comparison[] | undefined {
  if (left.type === "splice" && right.type === "splice") {
    const isSamePlace = left.index === right.index && left.removed.length === right.removed.length;
    if (!isSamePlace) return undefined;
    return itemsOf([left.inserted, right.inserted], [left.removed, right.removed]);
  }
  if (left.type === "splice" || right.type !== left.type || !Object.is(left.key, right.key)) {
    return undefined;
  }
  const changes = [left, right] as const;
  return [{ now: membersAt(changes, "after"), before: membersAt(changes, "before") }];
}

type Lists = readonly [readonly unknown[], readonly unknown[]];

function itemsOf(now: Lists, before: Lists): Comparison[] | undefined {
  if (now[0].length !== now[1].length || now.some(isSparse)) return undefined;
  return Array.from(now[0], (_, i) => ({ now: membersAt(now, i), before: membersAt(before, i) }));
}

function membersAt([left, right]: Pair, key: string | number): Pair {
  type Members = Record<string | number, unknown>;
  return [(left as Members)[key], (right as Members)[key]];
}
