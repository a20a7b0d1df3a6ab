import { create } from "../collection/collection.ts";
import { FrozenMap } from "../collection/map/frozen.ts";
import { mapKind } from "../collection/map/state.ts";
import { TransientMap } from "../collection/map/transient.ts";
import { readEntries, withValue } from "../collection/map/writes.ts";
import { mix } from "../collection/mixin.ts";
import { derive, freeze, openTransient, runEdit, writable } from "../collection/phases.ts";
import { type CollectionOptions, formatIn } from "../layout/layout.ts";
import { validateKey } from "../storage/btree/key_order.ts";
import { checkArray } from "../support/list_checks.ts";
import { IdPages } from "./id_page.ts";
import { IdTable } from "./id_table.ts";
import { idTableOf, ReadonlyIdMap } from "./reads.ts";

const ID_MAP = /* @__PURE__ */ mapKind("IdMap", { hasStringKeys: true });

/** @internal */
type FrozenBase = object;
const FrozenBase: abstract new <T, K extends string | number>(never: never) =>
  & ReadonlyIdMap<T, K>
  & FrozenMap<T, K> = /* @__PURE__ */ mix(ReadonlyIdMap, FrozenMap);

/** @internal */
type TransientBase = object;
const TransientBase: abstract new <T, K extends string | number>(never: never) =>
  & ReadonlyIdMap<T, K>
  & TransientMap<T, K> = /* @__PURE__ */ mix(ReadonlyIdMap, TransientMap);

/**
 * Records under your own ids, in place of a `Record<string, T>` or a `Map`. An id is any string or
 * finite number. Entries stay in the order in which their ids were first added.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link IdMap.empty IdMap.empty}, {@link IdMap [Symbol.toStringTag]}, {@link Inherited.MapReads.prototype.size size}, {@link IdMap.prototype.transient transient} |
 * | O(1) beyond the writes | {@link IdMap.prototype.edit edit} |
 * | O(log&nbsp;n) | {@link Inherited.FrozenMap.prototype.delete delete}, {@link ReadonlyIdMap.prototype.firstKey firstKey}, {@link Inherited.MapReads.prototype.get get}, {@link Inherited.MapReads.prototype.getField getField}, {@link Inherited.MapReads.prototype.getOrThrow getOrThrow}, {@link Inherited.MapReads.prototype.has has}, {@link ReadonlyIdMap.prototype.keyAfter keyAfter}, {@link ReadonlyIdMap.prototype.keyBefore keyBefore}, {@link ReadonlyIdMap.prototype.lastKey lastKey}, {@link IdMap.prototype.set set}, {@link Inherited.FrozenMap.prototype.setField setField}, {@link Inherited.FrozenMap.prototype.take take}, {@link Inherited.FrozenMap.prototype.update update} |
 * | O(log&nbsp;n) for each | {@link Inherited.FrozenMap.prototype.apply apply} |
 * | O(n) | {@link IdMap.from IdMap.from}, {@link IdMap.fromJSON IdMap.fromJSON}, {@link Inherited.MapReads [Symbol.iterator]}, {@link ReadonlyIdMap.prototype.entries entries}, {@link Inherited.MapReads.prototype.forEach forEach}, {@link ReadonlyIdMap.prototype.keys keys}, {@link IdMap.prototype.map map}, {@link Inherited.MapReads.prototype.scanColumns scanColumns}, {@link ReadonlyIdMap.prototype.toJSON toJSON}, {@link Inherited.FrozenMap.prototype.updateColumns updateColumns}, {@link ReadonlyIdMap.prototype.values values} |
 * | O(n) at most | {@link Inherited.FrozenMap.prototype.clear clear} |
 * | O(n), and O(log&nbsp;n) for each that goes | {@link Inherited.FrozenMap.prototype.retain retain} |
 * | O(what&nbsp;the&nbsp;two&nbsp;do&nbsp;not&nbsp;share) | {@link Inherited.MapReads.prototype.diff diff}, {@link Inherited.MapReads.prototype.equals equals} |
 *
 * [//]: # (End of the table)
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { IdMap } from "@firn/collections";
 *
 * const first = IdMap.from([["shape:b7", { x: 0 }]]);
 * const second = first.set("shape:a2", { x: 5 }).update("shape:b7", ({ x }) => ({ x: x + 1 }));
 * assertEquals([...second], [["shape:b7", { x: 1 }], ["shape:a2", { x: 5 }]]);
 * assertEquals([...first], [["shape:b7", { x: 0 }]]);
 * ```
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the ids.
 */
