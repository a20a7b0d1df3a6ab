/**
 * The mechanism under the selectors. A projection is a tree with the keys of a source, or some of
 * them, and a callback's value for each. The next one is the last one, written only where the two
 * sources differ.
 */

import type { MapState } from "../collection/map/state.ts";
import { putId } from "../id_map/deriving.ts";
import { IdPages } from "../id_map/id_page.ts";
import { IdTable } from "../id_map/id_table.ts";
import { everyChangedSlot } from "../keyed/compare.ts";
import { configLike } from "../keyed/deriving.ts";
import { type SlotPage, VACANT } from "../keyed/slot_page.ts";
import { SlotTable } from "../keyed/slot_table.ts";
import type { PageFormat } from "../layout/page_format.ts";
import { keyListOf } from "../storage/btree/key_list.ts";
import type { SortedKey } from "../storage/btree/key_order.ts";
import { SortedTree } from "../storage/btree/sorted_tree.ts";
import { diffTrees } from "../storage/sequence/diff.ts";
import { SequenceTree } from "../storage/sequence/sequence_tree.ts";

/** The state of a map that keeps its entries in slots. */
export type SlotState = SlotTable | IdTable;
/** The state of any collection that a selector takes. */
export type InputState = SlotState | SortedTree | SequenceTree;

/** In place of a value, leaves the entry out. A sequence cannot leave any out. */
export const OMIT: unique symbol = Symbol("omit");

/** What a projection holds for each entry of its source. */
export interface Rule {
  /** How its values are stored. Without one, as in the source. */
  readonly format?: PageFormat<unknown>;
  /** Whether an item of a sequence needs a new value when its index changes. */
  readonly readsIndex?: boolean;
  /** Returns a validated value, or `OMIT`. */
  valueFor(value: unknown, key: SortedKey): unknown;
}

/** A source, and the tree that a rule made of it. */
export interface Projection<S = InputState> {
  readonly source: S;
  readonly projected: S;
}

/** The projection of `source`. It is that of `last` itself if nothing had to be written. */
export function project(source: InputState, rule: Rule, last: Projection | undefined): InputState {
  if (source instanceof SequenceTree) return projectSequence(source, rule, last as never);
  if (source instanceof SortedTree) return projectSorted(source, rule, last as never);
  return projectTable(source, rule, last as never);
}

/** Each entry gets the slot that it has in `source`, so the two have the same order. */
function projectTable(source: SlotState, rule: Rule, last?: Projection<SlotState>): SlotState {
  const table = tableOver(source, rule.format ?? source.format, last?.projected);
  const before = last?.source ?? tableOver(source, source.format);
  const same = source.format.samenessWith(source.format);

  /** An `IdMap` can move an entry to another slot, which is no reason to compute it again. */
  function valueForNewcomer(value: unknown, key: SortedKey): unknown {
    const moved = last !== undefined && source instanceof IdTable && before.locate(key);
    if (!moved || !same(before.readAt(moved), value)) return rule.valueFor(value, key);
    const known = last.projected.locate(key);
    return known === undefined ? OMIT : last.projected.readAt(known);
  }

  everyChangedSlot(before, source, same, (slot) => {
    const offset = source.offsetOf(slot);
    const page = source.find(slot >>> source.pageBits);
    const key = keyIn(page, offset);
    const target = table.find(slot >>> table.pageBits);
    const occupant = keyIn(target, table.offsetOf(slot));
    let value: unknown = OMIT;
    if (key !== undefined) {
      const entry = source.format.read(page!.values, offset);
      value = key === occupant ? rule.valueFor(entry, key) : valueForNewcomer(entry, key);
    }
    if (value !== OMIT && key === occupant) {
      const held = table.format.read(target!.values, table.offsetOf(slot));
      if (!table.format.same(held, value)) table.write(slot, value);
      return true;
    }
    if (occupant !== undefined) table.remove(slot);
    if (value === OMIT) return true;
    if (table instanceof IdTable) putId(table, slot, key!, value);
    else table.put(key as number, value, 1);
    return true;
  });
  table.owned = false;
  return last !== undefined && table.root === last.projected.root ? last.projected : table;
}

