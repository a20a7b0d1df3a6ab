import { describe } from "../support/describe.ts";
import { type Fields, setField } from "../support/fields.ts";
import { blankSparseArray } from "../support/sparse_arrays.ts";
import { BUILT_INS, faultOf } from "./built_ins.ts";
import { ByteReader } from "./byte_reader.ts";
import { undecodable } from "./errors.ts";
import * as graph from "./graph.ts";
import type { Reader } from "./reader.ts";
import { fromUtf8 } from "./utf8.ts";

// V8 does not fold what is imported.
const { TAG_BITS, MAX_DEPTH, NEXT_STRING, OTHER, INTEGER, NEGATIVE, STRING, SEEN, DOUBLE } = graph;
const TAG_MASK = (1 << TAG_BITS) - 1;
const MAX_HEAD = graph.MAX_NUMBER << TAG_BITS | TAG_MASK;
const MAX_ARRAY_LENGTH = 2 ** 32 - 1;

/** Stands for an object that is built from its parts, until they have been read. */
const UNFINISHED = /* @__PURE__ */ Symbol();

/** About what is built from each character of a URL, a pattern or a bigint. */
const BYTES_PER_CHARACTER = 16;

/**
 * Builds the value that a graph describes. Each value takes at least a byte, and nothing is
 * allocated on the word of a count, so the length of the graph bounds the memory.
 */
export class GraphReader extends ByteReader {
  readonly #records: Reader;
  readonly #strings: unknown[];
  readonly #nameLists: string[][] = [];
  /** The objects that have begun. */
  readonly #objects: unknown[] = [];
  #stringsUsed = 0;
  #depth = 0;

  constructor(bytes: Uint8Array, records: Reader) {
    super(bytes);
    this.#records = records;
    this.#strings = JSON.parse(fromUtf8(this.bytes(this.#count())));
    if (!Array.isArray(this.#strings)) this.fail("has no list of strings");
  }

  read(): unknown {
    const root = this.#value();
    if (this.bytesLeft > 0) this.fail("goes on after its value");
    if (this.#stringsUsed < this.#strings.length) this.fail("has strings that it does not use");
    return root;
  }

  fail(fault: string): never {
    throw undecodable(`the graph ${fault}`);
  }

  #value(): unknown {
    const head = this.uint("a value", MAX_HEAD);
    const tag = head & TAG_MASK, number = head >> TAG_BITS;
    if (tag === STRING) return this.#stringAt(number);
    if (tag === INTEGER) return number;
    if (tag === OTHER && number === DOUBLE) return this.double();
    if (tag === NEGATIVE) return 0 - number;
    if (tag === OTHER && number < graph.DICTIONARY) return this.#otherPrimitive(number);
    if (tag === SEEN) return this.#seen(number);
    this.#enter();
    const object = this.#object(tag, number);
    this.#depth--;
    return object;
  }

  #enter(): void {
    if (++this.#depth > MAX_DEPTH) throw undecodable(`values nest over ${MAX_DEPTH} deep`);
  }

  #seen(index: number): unknown {
    const isReady = index < this.#objects.length && this.#objects[index] !== UNFINISHED;
    return isReady ? this.#objects[index] : this.fail("refers to an object too early");
  }

  #stringAt(number: number): string {
    if (number > this.#stringsUsed) this.fail("refers to a string too early");
    const text = this.#strings[number === NEXT_STRING ? this.#stringsUsed++ : number - 1];
    return typeof text === "string" ? text : this.fail(`has ${describe(text)} among its strings`);
  }

  /** Reads a value that must be a string. */
  #string(): string {
    const head = this.uint("a string", MAX_HEAD);
    if ((head & TAG_MASK) !== STRING) this.fail("has another value in place of a string");
    return this.#stringAt(head >> TAG_BITS);
  }

