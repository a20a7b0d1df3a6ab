import { defaultParseOperations as defaults, parse } from "devalue";
import { checkInteger } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { checkOptionNames, freezingAfterwards } from "../support/dev_checks.ts";
import { type ClassCodec, classesIn } from "./classes.ts";
import type { EncodeOptions } from "./encode.ts";
import { unwrap } from "./envelope.ts";
import { DecodeError, undecodable } from "./errors.ts";
import { isEscaped, MAX_DEPTH, RECORD, unescapeName } from "./graph.ts";
import { Reader } from "./reader.ts";
import { RECORD_CODECS, USER_CLASS } from "./records.ts";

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
  try {
    const { records, graph } = unwrap(file);
    const input = new Reader(records, maxBytes);
    const revive = (values: unknown) => input.record(values, (code) => read(input, code, classes));
    // In a cycle, a collection is built while the objects in it are still unfinished.
    const value = freezingAfterwards(() =>
      parse(graph, { ArrayBuffer: revive, [RECORD]: revive }, {
        operations: buildHooks(),
      })
    );
    input.finish();
    return value;
  } catch (cause) {
    if (cause instanceof DecodeError) throw cause;
    // Layouts, histories, devalue and users' classes each refuse bad data in their own way.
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

function read(input: Reader, code: number, classes: Map<unknown, ClassCodec>): unknown {
  if (code !== USER_CLASS) {
    return (RECORD_CODECS.get(code) ?? input.fail(`is of the unknown kind ${code}`)).read(input);
  }
  const [name, data] = input.values(2);
  const codec = classes.get(name) ??
    input.fail(`is of class ${describe(name)}, which is not in the \`classes\` option`);
  return codec.decode(data);
}

/** The hooks through which devalue builds values. Here they also measure how deep it is. */
function buildHooks(): Partial<typeof defaults> {
  /** The containers that are being filled, innermost last. */
  const open: unknown[] = [];
  const enter = <T>(container: T): T => {
    if (open.push(container) <= MAX_DEPTH) return container;
    throw undecodable(`values nest over ${MAX_DEPTH} deep`);
  };
  const returnTo = <T>(container: T): T => {
    while (open[open.length - 1] !== container) open.pop();
    return container;
  };
  return {
    createArray: (length) => enter(defaults.createArray(length)),
    createSparseArray: (length) => enter(defaults.createSparseArray(length)),
    createObject: () => enter({}),
    createNullPrototypeObject: () => enter(Object.create(null)),
    createSet: () => enter(new Set()),
    createMap: () => enter(new Map()),
    addValue: (set, member) => void returnTo(set).add(member),
    addEntry: (map, key, value) => void returnTo(map).set(key, value),
    set(container, name, value): void {
      returnTo(container);
      if (!isEscaped(name)) container[name] = value;
      else {
        const property = { value, writable: true, enumerable: true, configurable: true };
        Object.defineProperty(container, unescapeName(name), property);
      }
    },
  };
}
