import {
  defaultStringifyOperations as defaults,
  DevalueError,
  stringify,
  type StringifyOperations,
} from "devalue";
import { Collection } from "../collection/collection.ts";
import { isPlainObject } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { checkOptionNames } from "../support/dev_checks.ts";
import { phaseOf } from "../support/phase.ts";
import { type ClassCodec, classesIn } from "./classes.ts";
import { wrap } from "./envelope.ts";
import { escapeName, isEscaped, MAX_DEPTH, RECORD, unescapeName } from "./graph.ts";
import { BUFFER, RECORD_CODECS, type RecordCodec, USER_CLASS } from "./records.ts";
import { ValuePath } from "./value_path.ts";
import { Writer, type WrittenRecord } from "./writer.ts";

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
  return new Encoder(classes).encode(value);
}

/** The built-in classes that devalue restores, apart from views of buffers. */
const BUILT_IN = /^(Array|Map|Set|Date|RegExp|URL|URLSearchParams|Number|String|Boolean|BigInt)$/;

/** Follows devalue through a value, and writes a record for each object that has one. */
class Encoder {
  readonly #out = new Writer();
  readonly #path = new ValuePath();
  /** By the prototype of the objects that they write. */
  readonly #writers = new Map<unknown, [code: number, write: RecordCodec["write"]]>();
  /** The records whose values are being saved, innermost last, and the objects that they are of. */
  readonly #open: { holder: object; record: WrittenRecord }[] = [];
  readonly #holders = new Set<unknown>();
  readonly #chunks: Uint8Array[] = [];
  #recordCount = 0;

  constructor(classes: Map<string, ClassCodec>) {
    for (const [code, { type, write }] of RECORD_CODECS) {
      this.#writers.set(type.prototype, [code, write]);
    }
    for (const [name, codec] of classes) {
      this.#writers.set(codec.type.prototype, [USER_CLASS, (out, instance) => {
        out.value(name);
        out.value(codec.encode(instance));
      }]);
    }
  }

  encode(value: unknown): Uint8Array<ArrayBuffer> {
    const reducers = {
      // devalue restores a typed array only if its buffer was saved under this name.
      ArrayBuffer: (value: unknown) => isBuffer(value) && this.#begin(value, BUFFER, writeBuffer),
      [RECORD]: (value: unknown) => this.#reduce(value),
    };
    try {
      const graph = stringify(value, reducers, { operations: this.#operations() });
      return wrap(this.#chunks, graph);
    } catch (error) {
      if (!(error instanceof DevalueError)) throw error;
      throw this.#refusal(error.value, "it has a symbol for a key, or a `then` method");
    }
  }

  /** The hooks through which devalue looks at values. Here they also keep track of the path. */
  #operations(): Partial<StringifyOperations> {
    const path = this.#path;
    return {
      identify: (value) => {
        if (typeof value !== "object" || !this.#holders.has(value)) return value;
        throw this.#refusal(value, "it lies within itself");
      },
      tagOf: (object) => {
        const innermost = this.#open.at(-1);
        const holder = innermost?.record.values === object ? innermost!.holder : undefined;
        // devalue recurses twice for a record: for its object, and for the list of its values.
        if (holder !== undefined) path.enter(holder);
        if (path.enter(object, holder) <= MAX_DEPTH) return defaults.tagOf(object);
        throw this.#refusal(object, `values nest at most ${MAX_DEPTH} deep`, RangeError);
      },
      shapeOf: (object) => {
        const shape = defaults.shapeOf(object);
        const needsEscapes = "keys" in shape && shape.keys.some(isEscaped);
        return needsEscapes ? { ...shape, keys: shape.keys.map(escapeName) } : shape;
      },
      get: (container, name) => {
        const key = isEscaped(name) ? unescapeName(name) : name;
        path.moveTo(container, key);
        if (container === this.#open.at(-1)?.record.values && key === container.length - 1) {
          this.#end();
        }
        return container[key];
      },
      *valuesOf(set): Generator<unknown> {
        let position = 0;
        for (const member of set) yield (path.moveTo(set, position++), member);
      },
      *entriesOf(map): Generator<[unknown, unknown]> {
        for (const entry of map) yield (path.moveTo(map, entry[0]), entry);
      },
    };
  }

  /** The values of the record of `value`, or nothing if devalue saves it by itself. */
  #reduce(value: unknown): unknown[] | undefined {
    if (typeof value === "function" || typeof value === "symbol") {
      throw this.#refusal(value, "only data can be saved");
    }
    if (typeof value !== "object" || value === null) return undefined;
    const prototype = Object.getPrototypeOf(value);
    if (prototype === Object.prototype || prototype === Array.prototype) return undefined;
    const writer = this.#writers.get(prototype);
    if (writer !== undefined) return this.#begin(value, ...writer);
    const phase = phaseOf(value);
    if (phase === "transient" && "freeze" in value) throw this.#refusal(value, "freeze it first");
    // Any other collection from this copy of Firn is a shared store's snapshot or transaction.
    if (value instanceof Collection) {
      throw this.#refusal(value, "copy it with `SlotMap.from` first");
    }
    if (phase !== undefined) {
      throw this.#refusal(value, "it is of another copy of @firn/collections");
    }
    if (isPlainObject(value) || isBuiltIn(value)) return undefined;
    const name = describe(prototype.constructor?.name);
    throw this.#refusal(value, `its class ${name} is not in the \`classes\` option`);
  }

  #begin(holder: object, code: number, write: RecordCodec["write"]): unknown[] {
    this.#out.uint(code);
    write(this.#out, holder as never);
    // A marker: when devalue asks for it, all the other values are saved and the record can end.
    this.#out.value(undefined);
    const record = this.#out.endRecord();
    this.#open.push({ holder, record });
    this.#holders.add(holder);
    return record.values;
  }

  /** Adds the innermost record to the file. Records are read in this order, inner ones first. */
  #end(): void {
    const { holder, record } = this.#open.pop()!;
    this.#holders.delete(holder);
    record.number = this.#recordCount++;
    for (const chunk of record.chunks) this.#chunks.push(chunk);
  }

  #refusal(value: unknown, reason: string, type: ErrorConstructor = TypeError): Error {
    return new type(`Cannot save ${describe(value)} at ${this.#path}: ${reason}`);
  }
}

const writeBuffer = RECORD_CODECS.get(BUFFER)!.write;

function isBuffer(value: unknown): value is ArrayBuffer {
  if (typeof value !== "object" || value === null || !("byteLength" in value)) return false;
  return /^(Shared)?ArrayBuffer$/.test(defaults.tagOf(value));
}

/** Whether an object is of a built-in class itself. A subclass would come back without its class. */
function isBuiltIn(object: object): boolean {
  const tag = defaults.tagOf(object);
  const { name } = object.constructor ?? {};
  if (ArrayBuffer.isView(object)) return name === tag || name === "Buffer";
  return name === tag && BUILT_IN.test(tag);
}
