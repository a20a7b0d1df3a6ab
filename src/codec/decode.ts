import { checkInteger } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { checkOptionNames, freezingAfterwards } from "../support/dev_checks.ts";
import { classesIn } from "./classes.ts";
import type { EncodeOptions } from "./encode.ts";
import { checkByteOrder, unwrap } from "./envelope.ts";
import { DecodeError, undecodable } from "./errors.ts";
import { readGraphOfFormat1 } from "./graph_format_1.ts";
import { GraphReader } from "./graph_reader.ts";
import { Reader } from "./reader.ts";
import { readRecord } from "./records.ts";

/** The options of {@linkcode decode}. */
export interface DecodeOptions extends EncodeOptions {
  /**
   * About how many bytes the loaded collections may take, or `Infinity`. By default it is 256 MiB
   * plus 1,024 for each byte of input.
   */
  readonly maxBytes?: number;
}

const BASE_ALLOWANCE = 2 ** 28;
const ALLOWANCE_PER_BYTE = 1024;

/**
 * Loads what `encode` saved, in this release or an earlier one. The result does not refer to
 * `bytes`.
 *
 * @throws {DecodeError} If the bytes are damaged, cut short or not from `encode`, name a class that
 * is not in `classes`, or would take more memory than `maxBytes`.
 * @throws {TypeError} If `bytes` is not a `Uint8Array` or an `ArrayBuffer`, or `options` are
 * malformed.
 * @throws {RangeError} If `maxBytes` is negative or not a whole number.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { History, Vector } from "@firn/collections";
 * import { decode, encode } from "@firn/collections/codec";
 *
 * const history = new History(Vector.from(["a"]));
 * history.push(history.present.push("b"));
 * const loaded = decode<History<Vector<string>>>(encode(history));
 * loaded.undo();
 * assertEquals(loaded.present.toArray(), ["a"]);
 * ```
 *
 * @typeParam T What you know the saved value to be. It is not checked.
 */
export function decode<T = unknown>(
  bytes: Uint8Array | ArrayBuffer,
  options: DecodeOptions = {},
): T {
  const file = viewOf(bytes);
  const classes = classesIn(options);
  checkOptionNames(options, ["classes", "maxBytes"]);
  const { maxBytes = BASE_ALLOWANCE + ALLOWANCE_PER_BYTE * file.length } = options;
  if (maxBytes !== Infinity) checkInteger("decode with maxBytes", maxBytes, 0, Infinity);
  checkByteOrder();
  try {
    const { version, records, graph } = unwrap(file);
    const input = new Reader(records, maxBytes, (input, code) => readRecord(input, code, classes));
    // In a cycle, a collection is built while the objects in it are still unfinished.
    return freezingAfterwards(() => {
      const value = version === 1
        ? readGraphOfFormat1(graph, input)
        : new GraphReader(graph, input).read();
      input.finish();
      return value as T;
    });
  } catch (cause) {
    if (cause instanceof DecodeError) throw cause;
    // Layouts, histories, parsers and users' classes each refuse bad data in their own way.
    const reason = cause instanceof Error ? cause.message : describe(cause);
    throw undecodable(`the data is not valid (${reason})`, { cause });
  }
}

/** A plain view, since the `slice` of Node's `Buffer` does not copy. */
function viewOf(bytes: unknown): Uint8Array {
  const tag = Object.prototype.toString.call(bytes);
  if (tag === "[object ArrayBuffer]") return new Uint8Array(bytes as ArrayBuffer);
  if (tag === "[object Uint8Array]") {
    const { buffer, byteOffset, length } = bytes as Uint8Array;
    return new Uint8Array(buffer, byteOffset, length);
  }
  throw new TypeError(`Cannot decode ${describe(bytes)}: expected a Uint8Array or an ArrayBuffer`);
}
