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
/** A summary looks at this many of the values within an item, at any depth. */
const SUMMARY_SIZE = 256;
/** Of the items with one hash, only this many are compared by content. More would be quadratic. */
const MAX_LOOKALIKES = 8;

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

/** Whether two values are records that each have an `id`, and not the same one. */
export function haveOtherIds(a: unknown, b: unknown): boolean {
  return idOf(a) !== undefined && idOf(b) !== undefined && idOf(a) !== idOf(b);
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
  return isObject(item) ? idOf(item) ?? summaryOf(item, SUMMARY_SIZE) : item;
}

function summaryOf(value: unknown, budget: number): string {
  if (!isObject(value)) return typeof value === "function" ? "" : String(value);
  if (budget < 1) return "";
  const members: unknown[] = [];
  if (isPlainObject(value)) {
    for (const name of Object.keys(value).sort().slice(0, budget)) members.push(value[name]);
  } else if (Array.isArray(value) || "slice" in value && "toArray" in value) {
    for (const item of value as unknown[]) if (members.push(item) >= budget) break;
  }
  const share = (budget - members.length) / members.filter(isObject).length;
  return `[${members.map((member) => summaryOf(member, share))}]`;
}

/** A map whose keys are items, compared by `isSameItem`. */
export class ItemMap<T> {
  readonly #buckets = new Map<unknown, [item: unknown, value: T][]>();
  /** The items whose bucket was full, such as instances of a class. They go by identity. */
  readonly #overflow = new Map<unknown, T>();

  get(item: unknown): T | undefined {
    const entry = this.#buckets.get(hashOf(item))?.find(([other]) => isSameItem(item, other));
    return entry ? entry[1] : this.#overflow.get(item);
  }

  /** Adds an entry, unless the item has one. Says whether it did. */
  add(item: unknown, value: T): boolean {
    const hash = hashOf(item);
    const bucket = this.#buckets.get(hash);
    if (bucket === undefined) this.#buckets.set(hash, [[item, value]]);
    else if (this.#overflow.has(item) || bucket.some(([other]) => isSameItem(item, other))) {
      return false;
    } else if (bucket.length < MAX_LOOKALIKES) bucket.push([item, value]);
    else this.#overflow.set(item, value);
    return true;
  }
}

function areDistinct(items: readonly unknown[]): boolean {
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
