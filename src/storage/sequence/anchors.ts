/**
 * Lines up two arrays that differ in many places, as "patience diff" does: by what occurs just once
 * in each. That is an item or, where items repeat as letters do, a few items in a row.
 */

import { longestAscending, type Pair } from "./ascending.ts";

/** Stands for an item in a `Map`. Items that are the same must have the same key. */
export type KeyOf<T> = (item: T) => unknown;

/** How many items in a row are taken together. */
const WINDOW = 8;
/** How many items are looked for, to tell whether two arrays have anything to line up. */
const SAMPLES = 64;
/** A `Map` holds little more than this, so longer arrays get no anchors. */
const MAX_ITEMS = 2 ** 23;
const NONE = -1, MANY = -2;

/** Pairs of positions that probably hold the same item, ascending in both arrays. */
export function anchorsOf<T>(before: T[], after: T[], keyOf: KeyOf<T>): Pair[] {
  if (before.length + after.length > MAX_ITEMS || !seemShifted(before, after, keyOf)) return [];
  const numbers = numbered(before.map(keyOf), after.map(keyOf));
  const byItem = partnersOf(numbers);
  const byWindow = byItem.includes(MANY)
    ? partnersOf(numbered(windowsOf(numbers.before), windowsOf(numbers.after)))
    : byItem;
  const pairs: Pair[] = [];
  byItem.forEach((mine, theirs) => {
    if (mine === MANY) mine = byWindow[theirs] ?? NONE;
    if (mine >= 0) pairs.push([mine, theirs]);
  });
  return longestAscending(pairs);
}

/** A key for structs, which are built anew at each read: a hash of their primitive fields. */
export function keyOfFields(struct: unknown): number {
  let hash = 0;
  for (const field of Object.values(struct as object)) {
    if (typeof field === "string") {
      for (let i = 0; i < field.length; i++) hash = mix(hash, field.charCodeAt(i));
    } else if (typeof field === "number" || typeof field === "bigint") {
      hash = mix(mix(hash, Number(field)), Number(field) % 1 * 2 ** 31);
    }
  }
  return hash;
}

/** Whether any of a sample of items lies elsewhere in the other array. It spares a large `Map`. */
function seemShifted<T>(before: T[], after: T[], keyOf: KeyOf<T>): boolean {
  const [shorter, longer] = before.length < after.length ? [before, after] : [after, before];
  const stride = Math.ceil(shorter.length / SAMPLES);
  const samples = new Set<unknown>();
  for (let at = 0; at < shorter.length; at++) {
    const key = keyOf(shorter[at]);
    if (key === keyOf(longer[at])) continue;
    samples.add(key);
    // An uneven stride, so that no regular pattern of changes can hit every sample.
    at += (mix(at, stride) >>> 0) % (2 * stride - 1);
  }
  return longer.some((item) => samples.has(keyOf(item)));
}

/** Two arrays in which each distinct key has become a number below `count`. */
interface Numbered {
  readonly before: number[];
  readonly after: number[];
  readonly count: number;
}

function numbered(before: unknown[], after: unknown[]): Numbered {
  const numbers = new Map<unknown, number>();
  const numberOf = (key: unknown) => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  return { before: before.map(numberOf), after: after.map(numberOf), count: numbers.size };
}

/** For each position of `after`, where its number is in `before`: or `NONE`, or `MANY` in either. */
function partnersOf({ before, after, count }: Numbered): number[] {
  const [mine, theirs] = [before, after].map((numbers) => {
    const positions = new Int32Array(count).fill(NONE);
    numbers.forEach((number, at) => positions[number] = positions[number] === NONE ? at : MANY);
    return positions;
  });
  return after.map((number) => theirs[number] === MANY ? MANY : mine[number]);
}

/** A hash of the window that starts at each position. */
function windowsOf(numbers: number[]): number[] {
  const hashes: number[] = [];
  for (let start = 0; start + WINDOW <= numbers.length; start++) {
    let hash = 0;
    for (let at = start; at < start + WINDOW; at++) hash = mix(hash, numbers[at]);
    hashes.push(hash);
  }
  return hashes;
}

function mix(hash: number, value: number): number {
  const product = Math.imul(hash + 1 ^ value, 0x9e37_79b1);
  return product ^ product >>> 15;
}
