import { checkIterable } from "../support/checks.ts";
import { equalValues, type Sameness } from "../support/equality.ts";
import { validateItem } from "./access.ts";
import { geometry } from "./geometry.ts";
import type { Scalar } from "./scalar.ts";

/**
 * Values that are handed out without copying, and so cannot be written.
 *
 * @typeParam T The type of the values.
 */
export interface ReadonlyPage<T> extends Iterable<T> {
  /** The number of values. */
  readonly length: number;
  /** The value at an index. */
  readonly [index: number]: T;
}

/** Validated values on their way into pages: an array, or a typed array of the format's type. */
export type Items<T> = T[] | (ReadonlyPage<T> & { subarray(start: number, end: number): Items<T> });

/**
 * How values are kept in a page. A public layout is one of these under an opaque type.
 * Only `validate` and `validateAll` check their input; every other method takes validated values.
 */
export abstract class PageFormat<T, P = unknown> {
  /** Formats of one name can share pages. */
  declare readonly name: string;
  /** How the functions of `access.ts` reach an item. */
  declare readonly access: number;
  /** The description of the layout. A format that is made of others, as a struct is, has none. */
  declare readonly scalar: Scalar | undefined;
  /** Whether pages may come from the buffer pool, so that dropped ones are worth releasing. */
  declare readonly usesPool: boolean;
  declare private readonly preferredBits: number;

  constructor(name: string, preferredBits: number, access: number, usesPool = false) {
    this.name = name;
    this.preferredBits = preferredBits;
    this.access = access;
    this.usesPool = usesPool;
  }

  /** A full page has `2 ** pageBits` values. */
  get pageBits(): number {
    return Math.min(this.preferredBits, geometry.maxPageBits);
  }

  /** Returns `value` as it will read back, or throws. In an error, `place` follows the value. */
  abstract validate(value: unknown, place?: string): T;
  /** Whether storing one of these over the other changes nothing. */
  abstract same(a: T, b: T): boolean;
  abstract read(page: P, offset: number): T;
  /** Writes to an owned page. */
  abstract write(page: P, offset: number, value: T): void;
  /** Grows an owned page that is not full. */
  abstract append(page: P, value: T): void;
  /** A page to own in place of a shared one. `bulk` says that many are being copied. */
  abstract copy(page: P, bulk?: boolean): P;
  /** A page of `items`, perhaps that same array. `bulk` says that it is full and one of many. */
  abstract pack(items: Items<T>, bulk: boolean): P;
  /** A page of `length` placeholders. */
  abstract blank(length: number, bulk: boolean): P;
  /** A new array of the values from `start` up to `end`. */
  abstract unpack(page: P, start: number, end: number): T[];
  /** A new page in which `items` replace the values from `start` up to `end`. */
  abstract spliced(page: P, length: number, start: number, end: number, items: Items<T>): P;
  /** Packs the `items` before `end` into full pages of `length`, and leaves out the remainder. */
  packAll?(items: Items<T>, end: number, length: number): P[];
  /** Whether two pages hold the same value at `offset`. */
  abstract sameAt(a: P, b: P, offset: number): boolean;
  /** Whether a page keeps other objects alive, so that a vacated place must be erased. */
  abstract get holdsReferences(): boolean;
  /** Lets go of whatever an owned page refers to at `offset`. */
  abstract erase(page: P, offset: number): void;

  /** How to tell a changed value from an unchanged one between this format and `other`. */
  samenessWith(other: PageFormat<unknown>): Sameness<unknown> {
    return other.name === this.name ? (a, b) => this.same(a as T, b as T) : equalValues;
  }

  /** Whether `read` makes a new object each time. */
  get buildsValues(): boolean {
    return false;
  }

  /** Whether a page is an array of the values as they read, so that it can be handed out. */
  get readsAsStored(): boolean {
    return this.scalar !== undefined && this.scalar.valueType !== "boolean";
  }

  /** Gives an owned page back to the pool. */
  release(_page: P): void {}

  /** Validates every value. The result may be `values` itself, so pack it before user code runs. */
  validateAll(values: Iterable<unknown>): Items<T> {
    checkIterable("read values from", values);
    const items = [...values];
    for (let i = 0; i < items.length; i++) items[i] = validateItem(this.access, this, items[i]);
    return items as T[];
  }
}

/** A format whose pages are not plain arrays of its values, and so are taken apart one by one. */
export abstract class EncodedFormat<T, P> extends PageFormat<T, P> {
  unpack(page: P, start: number, end: number): T[] {
    const items: T[] = [];
    for (let offset = start; offset < end; offset++) items.push(this.read(page, offset));
    return items;
  }

  spliced(page: P, length: number, start: number, end: number, items: Items<T>): P {
    return this.pack(this.unpack(page, 0, length).toSpliced(start, end - start, ...items), false);
  }

  override packAll(items: Items<T>, end: number, length: number): P[] {
    const pages: P[] = [];
    for (let at = 0; at + length <= end; at += length) {
      pages.push(this.pack((items as T[]).slice(at, at + length), true));
    }
    return pages;
  }

  sameAt(a: P, b: P, offset: number): boolean {
    return this.same(this.read(a, offset), this.read(b, offset));
  }

  get holdsReferences(): boolean {
    return false;
  }

  erase(_page: P, _offset: number): void {}
}