function keyIn(page: SlotPage | undefined, offset: number): SortedKey | undefined {
  if (page !== undefined && page.keys[offset] !== VACANT) {
    return page.publicKeyAt(offset) as SortedKey;
  }
}

/** A table for the keys of `source`, which starts with the entries of `start`. */
function tableOver(source: SlotState, format: PageFormat<unknown>, start?: SlotState): SlotState {
  if (source instanceof IdTable) {
    const pages = (start as typeof source | undefined)?.config ?? new IdPages(format);
    return new IdTable(pages, source.index, start?.root, start?.height, start?.size);
  }
  const config = (start as typeof source | undefined)?.config ?? configLike(source, format);
  return new SlotTable(config, source.vacancies, start?.root, start?.height, start?.size);
}

function projectSorted(
  source: SortedTree,
  rule: Rule,
  last?: Projection<SortedTree>,
): SortedTree {
  if (last === undefined) return buildSorted(source, rule);
  const tree = last.projected.fork();
  const store = (key: SortedKey, value: unknown) => {
    const location = tree.search(key);
    if (value === OMIT) location.found && tree.removeAt(location);
    else if (!location.found || !tree.holdsAt(location, value)) tree.put(location, key, value);
  };
  last.source.forEachDifference(source, source.format.samenessWith(source.format), {
    delete: (key) => store(key, OMIT),
    insert: (key, value) => store(key, rule.valueFor(value, key)),
    update: (key, _, value) => store(key, rule.valueFor(value, key)),
  });
  tree.owned = false;
  return tree.root === last.projected.root ? last.projected : tree;
}

function buildSorted(source: SortedTree, rule: Rule): SortedTree {
  const format = rule.format ?? source.format;
  const keys: SortedKey[] = [];
  const values: unknown[] = [];
  source.forEach((entry, key) => {
    const value = rule.valueFor(entry, key);
    if (value === OMIT) return;
    keys.push(key);
    values.push(value);
  });
  const pageOf = (start: number, end: number) => format.pack(values.slice(start, end), false);
  return SortedTree.of(format, keyListOf(keys), pageOf);
}

function projectSequence(
  source: SequenceTree,
  rule: Rule,
  last?: Projection<SequenceTree>,
): SequenceTree {
  // A value that is kept when its item moves must not be able to depend on the index.
  const indexFor = (index: number) => rule.readsIndex ? index : undefined as never;
  const valuesFor = (start: number, end: number) =>
    Array.from(source.toArray(start, end), (item, i) => rule.valueFor(item, indexFor(start + i)));
  if (last === undefined) {
    return SequenceTree.of(rule.format ?? source.format, valuesFor(0, source.size));
  }
  const tree = last.projected.fork();
  const refresh = (start: number, end: number) =>
    valuesFor(start, end).forEach((value, i) => {
      if (!tree.format.same(tree.get(start + i), value)) tree.set(start + i, value);
    });
  const same = source.format.samenessWith(source.format);
  /** The items before this index are up to date. */
  let done = 0;
  for (const { index, removed, inserted } of diffTrees(last.source, source, same)) {
    const haveMoved = tree.size !== last.source.size;
    if (haveMoved && rule.readsIndex) refresh(done, index);
    done = index + inserted.length;
    if (removed.length === inserted.length) refresh(index, done);
    else tree.splice(index, index + removed.length, valuesFor(index, done));
  }
  if (tree.size !== last.source.size && rule.readsIndex) refresh(done, source.size);
  tree.seal();
  return tree.sameAs(last.projected) ? last.projected : tree;
}

/** Visits each key whose value differs between two projections of maps, with either value it has. */
export function forEachChange<T>(
  before: InputState | undefined,
  after: InputState,
  visit: (key: SortedKey, before: T | undefined, after: T | undefined) => void,
): void {
  const map = after as MapState<T, SortedKey>;
  if (before === undefined) return map.forEach((value, key) => visit(key, undefined, value));
  (before as typeof map).forEachDifference(map, Object.is, {
    delete: (key, value) => visit(key, value, undefined),
    insert: (key, value) => visit(key, undefined, value),
    update: visit,
  });
}

/** The value of a key that the projection of a map has. */
export function valueOf<T>(projected: InputState, key: SortedKey): T {
  return (projected as MapState<T>).get(key)!;
}
