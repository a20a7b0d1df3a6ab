/** One side's changes to a sequence, item by item, in a form that a merge can revise. */

import type { Hunk } from "./hunks.ts";
import { canBeEdit, isSameItem, ItemMap } from "./items.ts";

/** An item that a side put somewhere. */
export interface Placed {
  readonly value: unknown;
  /** What the merged sequence has here: `value` at first, and `MISSING` for nothing. */
  merged: unknown;
}

/** What a side did at one index of the base. The parts are in their order in the sequence. */
export interface Site {
  /** The items that it inserted before this index. */
  inserted: Placed[];
  /** The items that it put instead of a range that starts here, or instead of this item alone. */
  instead: Placed[];
  /** Whether it took the base's item away, in which case that is `item`. */
  isTaken: boolean;
  item: unknown;
  /** Whether `instead` is one item that replaces the base's in place. */
  isReplaced: boolean;
  /** Where the base's item went, if it was moved. */
  movedTo: Placed | undefined;
}

/** The sites of one side by index, ascending. */
export type Side = Map<number, Site>;

export function sideOf(hunks: readonly Hunk[]): Side {
  const side: Side = new Map();
  const siteAt = (index: number): Site => {
    if (!side.has(index)) side.set(index, blankSite());
    return side.get(index)!;
  };
  for (const { start, removed, inserted } of hunks) {
    const placed = inserted.map((value): Placed => ({ value, merged: value }));
    const isInPlace = removed.length === inserted.length;
    const first = siteAt(start);
    if (removed.length === 0) first.inserted = first.inserted.concat(placed);
    else if (!isInPlace) first.instead = placed;
    removed.forEach((item, i) => {
      const site = siteAt(start + i);
      site.isTaken = true;
      site.item = item;
      site.isReplaced = isInPlace;
      if (isInPlace) site.instead = [placed[i]];
    });
  }
  return side;
}

export function blankSite(): Site {
  return {
    inserted: [],
    instead: [],
    isTaken: false,
    item: undefined,
    isReplaced: false,
    movedTo: undefined,
  };
}

/** Whether a side edited a record that its `id` shows to be still there. */
export function staysInPlace({ isReplaced, item, instead }: Site): boolean {
  return isReplaced && isSameItem(item, instead[0].value);
}

/** Every item that a side placed, or `undefined` if one of them repeats. */
export function placedBy(side: Side): ItemMap<Placed> | undefined {
  const all = new ItemMap<Placed>();
  for (const { inserted, instead } of side.values()) {
    if (!inserted.concat(instead).every((placed) => all.add(placed.value, placed))) {
      return undefined;
    }
  }
  return all;
}

/** By the place that it went to, each item that a side took from one place and put in another. */
export function findMoves(side: Side, placed: ItemMap<Placed>): Map<Placed, Site> {
  const moves = new Map<Placed, Site>();
  for (const site of side.values()) {
    const target = site.isTaken ? placed.get(site.item) : undefined;
    if (target === undefined || site.isReplaced && target === site.instead[0]) continue;
    moves.set(target, site);
  }
  return moves;
}

export function noteMoves(side: Side, moves: ReadonlyMap<Placed, Site>): void {
  for (const [target, site] of moves) site.movedTo = target;
  // A swap looks like two replacements in place.
  for (const site of side.values()) {
    if (site.movedTo || moves.has(site.instead[0])) site.isReplaced = false;
  }
}

/** Where a side has the base's item now, edited or not, if it still has it. */
export function successorOf({ movedTo, isReplaced, instead, item }: Site): Placed | undefined {
  return movedTo ?? (isReplaced && canBeEdit(item, instead[0].value) ? instead[0] : undefined);
}
