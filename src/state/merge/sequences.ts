import type { SpliceChange } from "../../collection/changes.ts";
import { equalValues } from "../../support/equality.ts";
import { type MergeContext, MISSING } from "./conflict.ts";
import { type Hunk, hunksBetween, preferOverwrites } from "./hunks.ts";
import { areDistinctNear, haveOtherIds, type ItemMap, type Sequence } from "./items.ts";
import {
  blankSite,
  findMoves,
  noteMoves,
  type Placed,
  placedBy,
  type Side,
  sideOf,
  type Site,
  staysInPlace,
  successorOf,
} from "./side.ts";

/** Makes the changes from `base` to `mine` in `theirs`, each between its neighbours. */
export function mergeSequences(
  base: Sequence,
  mine: Sequence,
  theirs: Sequence,
  context: MergeContext,
): Sequence {
  let myHunks = hunksBetween(base, mine);
  if (myHunks.length === 0) return theirs;
  let theirHunks = hunksBetween(base, theirs);
  if (theirHunks.length === 0) return mine;
  if (mine.size === theirs.size && equalValues(mine, theirs)) return theirs;

  let known: boolean | undefined;
  const isDistinct = () => known ??= areDistinctNear(myHunks[0].start, [base, mine, theirs]);
  const keepsSize = mine.size === base.size && theirs.size === base.size;
  if (keepsSize && (myHunks.some(shifts) || theirHunks.some(shifts)) && !isDistinct()) {
    myHunks = preferOverwrites(base, myHunks);
    theirHunks = preferOverwrites(base, theirHunks);
  }

  const [mySide, theirSide] = [sideOf(myHunks), sideOf(theirHunks)];
  const contested = [...mySide.keys()]
    .filter((index) => mySide.get(index)!.isTaken && theirSide.get(index)?.isTaken);
  // Elsewhere a move needs no care: it is a removal and an insert.
  const mayHaveMoved = (index: number) =>
    !staysInPlace(mySide.get(index)!) || !staysInPlace(theirSide.get(index)!);
  if (context.isUndo || contested.some(mayHaveMoved)) {
    keepDistinct(mySide, theirSide, isDistinct, context.isUndo);
  }
  for (const index of contested) {
    mergeItem(index, mySide.get(index)!, theirSide.get(index)!, isDistinct, context);
  }
  return theirs.apply(splicesFor(mySide, theirSide)) as Sequence;
}

function shifts({ removed, inserted }: Hunk): boolean {
  return removed.length !== inserted.length;
}

/** In a sequence of distinct items, notes each side's moves, and keeps an undo from adding a twin. */
function keepDistinct(mine: Side, theirs: Side, isDistinct: () => boolean, isUndo: boolean): void {
  const [myPlaced, theirPlaced] = [placedBy(mine), placedBy(theirs)];
  if (myPlaced === undefined || theirPlaced === undefined) return;
  const [myMoves, theirMoves] = [findMoves(mine, myPlaced), findMoves(theirs, theirPlaced)];
  const twins = isUndo ? placedByBoth(mine, theirPlaced) : [];
  if (myMoves.size + theirMoves.size + twins.length === 0 || !isDistinct()) return;
  noteMoves(mine, myMoves);
  noteMoves(theirs, theirMoves);
  for (const placed of twins) placed.merged = MISSING;
}

/** What my side placed that their side placed too. */
function placedByBoth(mySide: Side, theirPlaced: ItemMap<Placed>): Placed[] {
  return [...mySide.values()].flatMap(({ inserted, instead }) => inserted.concat(instead))
    .filter(({ value }) => theirPlaced.get(value) !== undefined);
}

/** Decides what becomes of an item of the base that both sides replaced, moved or removed. */
function mergeItem(
  index: number,
  mine: Site,
  theirs: Site,
  isDistinct: () => boolean,
  context: MergeContext,
): void {
  // Two records are never blended into one. But an `id` that repeats, as a tile's does, is a field.
  const isOneItem = mine.isReplaced && theirs.isReplaced &&
    !(haveOtherIds(mine.instead[0].value, theirs.instead[0].value) && isDistinct());
  const [own, other] = isOneItem
    ? [mine.instead[0], theirs.instead[0]]
    : [successorOf(mine), successorOf(theirs)];
  const [myValue, theirValue] = [own, other].map((placed) => placed ? placed.value : MISSING);
  const merged = context.mergeEntry(index, mine.item, myValue, theirValue);
  const home = mine.movedTo && !theirs.movedTo ? own : other ?? own;
  for (const placed of [own, other]) {
    if (placed !== undefined) placed.merged = placed === home ? merged : MISSING;
  }
  // Two sides that put the same items instead of the same range made one change.
  if (own === undefined && other === undefined && areEqual(mine.instead, theirs.instead)) {
    for (const placed of mine.instead) placed.merged = MISSING;
  }
}

function areEqual(a: readonly Placed[], b: readonly Placed[]): boolean {
  return a.length === b.length && a.every(({ value }, i) => equalValues(value, b[i].value));
}

/** The splices that turn their sequence into the merged one. */
function splicesFor(mySide: Side, theirSide: Side): SpliceChange<unknown>[] {
  const splices: { type: "splice"; index: number; removed: unknown[]; inserted: unknown[] }[] = [];
  /** The index in the merged sequence that everything so far leads up to. */
  let at = 0;
  const change = (removed: unknown, inserted: unknown): void => {
    let last = splices.at(-1);
    if (last === undefined || last.index + last.inserted.length !== at) {
      splices.push(last = { type: "splice", index: at, removed: [], inserted: [] });
    }
    if (removed !== MISSING) last.removed.push(removed);
    if (inserted !== MISSING) at = last.index + last.inserted.push(inserted);
  };
  const place = (theirs: readonly Placed[], mine: readonly Placed[]): void => {
    for (const { value, merged } of theirs) {
      if (Object.is(value, merged)) at++;
      else change(value, merged);
    }
    for (const { merged } of mine) if (merged !== MISSING) change(MISSING, merged);
  };

  const untouched = blankSite();
  let next = 0;
  for (const index of [...new Set([...mySide.keys(), ...theirSide.keys()])].sort((a, b) => a - b)) {
    const [mine, theirs] = [mySide.get(index) ?? untouched, theirSide.get(index) ?? untouched];
    at += index - next;
    place(theirs.inserted, mine.inserted);
    place(theirs.instead, mine.instead);
    if (mine.isTaken && !theirs.isTaken) change(mine.item, MISSING);
    next = mine.isTaken || theirs.isTaken ? index + 1 : index;
  }
  return splices;
}
