import { Collection } from "../collection/collection.ts";
import { isPlainObject } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { phaseOf } from "../support/phase.ts";
import { indexesOf, isSparse } from "../support/sparse_arrays.ts";
import { BUILT_INS, isExactly, tagOf } from "./built_ins.ts";
import { ByteWriter } from "./byte_writer.ts";
import * as graph from "./graph.ts";
import { NameLists } from "./name_lists.ts";
import { ObjectTable } from "./objects.ts";
import { BUFFER_WRITER, type RecordWriter } from "./records.ts";
import { StringTable } from "./strings.ts";
import { toUtf8 } from "./utf8.ts";
import { pathThrough, RECORD_VALUES } from "./value_path.ts";
import type { Writer } from "./writer.ts";

// V8 does not fold what is imported.
const { TAG_BITS, MAX_NUMBER, MAX_DEPTH, OTHER, INTEGER, NEGATIVE, STRING, OBJECT, DOUBLE } = graph;

/** Walks a value depth first. It writes the graph, and a record for each object that has one. */
export class GraphWriter {
  readonly #out = new ByteWriter();
  readonly #strings = new StringTable();
  readonly #nameLists = new NameLists();
  readonly #objects = new ObjectTable();
  /** The objects whose records are being written. A reader cannot refer to one of these yet. */
  readonly #unfinished = new Set<object>();
  /** The objects that are being written, outermost first. */
  readonly #open: object[] = [];
  readonly #records: Writer;
  readonly #writerFor: (prototype: unknown) => RecordWriter | undefined;

  constructor(records: Writer, writerFor: (prototype: unknown) => RecordWriter | undefined) {
    this.#records = records;
    this.#writerFor = writerFor;
  }

  /** The chunks of the graph of `root`: the length of the strings, the strings, and the values. */
  write(root: unknown): Uint8Array[] {
    const out = this.#out;
    this.#value(root);
    const values = out.take();
    // JSON escapes a lone surrogate, which UTF-8 cannot hold.
    const strings = toUtf8(JSON.stringify(this.#strings.strings));
    out.uint(strings.length);
    return [...out.take(), strings, ...values];
  }

  #head(tag: number, number: number): void {
    this.#out.uint(number << TAG_BITS | tag);
  }

  #countedHead(tag: number, count: number): void {
    if (count <= MAX_NUMBER) return this.#head(tag, count);
    this.#refuseInnermost(`it has ${count} values, and the limit is ${MAX_NUMBER}`, RangeError);
  }

