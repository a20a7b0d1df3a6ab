import { derive, freeze, inPlace, openTransient, runEdit } from "../collection/phases.ts";
import { type CollectionOptions, formatIn } from "../layout/layout.ts";
import { build, mapped } from "./build.ts";
import { loadJSON } from "./json.ts";
import type { Key } from "./key.ts";
import { FrozenKeyed, TransientKeyed } from "./keyed.ts";
import { SECONDARY_MAP } from "./kinds.ts";
import { type ReadonlyKeyed, tableOf } from "./reads.ts";
import { TableConfig } from "./slot_page.ts";
import { attach, fill } from "./writes.ts";

const SPARSE_PAGE_BITS = 1;

/** The options of a new {@linkcode SecondaryMap}. */
export interface SecondaryMapOptions<T, K = number> extends CollectionOptions<T, K> {
  /** Use tiny pages, which take less memory when under one key in twenty has an entry. */
  readonly sparse?: boolean;
}

/**
 * Further values for the keys of another collection. A stale key never reads or evicts the entry of
 * a newer one. Keep it in the same history as that collection, since undo brings old keys back.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link SecondaryMap.empty SecondaryMap.empty}, {@link SecondaryMap [Symbol.toStringTag]}, {@link Inherited.MapReads.prototype.size size}, {@link SecondaryMap.prototype.transient transient} |
 * | O(1) beyond the writes | {@link SecondaryMap.prototype.edit edit} |
 * | O(log&nbsp;n) | {@link Inherited.FrozenMap.prototype.delete delete}, {@link Inherited.MapReads.prototype.get get}, {@link ReadonlyKeyed.prototype.getAtSlot getAtSlot}, {@link Inherited.MapReads.prototype.getField getField}, {@link Inherited.MapReads.prototype.getOrThrow getOrThrow}, {@link Inherited.MapReads.prototype.has has}, {@link ReadonlyKeyed.prototype.keyAtSlot keyAtSlot}, {@link SecondaryMap.prototype.set set}, {@link Inherited.FrozenMap.prototype.setField setField}, {@link Inherited.FrozenMap.prototype.take take}, {@link Inherited.FrozenMap.prototype.update update} |
 * | O(log&nbsp;n) for each | {@link Inherited.FrozenMap.prototype.apply apply}, {@link Inherited.FrozenKeyed.prototype.updateMany updateMany} |
 * | O(n) | {@link Inherited.MapReads [Symbol.iterator]}, {@link Inherited.FrozenKeyed.prototype.drain drain}, {@link ReadonlyKeyed.prototype.entries entries}, {@link Inherited.MapReads.prototype.forEach forEach}, {@link ReadonlyKeyed.prototype.keys keys}, {@link SecondaryMap.prototype.map map}, {@link Inherited.MapReads.prototype.scanColumns scanColumns}, {@link ReadonlyKeyed.prototype.toJSON toJSON}, {@link Inherited.FrozenMap.prototype.updateColumns updateColumns}, {@link ReadonlyKeyed.prototype.values values} |
 * | O(n) at most | {@link Inherited.FrozenMap.prototype.clear clear} |
 * | O(n), and O(log&nbsp;n) for each that goes | {@link Inherited.FrozenMap.prototype.retain retain} |
 * | O(n&nbsp;log&nbsp;n) | {@link SecondaryMap.from SecondaryMap.from}, {@link SecondaryMap.fromJSON SecondaryMap.fromJSON} |
 * | O(what&nbsp;the&nbsp;two&nbsp;do&nbsp;not&nbsp;share) | {@link Inherited.MapReads.prototype.diff diff}, {@link Inherited.MapReads.prototype.equals equals} |
 *
 * [//]: # (End of the table)
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { SecondaryMap, SlotMap } from "@firn/collections";
 *
 * const [, key] = SlotMap.empty<string>().insert("circle");
 * const colours = SecondaryMap.empty<string>().set(key, "red");
 * assertEquals(colours.get(key), "red");
 * ```
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export class SecondaryMap<T, K extends number = Key> extends FrozenKeyed<T, K> {
  private static readonly kind = SECONDARY_MAP;

  /** A side table with no entries. O(1). */
  static empty<T, K extends number = Key>(options?: SecondaryMapOptions<T, K>): SecondaryMap<T, K> {
    return build(SecondaryMap, configFor(options));
  }

  /**
   * A side table of keys and their values. The keys may have gaps, but may not share a slot.
   * O(n log n).
   *
   * @throws {RangeError} If two keys share a slot, or this kind has no such key.
   * @throws {TypeError} If an entry is not a pair, or its value does not fit the layout.
   */
  // `K` has no constraint, which would make the compiler allow only the keys that are given.
  static from<T, K = Key>(
    entries: Iterable<readonly [K, T]> & Iterable<readonly [number, unknown]>,
    options?: SecondaryMapOptions<T, K>,
  ): SecondaryMap<T, K & number> {
    return build(SecondaryMap, configFor(options), (table) => fill(table, entries));
  }

  /**
   * Reverses `toJSON`. JSON does not record the layout, so name it again in `options`. O(n log n).
   *
   * @throws {TypeError} If `json` is not what `toJSON` writes.
   * @throws {RangeError} If a number in it is out of range.
   */
  static fromJSON<T, K extends number = Key>(
    json: unknown,
    options?: SecondaryMapOptions<T, K>,
  ): SecondaryMap<T, K> {
    return build(SecondaryMap, configFor(options), (table) => loadJSON(table, json));
  }

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "SecondaryMap" {
    return "SecondaryMap";
  }

  /** A transient with the same entries, to be written in place. O(1). */
  transient(): TransientSecondaryMap<T, K> {
    return openTransient(this, TransientSecondaryMap);
  }

  /** Makes the writes of `recipe` as one version, or none if it throws. O(1) beyond the writes. */
  edit(recipe: (transient: TransientSecondaryMap<T, K>) => unknown): SecondaryMap<T, K> {
    return runEdit(this.transient(), recipe);
  }

  /** The same keys, each with its value's `transform`, in the layout that `options` name. O(n). */
  map<U>(
    transform: (value: T, key: K) => U,
    options?: CollectionOptions<U, K>,
  ): SecondaryMap<U, K> {
    return mapped(SecondaryMap, this, transform, options);
  }

  /**
   * Stores `value` under `key`, in place of any older key of its slot. O(log n).
   *
   * @throws {RangeError} If the slot holds a newer key, or `value` is out of the layout's range.
   * @throws {TypeError} If a value does not fit the layout.
   */
  override set(key: K, value: T): this {
    return derive(this, tableOf(this), (table) => attach(table, key, value));
  }
}

