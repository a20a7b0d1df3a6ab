import { blankDoubles } from "../support/blank_arrays.ts";
import { describe } from "../support/describe.ts";
import { F64_ACCESS, FLAT_ACCESS } from "./access.ts";
import { elementOf, readNumber, writeNumber } from "./number_access.ts";
import { EncodedFormat, type Items } from "./page_format.ts";
import { fillPages, type PackedPage, type PackedType, releasePage, takePage } from "./pool.ts";
import { anyFormat } from "./reference_format.ts";
import type { NumberScalar } from "./scalar.ts";

/**
 * A page that is made full is "packed": a typed array. A short or spliced one is "loose": a plain
 * array of unboxed doubles, which is far cheaper to make.
 */
type NumberPage = PackedPage | (number | bigint)[];

const PAGE_BITS = 6;
/** Below this, a typed array's own overhead outweighs what it saves. */
const SHORTEST_PACKED = 4;

/** Keeps numbers, bigints or booleans unboxed. */
export class NumberFormat<T> extends EncodedFormat<T, NumberPage> {
  // Copied from `scalar`, which saves each read and write a load.
  readonly type: PackedType;
  readonly range: NumberScalar["range"];
  private readonly valueType: NumberScalar["valueType"];
  private readonly element: number;
  private readonly isDouble: boolean;
  private readonly round: (value: number) => number;

  constructor(override readonly scalar: NumberScalar) {
    const isDouble = scalar.array === Float64Array as unknown;
    const access = isDouble && scalar.takesAnyBits ? F64_ACCESS : FLAT_ACCESS;
    super(scalar.name, PAGE_BITS, access, true);
    this.type = scalar.array;
    this.range = scalar.range;
    this.valueType = scalar.valueType;
    this.element = elementOf(scalar);
    this.isDouble = isDouble;
    this.round = rounderFor(scalar.array);
  }

  /** Whether every value is a number, so that a `Float64Array` could hold it. */
  get holdsNumbers(): boolean {
    return this.valueType === "number";
  }

  /** Validates the numbers from `start` up to `end`, and returns the first that does not fit. */
  validateInPlace(
    numbers: Float32Array | Float64Array,
    start: number,
    end: number,
  ): number | undefined {
    if (this.range === undefined) {
      if (numbers instanceof this.type) return undefined; // The array has rounded them.
      for (let i = start; i < end; i++) numbers[i] = this.round(numbers[i]);
      return undefined;
    }
    const [min, max] = this.range as readonly [number, number];
    for (let i = start; i < end; i++) {
      const number = numbers[i];
      if (!(number >= min && number <= max && Math.floor(number) === number)) return number;
      numbers[i] = number + 0; // Turns -0 into 0.
    }
    return undefined;
  }

  validate(value: unknown, place = ""): T {
    const { range, valueType } = this;
    if (typeof value === "number" && valueType === "number") {
      if (range === undefined) return (this.isDouble ? value : this.round(value)) as T;
      const fits = Number.isInteger(value) && value >= range[0] && value <= range[1];
      if (fits) return (value + 0) as T; // Turns -0 into 0.
    } else if (typeof value === "bigint" && valueType === "bigint") {
      if (value >= range![0] && value <= range![1]) return value as T;
    } else if (typeof value === "boolean" && valueType === "boolean") return value as T;
    throw this.invalidValue(value, place);
  }

  override validateAll(values: Iterable<unknown>): Items<T> {
    const allFit = values instanceof this.type && this.scalar.takesAnyBits;
    return allFit ? values as unknown as Items<T> : super.validateAll(values);
  }

  same(a: T, b: T): boolean {
    return Object.is(a, b);
  }

  read(page: NumberPage, offset: number): T {
    return readNumber(this.element, page as number[], offset) as T;
  }

  write(page: NumberPage, offset: number, value: T): void {
    writeNumber(this.element, page as number[], offset, value as number);
  }

  append(page: NumberPage, value: T): void {
    if (this.valueType === "bigint") (page as bigint[]).push(value as bigint);
    else (page as number[]).push(+(value as number));
  }

  copy(page: NumberPage, bulk = false): NumberPage {
    if (Array.isArray(page)) return page.slice();
    if (bulk || !this.isDouble) return this.packed(page, bulk);
    // A plain array holds doubles in the same room, and needs no buffer.
    const copy = blankDoubles(page.length);
    for (let i = 0; i < copy.length; i++) copy[i] = page[i] as number;
    return copy;
  }

  pack(items: Items<T>, bulk: boolean): NumberPage {
    if (bulk) return this.packed(items, true);
    if (this.valueType === "bigint") return anyFormat.pack(items, false) as bigint[];
    const page = blankDoubles(items.length);
    for (let i = 0; i < page.length; i++) page[i] = +(items[i] as number);
    return page;
  }

  blank(length: number, bulk: boolean): NumberPage {
    const loose = this.valueType !== "bigint" &&
      (length < SHORTEST_PACKED || !bulk && this.isDouble);
    return loose ? blankDoubles(length) : takePage(this.type, length, bulk);
  }

  override packAll(items: Items<T>, end: number, length: number): NumberPage[] {
    const packed = (Array.isArray(items) ? new this.type(items as never) : items) as PackedPage;
    return fillPages(this.type, packed.subarray(0, end - end % length), length);
  }

  override release(page: NumberPage): void {
    if (!Array.isArray(page)) releasePage(page);
  }

  override unpack(page: NumberPage, start: number, end: number): T[] {
    const readsAsIs = Array.isArray(page) && this.valueType !== "boolean";
    return readsAsIs ? page.slice(start, end) as T[] : super.unpack(page, start, end);
  }

  override spliced(
    page: NumberPage,
    length: number,
    start: number,
    end: number,
    items: Items<T>,
  ): NumberPage {
    if (this.holdsNumbers && Array.isArray(page)) {
      // A call with no spread is quicker, and one item is the usual case.
      return items.length === 1
        ? page.toSpliced(start, end - start, items[0] as number)
        : page.toSpliced(start, end - start, ...items as Items<number>);
    }
    return super.spliced(page, length, start, end, items);
  }

  private invalidValue(value: unknown, place: string): Error {
    const { range, valueType } = this;
    const actual: string = typeof value;
    const bound = range === undefined
      ? `a ${valueType}`
      : `${valueType === "bigint" ? "a bigint" : "an integer"} from ${range[0]} to ${range[1]}`;
    return new (actual === valueType ? RangeError : TypeError)(
      `Cannot store ${describe(value)}${place} as ${this.name}: expected ${bound}`,
    );
  }

  private packed(values: ArrayLike<unknown>, bulk: boolean): PackedPage {
    const page = takePage(this.type, values.length, bulk);
    page.set(values);
    return page;
  }
}

/** Rounds as an array of `type` does, so that a loose page holds what a packed one would. */
function rounderFor(type: PackedType): (value: number) => number {
  if (type === Float32Array as unknown) return Math.fround;
  const cell = new type(1);
  return (value) => {
    cell[0] = value;
    return cell[0];
  };
}
