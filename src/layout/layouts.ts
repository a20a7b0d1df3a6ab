import { isPlainObject } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { equalValues } from "../support/equality.ts";
import { type JsonValue, validateJson } from "./json_value.ts";
import { formatOf, type Infer, type Layout, layoutOf } from "./layout.ts";
import { NumberFormat } from "./number_format.ts";
import { ReferenceFormat } from "./reference_format.ts";
import type { NumberScalar, ReferenceScalar } from "./scalar.ts";
import { MAX_STRUCT_DEPTH, StructFormat } from "./struct_format.ts";

const MAX_FIELDS = 1024;

// A scalar layout is one entry below, exported from `mod.ts`. All other code reads its record.

function unboxed<T>(scalar: Omit<NumberScalar, "takesAnyBits">): Layout<T> {
  const { valueType, array, range } = scalar;
  const takesAnyBits = range === undefined
    ? valueType === "number"
    : BigInt(range[1]) - BigInt(range[0]) + 1n === 256n ** BigInt(array.BYTES_PER_ELEMENT);
  return layoutOf(new NumberFormat<T>({ ...scalar, takesAnyBits }));
}

function referenced<T>(scalar: ReferenceScalar): Layout<T> {
  return layoutOf(new ReferenceFormat<T>(scalar));
}

/**
 * Any number, in 8 bytes.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { f64, Vector } from "@firn/collections";
 *
 * assertEquals(Vector.from([0.1, NaN], { layout: f64 }).toArray(), [0.1, NaN]);
 * ```
 */
export const f64: Layout<number> = /* @__PURE__ */ unboxed({
  name: "f64",
  valueType: "number",
  array: Float64Array,
});

/** Any number, rounded to 4 bytes. */
export const f32: Layout<number> = /* @__PURE__ */ unboxed({
  name: "f32",
  valueType: "number",
  array: Float32Array,
});

/** An integer from -2,147,483,648 to 2,147,483,647, in 4 bytes. */
export const i32: Layout<number> = /* @__PURE__ */ unboxed({
  name: "i32",
  valueType: "number",
  array: Int32Array,
  range: [-0x8000_0000, 0x7fff_ffff],
});

/** An integer from 0 to 4,294,967,295, in 4 bytes. */
export const u32: Layout<number> = /* @__PURE__ */ unboxed({
  name: "u32",
  valueType: "number",
  array: Uint32Array,
  range: [0, 0xffff_ffff],
});

/** An integer from -32,768 to 32,767, in 2 bytes. */
export const i16: Layout<number> = /* @__PURE__ */ unboxed({
  name: "i16",
  valueType: "number",
  array: Int16Array,
  range: [-0x8000, 0x7fff],
});

/** An integer from 0 to 65,535, in 2 bytes. */
export const u16: Layout<number> = /* @__PURE__ */ unboxed({
  name: "u16",
  valueType: "number",
  array: Uint16Array,
  range: [0, 0xffff],
});

/** An integer from -128 to 127, in one byte. */
export const i8: Layout<number> = /* @__PURE__ */ unboxed({
  name: "i8",
  valueType: "number",
  array: Int8Array,
  range: [-0x80, 0x7f],
});

/**
 * An integer from 0 to 255, in one byte. As in every layout, what does not fit is refused.
 *
 * @example
 * ```ts
 * import { assertThrows } from "@std/assert";
 * import { u8, Vector } from "@firn/collections";
 *
 * assertThrows(() => Vector.from([300], { layout: u8 }), RangeError, "from 0 to 255");
 * ```
 */
export const u8: Layout<number> = /* @__PURE__ */ unboxed({
  name: "u8",
  valueType: "number",
  array: Uint8Array,
  range: [0, 0xff],
});

/** A signed bigint of 64 bits. */
export const i64: Layout<bigint> = /* @__PURE__ */ unboxed({
  name: "i64",
  valueType: "bigint",
  array: BigInt64Array,
  range: [-0x8000_0000_0000_0000n, 0x7fff_ffff_ffff_ffffn],
});

/** An unsigned bigint of 64 bits. */
export const u64: Layout<bigint> = /* @__PURE__ */ unboxed({
  name: "u64",
  valueType: "bigint",
  array: BigUint64Array,
  range: [0n, 0xffff_ffff_ffff_ffffn],
});

/** `true` or `false`, in one byte. */
export const bool: Layout<boolean> = /* @__PURE__ */ unboxed({
  name: "bool",
  valueType: "boolean",
  array: Uint8Array,
});

/** Any string. */
export const text: Layout<string> = /* @__PURE__ */ referenced({
  name: "text",
  valueType: "string",
  validate(value, place = "") {
    if (typeof value === "string") return value;
    throw new TypeError(`Cannot store ${describe(value)}${place} as text: expected a string`);
  },
  same: (a, b) => a === b,
});

/** Any JSON value, nested at most 256 deep. What is stored is a frozen copy. */
export const json: Layout<JsonValue> = /* @__PURE__ */ referenced({
  name: "json",
  valueType: "json",
  validate: validateJson,
  same: equalValues,
});

const anyKey = /* @__PURE__ */ unboxed({
  name: "key",
  valueType: "number",
  array: Float64Array,
  range: [0, 0x1f_ffff_ffff_ffff],
});

/**
 * A key or an index of another collection, in 8 bytes, with its brand kept.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { type Key, key, SlotMap, Vector } from "@firn/collections";
 *
 * type ShapeKey = Key<"shape">;
 * const [, circle] = SlotMap.empty<string, ShapeKey>().insert("circle");
 * const order = Vector.from([circle], { layout: key<ShapeKey>() });
 * assertEquals(order.get(0), circle);
 * ```
 */
export function key<K extends number = number>(): Layout<K> {
  return anyKey as Layout<K>;
}

/**
 * A record whose fields are stored in columns, each in its own layout. It has 1 to 1,024 fields,
 * and structs nest at most 32 deep.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { f32, struct, text, Vector } from "@firn/collections";
 *
 * const layout = struct({ name: text, mass: f32 });
 * const moons = Vector.from([{ name: "Io", mass: 8.5 }], { layout });
 * assertEquals(moons.getField(0, "mass"), 8.5);
 * ```
 *
 * @throws {RangeError} If there are no fields or too many, or structs nest too deep.
 * @throws {TypeError} If `fields` is not a plain object of layouts.
 */
export function struct<Fields extends Record<string, Layout<unknown>>>(
  fields: Fields,
): Layout<{ readonly [Name in keyof Fields]: Infer<Fields[Name]> }> {
  if (!isPlainObject(fields)) {
    throw new TypeError(`Cannot make a struct of ${describe(fields)}: expected a plain object`);
  }
  const names = Object.keys(fields);
  if (names.length < 1 || names.length > MAX_FIELDS) {
    throw new RangeError(
      `Cannot make a struct of ${names.length} fields: expected 1 to ${MAX_FIELDS}`,
    );
  }
  // A field has no default layout, so `undefined` is refused too.
  const formats = names.map((name) => formatOf(fields[name] ?? null));
  const format = new StructFormat<never>(names, formats);
  if (format.depth > MAX_STRUCT_DEPTH) {
    throw new RangeError(`Cannot nest structs ${format.depth} deep: at most ${MAX_STRUCT_DEPTH}`);
  }
  return layoutOf(format);
}
