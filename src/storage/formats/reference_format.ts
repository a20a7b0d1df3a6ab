import type { Sameness } from "../../support/equality.ts";
import { refuseTransient } from "../../support/phase.ts";
import { type Items, PageFormat, type ReadonlyPage } from "./page_format.ts";

const PAGE_BITS = 5;

/** Keeps values by reference, in plain arrays. */
export class ReferenceFormat<T> extends PageFormat<T, T[]> {
  constructor(
    name: string,
    readonly admit: (value: unknown, place?: string) => T,
    private readonly sameness: Sameness<unknown> = Object.is,
  ) {
    super(name, PAGE_BITS);
  }

  same(a: T, b: T): boolean {
    return this.sameness(a, b);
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
    return items as T[];
  }

  blank(length: number): T[] {
    return new Array(length).fill(undefined);
  }

  override get holdsReferences(): boolean {
    return true;
  }

  override erase(page: unknown[], offset: number): void {
    page[offset] = undefined;
  }

  override unpack(page: T[], start: number, end: number): T[] {
    return page.slice(start, end);
  }

  override view(page: T[]): ReadonlyPage<T> {
    return page;
  }

  override spliced(page: T[], _length: number, start: number, end: number, items: Items<T>): T[] {
    return page.toSpliced(start, end - start, ...items);
  }
}

/** The default layout: any value but a transient. */
export const anyFormat: PageFormat<unknown> = new ReferenceFormat("any", (value) => {
  refuseTransient(value);
  return value;
});
