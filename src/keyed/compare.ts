/** Finds the slots in which two tries differ, skipping the nodes that they share. */

import { firstDifference } from "../layout/access.ts";
import type { Sameness } from "../support/equality.ts";
import { slotBits } from "./key.ts";
import { type SlotPage, VACANT } from "./slot_page.ts";
import type { SlotTrie } from "./slot_trie.ts";

/** Whether `test` holds for each slot whose key or value differs between `a` and `b`, ascending. */
export function everyChangedSlot<T>(
  a: SlotTrie<T, unknown>,
  b: SlotTrie<T, unknown>,
  same: Sameness<T>,
  test: (slot: number) => boolean,
): boolean {
  const { access, format, pageBits } = a.config;
  const isUnchanged = (mine: SlotPage, i: number, theirs: SlotPage, j: number) =>
    mine.publicKeyAt(i) === theirs.publicKeyAt(j) &&
    same(format.read(mine.values, i), b.format.read(theirs.values, j));

  if (b.pageBits !== pageBits) {
    // Pages of different widths cannot be shared, or lined up.
    const slots = new Set([...a.liveKeys(), ...b.liveKeys()].map(slotBits));
    return [...slots].sort((x, y) => x - y).every((slot) => {
      const [mine, theirs] = [a.pageOf(a.keyAt(slot)), b.pageOf(b.keyAt(slot))];
      return mine && theirs && isUnchanged(mine, a.offsetOf(slot), theirs, b.offsetOf(slot)) ||
        test(slot);
    });
  }

  const width = 1 << pageBits;
  const isAlike = format.name === b.format.name;
  return a.everyUnshared(b, (mine, theirs, number) => {
    // After an update the two pages still share their keys, and most of their values are the same.
    const canSkip = isAlike && mine?.keys === theirs?.keys;
    for (let i = 0; i < width; i++) {
      if (canSkip) i = firstDifference(access, format, mine!.values, theirs!.values, i, width);
      if (i === width) break;
      const isMine = mine !== undefined && mine.keys[i] !== VACANT;
      const isTheirs = theirs !== undefined && theirs.keys[i] !== VACANT;
      if (!isMine && !isTheirs) continue;
      const isKept = isMine && isTheirs && mine.publicKeyAt(i) === theirs.publicKeyAt(i) &&
        (isAlike && format.sameAt(mine.values, theirs.values, i) ||
          isUnchanged(mine, i, theirs, i));
      if (!isKept && !test(number * width + i)) return false;
    }
    return true;
  });
}
