import { BaseFinder, type SavedVersion } from "./bases.ts";
import { PADDING } from "./envelope.ts";

/** What was written for one object: bytes, and values that go into the graph. */
export class WrittenRecord {
  readonly chunks: Uint8Array[] = [];
  readonly values: unknown[] = [];
  /** Its place in the file. That is known only once the records within its values are written. */
  number: number | undefined = undefined;
}

const BLOCK_BYTES = 4096;
const LONGEST_COPIED = 256;
const LONGEST_UINT = 8;

/** Writes the records of one file, one after another. */
export class Writer {
  #finders = new Map<unknown, Map<string, BaseFinder<unknown>>>();
  #record = new WrittenRecord();
  #block = new Uint8Array(BLOCK_BYTES);
  #start = 0;
  #end = 0;

  /** The record that is being written. */
  get record(): WrittenRecord {
    return this.#record;
  }

  /** A safe integer from 0 up, seven bits to a byte. */
  uint(value: number): void {
    this.#reserve(LONGEST_UINT);
    for (; value > 0x7f; value = Math.floor(value / 0x80)) {
      this.#block[this.#end++] = value & 0x7f | 0x80;
    }
    this.#block[this.#end++] = value;
  }

  /** Raw bytes, which must not change until the file is complete. */
  bytes({ buffer, byteOffset, byteLength }: ArrayBufferView): void {
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    if (byteLength > LONGEST_COPIED) {
      this.#flush();
      this.#record.chunks.push(bytes);
    } else {
      this.#reserve(byteLength);
      this.#block.set(bytes, this.#end);
      this.#end += byteLength;
    }
  }

  /** Pads the file so that numbers of any width can follow. */
  align(): void {
    this.#flush();
    this.#record.chunks.push(PADDING);
  }

  /** Any value. It goes into the graph, where it is written once however often it is used. */
  value(value: unknown): void {
    this.#record.values.push(value);
  }

  /** Names an earlier version. No version, and the one that is being written, are both 0. */
  reference(version: SavedVersion<unknown> | undefined): void {
    this.uint((version?.record.number ?? -1) + 1);
  }

  endRecord(): WrittenRecord {
    this.#flush();
    const written = this.#record;
    this.#record = new WrittenRecord();
    return written;
  }

  /** The finder for one layout and `group`, which is any key. Only these versions can be its bases. */
  basesOf<S>(group: unknown, layout: string): BaseFinder<S> {
    const byLayout = this.#finders.get(group) ?? new Map<string, BaseFinder<unknown>>();
    const finder = byLayout.get(layout) ?? new BaseFinder();
    this.#finders.set(group, byLayout.set(layout, finder));
    return finder as BaseFinder<S>;
  }

  #reserve(length: number): void {
    if (this.#end + length <= BLOCK_BYTES) return;
    this.#flush();
    this.#block = new Uint8Array(BLOCK_BYTES);
    this.#start = this.#end = 0;
  }

  #flush(): void {
    if (this.#end > this.#start) {
      this.#record.chunks.push(this.#block.subarray(this.#start, this.#end));
    }
    this.#start = this.#end;
  }
}
