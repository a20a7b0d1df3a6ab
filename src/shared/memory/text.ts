/**
 * Strings in shared memory. A string's cell has four words: its length and width, and then either
 * the string itself or the first of a chain of blocks. Code units are stored as they are, in one
 * byte each if all fit, because UTF-8 would lose lone surrogates.
 */

import type { Heap } from "./heap.ts";
import type { Memory } from "./memory.ts";
import { BLOCK_HEADER } from "./addresses.ts";

export const TEXT_WORDS = 4;
const INLINE_BYTES = 12;
// A block of a chain.
const MORE = BLOCK_HEADER, CODES = BLOCK_HEADER + 1;
/** Few enough to pass as arguments on any engine. */
const MOST_AT_ONCE = 4096;

/** Reads what `Memory.setCodes` wrote. */
export function readCodes(memory: Memory, at: number, length: number, wide: number): string {
  const { bytes, units } = memory;
  let text = "";
  for (let start = 0; start < length; start += MOST_AT_ONCE) {
    const codes = new Array<number>(Math.min(length - start, MOST_AT_ONCE));
    if (wide === 1) { for (let i = 0; i < codes.length; i++) codes[i] = units[at * 2 + start + i]; }
    else for (let i = 0; i < codes.length; i++) codes[i] = bytes[at * 4 + start + i];
    text += String.fromCharCode.apply(null, codes);
  }
  return text;
}

export function readText(memory: Memory, cell: number, blockWords: number): string {
  const { words } = memory;
  const wide = words[cell] & 1;
  const length = words[cell] >>> 1;
  if (length <= INLINE_BYTES >> wide) return readCodes(memory, cell + 1, length, wide);
  const step = codesPerBlock(blockWords, wide);
  let text = "";
  for (let start = 0, block = words[cell + 1]; start < length; start += step) {
    text += readCodes(memory, block + CODES, Math.min(step, length - start), wide);
    block = words[block + MORE];
  }
  return text;
}

export function writeText(memory: Memory, cell: number, text: string, heap: Heap): void {
  const { length } = text;
  const wide = /[\u0100-\uffff]/.test(text) ? 1 : 0;
  memory.copy(cell, 0, TEXT_WORDS);
  memory.set(cell, length << 1 | wide);
  if (length <= INLINE_BYTES >> wide) return memory.setCodes(cell + 1, text, 0, length, wide);
  const step = codesPerBlock(heap.blockWords, wide);
  for (let start = 0, link = cell + 1; start < length; start += step) {
    const block = heap.allocate();
    memory.set(link, block);
    memory.setCodes(block + CODES, text, start, Math.min(start + step, length), wide);
    link = block + MORE;
  }
}

/** Retires the chain of a published cell, if it has one. */
export function retireText({ words }: Memory, cell: number, heap: Heap): void {
  const wide = words[cell] & 1;
  const length = words[cell] >>> 1;
  if (length <= INLINE_BYTES >> wide) return;
  const step = codesPerBlock(heap.blockWords, wide);
  for (let start = 0, block = words[cell + 1]; start < length; start += step) {
    heap.retire(block);
    block = words[block + MORE];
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
  const member = ([name, part]: [string, unknown]) => `${JSON.stringify(name)}:${jsonText(part)}`;
  return `{${Object.entries(value).map(member).join()}}`;
}