export class IdMap<T, K extends string | number = string> extends FrozenBase<T, K> {
  private static readonly kind = ID_MAP;

  /** A map with no entries. O(1). */
  static empty<T, K extends string | number = string>(
    options?: CollectionOptions<T, K>,
  ): IdMap<T, K> {
    return create(IdMap, new IdTable(new IdPages(formatIn(options))));
  }

  /**
   * A map of entries, in their order. Of two with one id, the later gives the value. O(n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { IdMap } from "@firn/collections";
   *
   * const record = { b7: "circle", a2: "square" };
   * const shapes = IdMap.from(Object.entries(record));
   * assertEquals(Object.fromEntries(shapes), record);
   * ```
   *
   * @throws {RangeError} If an id is not finite, or a value is out of the layout's range.
   * @throws {TypeError} If an id is no string or number, or a value does not fit the layout.
   */
  // `K` has no constraint, which would make the compiler allow only the ids that are given.
  static from<T, K = string>(
    entries: Iterable<readonly [K, T]> & Iterable<readonly [string | number, unknown]>,
    options?: CollectionOptions<T, K>,
  ): IdMap<T, Extract<K, string | number>> {
    const empty = IdMap.empty<T, never>(options as CollectionOptions<T, never>);
    return derive(empty, idTableOf<T>(empty), (table) => {
      readEntries(entries, table.format, validateKey, (id, value) => table.add(id, value));
    }) as never;
  }

  /**
   * Reverses `toJSON`. JSON does not record the layout, so name it again in `options`. O(n).
   *
   * @throws {TypeError} If `json` is not what `toJSON` writes.
   * @throws {RangeError} If a number in it is out of range.
   */
  static fromJSON<T, K extends string | number = string>(
    json: unknown,
    options?: CollectionOptions<T, K>,
  ): IdMap<T, K> {
    return IdMap.from(checkArray("load an IdMap from", json) as never[], options) as never;
  }

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "IdMap" {
    return "IdMap";
  }

  /** A transient with the same entries, to be written in place. O(1). */
  transient(): TransientIdMap<T, K> {
    return openTransient(this, TransientIdMap);
  }

  /**
   * Makes the writes of `recipe` as one version, or none if it throws. O(1) beyond the writes.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { IdMap } from "@firn/collections";
   *
   * const moved = IdMap.from([["a", { x: 0 }], ["b", { x: 5 }]]).edit((shapes) => {
   *   for (const id of ["a", "b"]) shapes.update(id, ({ x }) => ({ x: x + 10 }));
   * });
   * assertEquals([...moved.values()], [{ x: 10 }, { x: 15 }]);
   * ```
   */
  edit(recipe: (transient: TransientIdMap<T, K>) => unknown): IdMap<T, K> {
    return runEdit(this.transient(), recipe);
  }

  /** The same ids, each with its value's `transform`, in the layout that `options` name. O(n). */
  map<U>(transform: (value: T, key: K) => U, options?: CollectionOptions<U, K>): IdMap<U, K> {
    return mapped(this, transform, options);
  }

  /**
   * Stores `value` under `key`, which goes at the end if it is new. O(log n).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { IdMap } from "@firn/collections";
   *
   * const prices = IdMap.empty<number>().set("tea", 3).set("bun", 2).set("tea", 4);
   * assertEquals([...prices], [["tea", 4], ["bun", 2]]);
   * ```
   *
   * @throws {RangeError} If `key` is not finite, or `value` is out of the layout's range.
   * @throws {TypeError} If `key` is no string or number, or `value` does not fit the layout.
   */
  set(key: K, value: T): IdMap<T, K> {
    const base = idTableOf<T>(this);
    const location = base.locate(key);
    if (location !== undefined) return withValue(this, base, location, value);
    const id = validateKey("set key", key);
    return derive(this, base, (table) => table.add(id, table.validate(value)));
  }
}

