import { freeze, openTransient, runEdit } from "../collection/phases.ts";
import type { CollectionOptions } from "../layout/layout.ts";
import { build, configFor, mapped } from "./build.ts";
import { FrozenGenerational, TransientGenerational } from "./issuing.ts";
import { loadJSON } from "./json.ts";
import type { Key } from "./key.ts";
import { SLOT_MAP } from "./kinds.ts";
import type { ReadonlyKeyed } from "./reads.ts";
import { fill } from "./writes.ts";

/**
 * A key with data of the caller's beside it. The map stores and reads only the key.
 *
 * @typeParam K The type of the key.
 * @typeParam Payload The type of the caller's data.
 */
export interface Handle<K extends number, Payload> {
  /** The key, to pass to the map. */
  readonly key: K;
  /** The caller's data. */
  readonly payload: Payload;
}

/**
 * Values under generational keys that are never handed out twice, not even by another version. A
 * key that outlives an undo misses instead of naming a newcomer.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link SlotMap.empty SlotMap.empty}, {@link SlotMap [Symbol.toStringTag]}, {@link Inherited.MapReads.prototype.size size}, {@link SlotMap.prototype.transient transient} |
 * | O(1) beyond the writes | {@link SlotMap.prototype.edit edit} |
 * | O(log&nbsp;n) | {@link Inherited.FrozenMap.prototype.delete delete}, {@link Inherited.MapReads.prototype.get get}, {@link ReadonlyKeyed.prototype.getAtSlot getAtSlot}, {@link Inherited.MapReads.prototype.getField getField}, {@link Inherited.MapReads.prototype.getOrThrow getOrThrow}, {@link Inherited.MapReads.prototype.has has}, {@link Inherited.FrozenIssuing.prototype.insert insert}, {@link Inherited.FrozenIssuing.prototype.insertAt insertAt}, {@link Inherited.FrozenGenerational.prototype.insertAtSlot insertAtSlot}, {@link SlotMap.prototype.insertHandle insertHandle}, {@link Inherited.FrozenIssuing.prototype.insertWith insertWith}, {@link Inherited.FrozenGenerational.prototype.invalidate invalidate}, {@link ReadonlyKeyed.prototype.keyAtSlot keyAtSlot}, {@link Inherited.FrozenKeyed.prototype.set set}, {@link Inherited.FrozenMap.prototype.setField setField}, {@link Inherited.FrozenMap.prototype.take take}, {@link Inherited.FrozenGenerational.prototype.takeAtSlot takeAtSlot}, {@link Inherited.FrozenMap.prototype.update update} |
 * | O(log&nbsp;n) for each | {@link Inherited.FrozenMap.prototype.apply apply}, {@link Inherited.FrozenIssuing.prototype.insertAll insertAll}, {@link Inherited.FrozenKeyed.prototype.updateMany updateMany} |
 * | O(n) | {@link Inherited.MapReads [Symbol.iterator]}, {@link Inherited.FrozenIssuing.prototype.capacity capacity}, {@link Inherited.FrozenKeyed.prototype.drain drain}, {@link ReadonlyKeyed.prototype.entries entries}, {@link Inherited.MapReads.prototype.forEach forEach}, {@link ReadonlyKeyed.prototype.keys keys}, {@link SlotMap.prototype.map map}, {@link Inherited.MapReads.prototype.scanColumns scanColumns}, {@link Inherited.FrozenIssuing.prototype.shrink shrink}, {@link ReadonlyKeyed.prototype.toJSON toJSON}, {@link Inherited.FrozenMap.prototype.updateColumns updateColumns}, {@link ReadonlyKeyed.prototype.values values} |
 * | O(n) at most | {@link Inherited.FrozenMap.prototype.clear clear} |
 * | O(n), and O(log&nbsp;n) for each that goes | {@link Inherited.FrozenMap.prototype.retain retain} |
 * | O(n&nbsp;log&nbsp;n) | {@link SlotMap.from SlotMap.from}, {@link SlotMap.fromJSON SlotMap.fromJSON} |
 * | O(the&nbsp;pages&nbsp;that&nbsp;were&nbsp;not&nbsp;reserved&nbsp;yet) | {@link Inherited.FrozenIssuing.prototype.reserve reserve} |
 * | O(what&nbsp;the&nbsp;two&nbsp;do&nbsp;not&nbsp;share) | {@link Inherited.MapReads.prototype.diff diff}, {@link Inherited.MapReads.prototype.equals equals} |
 *
 * [//]: # (End of the table)
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { SlotMap } from "@firn/collections";
 *
 * const start = SlotMap.empty<string>();
 * const [, undone] = start.insert("circle");
 * const [shapes, key] = start.insert("square");
 * assertEquals(shapes.get(key), "square");
 * assertEquals(shapes.get(undone), undefined);
 * ```
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export class SlotMap<T, K extends number = Key> extends FrozenGenerational<T, K> {
  private static readonly kind = SLOT_MAP;

  /** A slot map with no entries. O(1). */
  static empty<T, K extends number = Key>(options?: CollectionOptions<T, K>): SlotMap<T, K> {
    return build(SlotMap, configFor(SLOT_MAP, options));
  }

  /**
   * A slot map of keys and their values. The keys may have gaps, but may not share a slot.
   * O(n log n).
   *
   * @throws {RangeError} If two keys share a slot, or this kind has no such key.
   * @throws {TypeError} If an entry is not a pair, or its value does not fit the layout.
   */
  // `K` has no constraint, which would make the compiler allow only the keys that are given.
  static from<T, K = Key>(
    entries: Iterable<readonly [K, T]> & Iterable<readonly [number, unknown]>,
    options?: CollectionOptions<T, K>,
  ): SlotMap<T, K & number> {
    return build(SlotMap, configFor(SLOT_MAP, options), (table) => fill(table, entries));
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
  ): SlotMap<T, K> {
    return build(SlotMap, configFor(SLOT_MAP, options), (table) => loadJSON(table, json));
  }

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "SlotMap" {
    return "SlotMap";
  }

  /** A transient with the same entries, to be written in place. O(1). */
  transient(): TransientSlotMap<T, K> {
    return openTransient(this, TransientSlotMap);
  }

  /**
   * Makes the writes of `recipe` as one version, or none if it throws. O(1) beyond the writes.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SlotMap } from "@firn/collections";
   *
   * const shapes = SlotMap.empty<string>().edit((shapes) => {
   *   const key = shapes.insert("circle");
   *   shapes.set(key, "square");
   * });
   * assertEquals([...shapes.values()], ["square"]);
   * ```
   */
  edit(recipe: (transient: TransientSlotMap<T, K>) => unknown): SlotMap<T, K> {
    return runEdit(this.transient(), recipe);
  }

  /**
   * The same keys, each with its value's `transform`, in the layout that `options` name. O(n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { SlotMap } from "@firn/collections";
   *
   * const [names, key] = SlotMap.empty<string>().insert("circle");
   * assertEquals(names.map((name) => name.length).get(key), 6);
   * ```
   */
  map<U>(transform: (value: T, key: K) => U, options?: CollectionOptions<U, K>): SlotMap<U, K> {
    return mapped(SlotMap, this, transform, options);
  }

  /** Like `insert`, but returns the key in a handle that also carries `payload`. O(log n). */
  insertHandle<Payload>(value: T, payload: Payload): [SlotMap<T, K>, Handle<K, Payload>] {
    const [next, key] = this.insert(value);
    return [next, Object.freeze({ key, payload })];
  }
}

