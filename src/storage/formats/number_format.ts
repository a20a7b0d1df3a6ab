import { describe } from "../../support/describe.ts";
import { type PackedPage, type PackedType, releasePage, takePage } from "../pool.ts";
import { type Items, PageFormat, type ReadonlyPage } from "./page_format.ts";

/**
 * Pages made full are packed in typed arrays. Short and spliced ones are loose, in plain arrays of
 * unboxed doubles, which are far cheaper to make.
 */
type NumberPage = PackedPage | (number | bigint)[];

const PAGE_BITS = 6;
/** Below this, a typed array's own overhead outweighs what it saves. */
const SHORTEST_PACKED = 4;
/** Slices of this stay arrays of doubles, whatever is written to them. */
const DOUBLES: number[] = [];
while (DOUBLES.length < 2 ** PAGE_BITS) DOUBLES.push(0.5);

const F64 = 0, F32 = 1, I32 = 2, U32 = 3, NARROW = 4, BIG = 5, BOOL = 6;
const KINDS: Record<string, number> = {
  f64: F64,
  key: F64,
  f32: F32,
  i32: I32,
  u32: U32,
  i64: BIG,
  u64: BIG,
  bool: BOOL,
};

/** Keeps numbers, bigints or booleans unboxed. */
export class NumberFormat<T> extends PageFormat<T, NumberPage> {
  private readonly kind: number;

  /** `range` limits the format to integers. */
  constructor(
    name: string,
    readonly type: PackedType,
    readonly range?: readonly [min: number | bigint, max: number | bigint],
  ) {
    super(name, PAGE_BITS);
    this.kind = KINDS[name] ?? NARROW;
  }

  /** Whether every number fits. */
  get isFloat(): boolean {
    return this.range === undefined && this.kind !== BOOL;
  }

  admit(value: unknown, place = ""): T {
    const { kind, range } = this;
    const expected = kind === BOOL ? "boolean" : kind === BIG ? "bigint" : "number";
    const actual: string = typeof value;
    const number = value as number;
    if (actual === expected) {
      if (range === undefined) return (kind === F32 ? Math.fround(number) : value) as T;
      if (number >= range[0] && number <= range[1]) {
        if (kind === BIG) return value as T;
        if (Number.isInteger(number)) return (number + 0) as T; // An integer has no -0.
      }
    }
    const bound = range === undefined
      ? `a ${expected}`
      : `${kind === BIG ? "a bigint" : "an integer"} from ${range[0]} to ${range[1]}`;
    throw new (actual === expected ? RangeError : TypeError)(
      `Cannot store ${describe(value)}${place} as ${this.name}: expected ${bound}`,
    );
  }

  override admitAll(values: Iterable<unknown>): Items<T> {
    const allFit = values instanceof this.type && this.kind !== BOOL && this.name !== "key";
    return allFit ? values as unknown as Items<T> : super.admitAll(values);
  }

  same(a: T, b: T): boolean {
    return Object.is(a, b);
  }

  // The cases of `read` and `write` look alike, but each is an inline cache of its own. A single
  // site that met every kind of array would be several times slower.
  read(page: NumberPage, offset: number): T {
    switch (this.kind) {
      case F64:
        return page[offset] as T;
      case F32:
        return page[offset] as T;
      case I32:
        return page[offset] as T;
      case U32:
        return page[offset] as T;
      case BIG:
        return page[offset] as T;
      case BOOL:
        return (page[offset] === 1) as T;
      default:
        return (Array.isArray(page) ? page[offset] : page[offset]) as T;
    }
  }

  write(page: NumberPage, offset: number, value: T): void {
    const { kind } = this;
    const number = value as number;
    if (kind === F64) page[offset] = number;
    else if (kind === F32) page[offset] = number;
    else if (kind === I32) page[offset] = number;
    else if (kind === U32) page[offset] = number;
    else if (kind === BIG) page[offset] = number;
    else if (kind === BOOL) page[offset] = value ? 1 : 0;
    else if (Array.isArray(page)) page[offset] = number;
    else page[offset] = number;
  }

  append(page: NumberPage, value: T): void {
    if (this.kind === BIG) (page as bigint[]).push(value as bigint);
    else (page as number[]).push(+(value as number));
  }

  copy(page: NumberPage): NumberPage {
    if (Array.isArray(page)) return page.slice();
    if (this.kind !== F64) return this.packed(page, false);
    // Doubles take the same room loose, and need no buffer.
    const copy = DOUBLES.slice(0, page.length);
    for (let i = 0; i < copy.length; i++) copy[i] = page[i] as number;
    return copy;
  }

  pack(items: Items<T>, bulk: boolean): NumberPage {
    if (bulk) return this.packed(items, true);
    if (this.kind === BIG) return Array.from(items as Items<bigint>);
    const page = DOUBLES.slice(0, items.length);
    for (let i = 0; i < page.length; i++) page[i] = +(items[i] as number);
    return page;
  }

  blank(length: number, bulk: boolean): NumberPage {
    const loose = this.kind !== BIG && (length < SHORTEST_PACKED || !bulk && this.kind === F64);
    return loose ? DOUBLES.slice(0, length) : takePage(this.type, length, bulk);
  }

  override release(page: NumberPage): void {
    if (!Array.isArray(page)) releasePage(page);
  }

  override unpack(page: NumberPage, start: number, end: number): T[] {
    const readsAsIs = Array.isArray(page) && this.kind !== BOOL;
    return readsAsIs ? page.slice(start, end) as T[] : super.unpack(page, start, end);
  }

  override view(page: NumberPage, length: number): ReadonlyPage<T> {
    return this.kind === BOOL ? super.view(page, length) : page as unknown as ReadonlyPage<T>;
  }

  private packed(values: ArrayLike<unknown>, bulk: boolean): PackedPage {
    const page = takePage(this.type, values.length, bulk);
    page.set(values);
    return page;
  }
}