/**
 * An {@linkcode IdMap} that is written in place, from `transient()` until `freeze()`. Each write
 * does what the frozen method of that name does.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link TransientIdMap [Symbol.toStringTag]}, {@link Inherited.MapReads.prototype.size size} |
 * | O(1) beyond the writes | {@link TransientIdMap.prototype.freeze freeze} |
 * | O(log&nbsp;n) | {@link Inherited.TransientMap.prototype.delete delete}, {@link ReadonlyIdMap.prototype.firstKey firstKey}, {@link Inherited.MapReads.prototype.get get}, {@link Inherited.MapReads.prototype.getField getField}, {@link Inherited.MapReads.prototype.getOrThrow getOrThrow}, {@link Inherited.MapReads.prototype.has has}, {@link ReadonlyIdMap.prototype.keyAfter keyAfter}, {@link ReadonlyIdMap.prototype.keyBefore keyBefore}, {@link ReadonlyIdMap.prototype.lastKey lastKey}, {@link TransientIdMap.prototype.set set}, {@link Inherited.TransientMap.prototype.setField setField}, {@link Inherited.TransientMap.prototype.take take}, {@link Inherited.TransientMap.prototype.update update} |
 * | O(log&nbsp;n) for each | {@link Inherited.TransientMap.prototype.apply apply} |
 * | O(n) | {@link Inherited.MapReads [Symbol.iterator]}, {@link ReadonlyIdMap.prototype.entries entries}, {@link Inherited.MapReads.prototype.forEach forEach}, {@link ReadonlyIdMap.prototype.keys keys}, {@link TransientIdMap.prototype.map map}, {@link Inherited.MapReads.prototype.scanColumns scanColumns}, {@link ReadonlyIdMap.prototype.toJSON toJSON}, {@link Inherited.TransientMap.prototype.updateColumns updateColumns}, {@link ReadonlyIdMap.prototype.values values} |
 * | O(n) at most | {@link Inherited.TransientMap.prototype.clear clear} |
 * | O(n), and O(log&nbsp;n) for each that goes | {@link Inherited.TransientMap.prototype.retain retain} |
 * | O(what&nbsp;the&nbsp;two&nbsp;do&nbsp;not&nbsp;share) | {@link Inherited.MapReads.prototype.diff diff}, {@link Inherited.MapReads.prototype.equals equals} |
 *
 * [//]: # (End of the table)
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the ids.
 */
export class TransientIdMap<T, K extends string | number = string> extends TransientBase<T, K> {
  private static readonly kind = ID_MAP;

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "TransientIdMap" {
    return "TransientIdMap";
  }

  /**
   * Closes this transient and returns the next version, or the first one if nothing changed. O(1)
   * beyond the writes.
   *
   * @throws {TransientClosedError} If it is closed already.
   */
  freeze(): IdMap<T, K> {
    return freeze(this);
  }

  /** A frozen map of the same ids, each with its value's `transform`. O(n). */
  map<U>(transform: (value: T, key: K) => U, options?: CollectionOptions<U, K>): IdMap<U, K> {
    return mapped(this, transform, options);
  }

  /**
   * Stores `value` under `key`, which goes at the end if it is new. O(log n).
   *
   * @throws {RangeError} If `key` is not finite, or `value` is out of the layout's range.
   * @throws {TypeError} If `key` is no string or number, or `value` does not fit the layout.
   */
  set(key: K, value: T): void {
    const validated = idTableOf<T>(this).validate(value);
    writable(idTableOf<T>(this)).add(validateKey("set key", key), validated);
  }
}

/** A map with the ids of `source` in the same slots, so that it shares the index of `source`. */
function mapped<T, U, K extends string | number>(
  source: ReadonlyIdMap<T, K>,
  transform: (value: T, key: K) => U,
  options?: CollectionOptions<U, K>,
): IdMap<U, K> {
  // A fork, since `transform` may write to a transient.
  const from = idTableOf<T>(source).fork();
  const table = new IdTable(new IdPages(formatIn(options)), from.index);
  from.forEach((value, id) => table.place(id, table.validate(transform(value, id as K))));
  return create(IdMap, table);
}
