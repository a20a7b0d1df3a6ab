import { Vector } from "@firn/collections";
import { range } from "./random.ts";

/** A vector of 1, 2, ... `last`. */
export const upTo = (last, options?) => Vector.from(range(last, (i) => i + 1), options);

/** What iteration gives, with each row as an array. */
export const rowsOf = (rows) => Array.from(rows, (row) => [...row]);
