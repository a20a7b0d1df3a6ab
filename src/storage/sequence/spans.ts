/** Which items of a sequence lie under each child of a branch. */

import { geometry } from "../../layout/geometry.ts";
import type { PageFormat } from "../../layout/page_format.ts";
import { blankReferences } from "../../support/blank_arrays.ts";
import {
  adoptChild,
  type Branch,
  childAt,
  childCount,
  EXTRA as STARTS,
  extraOf,
  FIRST_CHILD,
  maskOf,
  OWNED,
} from "../branch.ts";

/**
 * A branch of a sequence. It is dense, and indexed by a shift, while every child but the last is
 * full. Otherwise it is relaxed, and lists the index at which each child starts. Neither form
 * records its own size, so the last page can grow without a change to any branch.
 */
export type SequenceBranch = Branch<Starts | null>;

/**
 * Where the children of a branch start. It is never written, so copies of the branch share it.
 * Typing resizes one child over and over, and those versions share the table as well.
 */
interface Starts {
  readonly table: readonly number[];
  /** The one child whose size has changed since the table was made. */
  readonly resized: number;
  /** By how much, and so how far the later children have moved. */
  readonly growth: number;
}

/** A node, with what its parent knows of it. */
export interface SizedNode {
  readonly node: unknown;
  readonly size: number;
  readonly owned: boolean;
}

/** What is read of a sequence tree to cut, compare or index it. */
export interface TreeRoot<T> {
  readonly format: PageFormat<T>;
  readonly pageBits: number;
  readonly root: unknown;
  readonly height: number;
  readonly size: number;
  readonly owned: boolean;
}

/** Tables are slices of this, so that each is an array of small integers with no spare room. */
const BLANK_TABLE = /* @__PURE__ */ Array.from({ length: 16 }, () => 0);

/** Each child of a branch of `height` holds at most `2 ** bits` items. */
export function childBits(pageBits: number, height: number): number {
  return Math.min(pageBits + (height - 1) * geometry.branchBits, 31);
}

/** The position of the child that holds `index`. */
export function positionOf(branch: SequenceBranch, index: number, bits: number): number {
  const starts = extraOf(branch);
  let position = index >> bits;
  if (starts !== null) {
    while (position + 1 < starts.table.length && startIn(starts, position + 1) <= index) position++;
  }
  return position;
}

/** The index of a child's first item, counted from the start of the branch. */
export function startOf(branch: SequenceBranch, position: number, bits: number): number {
  const starts = extraOf(branch);
  return starts === null ? position << bits : startIn(starts, position);
}

function startIn({ table, resized, growth }: Starts, position: number): number {
  return position > resized ? table[position] + growth : table[position];
}

function startsOver(table: readonly number[], resized = 0, growth = 0): Starts {
  return { table, resized, growth };
}

/** The index after the last one of a child, in a branch of `size` items. */
export function endOf(
  branch: SequenceBranch,
  position: number,
  bits: number,
  size: number,
): number {
  return position + 1 < childCount(branch) ? startOf(branch, position + 1, bits) : size;
}

/** Records in an owned branch that one child has grown, or shrunk, by `growth` items. */
export function resizeChild(
  branch: SequenceBranch,
  position: number,
  bits: number,
  growth: number,
) {
  if (growth === 0 || position + 1 === childCount(branch)) return;
  const starts = extraOf(branch);
  branch[STARTS] = starts !== null && (starts.resized === position || starts.growth === 0)
    ? startsOver(starts.table, position, starts.growth + growth)
    : startsOver(tableOf(branch, bits), position, growth);
}

/** Adds a new last child to an owned branch of `size` items. */
export function appendChild(branch: SequenceBranch, child: unknown, bits: number, size: number) {
  const count = childCount(branch);
  const staysDense = branch[STARTS] === null && size >> bits === count;
  if (!staysDense) branch[STARTS] = startsOver(tableOf(branch, bits).concat(size));
  adoptChild(branch, count, child);
}

function tableOf(branch: SequenceBranch, bits: number): number[] {
  const table = BLANK_TABLE.slice(0, childCount(branch));
  for (let position = 0; position < table.length; position++) {
    table[position] = startOf(branch, position, bits);
  }
  return table;
}

/** The children of a branch, with their sizes: all, or those from position `from` up to `to`. */
export function childrenOf(
  { node, size, owned }: SizedNode,
  bits: number,
  from = 0,
  to: number = childCount(node as SequenceBranch),
): SizedNode[] {
  const branch = node as SequenceBranch;
  const children = blankReferences<SizedNode>(to - from);
  const mask = owned ? maskOf(branch) : 0;
  for (
    let position = to - 1, end = endOf(branch, to - 1, bits, size);
    position >= from;
    position--
  ) {
    const start = startOf(branch, position, bits);
    const owned = (mask & 1 << position) !== 0;
    children[position - from] = { node: childAt(branch, position), size: end - start, owned };
    end = start;
  }
  return children;
}

/** A new branch over `children`, dense if it can be. */
export function branchOver(children: readonly SizedNode[], bits: number): SizedNode {
  const branch = blankReferences(FIRST_CHILD + children.length) as SequenceBranch;
  const table = BLANK_TABLE.slice(0, children.length);
  let size = 0, mask = 0, dense = true;
  for (let position = 0; position < children.length; position++) {
    const child = children[position];
    dense &&= size >> bits === position;
    table[position] = size;
    size += child.size;
    branch[FIRST_CHILD + position] = child.node;
    if (child.owned) mask |= 1 << position;
  }
  branch[OWNED] = mask;
  branch[STARTS] = dense ? null : startsOver(table);
  return { node: branch, size, owned: true };
}
