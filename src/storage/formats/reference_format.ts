import type { Sameness } from "../../support/equality.ts";
import { refuseTransient } from "../../support/phase.ts";
import { ANY_ACCESS, FLAT_ACCESS } from "./access.ts";
import { blankReferences } from "./blanks.ts";
import { type Items, PageFormat } from "./page_format.ts";

const PAGE_BITS = 5;

/** Keeps values by reference, in plain arrays. */
export class ReferenceFormat<T> extends PageFormat<T, T[]> {
  declare readonly admit: (value: unknown, place?: string) => T;
  declare readonly same: Sameness<T>;

  constructor(
    name: string,
    admit: ReferenceFormat<T>["admit"],
    same: Sameness<unknown> = Object.is,
  ) {
    super(name, PAGE_BITS, name === "any" ? ANY_ACCESS : FLAT_ACCESS);
    this.admit = admit;
    this.same = same;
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

  override get holdsReferences(): boolean {
    return true;
  }

  override erase(page: unknown[], offset: number): void {
    page[offset] = undefined;
  }

  unpack(page: T[], start: number, end: number): T[] {
    return page.slice(start, end);
  }

  spliced(page: T[], length: number, start: number, end: number, items: Items<T>): T[] {
    // A keystroke's splice is left to the engine, which moves items without a write barrier each.
    if (items.length === 1) return page.toSpliced(start, end - start, items[0]);
    const shift = items.length - (end - start);
    const next = blankReferences<T>(length + shift);
    for (let i = 0; i < start; i++) next[i] = page[i];
    for (let i = 0; i < items.length; i++) next[start + i] = items[i];
    for (let i = end; i < length; i++) next[i + shift] = page[i];
    return next;
  }
}

/** The default layout: any value but a transient. */
export const anyFormat: PageFormat<unknown> = new ReferenceFormat("any", (value) => {
  refuseTransient(value);
  return value;
});
// Frozen like every other layout, so that all formats of this class have one hidden class.
Object.freeze(anyFormat);
