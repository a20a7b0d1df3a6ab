import { IndexLoader } from "../id_map/saving.ts";
import type { PageFormat } from "../layout/page_format.ts";
import { paddingAt } from "./envelope.ts";
import { undecodable } from "./errors.ts";

/** About what one value of a record takes in memory. */
const VALUE_BYTES = 16;

/** Reads the records of one file, one after another. It trusts nothing, and checks each read. */
export class Reader {
  /** The layouts read so far, by their JSON text. */
  readonly formats = new Map<string, PageFormat<unknown>>();
  readonly indexes: IndexLoader = new IndexLoader();
  readonly #records: { code: number; result: object }[] = [];
  readonly #bytes: Uint8Array;
  readonly #maxBytes: number;
  #at = 0;
  #charged = 0;
  #code = 0;
  #values: readonly unknown[] = [];
  #nextValue = 0;

  constructor(bytes: Uint8Array, maxBytes: number) {
    this.#bytes = bytes;
    this.#maxBytes = maxBytes;
  }

  /** Reads one record, whose values are `payload`, with `read`. All of them must be used. */
  record(payload: unknown, read: (code: number) => unknown): unknown {
    // A payload that contains its own record is still being built, so it lacks its last value.
    if (!Array.isArray(payload) || !(payload.length - 1 in payload)) this.fail("has no end");
    this.charge(payload.length * VALUE_BYTES);
    this.#values = payload;
    this.#nextValue = 0;
    const result = read(this.#code = this.uint("a kind", 0xff));
    if (this.#nextValue !== payload.length - 1) this.fail("has values that it does not use");
    this.#records.push({ code: this.#code, result: result as object });
    return result;
  }

  /** Checks that no record is left over. */
  finish(): void {
    if (this.#at < this.#bytes.length) this.fail("belongs to no value");
  }

  /** An integer from 0 to `max`. `what` names it in the error. */
  uint(what: string, max: number): number {
    let value = 0;
    for (let scale = 1;; scale *= 0x80) {
      if (this.#at === this.#bytes.length || scale > 2 ** 49) this.fail(`ends within ${what}`);
      const byte = this.#bytes[this.#at++];
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) break;
    }
    if (value > max) this.fail(`has ${what} of ${value}, over the bound of ${max}`);
    return value;
  }

  /** The length of a list. Each member takes a byte or a value, so what is left bounds it. */
  count(what: string): number {
    const values = this.#values.length - this.#nextValue;
    return this.uint(`a count of ${what}`, this.#bytes.length - this.#at + values);
  }

  /** A view of the next bytes. It is the caller's memory, so it must be copied to be kept. */
  bytes(length: number): Uint8Array {
    if (length > this.#bytes.length - this.#at) this.fail(`ends within ${length} raw bytes`);
    this.charge(length);
    return this.#bytes.subarray(this.#at, this.#at += length);
  }

  /** Skips what `align` wrote. */
  align(): void {
    this.bytes(paddingAt(this.#at));
  }

  values(count: number): unknown[] {
    if (this.#nextValue + count >= this.#values.length) this.fail("has too few values");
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
