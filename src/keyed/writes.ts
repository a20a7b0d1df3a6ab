/** Every write of a keyed collection, once: each checks its input, then changes a table in place. */

import { applyKeyed, type KeyedChange } from "../collection/changes.ts";
import { structOf } from "../layout/columns.ts";
import type { StructPage } from "../layout/struct_format.ts";
import { checkInteger, checkIterable, numberError } from "../support/checks.ts";
import { describe, plural } from "../support/describe.ts";
import { claim, issue, nextGeneration, nextKey, shrink, vacate } from "./allocation.ts";
import { Appender } from "./appender.ts";
import { generationBits, isKey, LAST_GENERATION, packKey, SLOT_COUNT, slotBits } from "./key.ts";
import { VACANT } from "./slot_page.ts";
import type { SlotTable } from "./slot_table.ts";

/** The error for a key that is not live. */
export function missing(table: SlotTable<unknown>, action: string, key: unknown): Error {
  const occupant = isKey(key) ? table.keyAt(slotBits(key)) : VACANT;
  const reason = occupant === VACANT
    ? `the ${table.config.kind} has no such key among its ${plural(table.size, "entry", "entries")}`
    : `its slot in the ${table.config.kind} holds key ${occupant}`;
  return numberError(key, `Cannot ${action} key ${describe(key)}: ${reason}`);
}

export function checkLive(table: SlotTable<unknown>, action: string, key: unknown): void {
  if (table.pageOf(key) === undefined) throw missing(table, action, key);
}

/** Throws unless this kind of collection could hold `key`. */
export function checkKey(
  { config: { kind } }: SlotTable<unknown>,
  action: string,
  key: number,
): void {
  const isGenerational = kind === "Arena" || kind === "SlotMap";
  const last = kind === "Slab" ? SLOT_COUNT - 1 : Number.MAX_SAFE_INTEGER;
  checkInteger(action, key, isGenerational ? SLOT_COUNT : 0, last);
}

/** Stores a validated value under a key of the table's choosing. */
export function insert<T>(table: SlotTable<T>, value: T): number {
  const owner = table.owner!;
  const appended = (owner.memo as Appender<T> | undefined)?.insert(table, value);
  if (appended !== undefined) return appended;
  const key = issue(table);
  table.put(key, value, 1);
  // A short batch would gain nothing, and only unused slots are sure to get consecutive keys.
  const isBuilding = owner.revision > 8 && slotBits(key) === table.size - 1 &&
    table.vacancies.isUnused(table.size) && generationBits(key) <= 1;
  owner.memo = isBuilding ? new Appender(table, key) : undefined;
  return key;
}

/** Stores the value that `make` returns for its own key. Nothing is written until it has. */
export function insertWith<T, K>(table: SlotTable<T>, make: (key: K) => T): number {
  const key = nextKey(table);
  // `make` may keep the key, or insert into another version, even if it then throws.
  table.config.family?.record(slotBits(key), generationBits(key));
  place(table, key, table.validate(make(key as K)));
  return key;
}

export function insertAll<T>(table: SlotTable<T>, values: Iterable<T>): number[] {
  checkIterable("read values from", values);
  const keys: number[] = [];
  for (const value of values) keys.push(insert(table, table.validate(value)));
  return keys;
}

/** Stores a validated value under a checked key, in place of whatever its slot holds. */
function place<T>(table: SlotTable<T>, key: number, value: T): void {
  const occupant = table.keyAt(slotBits(key));
  if (occupant === key) return table.write(key, value);
  claim(table, key, occupant);
  table.put(key + 0, value, occupant === VACANT ? 1 : 0); // A key is never -0.
}

export function insertAt<T>(table: SlotTable<T>, key: number, value: T): void {
  checkKey(table, "insert at key", key);
  place(table, key, table.validate(value));
}

export function insertAtSlot<T>(table: SlotTable<T>, slot: number, value: T): number {
  checkInteger("insert at slot", slot, 0, SLOT_COUNT - 1);
  const validated = table.validate(value);
  const generation = nextGeneration(table, slot);
  if (generation > LAST_GENERATION) {
    throw new RangeError(`Cannot insert at slot ${slot}: it has used all of its generations`);
  }
  place(table, packKey(slot, generation), validated);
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
  checkKey(table, "set key", key);
  if (table.keyAt(slotBits(key)) > key) throw missing(table, "set the stale", key);
  place(table, key, table.validate(value));
}

export function setField<T>(table: SlotTable<T>, key: number, name: keyof T, value: unknown): void {
  const format = structOf(table.format);
  const position = format.positionOf(name);
  const validated = format.validateField(position, value);
  checkLive(table, "set a field of", key);
  format.writeField(table.ownValues(key) as StructPage, table.offsetOf(key), position, validated);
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

/** Removes `key` if it is live. */
export function remove(table: SlotTable<unknown>, key: number): void {
  if (table.pageOf(key) === undefined) return;
  vacate(table, key);
  table.remove(key);
}

export function retain<T, K>(table: SlotTable<T>, keep: (value: T, key: K) => unknown): void {
  const dropped: number[] = [];
  table.forEach((value, key) => keep(value, key as K) || dropped.push(key));
  for (const key of dropped) remove(table, key);
}

export function apply<T>(table: SlotTable<T>, changes: Iterable<KeyedChange<T>>): void {
  applyKeyed(changes, {
    has: (key) => table.pageOf(key) !== undefined,
    obstacle(key): string | undefined {
      checkKey(table, "insert key", key);
      const occupant = table.keyAt(slotBits(key));
      return occupant === VACANT ? undefined : `the slot of key ${key} holds key ${occupant}`;
    },
    insert: (key, value) => place(table, key, table.validate(value)),
    update: (key, value) => table.write(key, table.validate(value)),
    delete: (key) => remove(table, key),
  });
}

/** Fills an empty table. Two entries for one slot are refused, since one would be lost. */
export function fill<T>(table: SlotTable<T>, entries: Iterable<unknown>, name = "entries"): void {
  checkIterable("read entries from", entries);
  for (const entry of entries) {
    const at = `${name}[${table.size}]`;
    if (!Array.isArray(entry) || entry.length !== 2) {
      throw new TypeError(`Cannot read ${describe(entry)} at ${at}: expected [key, value]`);
    }
    const [key, value] = entry;
    checkKey(table, `read ${at} with key`, key);
    const occupant = table.keyAt(slotBits(key));
    if (occupant !== VACANT) {
      throw new RangeError(`Cannot read ${at} with key ${key}: its slot holds key ${occupant}`);
    }
    place(table, key, table.format.validate(value, ` at ${at}`));
  }
}

/** Moves the last entries of a slab into its gaps, and returns each old key with its new one. */
export function compact(table: SlotTable<unknown>): [from: number, to: number][] {
  const moves: [number, number][] = [];
  let gap = -1;
  for (const key of table.liveKeys().filter((key) => key >= table.size).reverse()) {
    gap = table.nextVacant(gap + 1);
    place(table, gap, table.get(key)!);
    remove(table, key);
    moves.push([key, gap]);
  }
  shrink(table);
  return moves;
}
