import { freeze, openTransient, runEdit } from "../collection/phases.ts";
import type { CollectionOptions } from "../layout/layout.ts";
import { peekNextKey } from "./allocation.ts";
import { build, configFor, mapped } from "./build.ts";
import { FrozenGenerational, TransientGenerational } from "./issuing.ts";
import { loadJSON } from "./json.ts";
import type { Key } from "./key.ts";
import { ARENA } from "./kinds.ts";
import { type ReadonlyKeyed, tableOf } from "./reads.ts";
import { fill } from "./writes.ts";

/**
 * Values under generational keys that depend on nothing but the writes so far. A deleted key stays
 * dead in later versions, and a replay hands out the same keys, which suits reducers and rollback.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link Arena.empty Arena.empty}, {@link Arena [Symbol.toStringTag]}, {@link Inherited.MapReads.prototype.size size}, {@link Arena.prototype.transient transient} |
 * | O(1) beyond the writes | {@link Arena.prototype.edit edit} |
 * | O(log&nbsp;n) | {@link Inherited.FrozenMap.prototype.delete delete}, {@link Inherited.MapReads.prototype.get get}, {@link ReadonlyKeyed.prototype.getAtSlot getAtSlot}, {@link Inherited.MapReads.prototype.getField getField}, {@link Inherited.MapReads.prototype.getOrThrow getOrThrow}, {@link Inherited.MapReads.prototype.has has}, {@link Inherited.FrozenIssuing.prototype.insert insert}, {@link Inherited.FrozenIssuing.prototype.insertAt insertAt}, {@link Inherited.FrozenGenerational.prototype.insertAtSlot insertAtSlot}, {@link Inherited.FrozenIssuing.prototype.insertWith insertWith}, {@link Inherited.FrozenGenerational.prototype.invalidate invalidate}, {@link ReadonlyKeyed.prototype.keyAtSlot keyAtSlot}, {@link Arena.prototype.nextKey nextKey}, {@link Inherited.FrozenKeyed.prototype.set set}, {@link Inherited.FrozenMap.prototype.setField setField}, {@link Inherited.FrozenMap.prototype.take take}, {@link Inherited.FrozenGenerational.prototype.takeAtSlot takeAtSlot}, {@link Inherited.FrozenMap.prototype.update update} |
 * | O(log&nbsp;n) for each | {@link Inherited.FrozenMap.prototype.apply apply}, {@link Inherited.FrozenIssuing.prototype.insertAll insertAll}, {@link Inherited.FrozenKeyed.prototype.updateMany updateMany} |
 * | O(n) | {@link Inherited.MapReads [Symbol.iterator]}, {@link Inherited.FrozenIssuing.prototype.capacity capacity}, {@link Inherited.FrozenKeyed.prototype.drain drain}, {@link ReadonlyKeyed.prototype.entries entries}, {@link Inherited.MapReads.prototype.forEach forEach}, {@link ReadonlyKeyed.prototype.keys keys}, {@link Arena.prototype.map map}, {@link Inherited.MapReads.prototype.scanColumns scanColumns}, {@link Inherited.FrozenIssuing.prototype.shrink shrink}, {@link ReadonlyKeyed.prototype.toJSON toJSON}, {@link Inherited.FrozenMap.prototype.updateColumns updateColumns}, {@link ReadonlyKeyed.prototype.values values} |
 * | O(n) at most | {@link Inherited.FrozenMap.prototype.clear clear} |
 * | O(n), and O(log&nbsp;n) for each that goes | {@link Inherited.FrozenMap.prototype.retain retain} |
 * | O(n&nbsp;log&nbsp;n) | {@link Arena.from Arena.from}, {@link Arena.fromJSON Arena.fromJSON} |
 * | O(the&nbsp;pages&nbsp;that&nbsp;were&nbsp;not&nbsp;reserved&nbsp;yet) | {@link Inherited.FrozenIssuing.prototype.reserve reserve} |
 * | O(what&nbsp;the&nbsp;two&nbsp;do&nbsp;not&nbsp;share) | {@link Inherited.MapReads.prototype.diff diff}, {@link Inherited.MapReads.prototype.equals equals} |
 *
 * [//]: # (End of the table)
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Arena } from "@firn/collections";
 *
 * const start = Arena.empty<string>();
 * const [played, key] = start.insert("rocket");
 * assertEquals(start.insert("rocket")[1], key);
 * assertEquals(played.delete(key).insert("probe")[0].get(key), undefined);
 * ```
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export class Arena<T, K extends number = Key> extends FrozenGenerational<T, K> {
  private static readonly kind = ARENA;

  /** An arena with no entries. O(1). */
  static empty<T, K extends number = Key>(options?: CollectionOptions<T, K>): Arena<T, K> {
    return build(Arena, configFor(ARENA, options));
  }

  /**
   * An arena of keys and their values. The keys may have gaps, but may not share a slot.
   * O(n log n).
   *
   * @throws {RangeError} If two keys share a slot, or this kind has no such key.
   * @throws {TypeError} If an entry is not a pair, or its value does not fit the layout.
   */
  // `K` has no constraint, which would make the compiler allow only the keys that are given.
  static from<T, K = Key>(
    entries: Iterable<readonly [K, T]> & Iterable<readonly [number, unknown]>,
    options?: CollectionOptions<T, K>,
  ): Arena<T, K & number> {
    return build(Arena, configFor(ARENA, options), (table) => fill(table, entries));
  }

  /**
   * Reverses `toJSON`. JSON does not record the layout, so name it again in `options`. O(n log n).
   *
   * @throws {TypeError} If `json` is not what `toJSON` writes.
   * @throws {RangeError} If a number in it is out of range.
   */
  static fromJSON<T, K extends number = Key>(
    json: unknown,
    options?: CollectionOptions<T, K>,
  ): Arena<T, K> {
    return build(Arena, configFor(ARENA, options), (table) => loadJSON(table, json));
  }

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "Arena" {
    return "Arena";
  }

  /**
   * The key that the next `insert` will hand out. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Arena } from "@firn/collections";
   *
   * const names = Arena.empty<string>();
   * assertEquals(names.nextKey(), names.insert("a")[1]);
   * ```
   */
  nextKey(): K {
    return peekNextKey(tableOf(this)) as K;
  }

  /** A transient with the same entries, to be written in place. O(1). */
  transient(): TransientArena<T, K> {
    return openTransient(this, TransientArena);
  }

  /** Makes the writes of `recipe` as one version, or none if it throws. O(1) beyond the writes. */
  edit(recipe: (transient: TransientArena<T, K>) => unknown): Arena<T, K> {
    return runEdit(this.transient(), recipe);
  }

  /** The same keys, each with its value's `transform`, in the layout that `options` name. O(n). */
  map<U>(transform: (value: T, key: K) => U, options?: CollectionOptions<U, K>): Arena<U, K> {
    return mapped(Arena, this, transform, options);
  }
}

