/**
 * What there is to know of a layout that is not a struct, as data. Code that treats layouts
 * differently asks these records, and never a layout's name.
 */

import type { PackedType } from "./pool.ts";

/** A layout of numbers, bigints or booleans, which are stored unboxed. */
export interface NumberScalar {
  /** The layout as it is written in code and in saved files. */
  readonly name: string;
  /** What `typeof` says of each value. A boolean is stored as 0 or 1. */
  readonly valueType: "number" | "bigint" | "boolean";
  /** The typed array that holds the values. */
  readonly array: PackedType;
  /**
   * Limits the layout to the integers from `min` to `max`. Bigints need one. Without it, any number
   * is taken, and rounded as `array` rounds it.
   */
  readonly range?: readonly [min: number | bigint, max: number | bigint];
  /** Whether all that `array` can hold is a valid value, so that one needs no checking. */
  readonly takesAnyBits: boolean;
}

/** A layout whose values are held by reference. */
export interface ReferenceScalar {
  /** The layout as it is written in code and in saved files. */
  readonly name: string;
  /** Strings, JSON values, or any value at all, as when no layout is given. */
  readonly valueType: "string" | "json" | "any";
  /** No typed array can hold the values. */
  readonly array?: undefined;
  /** Returns `value` as it will be stored, or throws. `place` follows it in the message. */
  readonly validate: (value: unknown, place?: string) => unknown;
  /** Whether storing one value over the other changes nothing. */
  readonly same: (a: unknown, b: unknown) => boolean;
}

/** The description of a layout that is not a struct. */
export type Scalar = NumberScalar | ReferenceScalar;
