/** The built-in objects that hold no others. Each is saved as its class's name and a few parts. */

import { describe } from "../support/describe.ts";

interface BuiltIn {
  /** What `typeof` must say of each part. An `"object"` is an `ArrayBuffer`. */
  readonly types: readonly string[];
  partsOf(object: never): unknown[];
  build(...parts: never[]): object;
}

const VIEWS = [
  ...["Int8Array", "Uint8Array", "Uint8ClampedArray", "Int16Array", "Uint16Array", "Int32Array"],
  ...["Uint32Array", "Float16Array", "Float32Array", "Float64Array", "BigInt64Array"],
  ...["BigUint64Array", "DataView"],
];

function boxed(type: string): BuiltIn {
  return { types: [type], partsOf: (box: object) => [box.valueOf()], build: Object };
}

/** Classes are looked up when they are needed, since not every runtime has all of them. */
function construct(name: string, ...parts: unknown[]): object {
  return Reflect.construct(Reflect.get(globalThis, name), parts);
}

function address(name: string): BuiltIn {
  return {
    types: ["string"],
    partsOf: (address: object) => [String(address)],
    build: (text) => construct(name, text),
  };
}

function view(name: string): BuiltIn {
  return {
    types: ["object", "number", "number"],
    partsOf(view: Uint8Array): unknown[] {
      // A Node `Buffer` lies in a pool, whose other bytes may be anybody's.
      if (view.constructor.name === "Buffer") view = new Uint8Array(view);
      return [view.buffer, view.byteOffset, view.length ?? view.byteLength];
    },
    build: (...parts) => construct(name, ...parts),
  };
}

export const BUILT_INS: ReadonlyMap<unknown, BuiltIn> = new Map<unknown, BuiltIn>([
  ["Date", {
    types: ["number"],
    partsOf: (date: Date) => [date.getTime()],
    build: (time: number) => new Date(time),
  }],
  ["RegExp", {
    types: ["string", "string"],
    partsOf: ({ source, flags }: RegExp) => [source, flags],
    build: (source: string, flags: string) => new RegExp(source, flags),
  }],
  ...["URL", "URLSearchParams"].map((name) => [name, address(name)] as const),
  ...["Number", "String", "Boolean", "BigInt"]
    .map((name) => [name, boxed(name.toLowerCase())] as const),
  ...VIEWS.map((name) => [name, view(name)] as const),
]);

/** Such as "Map" for a map of any realm, and for an instance of any subclass. */
export function tagOf(object: object): string {
  return Object.prototype.toString.call(object).slice("[object ".length, -1);
}

/** Whether an object is of the class `tag` itself. A subclass would come back without its class. */
export function isExactly(object: object, tag: string): boolean {
  const name = object.constructor?.name;
  return name === tag || name === "Buffer" && ArrayBuffer.isView(object);
}

/** Why `part` cannot be one of this `type`, or `undefined` if it can. */
export function faultOf(part: unknown, type: string): string | undefined {
  const actual = typeof part;
  if (type === "object" ? part instanceof ArrayBuffer : actual === type) return undefined;
  return `${describe(part)} in place of a ${type === "object" ? "buffer" : type}`;
}
