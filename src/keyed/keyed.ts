/** The methods that `Slab`, `Arena`, `SlotMap` and `SecondaryMap` all have. */

import type { KeyedChange } from "../collection/changes.ts";
import {
  Collection,
  create,
  createLike,
  isSameKind,
  type ReadonlyCollection,
  stateOf,
} from "../collection/collection.ts";
import { atomically, derive, guarded, inPlace, whileBusy, writable } from "../collection/phases.ts";
import { sameItem } from "../layout/access.ts";
import {
  type ColumnScanner,
  type ColumnUpdater,
  structOf,
  visitColumns,
} from "../layout/columns.ts";
import { type CollectionOptions, formatIn } from "../layout/layout.ts";
import type { StructPage } from "../layout/struct_format.ts";
import { isIndex } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { equalValues } from "../support/equality.ts";
import { clear } from "./allocation.ts";
import { type Part, seekEntries, TableIterator } from "./iterator.ts";
import { type KeyedJSON, tableToJSON } from "./json.ts";
import { SLOT_COUNT } from "./key.ts";
import { TableConfig, VACANT } from "./slot_page.ts";
import { SlotTable } from "./slot_table.ts";
import * as writes from "./writes.ts";

/** The table behind a keyed collection in either phase. */
export function tableOf<T>(keyed: ReadonlyKeyed<T, number>): SlotTable<T> {
  return stateOf(keyed);
}

/** A new frozen collection of class `type`, whose empty table `fill` writes first. */
export function build<T, F extends object>(
  type: { prototype: object },
  config: TableConfig<T>,
  fill?: (table: SlotTable<T>) => void,
): F {
  const empty = create(type, new SlotTable(config)) as F;
  if (fill === undefined) return empty;
  return derive(empty, stateOf<SlotTable<T>>(empty), (table) => {
    table.owner!.altered = true;
    fill(table);
  });
}

/** A frozen collection of class `type` with the keys, and the future keys, of `source`. */
export function mapped<T, U, K extends number, F extends object>(
  type: { prototype: object },
  source: ReadonlyKeyed<T, K>,
  transform: (value: T, key: K) => U,
  options?: CollectionOptions<U, K>,
): F {
  const from = tableOf<T>(source).fork();
  const { kind, family, pageBits } = from.config;
  const format = formatIn(options);
  const isSparse = pageBits < from.format.pageBits;
  const config = new TableConfig(kind, format, family, isSparse ? pageBits : undefined);
  return build(type, config, (table) => {
    table.vacancies = from.vacancies;
    from.forEach((value, key) => table.put(key, format.validate(transform(value, key as K)), 1));
  });
}

function iterate<R>(keyed: ReadonlyKeyed<unknown, number>, part: Part): IterableIterator<R> {
  const table = tableOf(keyed);
  if (table.owner === undefined) return new TableIterator(table, part);
  return guarded(keyed, seekEntries(() => tableOf(keyed), part));
}