/**
 * A {@linkcode SlotMap} that is written in place, from `transient()` until `freeze()`.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link TransientSlotMap [Symbol.toStringTag]}, {@link Inherited.MapReads.prototype.size size} |
 * | O(1) beyond the writes | {@link TransientSlotMap.prototype.freeze freeze} |
 * | O(log&nbsp;n) | {@link Inherited.TransientMap.prototype.delete delete}, {@link Inherited.MapReads.prototype.get get}, {@link ReadonlyKeyed.prototype.getAtSlot getAtSlot}, {@link Inherited.MapReads.prototype.getField getField}, {@link Inherited.MapReads.prototype.getOrThrow getOrThrow}, {@link Inherited.MapReads.prototype.has has}, {@link Inherited.TransientIssuing.prototype.insert insert}, {@link Inherited.TransientIssuing.prototype.insertAt insertAt}, {@link Inherited.TransientGenerational.prototype.insertAtSlot insertAtSlot}, {@link TransientSlotMap.prototype.insertHandle insertHandle}, {@link Inherited.TransientIssuing.prototype.insertWith insertWith}, {@link Inherited.TransientGenerational.prototype.invalidate invalidate}, {@link ReadonlyKeyed.prototype.keyAtSlot keyAtSlot}, {@link Inherited.TransientKeyed.prototype.set set}, {@link Inherited.TransientMap.prototype.setField setField}, {@link Inherited.TransientMap.prototype.take take}, {@link Inherited.TransientGenerational.prototype.takeAtSlot takeAtSlot}, {@link Inherited.TransientMap.prototype.update update} |
 * | O(log&nbsp;n) for each | {@link Inherited.TransientMap.prototype.apply apply}, {@link Inherited.TransientIssuing.prototype.insertAll insertAll}, {@link Inherited.TransientKeyed.prototype.updateMany updateMany} |
 * | O(n) | {@link Inherited.MapReads [Symbol.iterator]}, {@link Inherited.TransientIssuing.prototype.capacity capacity}, {@link Inherited.TransientKeyed.prototype.drain drain}, {@link ReadonlyKeyed.prototype.entries entries}, {@link Inherited.MapReads.prototype.forEach forEach}, {@link ReadonlyKeyed.prototype.keys keys}, {@link TransientSlotMap.prototype.map map}, {@link Inherited.MapReads.prototype.scanColumns scanColumns}, {@link Inherited.TransientIssuing.prototype.shrink shrink}, {@link ReadonlyKeyed.prototype.toJSON toJSON}, {@link Inherited.TransientMap.prototype.updateColumns updateColumns}, {@link ReadonlyKeyed.prototype.values values} |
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
export class TransientSlotMap<T, K extends number = Key> extends TransientGenerational<T, K> {
  private static readonly kind = SLOT_MAP;

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "TransientSlotMap" {
    return "TransientSlotMap";
  }

  /**
   * Closes this transient and returns the next version, or the first one if nothing changed. O(1)
   * beyond the writes.
   *
   * @throws {TransientClosedError} If it is closed already.
   */
  freeze(): SlotMap<T, K> {
    return freeze(this);
  }

  /** A frozen collection of the same keys, each with its value's `transform`. O(n). */
  map<U>(transform: (value: T, key: K) => U, options?: CollectionOptions<U, K>): SlotMap<U, K> {
    return mapped(SlotMap, this, transform, options);
  }

  /** Like `insert`, but returns the key in a handle that also carries `payload`. O(log n). */
  insertHandle<Payload>(value: T, payload: Payload): Handle<K, Payload> {
    return Object.freeze({ key: this.insert(value), payload });
  }
}

/** The reads of a {@linkcode SlotMap} in either phase. */
export type ReadonlySlotMap<T, K extends number = Key> = ReadonlyKeyed<T, K>;
