/** The items of a sequence have no keys. These are the ways to recognise one in another version. */

import { isPlainObject } from "../../support/checks.ts";
import { equalValues } from "../../support/equality.ts";
import type { Changeable } from "../changes.ts";

/** A `Vector` or a `RampTable`. */
export interface Sequence extends Changeable {
  slice(start: number, end: number): { toArray(): unknown[] };
}

/** How many items to each side of a change show whether a sequence has distinct items. */
const SAMPLE_RADIUS = 128;
/** A summary looks this many levels into an item, and at this many members of each. */
const SUMMARY_DEPTH = 3, SUMMARY_WIDTH = 16;

export function itemsIn(sequence: Sequence, start: number, end: number): unknown[] {
  return start === end ? [] : sequence.slice(start, end).toArray();
}

export function isObject(item: unknown): item is object {
  return typeof item === "object" && item !== null;
}

/** The `id` of a record, if it has a string or a number there. */
function idOf(item: unknown): string | number | undefined {
  const id = isPlainObject(item) ? item.id : undefined;
  return typeof id === "string" || typeof id === "number" ? id : undefined;
}

/** Whether two values are one item: records with one `id`, or else equal values. */
export function isSameItem(a: unknown, b: unknown): boolean {
  const id = idOf(a);
  return id === undefined ? equalValues(a, b) : id === idOf(b);
}

/** Whether `next`, in the place of `item`, can be an edit of it rather than another item. */
export function canBeEdit(item: unknown, next: unknown): boolean {
  return isObject(item) && isObject(next) && idOf(item) === idOf(next);
}

/** How many fields are equal in two records, of which one can be an edit of the other. */
export function likeness(a: unknown, b: unknown): number {
  if (!isPlainObject(a) || !isPlainObject(b) || !canBeEdit(a, b)) return 0;
  return Object.keys(a).filter((name) => Object.hasOwn(b, name) && equalValues(a[name], b[name]))
    .length;
}

/** A key for a `Map`, which is equal for values that are the same item, and seldom for others. */
export function hashOf(item: unknown): unknown {
  return isObject(item) ? idOf(item) ?? summaryOf(item, SUMMARY_DEPTH) : item;
}

function summaryOf(value: unknown, depth: number): string {
  if (!isObject(value)) return typeof value === "function" ? "" : String(value);
  if (depth === 0) return "";
  const members: unknown[] = [];
  if (isPlainObject(value)) {
    const names = Object.keys(value).sort().slice(0, SUMMARY_WIDTH);
    for (const name of names) members.push(value[name]);
  } else if (Array.isArray(value) || "slice" in value && "toArray" in value) {
    for (const item of value as unknown[]) if (members.push(item) === SUMMARY_WIDTH) break;
  }
  return `[${members.map((member) => summaryOf(member, depth - 1))}]`;
}

/** A map whose keys are items, compared by `isSameItem`. */
export class ItemMap<T> {
  readonly #buckets = new Map<unknown, [item: unknown, value: T][]>();

  get(item: unknown): T | undefined {
    return this.#buckets.get(hashOf(item))?.find(([other]) => isSameItem(item, other))?.[1];
  }

  /** Adds an entry, unless the item has one. Says whether it did. */
  add(item: unknown, value: T): boolean {
    const hash = hashOf(item);
    const bucket = this.#buckets.get(hash);
    if (bucket?.some(([other]) => isSameItem(item, other))) return false;
    if (bucket === undefined) this.#buckets.set(hash, [[item, value]]);
    else bucket.push([item, value]);
    return true;
  }
}

export function areDistinct(items: readonly unknown[]): boolean {
  const seen = new ItemMap<true>();
  return items.every((item) => seen.add(item, true));
}

/**
 * Whether no item repeats near `index` in any of the sequences. That tells a list of ids from text
 * or samples, at a cost that does not grow with its length.
 */
export function areDistinctNear(index: number, sequences: readonly Sequence[]): boolean {
  return sequences.every((sequence) => {
    const end = Math.min(index + SAMPLE_RADIUS, sequence.size);
    return areDistinct(itemsIn(sequence, Math.max(end - 2 * SAMPLE_RADIUS, 0), end));
  });
}
