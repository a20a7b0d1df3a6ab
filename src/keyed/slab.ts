import { deriveWith, freeze, openTransient, runEdit, writable } from "../collection/phases.ts";
import type { CollectionOptions } from "../layout/layout.ts";
import { peekNextKey } from "./allocation.ts";
import { build, configFor, mapped } from "./build.ts";
import { FrozenIssuing, TransientIssuing } from "./issuing.ts";
import { loadJSON } from "./json.ts";
import { SLAB } from "./kinds.ts";
import { type ReadonlyKeyed, tableOf } from "./reads.ts";
import { compact, fill } from "./writes.ts";

/**
 * Values under dense keys: 0, 1, 2 and so on. A deleted key is the next to be handed out again, so
 * a key that is kept too long may name another value.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link Slab.empty Slab.empty}, {@link Slab [Symbol.toStringTag]}, {@link Inherited.MapReads.prototype.size size}, {@link Slab.prototype.transient transient} |
 * | O(1) beyond the writes | {@link Slab.prototype.edit edit} |
 * | O(log&nbsp;n) | {@link Inherited.FrozenMap.prototype.delete delete}, {@link Inherited.MapReads.prototype.get get}, {@link ReadonlyKeyed.prototype.getAtSlot getAtSlot}, {@link Inherited.MapReads.prototype.getField getField}, {@link Inherited.MapReads.prototype.getOrThrow getOrThrow}, {@link Inherited.MapReads.prototype.has has}, {@link Inherited.FrozenIssuing.prototype.insert insert}, {@link Inherited.FrozenIssuing.prototype.insertAt insertAt}, {@link Inherited.FrozenIssuing.prototype.insertWith insertWith}, {@link ReadonlyKeyed.prototype.keyAtSlot keyAtSlot}, {@link Slab.prototype.nextKey nextKey}, {@link Inherited.FrozenKeyed.prototype.set set}, {@link Inherited.FrozenMap.prototype.setField setField}, {@link Inherited.FrozenMap.prototype.take take}, {@link Inherited.FrozenMap.prototype.update update} |
 * | O(log&nbsp;n) for each | {@link Inherited.FrozenMap.prototype.apply apply}, {@link Inherited.FrozenIssuing.prototype.insertAll insertAll}, {@link Inherited.FrozenKeyed.prototype.updateMany updateMany} |
 * | O(n) | {@link Inherited.MapReads [Symbol.iterator]}, {@link Inherited.FrozenIssuing.prototype.capacity capacity}, {@link Slab.prototype.compact compact}, {@link Inherited.FrozenKeyed.prototype.drain drain}, {@link ReadonlyKeyed.prototype.entries entries}, {@link Inherited.MapReads.prototype.forEach forEach}, {@link ReadonlyKeyed.prototype.keys keys}, {@link Slab.prototype.map map}, {@link Inherited.MapReads.prototype.scanColumns scanColumns}, {@link Inherited.FrozenIssuing.prototype.shrink shrink}, {@link ReadonlyKeyed.prototype.toJSON toJSON}, {@link Inherited.FrozenMap.prototype.updateColumns updateColumns}, {@link ReadonlyKeyed.prototype.values values} |
 * | O(n) at most | {@link Inherited.FrozenMap.prototype.clear clear} |
 * | O(n), and O(log&nbsp;n) for each that goes | {@link Inherited.FrozenMap.prototype.retain retain} |
 * | O(n&nbsp;log&nbsp;n) | {@link Slab.from Slab.from}, {@link Slab.fromJSON Slab.fromJSON} |
 * | O(the&nbsp;pages&nbsp;that&nbsp;were&nbsp;not&nbsp;reserved&nbsp;yet) | {@link Inherited.FrozenIssuing.prototype.reserve reserve} |
 * | O(what&nbsp;the&nbsp;two&nbsp;do&nbsp;not&nbsp;share) | {@link Inherited.MapReads.prototype.diff diff}, {@link Inherited.MapReads.prototype.equals equals} |
 *
 * [//]: # (End of the table)
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Slab } from "@firn/collections";
 *
 * const [names, keys] = Slab.empty<string>().insertAll(["a", "b", "c"]);
 * assertEquals(keys, [0, 1, 2]);
 * assertEquals(names.delete(1).insert("d")[1], 1);
 * ```
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys: `number`, or a brand.
 */
export class Slab<T, K extends number = number> extends FrozenIssuing<T, K> {
  private static readonly kind = SLAB;

  /** A slab with no entries. O(1). */
  static empty<T, K extends number = number>(options?: CollectionOptions<T, K>): Slab<T, K> {
    return build(Slab, configFor(SLAB, options));
  }

  /**
   * A slab of keys and their values. The keys may have gaps, but may not share a slot.
   * O(n log n).
   *
   * @throws {RangeError} If two keys share a slot, or this kind has no such key.
   * @throws {TypeError} If an entry is not a pair, or its value does not fit the layout.
   */
  // `K` has no constraint, which would make the compiler allow only the keys that are given.
  static from<T, K = number>(
    entries: Iterable<readonly [K, T]> & Iterable<readonly [number, unknown]>,
    options?: CollectionOptions<T, K>,
  ): Slab<T, K & number> {
    return build(Slab, configFor(SLAB, options), (table) => fill(table, entries));
  }

