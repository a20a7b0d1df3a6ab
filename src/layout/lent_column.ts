import { readItem, writeItem } from "./access.ts";
import { NumberFormat } from "./number_format.ts";
import type { PageFormat } from "./page_format.ts";

export type Floats = Float32Array | Float64Array;

/** One field of a run of entries, copied out for a callback. It is reused for the next run. */
export class LentColumn {
  /** Integers are lent as doubles, so that a value that does not fit is seen instead of wrapped. */
  readonly values: unknown[] | Floats;
  /** The bytes of numeric `values`, now and as they were lent. Integers compare fastest. */
  private readonly bits: Int32Array;
  private readonly lentBits: Int32Array;

  constructor(readonly field: PageFormat<unknown>, length: number) {
    const type = field.scalar?.array === Float32Array as unknown ? Float32Array : Float64Array;
    this.values = field instanceof NumberFormat && field.holdsNumbers
      ? new type(length)
      : new Array(length);
    this.bits = Array.isArray(this.values) ? new Int32Array() : new Int32Array(this.values.buffer);
    this.lentBits = new Int32Array(this.bits.length);
  }

  /** Copies `length` values from `offset` in `page` to `at`. */
  load(at: number, page: unknown, offset: number, length: number): void {
    const { field, values } = this;
    if (!Array.isArray(values) && (page as Floats).length === length) {
      return values.set(page as Floats, at);
    }
    const { access } = field;
    for (let i = 0; i < length; i++) values[at + i] = readItem(access, field, page, offset + i);
  }

  /** Copies `length` validated values from `at` to `offset` in an owned `page`. */
  store(at: number, page: unknown, offset: number, length: number): void {
    const { field, values } = this;
    const { access } = field;
    for (let i = 0; i < length; i++) writeItem(access, field, page, offset + i, values[at + i]);
  }

  /** Remembers the values as they are lent. */
  remember(): void {
    this.lentBits.set(this.bits);
  }

  /** False if the values from `start` up to `end` are surely as they were lent. */
  mayDiffer(start: number, end: number): boolean {
    const { bits, lentBits } = this;
    if (bits.length === 0) return true;
    const words = bits.length / this.values.length;
    const stop = end * words | 0;
    let i = start * words | 0;
    // Four at a time, since a callback often only reads a column, and all of it is compared.
    for (; i + 4 <= stop; i += 4) {
      const changed = bits[i] ^ lentBits[i] | bits[i + 1] ^ lentBits[i + 1] |
        bits[i + 2] ^ lentBits[i + 2] | bits[i + 3] ^ lentBits[i + 3];
      if (changed !== 0) return true;
    }
    while (i < stop && bits[i] === lentBits[i]) i++;
    return i < stop;
  }
}
