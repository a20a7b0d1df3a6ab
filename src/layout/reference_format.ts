import { blankReferences } from "../support/blank_arrays.ts";
import type { Sameness } from "../support/equality.ts";
import { ANY_ACCESS, FLAT_ACCESS, validateReference } from "./access.ts";
import { type Items, PageFormat } from "./page_format.ts";
import type { ReferenceScalar } from "./scalar.ts";

const PAGE_BITS = 5;

/** Keeps values by reference, in plain arrays. */
export class ReferenceFormat<T> extends PageFormat<T, T[]> {
  declare readonly scalar: ReferenceScalar;
  declare readonly validate: (value: unknown, place?: string) => T;
  declare readonly same: Sameness<T>;

  constructor(scalar: ReferenceScalar) {
    super(scalar.name, PAGE_BITS, scalar.valueType === "any" ? ANY_ACCESS : FLAT_ACCESS);
    this.scalar = scalar;
    this.validate = scalar.validate as typeof this.validate;
    this.same = scalar.same;
  }

  override validateAll(values: Iterable<unknown>): Items<T> {
    // Typing inserts one character at a time, and the default layout takes any.
    const isText = typeof values === "string" && this.access === ANY_ACCESS;
    if (!isText) return super.validateAll(values);
    return (values.length === 1 ? [values] : [...values]) as T[];
  }

  sameAt(a: T[], b: T[], offset: number): boolean {
    return this.same(a[offset], b[offset]);
  }

  read(page: T[], offset: number): T {
    return page[offset];
  }

  write(page: T[], offset: number, value: T): void {
    page[offset] = value;
  }

  append(page: T[], value: T): void {
    page.push(value);
  }

  copy(page: T[]): T[] {
    return page.slice();
  }

  pack(items: Items<T>): T[] {
    const page = blankReferences<T>(items.length);
    for (let i = 0; i < page.length; i++) page[i] = items[i];
    return page;
  }

  blank(length: number): T[] {
    return blankReferences(length);
  }

  get holdsReferences(): boolean {
    return true;
  }

  erase(page: unknown[], offset: number): void {
    page[offset] = undefined;
  }

  unpack(page: T[], start: number, end: number): T[] {
    return page.slice(start, end);
  }

  spliced(page: T[], _: number, start: number, end: number, items: Items<T>): T[] {
    // A call with no spread is quicker, and one item is the usual case.
    return items.length === 1
      ? page.toSpliced(start, end - start, items[0])
      : page.toSpliced(start, end - start, ...items);
  }
}

/** The default layout: any value but a transient. */
export const anyFormat: PageFormat<unknown> = /* @__PURE__ */ frozenFormat({
  name: "any",
  valueType: "any",
  validate: validateReference,
  same: Object.is,
});

/** It is frozen like every other layout, so that all formats of this class have one hidden class. */
function frozenFormat(scalar: ReferenceScalar): PageFormat<unknown> {
  const format = new ReferenceFormat(scalar);
  Object.freeze(format);
  return format;
}
