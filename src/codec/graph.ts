/**
 * What the writing and the reading of the graph agree on. Each value starts with a head: a `uint`
 * with a tag in its low bits and a number above them. All of these are part of the format.
 */

/** How deep objects, arrays and collections may nest. They are walked on the call stack. */
export const MAX_DEPTH = 1000;

export const TAG_BITS = 3;
/** The highest number that a head can hold. */
export const MAX_NUMBER = 2 ** 28 - 1;

/** The tags. Beside each is what its number means. */
export const OTHER = 0; // one of the forms below
export const INTEGER = 1; // the value
export const NEGATIVE = 2; // minus the value
export const STRING = 3; // NEXT_STRING, or 1 + the index of a string
export const SEEN = 4; // the index of an object that has begun already
export const ARRAY = 5; // how many items follow
export const OBJECT = 6; // the index of the list of its names
export const RECORD = 7; // how many values follow

/** Stands for the first string that has not been used yet. */
export const NEXT_STRING = 0;

/** The forms of `OTHER`. */
export const UNDEFINED = 0, NULL = 1, FALSE = 2, TRUE = 3, DOUBLE = 4, BIGINT = 5;
export const DICTIONARY = 6, BARE_DICTIONARY = 7, SPARSE_ARRAY = 8, MAP = 9, SET = 10;
export const BUILT_IN = 11;
