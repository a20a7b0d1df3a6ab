import { blankReferences } from "../support/blank_arrays.ts";
import { describe } from "../support/describe.ts";
import type { Fields } from "../support/fields.ts";
import { OPAQUE_ACCESS } from "./access.ts";
import type { Columnar, ColumnVisitor } from "./columnar.ts";
import { lendColumns } from "./lending.ts";
import { EncodedFormat, type Items, type PageFormat } from "./page_format.ts";

/**
 * One page per field, after a mask of those that this page owns. A copy owns none, so a version
 * pays only for the fields that it changes.
 */
export type StructPage = [owned: number, ...columns: unknown[]];

const OWNED = 0, FIRST_COLUMN = 1;

/** Fields this far apart share an ownership bit, so that the mask stays a small integer. */
const MASK_BITS = 30;
const OWNS_ALL = 2 ** MASK_BITS - 1;
const PAGE_BITS = 6;

export const MAX_STRUCT_DEPTH = 32;

/** Keeps each field of a record in a column of its own. */
export class StructFormat<T = Fields> extends EncodedFormat<T, StructPage> {
  /** How many structs nest here, this one included. */
  readonly depth: number;
  private readonly positions: Map<unknown, number>;
  /** How an error names each field. */
  private readonly places: string[];
  /** What structs are copied from if a field's name, such as `__proto__`, cannot be assigned. */
  readonly template: Fields | undefined;

  constructor(readonly names: readonly string[], readonly fields: readonly PageFormat<unknown>[]) {
    const members = names.map((name, i) => `${JSON.stringify(name)}: ${fields[i].name}`);
    super(
      `struct({ ${members.join(", ")} })`,
      PAGE_BITS,
      OPAQUE_ACCESS,
      fields.some((field) => field.usesPool),
    );
    this.depth = 1 + Math.max(...fields.map((f) => f instanceof StructFormat ? f.depth : 0));
    this.positions = new Map(names.map((name, i) => [name, i]));
    this.places = names.map((name) => ` in field ${describe(name)}`);
    const isInherited = names.some((name) => name in Object.prototype);
    this.template = isInherited ? Object.fromEntries(names.map((name) => [name, 0])) : undefined;
  }

  /** The position of the field called `name`. */
  positionOf(name: unknown): number {
    const position = this.positions.get(name);
    if (position !== undefined) return position;
    throw new TypeError(`Cannot use field ${describe(name)}: the layout is ${this.name}`);
  }

  validateField(position: number, value: unknown): unknown {
    return this.fields[position].validate(value, this.places[position]);
  }

  /** The page that holds the field at `position`. */
  columnOf(page: StructPage, position: number): unknown {
    return page[FIRST_COLUMN + position];
  }

  readField(page: StructPage, offset: number, position: number): unknown {
    return this.fields[position].read(page[FIRST_COLUMN + position], offset);
  }

  writeField(page: StructPage, offset: number, position: number, value: unknown): void {
    const field = this.fields[position];
    if (!ownsColumn(page, position)) {
      if (field.same(field.read(page[FIRST_COLUMN + position], offset), value)) return;
      this.ownColumn(page, position);
    }
    field.write(page[FIRST_COLUMN + position], offset, value);
  }

  /** Puts a new column, which nothing else refers to, into an owned page. */
  replaceColumn(page: StructPage, position: number, column: unknown): void {
    page[FIRST_COLUMN + position] = column;
    if (this.fields.length <= MASK_BITS) page[OWNED] |= 1 << position;
  }

  /** A column of an owned page, ready to be written. */
  ownColumn(page: StructPage, position: number, bulk = false): unknown {
    if (!ownsColumn(page, position)) {
      const bit = position % MASK_BITS;
      for (let i = bit; i < this.fields.length; i += MASK_BITS) {
        page[FIRST_COLUMN + i] = this.fields[i].copy(page[FIRST_COLUMN + i], bulk);
      }
      page[OWNED] |= 1 << bit;
    }
    return page[FIRST_COLUMN + position];
  }

  /** A method, so that a program with no struct bundles none of `lending.ts`. */
  lend(
    state: Columnar,
    names: Iterable<PropertyKey>,
    visit: ColumnVisitor,
    writes: boolean,
  ): void {
    lendColumns(this, state, names, visit, writes);
  }