/**
 * The reads of a `Slab`, an `Arena`, a `SlotMap` or a `SecondaryMap`, frozen or transient.
 * Entries come in slot order. A transient may lose entries while it is iterated; if it gains one,
 * the iterator throws.
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export abstract class ReadonlyKeyed<T, K extends number> extends Collection
  implements ReadonlyCollection<K, T>, Iterable<[K, T]> {
  /** The number of entries. */
  get size(): number {
    return tableOf(this).size;
  }

  /** The value of `key`, or `undefined` if the key is not live. O(log n). */
  get(key: K): T | undefined {
    return tableOf<T>(this).get(key);
  }

  /** The value of `key`. Throws if the key is not live. O(log n). */
  getOrThrow(key: K): T {
    writes.checkLive(tableOf(this), "get", key);
    return this.get(key)!;
  }

  /** Whether `key` is live. O(log n). */
  has(key: K): boolean {
    return tableOf(this).pageOf(key) !== undefined;
  }

  /** One field of a struct, without building the object. O(log n). */
  getField<Field extends keyof T>(key: K, field: Field): T[Field] | undefined {
    const table = tableOf<T>(this);
    const format = structOf(table.format);
    const position = format.positionOf(field);
    const values = table.pageOf(key)?.values as StructPage | undefined;
    return values && format.readField(values, table.offsetOf(key), position) as T[Field];
  }

  /** The key that is live in `slot`, whatever its generation, or `undefined`. O(log n). */
  keyAtSlot(slot: number): K | undefined {
    const table = tableOf(this);
    const key = isIndex(slot, SLOT_COUNT) ? table.keyAt(slot) : VACANT;
    return key === VACANT ? undefined : key as K;
  }

  /** The value that is live in `slot`, whatever its generation, or `undefined`. O(log n). */
  getAtSlot(slot: number): T | undefined {
    return this.get(this.keyAtSlot(slot)!);
  }

  /** The live keys. */
  keys(): IterableIterator<K> {
    return iterate(this, "keys");
  }

  /** The values. */
  values(): IterableIterator<T> {
    return iterate(this, "values");
  }

  /** Each key with its value. */
  entries(): IterableIterator<[K, T]> {
    return iterate(this, "entries");
  }

  /** Each key with its value. */
  [Symbol.iterator](): IterableIterator<[K, T]> {
    return this.entries();
  }

  /** Calls `visit` with each value and its key. */
  forEach(visit: (value: T, key: K) => void): void {
    const table = tableOf<T>(this);
    if (table.owner === undefined) table.forEach(visit as (value: T, key: number) => void);
    else for (const [key, value] of this) visit(value, key);
  }

  /** Reads the named fields of every struct, as columns, a run of entries at a time. */
  scanColumns<Field extends keyof T>(
    fields: Iterable<Field>,
    scan: ColumnScanner<T, Field, K>,
  ): void {
    const table = tableOf<T>(this);
    whileBusy(table, () => visitColumns(table, fields, scan, false));
  }

  /** The entries, and all that decides future keys, as plain data that `fromJSON` reverses. */
  toJSON(): KeyedJSON<T, K> {
    return tableToJSON(tableOf<T>(this)) as KeyedJSON<T, K>;
  }

  /** Whether `other` is of this kind, with the same keys and equal values. */
  equals(other: unknown): boolean {
    const table = tableOf<T>(this);
    return isSameKind(this, other) && table.sameEntries(stateOf(other), equalValues);
  }

  /** The changes that turn this into `other`, in time that follows what the two do not share. */
  diff(other: ReadonlyKeyed<T, K>): KeyedChange<T, K>[] {
    const mine = tableOf<T>(this);
    if (!isSameKind(this, other)) {
      throw new TypeError(`Cannot diff the ${mine.config.kind} with ${describe(other)}`);
    }
    const theirs = tableOf<T>(other);
    const changes: KeyedChange<T, number>[] = [];
    mine.everyDifference(theirs, mine.format.samenessWith(theirs.format), (old, key) => {
      const before = mine.get(old)!;
      const after = theirs.get(key)!;
      if (old === key) changes.push({ type: "update", key, before, after });
      else {
        if (old !== VACANT) changes.push({ type: "delete", key: old, before });
        if (key !== VACANT) changes.push({ type: "insert", key, after });
      }
      return true;
    });
    return changes as KeyedChange<T, K>[];
  }
}

/** A tuple of values as long as a tuple of keys. */
export type ValuesOf<Keys extends readonly unknown[], T> = { -readonly [At in keyof Keys]: T };

/**
 * The writes of every frozen keyed collection. Each returns the next version.
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 * @internal
 */
export abstract class FrozenKeyed<T, K extends number> extends ReadonlyKeyed<T, K> {
  /** Replaces the value of a live key. O(log n). */
  set(key: K, value: T): this {
    const table = tableOf<T>(this);
    return replaced(this, table, key, current(table, "set", key), value);
  }

  /** Replaces the value of a live key with its `change`. O(log n). */
  update(key: K, change: (value: T) => T): this {
    const table = tableOf<T>(this);
    const before = current(table, "update", key);
    // A struct is built afresh for the callback, which could then write to it.
    const given = table.format.buildsValues ? table.get(key)! : before;
    return replaced(this, table, key, before, change(given));
  }

  /** Replaces the values of several distinct, live keys at once. */
  updateMany<const Keys extends readonly K[]>(
    keys: Keys,
    change: (values: ValuesOf<Keys, T>) => Readonly<ValuesOf<Keys, T>>,
  ): this {
    return derive(this, tableOf(this), (table) => writes.updateMany(table, keys, change as never));
  }

  /** Replaces one field of a struct. O(log n). */
  setField<Field extends keyof T>(key: K, field: Field, value: T[Field]): this {
    return derive(this, tableOf(this), (table) => writes.setField(table, key, field, value));
  }