/**
 * An {@linkcode Arena} that is written in place, from `transient()` until `freeze()`.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link TransientArena [Symbol.toStringTag]}, {@link Inherited.MapReads.prototype.size size} |
 * | O(1) beyond the writes | {@link TransientArena.prototype.freeze freeze} |
 * | O(log&nbsp;n) | {@link Inherited.TransientMap.prototype.delete delete}, {@link Inherited.MapReads.prototype.get get}, {@link ReadonlyKeyed.prototype.getAtSlot getAtSlot}, {@link Inherited.MapReads.prototype.getField getField}, {@link Inherited.MapReads.prototype.getOrThrow getOrThrow}, {@link Inherited.MapReads.prototype.has has}, {@link Inherited.TransientIssuing.prototype.insert insert}, {@link Inherited.TransientIssuing.prototype.insertAt insertAt}, {@link Inherited.TransientGenerational.prototype.insertAtSlot insertAtSlot}, {@link Inherited.TransientIssuing.prototype.insertWith insertWith}, {@link Inherited.TransientGenerational.prototype.invalidate invalidate}, {@link ReadonlyKeyed.prototype.keyAtSlot keyAtSlot}, {@link TransientArena.prototype.nextKey nextKey}, {@link Inherited.TransientKeyed.prototype.set set}, {@link Inherited.TransientMap.prototype.setField setField}, {@link Inherited.TransientMap.prototype.take take}, {@link Inherited.TransientGenerational.prototype.takeAtSlot takeAtSlot}, {@link Inherited.TransientMap.prototype.update update} |
 * | O(log&nbsp;n) for each | {@link Inherited.TransientMap.prototype.apply apply}, {@link Inherited.TransientIssuing.prototype.insertAll insertAll}, {@link Inherited.TransientKeyed.prototype.updateMany updateMany} |
 * | O(n) | {@link Inherited.MapReads [Symbol.iterator]}, {@link Inherited.TransientIssuing.prototype.capacity capacity}, {@link Inherited.TransientKeyed.prototype.drain drain}, {@link ReadonlyKeyed.prototype.entries entries}, {@link Inherited.MapReads.prototype.forEach forEach}, {@link ReadonlyKeyed.prototype.keys keys}, {@link TransientArena.prototype.map map}, {@link Inherited.MapReads.prototype.scanColumns scanColumns}, {@link Inherited.TransientIssuing.prototype.shrink shrink}, {@link ReadonlyKeyed.prototype.toJSON toJSON}, {@link Inherited.TransientMap.prototype.updateColumns updateColumns}, {@link ReadonlyKeyed.prototype.values values} |
 * | O(n) at most | {@link Inherited.TransientMap.prototype.clear clear} |
 * | O(n), and O(log&nbsp;n) for each that goes | {@link Inherited.TransientMap.prototype.retain retain} |
 * | O(the&nbsp;pages&nbsp;that&nbsp;were&nbsp;not&nbsp;reserved&nbsp;yet) | {@link Inherited.TransientIssuing.prototype.reserve reserve} |
 * | O(what&nbsp;the&nbsp;two&nbsp;do&nbsp;not&nbsp;share) | {@link Inherited.MapReads.prototype.diff diff}, {@link Inherited.MapReads.prototype.equals equals} |
 *
 * [//]: # (End of the table)
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export class TransientArena<T, K extends number = Key> extends TransientGenerational<T, K> {
  private static readonly kind = ARENA;

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "TransientArena" {
    return "TransientArena";
  }

  /** The key that the next `insert` will hand out. O(log n). */
  nextKey(): K {
    return peekNextKey(tableOf(this)) as K;
  }

  /**
   * Closes this transient and returns the next version, or the first one if nothing changed. O(1)
   * beyond the writes.
   *
   * @throws {TransientClosedError} If it is closed already.
   */
  freeze(): Arena<T, K> {
    return freeze(this);
  }

  /** A frozen collection of the same keys, each with its value's `transform`. O(n). */
  map<U>(transform: (value: T, key: K) => U, options?: CollectionOptions<U, K>): Arena<U, K> {
    return mapped(Arena, this, transform, options);
  }
}

/** The reads of an {@linkcode Arena} in either phase. */
export type ReadonlyArena<T, K extends number = Key> = ReadonlyKeyed<T, K>;
