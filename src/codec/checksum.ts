const PRIME_1 = 0x9e3779b1 | 0;
const PRIME_2 = 0x85ebca77 | 0;
const PRIME_3 = 0xc2b2ae3d | 0;
const PRIME_4 = 0x27d4eb2f;
const PRIME_5 = 0x165667b1;

function rotated(word: number, bits: number): number {
  return word << bits | word >>> 32 - bits;
}

function mixed(lane: number, word: number): number {
  return Math.imul(rotated(lane + Math.imul(word, PRIME_2) | 0, 13), PRIME_1);
}

/** XXH32 with seed 0. It takes whole words in four lanes, where a CRC looks up each byte. */
export function checksum(bytes: Uint8Array): number {
  const { length } = bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  let at = length - length % 16;
  let hash = (at > 0 ? hashStripes(view, at) : PRIME_5) + length | 0;
  for (; at + 4 <= length; at += 4) {
    hash = Math.imul(rotated(hash + Math.imul(view.getInt32(at, true), PRIME_3) | 0, 17), PRIME_4);
  }
  for (; at < length; at++) {
    hash = Math.imul(rotated(hash + Math.imul(bytes[at], PRIME_5) | 0, 11), PRIME_1);
  }
  hash = Math.imul(hash ^ hash >>> 15, PRIME_2);
  hash = Math.imul(hash ^ hash >>> 13, PRIME_3);
  return (hash ^ hash >>> 16) >>> 0;
}

function hashStripes(view: DataView, end: number): number {
  let a = PRIME_1 + PRIME_2 | 0, b = PRIME_2, c = 0, d = -PRIME_1 | 0;
  for (let at = 0; at < end; at += 16) {
    a = mixed(a, view.getInt32(at, true));
    b = mixed(b, view.getInt32(at + 4, true));
    c = mixed(c, view.getInt32(at + 8, true));
    d = mixed(d, view.getInt32(at + 12, true));
  }
  return rotated(a, 1) + rotated(b, 7) + rotated(c, 12) + rotated(d, 18) | 0;
}
