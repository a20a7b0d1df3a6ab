import { BaseFinder, type SavedVersion } from "./bases.ts";
import { ByteWriter } from "./byte_writer.ts";
import { PADDING } from "./envelope.ts";

/** What was written for one object: bytes, and values that go into the graph. */
export class WrittenRecord {
  chunks: Uint8Array[] = [];
  readonly lists: { readonly values: readonly unknown[]; readonly areKeys: boolean }[] = [];
  /** Its place in the file. That is known only once the records within its values are written. */
  number: number | undefined = undefined;
}

/** Writes the records of one file, one after another. */
export class Writer {
  /** The records that have been added to the file. */
  readonly chunks: Uint8Array[] = [];
  readonly #finders = new Map<unknown, Map<string, BaseFinder<unknown>>>();
  readonly #out = new ByteWriter();
  #record = new WrittenRecord();
  #recordCount = 0;

  /** The record that is being written. */
  get record(): WrittenRecord {
    return this.#record;
  }

  /** Makes the record of `object`. It is not in the file until it is passed to `add`. */
  write(write: (out: Writer, object: never) => void, object: object): WrittenRecord {
    const record = this.#record;
    write(this, object as never);
    record.chunks = this.#out.take();
    this.#record = new WrittenRecord();
    return record;
  }

  /** Adds a record once its values are written. Records are read in this order, inner ones first. */
  add(record: WrittenRecord): void {
    record.number = this.#recordCount++;
    for (const chunk of record.chunks) this.chunks.push(chunk);
    // The record lives on as a base, which needs only its number.
    record.chunks.length = record.lists.length = 0;
  }

  /** A safe integer from 0 up. */
  uint(value: number): void {
    this.#out.uint(value);
  }

  /** Raw bytes, which must not change until the file is complete. */
  bytes({ buffer, byteOffset, byteLength }: ArrayBufferView): void {
    this.#out.bytes(new Uint8Array(buffer, byteOffset, byteLength));
  }

  /** Pads the file so that numbers of any width can follow. */
  align(): void {
    this.#out.chunk(PADDING);
  }

  /** Any value. It goes into the graph, where it is written once however often it is used. */
  value(value: unknown): void {
    this.values([value]);
  }

  /** Like `value` for each. The list must not change until the file is complete. */
  values(values: readonly unknown[]): void {
    this.#record.lists.push({ values, areKeys: false });
  }

  /** Like `values`, for the keys of a map. */
  keys(values: readonly unknown[]): void {
    if (values.length > 0) this.#record.lists.push({ values, areKeys: true });
  }

  /** Names an earlier version. No version, and the one that is being written, are both 0. */
  reference(version: SavedVersion<unknown> | undefined): void {
    this.uint((version?.record.number ?? -1) + 1);
  }

  /** The finder for one layout and `group`, which is any key. Only these versions can be its bases. */
  basesOf<S>(group: unknown, layout: string): BaseFinder<S> {
    const byLayout = this.#finders.get(group) ?? new Map<string, BaseFinder<unknown>>();
    const finder = byLayout.get(layout) ?? new BaseFinder();
    this.#finders.set(group, byLayout.set(layout, finder));
    return finder as BaseFinder<S>;
  }
}
