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
const MAX_SPARE_BYTES = 2 ** 20;

/** Tests and benchmarks turn the pool off, so that each page gets a buffer of its own. */
export const pooling = { enabled: true };

const stats = {
  blocksAllocated: 0,
  pagesCarved: 0,
  pagesReleased: 0,
  pagesReused: 0,
  sparePages: 0,
  spareBytes: 0,
};
const spares = new Map<unknown, PackedPage[]>();
let block: ArrayBuffer | undefined;
let blockOffset = BLOCK_BYTES;

/**
 * A zeroed page. One live page keeps its whole block alive, so only pages made in `bulk`, which
 * tend to die together, are cut from a block.
 */
export function takePage(type: PackedType, length: number, bulk: boolean): PackedPage {
  if (!pooling.enabled) return new type(length);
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

function carve(type: PackedType, length: number): PackedPage {
  // Rounded up so that a page of any type can follow.
  const bytes = (length * type.BYTES_PER_ELEMENT + 7) & ~7;
  if (blockOffset + bytes > BLOCK_BYTES) {
    block = new ArrayBuffer(BLOCK_BYTES);
    blockOffset = 0;
    stats.blocksAllocated++;
  }
  const page = new type(block!, blockOffset, length);
  blockOffset += bytes;
  stats.pagesCarved++;
  return page;
}

/** Starts a new block if very many pages are to come, so that whole branches fit in each block. */
export function expectPages(count: number): void {
  if (count >= 256) blockOffset = BLOCK_BYTES;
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

/** Takes back a page that no frozen version has ever seen. */
export function releasePage(page: PackedPage): void {
  if (!pooling.enabled || stats.spareBytes + page.byteLength > MAX_SPARE_BYTES) return;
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
