/** Blocks start small, since most calls are, and double up to the largest. */
const FIRST_BLOCK = 512, LARGEST_BLOCK = 65_536;
const LONGEST_UINT = 8;

/** Writes bytes into a series of blocks, so that nothing is copied before the file is made. */
export class ByteWriter {
  #chunks: Uint8Array[] = [];
  #block = new Uint8Array(FIRST_BLOCK);
  #view: DataView | undefined = undefined;
  /** The part of the block that is written, and is not yet among the chunks. */
  #start = 0;
  #end = 0;

  /** A safe integer from 0 up, seven bits to a byte. */
  uint(value: number): void {
    this.#reserve(LONGEST_UINT);
    const block = this.#block;
    let at = this.#end;
    // Shifts are quicker than division, but hold only 31 bits.
    for (; value > 0x7fff_ffff; value = Math.floor(value / 0x80)) block[at++] = value & 0x7f | 0x80;
    for (; value > 0x7f; value >>= 7) block[at++] = value & 0x7f | 0x80;
    block[at] = value;
    this.#end = at + 1;
  }

  double(value: number): void {
    this.#reserve(8);
    (this.#view ??= new DataView(this.#block.buffer)).setFloat64(this.#end, value, true);
    this.#end += 8;
  }

  /** Raw bytes, which must not change until the file is complete. Only short ones are copied. */
  bytes(bytes: Uint8Array): void {
    if (bytes.length > FIRST_BLOCK / 2) return this.chunk(bytes);
    this.#reserve(bytes.length);
    this.#block.set(bytes, this.#end);
    this.#end += bytes.length;
  }

  /** Adds `bytes` as a chunk of their own. */
  chunk(bytes: Uint8Array): void {
    this.#flush();
    this.#chunks.push(bytes);
  }

  /** All that has been written since the last call. */
  take(): Uint8Array[] {
    this.#flush();
    const chunks = this.#chunks;
    this.#chunks = [];
    return chunks;
  }

  #reserve(count: number): void {
    if (this.#end + count > this.#block.length) this.#startBlock();
  }

  #startBlock(): void {
    this.#flush();
    this.#block = new Uint8Array(Math.min(2 * this.#block.length, LARGEST_BLOCK));
    this.#view = undefined;
    this.#start = this.#end = 0;
  }

  #flush(): void {
    if (this.#end > this.#start) this.#chunks.push(this.#block.subarray(this.#start, this.#end));
    this.#start = this.#end;
  }
}
