import { checkInteger } from "../support/checks.ts";

/**
 * A key that fits only the collections of one name. At run time it is a safe integer, with a slot
 * in its low 27 bits and a generation in the 26 above.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { type Key, SlotMap } from "@firn/collections";
 *
 * type ShapeKey = Key<"shape">;
 * const [shapes, key] = SlotMap.empty<string, ShapeKey>().insert("circle");
 * assertEquals(shapes.get(key), "circle");
 * ```
 */
export type Key<Name extends string = string> = number & { readonly "~key": Name };

// V8 does not fold exported constants, and would divide by this one.
const SLOTS = 0x800_0000;

/** How many slots a collection can have. */
export const SLOT_COUNT = SLOTS;
/** A slot that has had this generation is retired once it is vacated. */
export const LAST_GENERATION = 0x3ff_ffff;

/** Whether `value` has the form of a key. */
export function isKey(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

/** The slot of a key, unchecked. */
export function slotBits(key: number): number {
  return key & SLOTS - 1;
}

/** The generation of a key, unchecked. */
export function generationBits(key: number): number {
  return Math.floor(key / SLOTS);
}

/** The key of a slot and a generation, unchecked. */
export function packKey(slot: number, generation: number): number {
  return generation * SLOTS + slot;
}

/**
 * The slot of a key: from 0 to 134,217,727.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { keyFrom, slotOf } from "@firn/collections";
 *
 * assertEquals(slotOf(keyFrom(5, 2)), 5);
 * ```
 */
export function slotOf(key: number): number {
  checkInteger("take the slot of", key, 0, Number.MAX_SAFE_INTEGER);
  return slotBits(key);
}

/**
 * The generation of a key: from 1 to 67,108,863, or 0 for the key of a `Slab`.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { generationOf, keyFrom } from "@firn/collections";
 *
 * assertEquals(generationOf(keyFrom(5, 2)), 2);
 * ```
 */
export function generationOf(key: number): number {
  checkInteger("take the generation of", key, 0, Number.MAX_SAFE_INTEGER);
  return generationBits(key);
}

/**
 * The key of a slot and a generation.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Arena, keyFrom } from "@firn/collections";
 *
 * const [, first] = Arena.empty<string>().insert("a");
 * assertEquals(first, keyFrom(0, 1));
 * ```
 */
export function keyFrom<K extends number = Key>(slot: number, generation: number): K {
  checkInteger("make a key with slot", slot, 0, SLOT_COUNT - 1);
  checkInteger("make a key with generation", generation, 1, LAST_GENERATION);
  return packKey(slot, generation) as K;
}
