/** Reads one part of a file from start to end, and never past it. */
export abstract class ByteReader {
  readonly #bytes: Uint8Array;
  #view: DataView | undefined = undefined;
  #at = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  /** Throws a `DecodeError`. `fault` completes a sentence about the place, such as "has no end". */
  abstract fail(fault: string): never;

  protected get position(): number {
    return this.#at;
  }

  protected get bytesLeft(): number {
    return this.#bytes.length - this.#at;
  }

  /** An integer from 0 to `max`. `what` names it in the error. */
  uint(what: string, max: number): number {
    const bytes = this.#bytes;
    let value = 0;
    for (let shift = 0, byte = 0x80; byte >= 0x80; shift += 7) {
      if (this.#at === bytes.length || shift > 49) this.fail(`ends within ${what}`);
      byte = bytes[this.#at++];
      // A shift keeps a small number an integer to the engine, but holds only 31 bits.
      value += shift < 28 ? (byte & 0x7f) << shift : (byte & 0x7f) * 2 ** shift;
    }
    if (value > max) this.fail(`has ${what} of ${value}, over the bound of ${max}`);
    return value;
  }

  double(): number {
    if (this.bytesLeft < 8) this.fail("ends within a number");
    const bytes = this.#bytes;
    this.#view ??= new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#at += 8;
    return this.#view.getFloat64(this.#at - 8, true);
  }

  /** A view of the next bytes. It is the caller's memory, so it must be copied to be kept. */
  bytes(length: number): Uint8Array {
    if (length > this.bytesLeft) this.fail(`ends within ${length} raw bytes`);
    return this.#bytes.subarray(this.#at, this.#at += length);
  }
}
