import { isPlainObject } from "../support/checks.ts";
import { describe } from "../support/describe.ts";

/**
 * How to save the instances of one class. Its name in the `classes` option goes into the file.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { type ClassCodec, decode, encode } from "@firn/collections/codec";
 *
 * class Colour {
 *   constructor(readonly hex: string) {}
 * }
 * const colour: ClassCodec<Colour> = {
 *   type: Colour,
 *   encode: (colour) => colour.hex,
 *   decode: (hex) => new Colour(String(hex)),
 * };
 * const classes = { colour };
 * assertEquals(decode(encode([new Colour("#f80")], { classes }), { classes }), [new Colour("#f80")]);
 * ```
 *
 * @typeParam T The type of the instances.
 */
export interface ClassCodec<T = unknown> {
  /** The class. A subclass needs an entry of its own. */
  readonly type: { readonly prototype: T };
  /** Any value that can be saved, and that does not lead back to the instance. */
  encode(instance: T): unknown;
  /** Reverses `encode`. `data` comes from the file, so check it, and throw if it is wrong. */
  decode(data: unknown): T;
}

/** The checked `classes` of the options of `encode` or `decode`. */
export function classesIn(
  options: { classes?: Record<string, ClassCodec> },
): Map<string, ClassCodec> {
  if (!isPlainObject(options as unknown)) {
    throw new TypeError(`Cannot use ${describe(options)} as options: expected a plain object`);
  }
  const { classes = {} } = options;
  if (!isPlainObject(classes)) {
    throw new TypeError(`Cannot use ${describe(classes)} as classes: expected a record of them`);
  }
  for (const [name, codec] of Object.entries(classes)) {
    if ([codec?.type, codec?.encode, codec?.decode].every((f) => typeof f === "function")) continue;
    throw new TypeError(`Cannot use class ${describe(name)}: expected { type, encode, decode }`);
  }
  return new Map(Object.entries(classes));
}