  /** Rewrites the named fields of every struct, as columns, a run of entries at a time. O(n). */
  updateColumns<Field extends keyof T>(
    fields: Iterable<Field>,
    update: ColumnUpdater<T, Field, K>,
  ): this {
    return derive(this, tableOf(this), (table) => visitColumns(table, fields, update, true));
  }

  /** Removes `key`, if it is live. O(log n). */
  delete(key: K): this {
    return derive(this, tableOf(this), (table) => writes.remove(table, key));
  }

  /** Removes `key`, if it is live, and returns its value beside the next version. O(log n). */
  take(key: K): [this, T | undefined] {
    return [this.delete(key), this.get(key)];
  }

  /** Keeps only the entries that pass `keep`. O(n). */
  retain(keep: (value: T, key: K) => unknown): this {
    return derive(this, tableOf(this), (table) => writes.retain(table, keep));
  }

  /** Removes every entry. If there was one, slots are then reused in ascending order. */
  clear(): this {
    return derive(this, tableOf(this), clear);
  }

  /** Removes every entry, and returns them beside the next version. */
  drain(): [this, [K, T][]] {
    return [this.clear(), [...this]];
  }

  /** Makes the changes that `diff` reported, keys included. Throws if one does not fit. */
  apply(changes: Iterable<KeyedChange<T, K>>): this {
    return derive(this, tableOf(this), (table) => writes.apply(table, changes));
  }
}

function current<T>(table: SlotTable<T>, action: string, key: number): T {
  const page = table.pageOf(key);
  if (page === undefined) throw writes.missing(table, action, key);
  return table.read(page, key);
}

/** The commonest write knows at once whether it changes anything, so it needs no `derive`. */
function replaced<T, F extends object>(
  front: F,
  table: SlotTable<T>,
  key: number,
  was: T,
  now: T,
): F {
  const validated = table.validate(now);
  if (sameItem(table.config.access, table.format, was, validated)) return front;
  const next = table.fork();
  next.write(key, validated);
  return createLike(front, next);
}

/**
 * The writes of every transient keyed collection. Each does in place what the frozen method of
 * that name does.
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 * @internal
 */
export abstract class TransientKeyed<T, K extends number> extends ReadonlyKeyed<T, K> {
  /** Replaces the value of a live key. */
  set(key: K, value: T): void {
    const validated = tableOf<T>(this).validate(value);
    const table = writable(tableOf(this));
    writes.checkLive(table, "set", key);
    table.write(key, validated);
  }

  /** Replaces the value of a live key with its `change`. */
  update(key: K, change: (value: T) => T): void {
    const table = writable(tableOf(this));
    const before = current(table, "update", key);
    table.write(key, whileBusy(table, () => table.validate(change(before))));
  }

  /** Replaces the values of several distinct, live keys at once. */
  updateMany<const Keys extends readonly K[]>(
    keys: Keys,
    change: (values: ValuesOf<Keys, T>) => Readonly<ValuesOf<Keys, T>>,
  ): void {
    inPlace(tableOf(this), (table) => writes.updateMany(table, keys, change as never));
  }

  /** Replaces one field of a struct. */
  setField<Field extends keyof T>(key: K, field: Field, value: T[Field]): void {
    inPlace(tableOf(this), (table) => writes.setField(table, key, field, value));
  }

  /** Rewrites the named fields of every struct, as columns, a run of entries at a time. */
  updateColumns<Field extends keyof T>(
    fields: Iterable<Field>,
    update: ColumnUpdater<T, Field, K>,
  ): void {
    atomically(this, tableOf(this), (table) => visitColumns(table, fields, update, true));
  }

  /** Removes `key`, if it is live. */
  delete(key: K): void {
    writes.remove(writable(tableOf(this)), key);
  }

  /** Removes `key`, if it is live, and returns its value. */
  take(key: K): T | undefined {
    const value = this.get(key);
    this.delete(key);
    return value;
  }

  /** Keeps only the entries that pass `keep`. */
  retain(keep: (value: T, key: K) => unknown): void {
    inPlace(tableOf(this), (table) => writes.retain(table, keep));
  }

  /** Removes every entry. */
  clear(): void {
    clear(writable(tableOf(this)));
  }

  /** Removes every entry, and returns them. */
  drain(): [K, T][] {
    const entries = [...this];
    this.clear();
    return entries;
  }

  /** Makes the changes that `diff` reported, keys included. Throws if one does not fit. */
  apply(changes: Iterable<KeyedChange<T, K>>): void {
    atomically(this, tableOf(this), (table) => writes.apply(table, changes));
  }
}
