/**
 * Strings in shared memory. A string's field has four words. The first is its length, shifted left
 * by a bit that is set if it needs two bytes a code unit. The rest hold the string if it fits, and
 * otherwise the address of a chain of blocks. Code units are stored as they are, because UTF-8
 * would lose lone surrogates.
 */

import { BLOCK_HEADER } from "./addresses.ts";
import type { Heap } from "./heap.ts";
import type { Memory } from "./memory.ts";

export const TEXT_WORDS = 4;
const INLINE_BYTES = 12;
/** The word of a field at which its code units, or the address of their first block, begin. */
const CONTENT = 1;
// A block of a chain.
const NEXT_BLOCK = BLOCK_HEADER, CODES = BLOCK_HEADER + 1;
/** Few enough to pass as arguments on any engine. */
const MAX_ARGUMENTS = 4096;

/** Reads what `Memory.setCodes` wrote. */
export function readCodes(memory: Memory, at: number, length: number, wide: number): string {
  const { bytes, units } = memory;
  let text = "";
  for (let start = 0; start < length; start += MAX_ARGUMENTS) {
    const codes = new Array<number>(Math.min(length - start, MAX_ARGUMENTS));
    if (wide === 1) { for (let i = 0; i < codes.length; i++) codes[i] = units[at * 2 + start + i]; }
    else for (let i = 0; i < codes.length; i++) codes[i] = bytes[at * 4 + start + i];
    text += String.fromCharCode.apply(null, codes);
  }
  return text;
}

export function readText(memory: Memory, field: number, blockWords: number): string {
  const { words } = memory;
  const wide = words[field] & 1;
  const length = words[field] >>> 1;
  if (length <= INLINE_BYTES >> wide) return readCodes(memory, field + CONTENT, length, wide);
  const perBlock = codesPerBlock(blockWords, wide);
  let text = "";
  for (let start = 0, block = words[field + CONTENT]; start < length; start += perBlock) {
    text += readCodes(memory, block + CODES, Math.min(perBlock, length - start), wide);
    block = words[block + NEXT_BLOCK];
  }
  return text;
}

export function writeText(memory: Memory, field: number, text: string, heap: Heap): void {
  const { length } = text;
  const wide = /[\u0100-\uffff]/.test(text) ? 1 : 0;
  memory.copy(field, 0, TEXT_WORDS);
  memory.set(field, length << 1 | wide);
  if (length <= INLINE_BYTES >> wide) {
    return memory.setCodes(field + CONTENT, text, 0, length, wide);
  }
  const perBlock = codesPerBlock(heap.blockWords, wide);
  for (let start = 0, link = field + CONTENT; start < length; start += perBlock) {
    const block = heap.allocate();
    memory.set(link, block);
    memory.setCodes(block + CODES, text, start, Math.min(start + perBlock, length), wide);
    link = block + NEXT_BLOCK;
  }
}

/** Retires the chain of blocks of a published string, if it has one. */
export function retireText({ words }: Memory, field: number, heap: Heap): void {
  const wide = words[field] & 1;
  const length = words[field] >>> 1;
  if (length <= INLINE_BYTES >> wide) return;
  const perBlock = codesPerBlock(heap.blockWords, wide);
  for (let start = 0, block = words[field + CONTENT]; start < length; start += perBlock) {
    heap.retire(block);
    block = words[block + NEXT_BLOCK];
  }
}

function codesPerBlock(blockWords: number, wide: number): number {
  return (blockWords - CODES) * 4 >> wide;
}

/** `JSON.stringify` for validated values, except that -0 keeps its sign. */
export function jsonText(value: unknown): string {
  if (typeof value !== "object" || value === null) {
    return Object.is(value, -0) ? "-0" : JSON.stringify(value);
  }
  if (Array.isArray(value)) return `[${value.map(jsonText).join()}]`;
  const member = ([name, item]: [string, unknown]) => `${JSON.stringify(name)}:${jsonText(item)}`;
  return `{${Object.entries(value).map(member).join()}}`;
}
