import { checkOptionNames } from "../support/dev_checks.ts";
import { type ClassCodec, classesIn } from "./classes.ts";
import { checkByteOrder, wrap } from "./envelope.ts";
import { GraphWriter } from "./graph_writer.ts";
import { recordWriters } from "./records.ts";
import { Writer } from "./writer.ts";

/** The options of {@linkcode encode}. */
export interface EncodeOptions {
  /** Your own classes, each under the name that it has in the file. */
  readonly classes?: Readonly<Record<string, ClassCodec>>;
}

/**
 * Saves a collection, a `Timeline` or a `History`, or plain data that holds any of them. It takes
 * time and space in proportion to what the versions in `value` do not share.
 *
 * @throws {TypeError} If a value cannot be saved, such as a function, a transient or an instance of
 * a class that is not in `classes`. The message says where it is. Also if `options` are malformed.
 * @throws {RangeError} If values nest over 1,000 deep, where a collection counts as two levels, or
 * the result would take 2 GiB or more.
 *
 * @example
 * ```ts
 * import { assert } from "@std/assert";
 * import { f64, Vector } from "@firn/collections";
 * import { encode } from "@firn/collections/codec";
 *
 * const first = Vector.from(new Float64Array(10_000), { layout: f64 });
 * const second = first.set(5, 1);
 * assert(encode([first, second]).length < encode(first).length + 100);
 * ```
 */
export function encode(value: unknown, options: EncodeOptions = {}): Uint8Array<ArrayBuffer> {
  const classes = classesIn(options);
  // One object of options often serves both `encode` and `decode`.
  checkOptionNames(options, ["classes", "maxBytes"]);
  checkByteOrder();
  const records = new Writer();
  const graph = new GraphWriter(records, recordWriters(classes)).write(value);
  return wrap(records.chunks, graph);
}