  #form(form: number, count: number): void {
    this.#head(OTHER, form);
    this.#out.uint(count);
  }

  #values(values: readonly unknown[]): void {
    for (let i = 0, { length } = values; i < length; i++) this.#value(values[i]);
  }

  #value(value: unknown): void {
    if (typeof value === "string") this.#head(STRING, this.#strings.numberOf(value));
    else if (typeof value === "number") this.#number(value);
    else if (typeof value === "object" && value !== null) this.#object(value);
    else this.#otherPrimitive(value);
  }

  #number(value: number): void {
    const integer = value | 0;
    if (integer !== value || Math.abs(integer) > MAX_NUMBER || Object.is(value, -0)) {
      this.#head(OTHER, DOUBLE);
      this.#out.double(value);
    } else if (integer < 0) this.#head(NEGATIVE, -integer);
    else this.#head(INTEGER, integer);
  }

  #otherPrimitive(value: unknown): void {
    if (typeof value === "boolean") this.#head(OTHER, value ? graph.TRUE : graph.FALSE);
    else if (value === null) this.#head(OTHER, graph.NULL);
    else if (value === undefined) this.#head(OTHER, graph.UNDEFINED);
    else if (typeof value === "bigint") {
      this.#head(OTHER, graph.BIGINT);
      this.#value(value.toString(16));
    } else this.#refuse(value, "only data can be saved");
  }

  #object(object: object): void {
    const index = this.#objects.findOrAdd(object);
    if (index !== undefined) {
      if (this.#unfinished.has(object)) this.#refuse(object, "it lies within itself");
      return this.#head(graph.SEEN, index);
    }
    this.#enter(object);
    const prototype = Object.getPrototypeOf(object);
    if (prototype === Array.prototype && Array.isArray(object)) this.#array(object);
    else if (prototype === Object.prototype) this.#plainObject(object as Record<string, unknown>);
    else this.#instance(object, prototype);
    this.#open.pop();
  }

  #enter(object: object): void {
    if (this.#open.push(object) <= MAX_DEPTH) return;
    this.#refuseInnermost(`values nest at most ${MAX_DEPTH} deep`, RangeError);
  }

  #array(array: readonly unknown[]): void {
    if (isSparse(array)) return this.#sparseArray(array);
    this.#countedHead(graph.ARRAY, array.length);
    this.#values(array);
  }

  #sparseArray(array: readonly unknown[]): void {
    const indexes = indexesOf(array);
    this.#form(graph.SPARSE_ARRAY, array.length);
    this.#out.uint(indexes.length);
    for (const index of indexes) {
      this.#out.uint(index);
      this.#value(array[index]);
    }
  }

  #plainObject(object: Record<string, unknown>): void {
    const names = this.#namesOf(object);
    const known = this.#nameLists.count;
    const index = this.#nameLists.indexOf(names);
    if (index === undefined) return this.#dictionary(graph.DICTIONARY, object, names);
    this.#head(OBJECT, index);
    if (index === known) {
      this.#out.uint(names.length);
      this.#values(names);
    }
    // Engines read a field quickest within `for...in`. That would skip one that a getter deletes.
    let written = 0;
    for (const name in object) {
      if (name !== names[written]) break;
      this.#value(object[name]);
      written++;
    }
    while (written < names.length) this.#value(object[names[written++]]);
  }

  #dictionary(form: number, object: Record<string, unknown>, names: readonly string[]): void {
    this.#form(form, names.length);
    for (const name of names) {
      this.#value(name);
      this.#value(object[name]);
    }
  }

  #namesOf(object: object): string[] {
    const symbols = Object.getOwnPropertySymbols(object);
    for (let i = 0; i < symbols.length; i++) {
      if (!Object.prototype.propertyIsEnumerable.call(object, symbols[i])) continue;
      this.#refuseInnermost("it has a symbol for a key");
    }
    return Object.keys(object);
  }

  /** Writes any object but the plain objects and arrays of this realm. */
  #instance(object: object, prototype: object | null): void {
    const writer = this.#writerFor(prototype);
    if (writer !== undefined) return this.#record(object, writer);
    const obstacle = obstacleTo(object);
    if (obstacle !== undefined) this.#refuseInnermost(obstacle);
    if (Array.isArray(object) && (prototype === null || isExactly(object, "Array"))) {
      return this.#array(object);
    }
    if (isPlainObject(object)) {
      if (prototype !== null) return this.#plainObject(object);
      return this.#dictionary(graph.BARE_DICTIONARY, object, this.#namesOf(object));
    }
    if (this.#builtIn(object)) return;
    const name = describe(prototype!.constructor?.name);
    this.#refuseInnermost(`its class ${name} is not in the \`classes\` option`);
  }

  /** Writes an object of a built-in class, or else returns false. */
  #builtIn(object: object): boolean {
    const tag = tagOf(object);
    if (tag === "ArrayBuffer" || tag === "SharedArrayBuffer") this.#record(object, BUFFER_WRITER);
    else if (!isExactly(object, tag)) return false;
    else if (tag === "Set" || tag === "Map") {
      const members = [...object as Iterable<unknown>];
      this.#form(tag === "Set" ? graph.SET : graph.MAP, members.length);
      this.#values(tag === "Set" ? members : members.flat());
    } else if (BUILT_INS.has(tag)) {
      this.#head(OTHER, graph.BUILT_IN);
      this.#values([tag, ...BUILT_INS.get(tag)!.partsOf(object as never)]);
    } else return false;
    return true;
  }

  #record(object: object, write: RecordWriter): void {
    const record = this.#records.write(write, object);
    const count = record.lists.reduce((sum, { values }) => sum + values.length, 0);
    this.#unfinished.add(object);
    this.#enter(RECORD_VALUES);
    this.#countedHead(graph.RECORD, count);
    for (const { values, areKeys } of record.lists) {
      if (!areKeys || !this.#strings.addKeys(values)) this.#values(values);
      else for (let i = 0; i < values.length; i++) this.#head(STRING, graph.NEXT_STRING);
    }
    this.#open.pop();
    this.#unfinished.delete(object);
    this.#records.add(record);
  }

  #refuseInnermost(reason: string, type?: ErrorConstructor): never {
    if (this.#open.at(-1) === RECORD_VALUES) this.#open.pop();
    this.#refuse(this.#open.pop(), reason, type);
  }

  #refuse(value: unknown, reason: string, type: ErrorConstructor = TypeError): never {
    throw new type(
      `Cannot save ${describe(value)} at ${pathThrough(this.#open, value)}: ${reason}`,
    );
  }
}

/** Why a collection that has no record cannot be saved. It is `undefined` for other objects. */
function obstacleTo(object: object): string | undefined {
  const phase = phaseOf(object);
  if (phase === "transient" && "freeze" in object) return "freeze it first";
  // Any other collection from this copy of Firn is a shared store's snapshot or transaction.
  if (object instanceof Collection) return "copy it with `SlotMap.from` first";
  return phase && "it is of another copy of @firn/collections";
}
