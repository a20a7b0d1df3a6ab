/** Checks of numbers that come in lists. Each error names the position. */

import { checkIterable, isPlainObject, numberError } from "./checks.ts";
import { describe, plural } from "./describe.ts";

/** Throws unless `value` is an integer from `min` to `max`. `noun` says what it is used as. */
export function checkAt(
  noun: string,
  value: unknown,
  position: number,
  [min, max]: readonly [min: number, max: number],
): number {
  if (Number.isInteger(value) && (value as number) >= min && (value as number) <= max) {
    return (value as number) + 0;
  }
  const expected = min > max
    ? "there is none to pick"
    : `expected an integer from ${min} to ${max}`;
  const message = `Cannot use ${noun} ${describe(value)} at position ${position}: ${expected}`;
  throw numberError(value, message);
}

/** A new array of `values`, which must be integers from 0 to `max`. Errors count from `from`. */
export function readIntegers(
  noun: string,
  values: Iterable<unknown>,
  max: number,
  from = 0,
): number[] {
  checkIterable(`read each ${noun} from`, values);
  const bounds = [0, max] as const;
  return Array.from(values, (value, i) => checkAt(noun, value, from + i, bounds));
}

/** A new array of `values`: at least one integer of at least 0, and none below the one before. */
export function readOffsets(
  values: Iterable<unknown>,
  { noun = "offset", from = 0 } = {},
): number[] {
  const offsets = readIntegers(noun, values, Number.MAX_SAFE_INTEGER, from);
  if (offsets.length === 0) throw new RangeError(`Cannot use no ${noun}s: expected at least one`);
  const position = offsets.findIndex((offset, i) => offset < offsets[i - 1]);
  if (position < 0) return offsets;
  throw new RangeError(
    `Cannot use ${noun} ${offsets[position]} at position ${from + position}: ` +
      `it is below the one before it, ${offsets[position - 1]}`,
  );
}

/** Throws unless `count` parts, of which `endOf` says where each ends, cover just `size` values. */
export function checkCovers(
  part: string,
  { count, endOf }: { count: number; endOf(position: number): number },
  size: number,
): void {
  const covered = count === 0 ? 0 : endOf(count - 1);
  if (covered === size) return;
  let position = count - 1;
  for (let low = 0; low < position;) {
    const middle = low + position >>> 1;
    if (endOf(middle) > size) position = middle;
    else low = middle + 1;
  }
  const fault = count === 0
    ? `there is no ${part}`
    : `the ${covered < size ? "last " : ""}${part}, at position ${position}, ends at ` +
      endOf(position);
  throw new RangeError(`Cannot divide ${plural(size, "value")} into ${part}s: ${fault}`);
}

/** Throws unless `value` is an array of two. */
export function checkPair(value: unknown, position: number): asserts value is [unknown, unknown] {
  if (Array.isArray(value) && value.length === 2) return;
  throw new TypeError(
    `Cannot use ${describe(value)} at position ${position}: expected an [index, value] pair`,
  );
}

/** Throws unless `json` is an array. `place` is appended to it in the message. */
export function checkArray(action: string, json: unknown, place = ""): unknown[] {
  if (Array.isArray(json)) return json;
  throw new TypeError(`Cannot ${action} ${describe(json)}${place}: expected an array`);
}

/** Throws unless `json` is a plain object with all of `fields`. */
export function checkRecord(
  action: string,
  json: unknown,
  fields: readonly string[],
): asserts json is Record<string, unknown> {
  if (isPlainObject(json) && fields.every((field) => field in json)) return;
  throw new TypeError(`Cannot ${action} ${describe(json)}: expected { ${fields.join(", ")} }`);
}