  validate(value: unknown, place = ""): T {
    if (typeof value !== "object" || value === null || Array.isArray(value)) {
      throw new TypeError(`Cannot store ${describe(value)}${place}: expected a ${this.name}`);
    }
    const { names } = this;
    const given = Object.keys(value);
    if (given.length !== names.length || given.some((name, i) => name !== names[i])) {
      this.checkNames(given, place);
    }
    const struct: Fields = this.template === undefined ? {} : { ...this.template };
    for (let i = 0; i < names.length; i++) {
      struct[names[i]] = this.fields[i].validate(
        (value as Fields)[names[i]],
        this.places[i] + place,
      );
    }
    return struct as T;
  }

  same(a: T, b: T): boolean {
    return this.names.every((name, i) =>
      this.fields[i].same((a as Fields)[name], (b as Fields)[name])
    );
  }

  override sameAt(a: StructPage, b: StructPage, offset: number): boolean {
    const { fields } = this;
    for (let i = 0; i < fields.length; i++) {
      const mine = a[FIRST_COLUMN + i], theirs = b[FIRST_COLUMN + i];
      if (mine !== theirs && !fields[i].sameAt(mine, theirs, offset)) return false;
    }
    return true;
  }

  read(page: StructPage, offset: number): T {
    const { names } = this;
    const struct: Fields = this.template === undefined ? {} : { ...this.template };
    for (let i = 0; i < names.length; i++) struct[names[i]] = this.readField(page, offset, i);
    return struct as T;
  }

  write(page: StructPage, offset: number, value: T): void {
    const { names } = this;
    for (let i = 0; i < names.length; i++) {
      this.writeField(page, offset, i, (value as Fields)[names[i]]);
    }
  }

  append(page: StructPage, value: T): void {
    this.fields.forEach((field, i) => {
      field.append(this.ownColumn(page, i), (value as Fields)[this.names[i]]);
    });
  }

  copy(page: StructPage): StructPage {
    const copy = page.slice() as StructPage;
    copy[OWNED] = 0;
    return copy;
  }

  pack(items: Items<T>, bulk: boolean): StructPage {
    return pageOf(
      this.names.map((name, i) =>
        this.fields[i].pack((items as Fields[]).map((struct) => struct[name]), bulk)
      ),
    );
  }

  blank(length: number, bulk: boolean): StructPage {
    return pageOf(this.fields.map((field) => field.blank(length, bulk)));
  }

  override spliced(
    page: StructPage,
    length: number,
    start: number,
    end: number,
    items: Items<T>,
  ): StructPage {
    return pageOf(this.names.map((name, i) => {
      const column = (items as Fields[]).map((struct) => struct[name]);
      return this.fields[i].spliced(page[FIRST_COLUMN + i], length, start, end, column);
    }));
  }

  override get holdsReferences(): boolean {
    return this.fields.some((field) => field.holdsReferences);
  }

  override get buildsValues(): boolean {
    return true;
  }

  override erase(page: StructPage, offset: number): void {
    this.fields.forEach((field, i) => {
      if (field.holdsReferences) field.erase(this.ownColumn(page, i), offset);
    });
  }

  override release(page: StructPage): void {
    this.fields.forEach((field, i) => ownsColumn(page, i) && field.release(page[FIRST_COLUMN + i]));
  }

  private checkNames(given: string[], place: string): void {
    const unknown = given.find((name) => !this.positions.has(name));
    if (unknown === undefined && given.length === this.names.length) return;
    const fault = unknown === undefined
      ? `without field ${describe(this.names.find((name) => !given.includes(name)))}`
      : `with unknown field ${describe(unknown)}`;
    throw new TypeError(`Cannot store a value ${fault}${place}: expected a ${this.name}`);
  }
}

/** A page of `columns` that others may refer to, so that it owns none of them. */
export function sharedStructPage(columns: unknown[]): StructPage {
  return [0, ...columns];
}

function ownsColumn(page: StructPage, position: number): boolean {
  return (page[OWNED] & 1 << position % MASK_BITS) !== 0;
}

/** Not `toSpliced`: `columns` come from `map`, and V8 splices a holey array slowly. */
function pageOf(columns: unknown[]): StructPage {
  const page = blankReferences(FIRST_COLUMN + columns.length) as StructPage;
  page[OWNED] = OWNS_ALL;
  for (let i = 0; i < columns.length; i++) page[FIRST_COLUMN + i] = columns[i];
  return page;
}