/**
 * A {@linkcode SecondaryMap} that is written in place, from `transient()` until `freeze()`.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link TransientSecondaryMap [Symbol.toStringTag]}, {@link Inherited.MapReads.prototype.size size} |
 * | O(1) beyond the writes | {@link TransientSecondaryMap.prototype.freeze freeze} |
 * | O(log&nbsp;n) | {@link Inherited.TransientMap.prototype.delete delete}, {@link Inherited.MapReads.prototype.get get}, {@link ReadonlyKeyed.prototype.getAtSlot getAtSlot}, {@link Inherited.MapReads.prototype.getField getField}, {@link Inherited.MapReads.prototype.getOrThrow getOrThrow}, {@link Inherited.MapReads.prototype.has has}, {@link ReadonlyKeyed.prototype.keyAtSlot keyAtSlot}, {@link TransientSecondaryMap.prototype.set set}, {@link Inherited.TransientMap.prototype.setField setField}, {@link Inherited.TransientMap.prototype.take take}, {@link Inherited.TransientMap.prototype.update update} |
 * | O(log&nbsp;n) for each | {@link Inherited.TransientMap.prototype.apply apply}, {@link Inherited.TransientKeyed.prototype.updateMany updateMany} |
 * | O(n) | {@link Inherited.MapReads [Symbol.iterator]}, {@link Inherited.TransientKeyed.prototype.drain drain}, {@link ReadonlyKeyed.prototype.entries entries}, {@link Inherited.MapReads.prototype.forEach forEach}, {@link ReadonlyKeyed.prototype.keys keys}, {@link TransientSecondaryMap.prototype.map map}, {@link Inherited.MapReads.prototype.scanColumns scanColumns}, {@link ReadonlyKeyed.prototype.toJSON toJSON}, {@link Inherited.TransientMap.prototype.updateColumns updateColumns}, {@link ReadonlyKeyed.prototype.values values} |
 * | O(n) at most | {@link Inherited.TransientMap.prototype.clear clear} |
 * | O(n), and O(log&nbsp;n) for each that goes | {@link Inherited.TransientMap.prototype.retain retain} |
 * | O(what&nbsp;the&nbsp;two&nbsp;do&nbsp;not&nbsp;share) | {@link Inherited.MapReads.prototype.diff diff}, {@link Inherited.MapReads.prototype.equals equals} |
 *
 * [//]: # (End of the table)
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export class TransientSecondaryMap<T, K extends number = Key> extends TransientKeyed<T, K> {
  private static readonly kind = SECONDARY_MAP;

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "TransientSecondaryMap" {
    return "TransientSecondaryMap";
  }

  /**
   * Closes this transient and returns the next version, or the first one if nothing changed. O(1)
   * beyond the writes.
   *
   * @throws {TransientClosedError} If it is closed already.
   */
  freeze(): SecondaryMap<T, K> {
    return freeze(this);
  }

  /** A frozen collection of the same keys, each with its value's `transform`. O(n). */
  map<U>(
    transform: (value: T, key: K) => U,
    options?: CollectionOptions<U, K>,
  ): SecondaryMap<U, K> {
    return mapped(SecondaryMap, this, transform, options);
  }

  /**
   * Stores `value` under `key`, in place of any older key of its slot. O(log n).
   *
   * @throws {RangeError} If the slot holds a newer key, or `value` is out of the layout's range.
   * @throws {TypeError} If a value does not fit the layout.
   */
  override set(key: K, value: T): void {
    inPlace(tableOf(this), (table) => attach(table, key, value));
  }
}

/** The reads of a {@linkcode SecondaryMap} in either phase. */
export type ReadonlySecondaryMap<T, K extends number = Key> = ReadonlyKeyed<T, K>;

function configFor<T, K>(options?: SecondaryMapOptions<T, K>): TableConfig<T> {
  const format = formatIn(options, "sparse");
  const pageBits = options?.sparse ? Math.min(SPARSE_PAGE_BITS, format.pageBits) : undefined;
  return new TableConfig(SECONDARY_MAP, format, undefined, pageBits);
}
