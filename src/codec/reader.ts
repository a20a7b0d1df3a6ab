import { IndexLoader } from "../id_map/saving.ts";
import type { PageFormat } from "../layout/page_format.ts";
import { ByteReader } from "./byte_reader.ts";
import { paddingAt } from "./envelope.ts";
import { undecodable } from "./errors.ts";

/** About what one value of a record takes in memory. */
const VALUE_BYTES = 16;

/** Reads the records of one file, one after another. It trusts nothing, and checks each read. */
export class Reader extends ByteReader {
  /** The layouts read so far, by their JSON text. */
  readonly formats = new Map<string, PageFormat<unknown>>();
  readonly indexes: IndexLoader = new IndexLoader();
  readonly #records: { code: number; result: object }[] = [];
  readonly #maxBytes: number;
  readonly #read: (input: Reader, code: number) => unknown;
  #charged = 0;
  #code = 0;
  #values: readonly unknown[] = [];
  #nextValue = 0;
  #valuesLeft = 0;

  /** `read` reads a record after its code. */
  constructor(bytes: Uint8Array, maxBytes: number, read: (input: Reader, code: number) => unknown) {
    super(bytes);
    this.#maxBytes = maxBytes;
    this.#read = read;
  }

  /** Reads the next record, which must use the first `count` of `values`. */
  record(values: readonly unknown[], count: number): unknown {
    this.charge(count * VALUE_BYTES);
    this.#values = values;
    this.#nextValue = 0;
    this.#valuesLeft = count;
    const result = this.#read(this, this.#code = this.uint("a kind", 0xff));
    if (this.#valuesLeft > 0) this.fail("has values that it does not use");
    this.#records.push({ code: this.#code, result: result as object });
    return result;
  }

  /** Checks that no record is left over. */
  finish(): void {
    if (this.bytesLeft > 0) this.fail("belongs to no value");
  }

  /** The length of a list. Each member takes a byte or a value, so what is left bounds it. */
  count(what: string): number {
    return this.uint(`a count of ${what}`, this.bytesLeft + this.#valuesLeft);
  }

  override bytes(length: number): Uint8Array {
    const bytes = super.bytes(length);
    this.charge(length);
    return bytes;
  }

  /** Skips what `align` wrote. */
  align(): void {
    this.bytes(paddingAt(this.position));
  }

  /** The record's next values, in an array of their own. */
  values(count: number): unknown[] {
    if (count > this.#valuesLeft) this.fail("has too few values");
    this.#valuesLeft -= count;
    return this.#values.slice(this.#nextValue, this.#nextValue += count);
  }

  value(): unknown {
    return this.values(1)[0];
  }

  /** Reads a reference: the object of an earlier record with the same code as this one, if any. */
  reference(): object | undefined {
    const number = this.uint("a reference", this.#records.length);
    if (number === 0) return undefined;
    const { code, result } = this.#records[number - 1];
    return code === this.#code ? result : this.fail("builds on a record of another kind");
  }

  /** Counts about `bytes` against `maxBytes`, before they are allocated or scanned. */
  charge(bytes: number): void {
    this.checkRoom(bytes);
    this.#charged += bytes;
  }

  /** Checks that there is room for about `bytes` that are needed only for a moment. */
  checkRoom(bytes: number): void {
    if (this.#charged + bytes <= this.#maxBytes) return;
    const limit = `${this.#maxBytes} bytes; raise \`maxBytes\` if you trust it`;
    throw undecodable(`the data would take more memory than the limit of ${limit}`);
  }

  /** `fault` completes "record 7 ...". */
  fail(fault: string): never {
    throw undecodable(`record ${this.#records.length} ${fault}`);
  }
}
