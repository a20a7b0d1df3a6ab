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

/** Whether two trees hold the same items. Nodes that both have at the same index are skipped. */
export function sameItems<T>(a: TreeRoot<T>, b: TreeRoot<T>, same: Sameness<T>): boolean {
  /** Compares the items that the two spans have in common. */
  function agree(left: Span, right: Span): boolean {
    if (left.node === right.node && left.start === right.start) return true;
    const start = Math.max(left.start, right.start);
    const end = Math.min(left.end, right.end);
    if (left.height === 0 && right.height === 0) {
      for (let index = start; index < end; index++) {
        const mine = a.format.read(left.node, index - left.start);
        if (!same(mine, b.format.read(right.node, index - right.start))) return false;
      }
      return true;
    }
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

  return a.size === b.size && (a.size === 0 || agree(wholeOf(a), wholeOf(b)));
}

function wholeOf<T>({ root, height, size }: TreeRoot<T>): Span {
  return { node: root, height, start: 0, end: size };
}
