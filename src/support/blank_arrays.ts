/**
 * Plain arrays of an exact length and of one internal kind. An array that is grown or built from
 * values has spare room, and a kind that follows its contents, which crowds inline caches.
 */

const LONGEST = 256;
const REFERENCES: unknown[] = /* @__PURE__ */ grown([null, undefined], LONGEST);
const DOUBLES: number[] = /* @__PURE__ */ grown([0.5], LONGEST);

/** An array of `undefined`, for values of any type. */
export function blankReferences<T>(length: number): T[] {
  return (length <= LONGEST
    ? REFERENCES.slice(0, length)
    : grown([null, undefined], length)) as T[];
}

/** An array of placeholders that keeps numbers unboxed. */
export function blankDoubles(length: number): number[] {
  return length <= LONGEST ? DOUBLES.slice(0, length) : grown([0.5], length);
}

/**
 * `length` copies of the last item of `array`. The first item only sets the kind, and is dropped:
 * V8 holds `undefined` alone as holey doubles, on which `toSpliced` is twenty times slower.
 */
function grown<T>(array: T[], length: number): T[] {
  while (array.length <= length) array.push(array.at(-1)!);
  return array.slice(1);
}
