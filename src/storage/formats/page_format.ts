import { checkIterable } from "../../support/checks.ts";
import { equalValues, type Sameness } from "../../support/equality.ts";
import { geometry } from "../geometry.ts";
import { accessOf, admitItem, readItem, sameItem } from "./access.ts";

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

/** Admitted values on their way into pages: an array, or a typed array of the format's own type. */
export type Items<T> = T[] | (ReadonlyPage<T> & { subarray(start: number, end: number): Items<T> });

/**
 * How a run of values is kept in a page. A public layout is one of these under an opaque type.
 * Only `admit` and `admitAll` check their input; every other method takes admitted values.
 */
export abstract class PageFormat<T, P = unknown> {
  /** How the functions of `access.ts` reach an item. */
  readonly access: number;

  constructor(
    /** Formats of one name can share pages. */
    readonly name: string,
    private readonly widestBits: number,
  ) {
    this.access = accessOf(name);
  }

  /** A full page has `2 ** pageBits` values. */
  get pageBits(): number {
    return Math.min(this.widestBits, geometry.maxPageBits);
  }

  /** Returns `value` as it will read back, or throws. `place` is appended to it in the message. */
  abstract admit(value: unknown, place?: string): T;
  /** Whether storing one of these over the other changes nothing. */
  abstract same(a: T, b: T): boolean;
  abstract read(page: P, offset: number): T;
  /** Writes to an owned page. */
  abstract write(page: P, offset: number, value: T): void;
  /** Grows an owned page that is not full. */
  abstract append(page: P, value: T): void;
  /** A page to own in place of a shared one. `bulk` says that many are being copied. */
  abstract copy(page: P, bulk?: boolean): P;
  /** A page of `items`, which it may keep. `bulk` says that it is full and one of many. */
  abstract pack(items: Items<T>, bulk: boolean): P;
  /** A page of `length` placeholders. */
  abstract blank(length: number, bulk: boolean): P;

  /** How to tell a changed value from an unchanged one between this format and `other`. */
  samenessWith(other: PageFormat<unknown>): Sameness<unknown> {
    return other.name === this.name ? (a, b) => this.same(a as T, b as T) : equalValues;
  }

  /** Whether two pages hold the same value at `offset`. */
  sameAt(a: P, b: P, offset: number): boolean {
    const { access } = this;
    return sameItem(
      access,
      this,
      readItem(access, this, a, offset),
      readItem(access, this, b, offset),
    );
  }

  /** Whether every value is a number, so that a `Float64Array` could hold it. */
  get holdsNumbers(): boolean {
    return false;
  }

  /** Whether a page keeps other objects alive, so that a vacated place must be erased. */
  get holdsReferences(): boolean {
    return false;
  }

  /** Whether `read` makes a new object each time. */
  get buildsValues(): boolean {
    return false;
  }

  /** Lets go of whatever an owned page refers to at `offset`. */
  erase(_page: P, _offset: number): void {}

  /** Full pages of `length` values each, from those of `items` up to `end`. */
  packAll(items: Items<T>, end: number, length: number): P[] {
    const pages: P[] = [];
    for (let at = 0; at < end; at += length) {
      pages.push(this.pack((items as T[]).slice(at, at + length), true));
    }
    return pages;
  }

  /** One page that reads as all of `pages`, each of `length` values, if that takes no copy. */
  join(_pages: P[], _length: number): P | undefined {
    return undefined;
  }

  /** Gives an owned page back to the pool. */
  release(_page: P): void {}

  /** Admits every value. The result may be `values` itself, so pack it before user code runs. */
  admitAll(values: Iterable<unknown>): Items<T> {
    // A keystroke is the commonest input, and iterating a string is slow.
    const isOneUnit = typeof values === "string" && values.length === 1;
    if (!isOneUnit) checkIterable("read values from", values);
    const items = isOneUnit ? [values] : [...values];
    for (let i = 0; i < items.length; i++) items[i] = admitItem(this.access, this, items[i]);
    return items as T[];
  }

  /** A new array of the values from `start` up to `end`. */
  unpack(page: P, start: number, end: number): T[] {
    const items: T[] = [];
    for (let offset = start; offset < end; offset++) items.push(this.read(page, offset));
    return items;
  }

  /** A new page in which `items` stand for the values from `start` up to `end`. */
  spliced(page: P, length: number, start: number, end: number, items: Items<T>): P {
    return this.pack(this.unpack(page, 0, length).toSpliced(start, end - start, ...items), false);
  }
}
