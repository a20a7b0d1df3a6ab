/**
 * The buffer pool. Allocating a buffer is slow, so numeric pages are cut from larger blocks, and
 * pages that a transient drops are kept as spares.
 */

/** A typed array that can be a page. */
export interface PackedPage {
  readonly length: number;
  readonly byteLength: number;
  [index: number]: number | bigint;
  set(values: ArrayLike<unknown>, offset?: number): void;
  fill(value: never): unknown;
  slice(start?: number, end?: number): PackedPage;
  subarray(start?: number, end?: number): PackedPage;
}

/** The constructor of a {@linkcode PackedPage}. */
export interface PackedType {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): PackedPage;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): PackedPage;
}

/** What the buffer pool of this thread has done so far, and what it holds now. */
export interface PoolStats {
  /** Blocks of 16 KiB allocated so far. The garbage collector frees each with its last page. */
  readonly blocksAllocated: number;
  /** Pages cut from those blocks. */
  readonly pagesCarved: number;
  /** Pages that a transient dropped and the pool took back. */
  readonly pagesReleased: number;
  /** Released pages that were handed out again. */
  readonly pagesReused: number;
  /** Released pages that wait for reuse now. */
  readonly sparePages: number;
  /** The bytes in those pages. */
  readonly spareBytes: number;
}

const BLOCK_BYTES = 16 * 1024;
/** The size of the small blocks that tiny arrays share. */
const SCRAPS_BYTES = 256;
/** From this many pages on, a fill starts a new block, so that no branch straddles two. */
const LONG_FILL = 256;
const MAX_SPARE_BYTES = 2 ** 20;

const stats = {
  blocksAllocated: 0,
  pagesCarved: 0,
  pagesReleased: 0,
  pagesReused: 0,
  sparePages: 0,
  spareBytes: 0,
};
const spares = new Map<unknown, PackedPage[]>();

/** A buffer that pages are cut from, one after another, and that is then replaced. */
interface Block {
  readonly size: number;
  buffer: ArrayBuffer | undefined;
  used: number;
}

const block: Block = { size: BLOCK_BYTES, buffer: undefined, used: BLOCK_BYTES };
const scraps: Block = { size: SCRAPS_BYTES, buffer: undefined, used: SCRAPS_BYTES };

/**
 * A zeroed page. One live page keeps its whole block alive, so only pages made in `bulk`, which
 * tend to die together, are cut from a block.
 */
export function takePage(type: PackedType, length: number, bulk: boolean): PackedPage {
  const spare = stats.sparePages > 0 ? takeSpare(type, length) : undefined;
  return spare ?? (bulk ? carve(type, length) : new type(length));
}

function takeSpare(type: PackedType, length: number): PackedPage | undefined {
  const page = spares.get(type)?.pop();
  if (page === undefined) return undefined;
  stats.sparePages--;
  stats.spareBytes -= page.byteLength;
  if (page.length !== length) return undefined;
  stats.pagesReused++;
  return page;
}

/** Cuts a page from the current block, and counts it. */
function carve(type: PackedType, length: number): PackedPage {
  const { buffer } = block;
  const page = cut(block, type, length);
  if (block.buffer !== buffer) stats.blocksAllocated++;
  stats.pagesCarved++;
  return page;
}

function cut(from: Block, type: PackedType, length: number): PackedPage {
  // Rounded up so that a page of any type can follow.
  const bytes = (length * type.BYTES_PER_ELEMENT + 7) & ~7;
  if (from.used + bytes > from.size) {
    from.buffer = new ArrayBuffer(from.size);
    from.used = 0;
  }
  from.used += bytes;
  return new type(from.buffer!, from.used - bytes, length);
}

/**
 * A zeroed array that is made alone. Deno takes half a microsecond over any buffer, so a few tiny
 * arrays share one, which is too small to matter if only one of them lives on.
 */
export function takeScrap(type: PackedType, length: number): PackedPage {
  const isTiny = length > 0 && length * type.BYTES_PER_ELEMENT <= SCRAPS_BYTES / 4;
  return isTiny ? cut(scraps, type, length) : new type(length);
}

/** Copies `source` into pages of `length` values, with one call for as many as share a block. */
export function fillPages(type: PackedType, source: PackedPage, length: number): PackedPage[] {
  const pages: PackedPage[] = [];
  const count = source.length / length;
  if (count >= LONG_FILL) block.used = BLOCK_BYTES;
  const bytes = length * type.BYTES_PER_ELEMENT;
  while (pages.length < count) {
    const first = pages.length;
    const areCarved = !spares.get(type)?.length && bytes % 8 === 0;
    pages.push(takePage(type, length, true));
    const start = block.used - bytes;
    while (areCarved && pages.length < count && block.used + bytes <= BLOCK_BYTES) {
      pages.push(carve(type, length));
    }
    const filled = source.subarray(first * length, pages.length * length);
    (areCarved ? new type(block.buffer!, start, filled.length) : pages[first]).set(filled);
  }
  return pages;
}

/** One view of `pages`, if each is packed, has `length` items and follows the one before. */
export function joinPages(pages: unknown[], length: number): PackedPage | undefined {
  const first = pages[0] as Uint8Array;
  const follows = (page: unknown, i: number) =>
    (page as Uint8Array).length === length && ArrayBuffer.isView(page) &&
    page.byteOffset === first.byteOffset + i * first.byteLength;
  // Asking a small array for its buffer makes it allocate one, so that comes last.
  if (!pages.every(follows) || pages.some((page) => (page as Uint8Array).buffer !== first.buffer)) {
    return undefined;
  }
  const type = first.constructor as PackedType;
  return new type(first.buffer as ArrayBuffer, first.byteOffset, pages.length * length);
}

/** How many blocks have been allocated so far. */
export function blockCount(): number {
  return stats.blocksAllocated;
}

/** Whether `buffer` is a finished block, too large to keep alive for `bytes` of pages. */
export function isMostlyUnused(buffer: ArrayBufferLike, bytes: number): boolean {
  return bytes <= BLOCK_BYTES / 3 && buffer.byteLength === BLOCK_BYTES && buffer !== block.buffer;
}

/** Takes back a page that no frozen version has ever seen. */
export function releasePage(page: PackedPage): void {
  if (stats.spareBytes + page.byteLength > MAX_SPARE_BYTES) return;
  page.fill((typeof page[0] === "bigint" ? 0n : 0) as never);
  if (!spares.get(page.constructor)?.push(page)) spares.set(page.constructor, [page]);
  stats.pagesReleased++;
  stats.sparePages++;
  stats.spareBytes += page.byteLength;
}

/**
 * Reads the counters of this thread's buffer pool, which serves the numeric layouts. The pool
 * keeps at most 1 MiB of spare pages.
 *
 * @example
 * ```ts
 * import { assert } from "@std/assert";
 * import { f64, poolStats, Vector } from "@firn/collections";
 *
 * const before = poolStats();
 * Vector.from(new Float64Array(1_000_000), { layout: f64 });
 * assert(poolStats().blocksAllocated > before.blocksAllocated);
 * ```
 */
export function poolStats(): PoolStats {
  return { ...stats };
}
