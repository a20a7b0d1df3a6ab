/** The writes that only keyed collections have: each checks its input, then changes a table. */

import { missingKey } from "../collection/map/state.ts";
import { readEntries, remove } from "../collection/map/writes.ts";
import { checkInteger, checkIterable } from "../support/checks.ts";
import { describe, plural } from "../support/describe.ts";
import { nextGeneration, nextKey } from "./allocation.ts";
import { Appender } from "./appender.ts";
import { shrink } from "./capacity.ts";
import { generationBits, LAST_GENERATION, packKey, SLOT_COUNT, slotBits } from "./key.ts";
import { VACANT } from "./slot_page.ts";
import type { SlotTable } from "./slot_table.ts";

export function checkLive(table: SlotTable, action: string, key: unknown): void {
  if (table.pageOf(key) === undefined) throw missingKey(table.config.kind, table, action, key);
}

/** Stores a validated value under a key of the table's choosing. */
export function insert<T>(table: SlotTable<T>, value: T): number {
  const owner = table.owner!;
  const appended = (owner.memo as Appender<T> | undefined)?.insert(table, value);
  if (appended !== undefined) return appended;
  const key = nextKey(table);
  table.occupy(key, value, VACANT);
  owner.memo = Appender.after(table, key);
  return key;
}

/** Stores the value that `make` returns for its own key. Nothing is written until it has. */
export function insertWith<T, K>(table: SlotTable<T>, make: (key: K) => T): number {
  const key = nextKey(table);
  // `make` may keep the key, or insert into another version, even if it then throws.
  table.config.family?.record(slotBits(key), generationBits(key));
  table.add(key, table.validate(make(key as K)));
  return key;
}

export function insertAll<T>(table: SlotTable<T>, values: Iterable<T>): number[] {
  checkIterable("read values from", values);
  const keys: number[] = [];
  for (const value of values) keys.push(insert(table, table.validate(value)));
  return keys;
}

export function insertAt<T>(table: SlotTable<T>, key: number, value: T): void {
  table.checkKey("insert at key", key);
  table.add(key, table.validate(value));
}

export function insertAtSlot<T>(table: SlotTable<T>, slot: number, value: T): number {
  checkInteger("insert at slot", slot, 0, SLOT_COUNT - 1);
  const validated = table.validate(value);
  const generation = nextGeneration(table, slot);
  if (generation > LAST_GENERATION) {
    throw new RangeError(`Cannot insert at slot ${slot}: it has used all of its generations`);
  }
  table.add(packKey(slot, generation), validated);
  return packKey(slot, generation);
}

/** Gives a live value a new key: in the same slot, unless that has no generation left. */
export function invalidate<T>(table: SlotTable<T>, key: number): number {
  checkLive(table, "invalidate", key);
  const value = table.get(key)!;
  const slot = slotBits(key);
  if (nextGeneration(table, slot) <= LAST_GENERATION) return insertAtSlot(table, slot, value);
  const successor = insert(table, value);
  remove(table, key);
  return successor;
}

/** The `set` of a side table: adds the key, or displaces an older one, but never a newer one. */
export function attach<T>(table: SlotTable<T>, key: number, value: T): void {
  table.checkKey("set key", key);
  if (table.keyAt(slotBits(key)) > key) {
    throw missingKey(table.config.kind, table, "set the stale", key);
  }
  table.add(key, table.validate(value));
}

export function updateMany<T>(
  table: SlotTable<T>,
  keys: Iterable<number>,
  change: (values: never) => readonly T[],
): void {
  checkIterable("read keys from", keys);
  const distinct = new Set<number>();
  for (const key of keys) {
    checkLive(table, "update", key);
    if (distinct.has(key)) throw new RangeError(`Cannot update key ${key} twice at once`);
    distinct.add(key);
  }
  const results = change(Array.from(distinct, (key) => table.get(key)) as never);
  if (!Array.isArray(results) || results.length !== distinct.size) {
    const wanted = `expected an array of ${plural(distinct.size, "value")}`;
    throw new TypeError(`Cannot update several keys with ${describe(results)}: ${wanted}`);
  }
  const validated = table.format.validateAll(results);
  Array.from(distinct).forEach((key, i) => table.write(key, validated[i]));
}

/** Fills an empty table. Two entries for one slot are refused, since one would be lost. */
export function fill<T>(table: SlotTable<T>, entries: Iterable<unknown>): void {
  const validateKey = (action: string, key: unknown) => table.checkKey(action, key);
  readEntries(entries, table.format, validateKey, (key, value, position) => {
    const occupant = table.keyAt(slotBits(key));
    if (occupant === VACANT) return table.add(key, value);
    throw new RangeError(
      `Cannot read entries[${position}] with key ${key}: its slot holds key ${occupant}`,
    );
  });
}

/** Moves the last entries of a slab into its gaps, and returns each old key with its new one. */
export function compact(table: SlotTable): [from: number, to: number][] {
  const moves: [number, number][] = [];
  let gap = -1;
  for (const key of table.liveKeys().filter((key) => key >= table.size).reverse()) {
    gap = table.nextVacant(gap + 1);
    table.add(gap, table.get(key)!);
    remove(table, key);
    moves.push([key, gap]);
  }
  shrink(table);
  return moves;
}
