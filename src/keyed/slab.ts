import type { Kind } from "../collection/kind.ts";
import { deriveWith, freeze, openTransient, runEdit, writable } from "../collection/phases.ts";
import { type CollectionOptions, formatIn } from "../layout/layout.ts";
import { FrozenIssuing, TransientIssuing } from "./issuing.ts";
import { loadJSON } from "./json.ts";
import { build, mapped, type ReadonlyKeyed, tableOf } from "./keyed.ts";
import { TableConfig } from "./slot_page.ts";
import { compact, fill } from "./writes.ts";

const SLAB: Kind<ReadonlyKeyed<unknown, number>> = {
  name: "Slab",
  changes: "keyed",
  storageOf: (keyed) => tableOf(keyed).format.name,
};

/**
 * Values under dense keys: 0, 1, 2 and so on. A deleted key is the next to be handed out again, so
 * a key that is kept too long may name another value.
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

  /** A slab with no entries. */
  static empty<T, K extends number = number>(options?: CollectionOptions<T, K>): Slab<T, K> {
    return build(Slab, configFor(options));
  }

  /** A slab of keys and their values. The keys may have gaps, but may not share a slot. */
  // With a constraint on `K`, the given keys would be the only ones allowed.
  static from<T, K = number>(
    entries: Iterable<readonly [K, T]> & Iterable<readonly [number, unknown]>,
    options?: CollectionOptions<T, K>,
  ): Slab<T, K & number> {
    return build(Slab, configFor(options), (table) => fill(table, entries));
  }

  /** Reverses `toJSON`. JSON does not record the layout, so name it again in `options`. */
  static fromJSON<T, K extends number = number>(
    json: unknown,
    options?: CollectionOptions<T, K>,
  ): Slab<T, K> {
    return build(Slab, configFor(options), (table) => loadJSON(table, json));
  }

  /** The name of the class. */
  get [Symbol.toStringTag](): "Slab" {
    return "Slab";
  }

  /** A transient with the same entries, to be written in place. O(1). */
  transient(): TransientSlab<T, K> {
    return openTransient(this, TransientSlab) as TransientSlab<T, K>;
  }

  /** Makes the writes of `recipe` as one version. If it throws, nothing has changed. */
  edit(recipe: (transient: TransientSlab<T, K>) => unknown): Slab<T, K> {
    return runEdit(this.transient(), recipe);
  }

  /** The same keys, each with its value's `transform`, in the layout that `options` name. O(n). */
  map<U>(transform: (value: T, key: K) => U, options?: CollectionOptions<U, K>): Slab<U, K> {
    return mapped(Slab, this, transform, options);
  }

  /** Moves entries into the gaps until the keys are 0 to `size - 1`, and reports each move. */
  compact(): [Slab<T, K>, [from: K, to: K][]] {
    return deriveWith(this, tableOf(this), compact);
  }
}

/**
 * A {@linkcode Slab} that is written in place, from `transient()` until `freeze()`.
 *
 * @typeParam T The type of the values.
 * @typeParam K The type of the keys.
 */
export class TransientSlab<T, K extends number = number> extends TransientIssuing<T, K> {
  private static readonly kind = SLAB;

  /** The name of the class. */
  get [Symbol.toStringTag](): "TransientSlab" {
    return "TransientSlab";
  }

  /** Closes this transient and returns the next version, or the first one if nothing changed. */
  freeze(): Slab<T, K> {
    return freeze(this);
  }

  /** A frozen collection of the same keys, each with its value's `transform`. O(n). */
  map<U>(transform: (value: T, key: K) => U, options?: CollectionOptions<U, K>): Slab<U, K> {
    return mapped(Slab, this, transform, options);
  }

  /** Moves entries into the gaps until the keys are 0 to `size - 1`, and reports each move. */
  compact(): [from: K, to: K][] {
    return compact(writable(tableOf(this))) as [K, K][];
  }
}

/** The reads of a {@linkcode Slab} in either phase. */
export type ReadonlySlab<T, K extends number = number> = ReadonlyKeyed<T, K>;

function configFor<T, K>(options?: CollectionOptions<T, K>): TableConfig<T> {
  return new TableConfig("Slab", formatIn(options));
}