  #count(): number {
    return this.uint("a count", this.bytesLeft);
  }

  #otherPrimitive(form: number): unknown {
    if (form === graph.UNDEFINED) return undefined;
    if (form === graph.NULL) return null;
    if (form !== graph.BIGINT) return form === graph.TRUE;
    const digits = this.#charged(this.#string());
    return digits.startsWith("-") ? -BigInt(`0x${digits.slice(1)}`) : BigInt(`0x${digits}`);
  }

  /** A few bytes can name a long string again, so whatever is built from one is charged. */
  #charged<T>(part: T): T {
    if (typeof part === "string") this.#records.charge(part.length * BYTES_PER_CHARACTER);
    return part;
  }

  #object(tag: number, number: number): unknown {
    if (tag === graph.OBJECT) return this.#plainObject(number);
    if (tag === graph.ARRAY) return this.#fill(this.#begin([]), number);
    if (tag === graph.RECORD) return this.#record(number);
    switch (number) {
      case graph.DICTIONARY:
        return this.#dictionary({});
      case graph.BARE_DICTIONARY:
        return this.#dictionary(Object.create(null));
      case graph.SPARSE_ARRAY:
        return this.#sparseArray();
      case graph.MAP:
        return this.#map();
      case graph.SET:
        return this.#set();
      case graph.BUILT_IN:
        return this.#builtIn();
      default:
        this.fail(`has a value of the unknown form ${number}`);
    }
  }

  /** Gives an object its index before its members are read, since they may refer to it. */
  #begin<T>(object: T): T {
    this.#objects.push(object);
    return object;
  }

  #fill(list: unknown[], count: number): unknown[] {
    for (let i = 0; i < count; i++) list.push(this.#value());
    return list;
  }

  #plainObject(listIndex: number): object {
    const names = this.#nameLists[listIndex] ?? this.#newNameList(listIndex);
    const object = this.#begin<Fields>({});
    for (let i = 0; i < names.length; i++) object[names[i]] = this.#value();
    return object;
  }

  #newNameList(index: number): string[] {
    if (index > this.#nameLists.length) this.fail("refers to a list of names too early");
    const names = Array.from({ length: this.#count() }, () => this.#string());
    if (names.includes("__proto__")) this.fail("has `__proto__` in a list of names");
    return this.#nameLists[index] = names;
  }

  #dictionary(object: Fields): object {
    this.#begin(object);
    for (let left = this.#count(); left > 0; left--) {
      setField(object, this.#string(), this.#value());
    }
    return object;
  }

  #sparseArray(): unknown[] {
    const array = this.#begin(blankSparseArray(this.uint("a length", MAX_ARRAY_LENGTH)));
    for (let left = this.#count(); left > 0; left--) {
      const index = this.uint("an index", Number.MAX_SAFE_INTEGER);
      if (index >= array.length && index < MAX_ARRAY_LENGTH) {
        this.fail(`has index ${index} in an array of length ${array.length}`);
      }
      array[index] = this.#value();
    }
    return array;
  }

  #map(): object {
    const map = this.#begin(new Map());
    for (let left = this.#count(); left > 0; left--) map.set(this.#value(), this.#value());
    return map;
  }

  #set(): object {
    const set = this.#begin(new Set());
    for (let left = this.#count(); left > 0; left--) set.add(this.#value());
    return set;
  }

  #builtIn(): object {
    const index = this.#objects.push(UNFINISHED) - 1;
    const name = this.#string();
    const { types, build } = BUILT_INS.get(name) ??
      this.fail(`has an object of the unknown class ${describe(name)}`);
    const parts = types.map((type) => {
      const part = this.#value();
      const fault = faultOf(part, type);
      return fault === undefined ? this.#charged(part) : this.fail(`has a ${name} with ${fault}`);
    });
    return this.#objects[index] = build(...parts as never[]);
  }

  #record(count: number): unknown {
    const index = this.#objects.push(UNFINISHED) - 1;
    this.#enter();
    const values = this.#fill([], count);
    this.#depth--;
    return this.#objects[index] = this.#records.record(values, count);
  }
}
