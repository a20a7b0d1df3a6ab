const FIRST_BYTES = 512;
const LONGEST_UINT = 8;

/** A buffer that grows as it is written. */
export class ByteWriter {
  length = 0;
  #bytes = new Uint8Array(FIRST_BYTES);
  #view: DataView | undefined = undefined;

  /** A safe integer from 0 up, seven bits to a byte. */
  uint(value: number): void {
    this.#reserve(LONGEST_UINT);
    const bytes = this.#bytes;
    let at = this.length;
    // Shifts are quicker than division, but hold only 31 bits.
    for (; value > 0x7fff_ffff; value = Math.floor(value / 0x80)) bytes[at++] = value & 0x7f | 0x80;
    for (; value > 0x7f; value >>= 7) bytes[at++] = value & 0x7f | 0x80;
    bytes[at] = value;
    this.length = at + 1;
  }

  double(value: number): void {
    this.#reserve(8);
    (this.#view ??= new DataView(this.#bytes.buffer)).setFloat64(this.length, value, true);
    this.length += 8;
  }

  bytes(bytes: Uint8Array): void {
    this.#reserve(bytes.length);
    this.#bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** What has been written from `start` on. Later writes leave it as it is. */
  since(start: number): Uint8Array {
    return this.#bytes.subarray(start, this.length);
  }

  #reserve(count: number): void {
    if (this.length + count > this.#bytes.length) this.#grow(count);
  }

  #grow(count: number): void {
    const larger = new Uint8Array(2 * this.length + count);
    larger.set(this.since(0));
    this.#bytes = larger;
    this.#view = undefined;
  }
}
