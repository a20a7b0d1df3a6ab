import { firstDifference } from "../../layout/access.ts";
import type { Sameness } from "../../support/equality.ts";
import { childAt, extraOf } from "../branch.ts";
import {
  childBits,
  endOf,
  positionOf,
  type SequenceBranch,
  startOf,
  type TreeRoot,
} from "./spans.ts";

/** A node and the items that it spans. */
interface Span {
  readonly node: unknown;
  readonly height: number;
  readonly start: number;
  readonly end: number;
}

/** Whether two trees hold the same items. */
export function sameItems<T>(a: TreeRoot<T>, b: TreeRoot<T>, same: Sameness<T>): boolean {
  return a.size === b.size && everyPair(a, b, same);
}

/** Orders two trees by the first items that differ, or else by size. Returns -1, 0 or 1. */
export function compareItems<T>(
  a: TreeRoot<T>,
  b: TreeRoot<T>,
  compare: (a: T, b: T) => number,
): number {
  let order = 0;
  everyPair(a, b, (mine, theirs) => !(order = compare(mine, theirs)));
  return Math.sign(order || a.size - b.size);
}

/**
 * Whether `same` holds at each index that both trees have, asked in order. It may skip items that
 * are stored alike, and does skip the nodes that both have at one index.
 */
function everyPair<T>(a: TreeRoot<T>, b: TreeRoot<T>, same: Sameness<T>): boolean {
  const { format } = a;
  const isOneFormat = format.name === b.format.name;

  /** Compares the items of two pages from index `start` up to `end`. */
  function pagesAgree(left: Span, right: Span, start: number, end: number): boolean {
    const areAligned = isOneFormat && left.start === right.start;
    const stop = end - left.start;
    for (let at = start - left.start; at < stop; at++) {
      // This builds no struct, and passes over the columns that the two pages share.
      if (areAligned) at = firstDifference(format.access, format, left.node, right.node, at, stop);
      if (at === stop) break;
      const theirs = b.format.read(right.node, at + left.start - right.start);
      if (!same(format.read(left.node, at), theirs)) return false;
    }
    return true;
  }

  /** Compares the items that the two spans have in common. */
  function agree(left: Span, right: Span): boolean {
    if (left.node === right.node && left.start === right.start) return true;
    const start = Math.max(left.start, right.start);
    const end = Math.min(left.end, right.end);
    if (left.height === 0 && right.height === 0) return pagesAgree(left, right, start, end);
    // A twin divides the same items in the same places, so shared children are at equal positions.
    const twin = left.height === right.height && left.start === right.start &&
      extraOf(left.node as SequenceBranch) === extraOf(right.node as SequenceBranch) && right.node;
    const opensLeft = left.height >= right.height;
    const parent = opensLeft ? left : right;
    const branch = parent.node as SequenceBranch;
    const bits = childBits((opensLeft ? a : b).pageBits, parent.height);
    const last = positionOf(branch, end - 1 - parent.start, bits);
    for (let at = positionOf(branch, start - parent.start, bits); at <= last; at++) {
      if (twin && childAt(branch, at) === childAt(twin as SequenceBranch, at)) continue;
      const child = {
        node: childAt(branch, at),
        height: parent.height - 1,
        start: parent.start + startOf(branch, at, bits),
        end: parent.start + endOf(branch, at, bits, parent.end - parent.start),
      };
      if (!(opensLeft ? agree(child, right) : agree(left, child))) return false;
    }
    return true;
  }

  return a.size === 0 || b.size === 0 || agree(wholeOf(a), wholeOf(b));
}

function wholeOf<T>({ root, height, size }: TreeRoot<T>): Span {
  return { node: root, height, start: 0, end: size };
}