  /**
   * Reverses `toJSON`. JSON does not record the layout, so name it again in `options`. O(n log n).
   *
   * @throws {TypeError} If `json` is not what `toJSON` writes.
   * @throws {RangeError} If a number in it is out of range.
   */
  static fromJSON<T, K extends number = number>(
    json: unknown,
    options?: CollectionOptions<T, K>,
  ): Slab<T, K> {
    return build(Slab, configFor(SLAB, options), (table) => loadJSON(table, json));
  }

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "Slab" {
    return "Slab";
  }

  /**
   * The key that the next `insert` will hand out. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Slab } from "@firn/collections";
   *
   * const names = Slab.empty<string>();
   * assertEquals(names.nextKey(), names.insert("a")[1]);
   * ```
   */
  nextKey(): K {
    return peekNextKey(tableOf(this)) as K;
  }

  /** A transient with the same entries, to be written in place. O(1). */
  transient(): TransientSlab<T, K> {
    return openTransient(this, TransientSlab);
  }

  /** Makes the writes of `recipe` as one version, or none if it throws. O(1) beyond the writes. */
  edit(recipe: (transient: TransientSlab<T, K>) => unknown): Slab<T, K> {
    return runEdit(this.transient(), recipe);
  }

  /** The same keys, each with its value's `transform`, in the layout that `options` name. O(n). */
  map<U>(transform: (value: T, key: K) => U, options?: CollectionOptions<U, K>): Slab<U, K> {
    return mapped(Slab, this, transform, options);
  }

  /** Moves entries into the gaps until the keys are 0 to `size - 1`, and reports each move. O(n). */
  compact(): [Slab<T, K>, [from: K, to: K][]] {
    return deriveWith(this, tableOf(this), compact);
  }
}

/**
 * A {@linkcode Slab} that is written in place, from `transient()` until `freeze()`.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link TransientSlab [Symbol.toStringTag]}, {@link Inherited.MapReads.prototype.size size} |
 * | O(1) beyond the writes | {@link TransientSlab.prototype.freeze freeze} |
 * | O(log&nbsp;n) | {@link Inherited.TransientMap.prototype.delete delete}, {@link Inherited.MapReads.prototype.get get}, {@link ReadonlyKeyed.prototype.getAtSlot getAtSlot}, {@link Inherited.MapReads.prototype.getField getField}, {@link Inherited.MapReads.prototype.getOrThrow getOrThrow}, {@link Inherited.MapReads.prototype.has has}, {@link Inherited.TransientIssuing.prototype.insert insert}, {@link Inherited.TransientIssuing.prototype.insertAt insertAt}, {@link Inherited.TransientIssuing.prototype.insertWith insertWith}, {@link ReadonlyKeyed.prototype.keyAtSlot keyAtSlot}, {@link TransientSlab.prototype.nextKey nextKey}, {@link Inherited.TransientKeyed.prototype.set set}, {@link Inherited.TransientMap.prototype.setField setField}, {@link Inherited.TransientMap.prototype.take take}, {@link Inherited.TransientMap.prototype.update update} |
 * | O(log&nbsp;n) for each | {@link Inherited.TransientMap.prototype.apply apply}, {@link Inherited.TransientIssuing.prototype.insertAll insertAll}, {@link Inherited.TransientKeyed.prototype.updateMany updateMany} |
 * | O(n) | {@link Inherited.MapReads [Symbol.iterator]}, {@link Inherited.TransientIssuing.prototype.capacity capacity}, {@link TransientSlab.prototype.compact compact}, {@link Inherited.TransientKeyed.prototype.drain drain}, {@link ReadonlyKeyed.prototype.entries entries}, {@link Inherited.MapReads.prototype.forEach forEach}, {@link ReadonlyKeyed.prototype.keys keys}, {@link TransientSlab.prototype.map map}, {@link Inherited.MapReads.prototype.scanColumns scanColumns}, {@link Inherited.TransientIssuing.prototype.shrink shrink}, {@link ReadonlyKeyed.prototype.toJSON toJSON}, {@link Inherited.TransientMap.prototype.updateColumns updateColumns}, {@link ReadonlyKeyed.prototype.values values} |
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
export class TransientSlab<T, K extends number = number> extends TransientIssuing<T, K> {
  private static readonly kind = SLAB;

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "TransientSlab" {
    return "TransientSlab";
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
  freeze(): Slab<T, K> {
    return freeze(this);
  }

  /** A frozen collection of the same keys, each with its value's `transform`. O(n). */
  map<U>(transform: (value: T, key: K) => U, options?: CollectionOptions<U, K>): Slab<U, K> {
    return mapped(Slab, this, transform, options);
  }

  /** Moves entries into the gaps until the keys are 0 to `size - 1`, and reports each move. O(n). */
  compact(): [from: K, to: K][] {
    return compact(writable(tableOf(this))) as [K, K][];
  }
}

/** The reads of a {@linkcode Slab} in either phase. */
export type ReadonlySlab<T, K extends number = number> = ReadonlyKeyed<T, K>;
