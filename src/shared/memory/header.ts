/** Where everything lies in a store's buffer, and how a buffer is made and recognised. */

import { checkInteger } from "../../support/checks.ts";
import { describe } from "../../support/describe.ts";
import { CELL_WORDS, EPOCH, HEAD, NAME, SERIALS, THREAD_SLOT_WORDS, TICKETS } from "./addresses.ts";
import { MIN_BLOCKS, startHeap } from "./heap.ts";
import { Memory } from "./memory.ts";
import type { RecordFormat } from "./record_format.ts";
import { readCodes } from "./text.ts";

// The first cache line, which never changes.
const MAGIC = 0, REVISION = 1, ID = 2, MAX_THREADS = 4, MAX_LOCKS = 5, RESERVED_BITS = 6;
const NAME_LENGTH = 7;

const FIRN = 0x6e72_6946;
/** Changes whenever two releases could not work on one buffer. */
const THIS_REVISION = 1;
const CACHE_LINE_WORDS = 16;

/** The sizes that are fixed when a store is created. */
export interface Limits {
  readonly maxBytes?: number;
  readonly maxThreads?: number;
  readonly maxLocks?: number;
  readonly reservedBits?: number;
}

/** Where each region of a buffer starts, as a word address. */
export class Regions {
  readonly threadSlots: number;
  readonly cells: number;
  readonly generations: number;
  readonly generationCount: number;
  readonly heap: number;
  readonly blockCount: number;

  constructor(
    readonly records: RecordFormat<unknown>,
    readonly maxBytes: number,
    readonly maxThreads: number,
    readonly maxLocks: number,
    readonly reservedBits: number,
  ) {
    const aligned = (at: number) => Math.ceil(at / CACHE_LINE_WORDS) * CACHE_LINE_WORDS;
    this.threadSlots = aligned(NAME + records.format.name.length / 2);
    this.cells = this.threadSlots + maxThreads * THREAD_SLOT_WORDS;
    this.generations = aligned(this.cells + maxLocks * CELL_WORDS);
    this.generationCount = Math.max(256, 2 ** (31 - Math.clz32(maxBytes / 128)));
    this.heap = this.generations + this.generationCount;
    this.blockCount = Math.floor((maxBytes / 4 - this.heap) / records.blockWords);
  }
}

/** Makes the buffer of an empty store. Tests pass `firstCount` to start near a counter's wrap. */
export function createBuffer(
  records: RecordFormat<unknown>,
  limits: Limits,
  firstCount = 0,
): SharedArrayBuffer {
  if (typeof SharedArrayBuffer === "undefined") {
    throw new TypeError(
      "Cannot create a shared store without SharedArrayBuffer: serve the page with the headers " +
        "`Cross-Origin-Opener-Policy: same-origin` and `Cross-Origin-Embedder-Policy: require-corp`",
    );
  }
  const { maxBytes = 2 ** 26, maxThreads = 64, reservedBits = 0 } = limits;
  checkInteger("create a store with maxBytes", maxBytes, 2 ** 14, 2 ** 31);
  const { maxLocks = Math.min(Math.max(maxBytes >>> 12, 64), 4096) } = limits;
  checkInteger("create a store with maxThreads", maxThreads, 1, 1024);
  checkInteger("create a store with maxLocks", maxLocks, 1, 2 ** 20);
  checkInteger("create a store with reservedBits", reservedBits, 0, 16);
  const regions = new Regions(records, maxBytes - maxBytes % 8, maxThreads, maxLocks, reservedBits);
  if (regions.blockCount < MIN_BLOCKS) {
    const least = 4 * (regions.heap + MIN_BLOCKS * records.blockWords);
    throw new RangeError(
      `Cannot create a store with maxBytes ${maxBytes}: its layout, threads and locks need ` +
        `more than ${least}`,
    );
  }

  const memory = new Memory(new SharedArrayBuffer(regions.maxBytes));
  const { name } = records.format;
  crypto.getRandomValues(new Int32Array(2)).forEach((bits, i) => memory.set(ID + i, bits));
  memory.set(REVISION, THIS_REVISION);
  memory.set(MAX_THREADS, maxThreads);
  memory.set(MAX_LOCKS, maxLocks);
  memory.set(RESERVED_BITS, reservedBits);
  memory.set(NAME_LENGTH, name.length);
  memory.setCodes(NAME, name, 0, name.length, 1);
  memory.set(TICKETS, firstCount);
  memory.set(SERIALS, firstCount);
  memory.set(EPOCH, startHeap(memory, regions.heap, records.blockWords, firstCount));
  memory.set(HEAD, regions.heap);
  memory.store(MAGIC, FIRN);
  return memory.buffer;
}

/** Checks that `handle` is that of a store of these records, and maps its buffer. */
export function openBuffer(handle: unknown, records: RecordFormat<unknown>): [Memory, Regions] {
  const buffer = (handle as { buffer?: SharedArrayBuffer } | undefined)?.buffer;
  const fits = Object.prototype.toString.call(buffer) === "[object SharedArrayBuffer]" &&
    buffer!.byteLength > 4 * NAME && buffer!.byteLength % 8 === 0;
  const memory = fits ? new Memory(buffer!) : undefined;
  if (memory?.load(MAGIC) !== FIRN) {
    throw new TypeError(`Cannot attach to ${describe(handle)}: expected the handle of a store`);
  }
  const { words } = memory;
  if (words[REVISION] !== THIS_REVISION) {
    throw new TypeError(
      `Cannot attach to a store of memory format ${words[REVISION]}: this release of ` +
        `@firn/collections has format ${THIS_REVISION}`,
    );
  }
  const name = readCodes(memory, NAME, words[NAME_LENGTH], 1);
  if (name !== records.format.name) {
    throw new TypeError(`Cannot attach with layout ${records.format.name}: the store has ${name}`);
  }
  const { byteLength } = memory.buffer;
  return [
    memory,
    new Regions(records, byteLength, words[MAX_THREADS], words[MAX_LOCKS], words[RESERVED_BITS]),
  ];
}

/** What tells one store from all others. Two buffer objects may wrap the same memory. */
export function storeId({ words }: Memory): string {
  return `${words[ID] >>> 0}-${words[ID + 1] >>> 0}`;
}
