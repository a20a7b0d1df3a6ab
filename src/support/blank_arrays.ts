/**
 * Plain arrays with no spare capacity, and always in the same internal representation. An engine
 * picks that from an array's first contents, and code that sees several of them gets slow.
 */

const LONGEST = 256;
const REFERENCES: unknown[] = /* @__PURE__ */ padded([null, undefined], LONGEST);
const DOUBLES: number[] = /* @__PURE__ */ padded([0.5], LONGEST);

/** An array of `undefined`, for values of any type. */
export function blankReferences<T>(length: number): T[] {
  return (length <= LONGEST
    ? REFERENCES.slice(0, length)
    : padded([null, undefined], length)) as T[];
}

/** An array of placeholders that keeps numbers unboxed. */
export function blankDoubles(length: number): number[] {
  return length <= LONGEST ? DOUBLES.slice(0, length) : padded([0.5], length);
}

/**
 * `length` copies of the last item of `array`. The first only sets the representation:
 * V8 holds `undefined` alone as holey doubles, on which `toSpliced` is twenty times slower.
 */
function padded<T>(array: T[], length: number): T[] {
  while (array.length <= length) array.push(array.at(-1)!);
  return array.slice(1);
}
