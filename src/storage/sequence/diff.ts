import type { TreeRoot } from "../../layout/page_format.ts";
import type { Sameness } from "../../support/equality.ts";
import { childAt, childCount, extraOf } from "../branch.ts";
import { diffItems, type Splice } from "./diff_items.ts";
import {
  childBits,
  childrenOf,
  endOf,
  type SequenceBranch,
  type SizedNode,
  startOf,
} from "./spans.ts";

/** Neighbouring nodes of one height. */
interface NodeRow {
  readonly pieces: SizedNode[];
  readonly height: number;
}

/**
 * The splices that turn `a` into `b`, in ascending order. Shared nodes are matched by identity, so
 * they are skipped wherever a splice has moved them.
 */
export function diffTrees<T>(a: TreeRoot<T>, b: TreeRoot<T>, same: Sameness<T>): Splice<T>[] {
  const splices: Splice<T>[] = [];
  /** How much of `b` is accounted for. */
  let index = 0;

  function align(before: NodeRow, after: NodeRow): void {
    if (before.height > after.height) return align(opened(a, before), after);
    if (before.height < after.height) return align(before, opened(b, after));
    const { height } = before;
    let from = 0;
    let to = 0;
    const alignGap = (fromEnd: number, toEnd: number) => {
      if (from === fromEnd && to === toEnd) return;
      const gone = { pieces: before.pieces.slice(from, fromEnd), height };
      descend(gone, { pieces: after.pieces.slice(to, toEnd), height });
    };
    for (const [mine, theirs] of sharedPositions(before.pieces, after.pieces)) {
      alignGap(mine, theirs);
      index += after.pieces[theirs].size;
      from = mine + 1;
      to = theirs + 1;
    }
    alignGap(before.pieces.length, after.pieces.length);
  }

  /** Compares two runs that have no node in common. */
  function descend(before: NodeRow, after: NodeRow): void {
    const { pieces, height } = before;
    if (height === 0) {
      const inserted = itemsOf(b, after);
      diffItems(itemsOf(a, before), inserted, same, index, splices);
      index += inserted.length;
    } else if (a.pageBits === b.pageBits && areTwins(pieces, after.pieces)) {
      for (let i = 0; i < pieces.length; i++) descendTwins(pieces[i], after.pieces[i], height);
    } else align(opened(a, before), opened(b, after));
  }

  /** Writes in place leave twins, whose shared children are found with no search. */
  function descendTwins(mine: SizedNode, theirs: SizedNode, height: number): void {
    const left = mine.node as SequenceBranch;
    const right = theirs.node as SequenceBranch;
    const bits = childBits(a.pageBits, height);
    const start = index;
    for (let at = 0; at < childCount(left); at++) {
      if (childAt(left, at) === childAt(right, at)) continue;
      index = start + startOf(left, at, bits);
      const before: NodeRow = { pieces: [], height: height - 1 };
      const after: NodeRow = { pieces: [], height: height - 1 };
      for (; at < childCount(left) && childAt(left, at) !== childAt(right, at); at++) {
        const size = endOf(left, at, bits, mine.size) - startOf(left, at, bits);
        before.pieces.push({ node: childAt(left, at), size, owned: false });
        after.pieces.push({ node: childAt(right, at), size, owned: false });
      }
      if (before.pieces.length === 1) descend(before, after);
      else align(before, after);
    }
    index = start + theirs.size;
  }

  align(rootOf(a), rootOf(b));
  return splices;
}

/** Whether each pair of branches divides its items in the same places, and shares a child there. */
function areTwins(before: SizedNode[], after: SizedNode[]): boolean {
  return before.length === after.length && before.every(({ node, size }, i) => {
    const left = node as SequenceBranch;
    const right = after[i].node as SequenceBranch;
    if (size !== after[i].size || extraOf(left) !== extraOf(right)) return false;
    for (let at = 0; at < childCount(left); at++) {
      if (childAt(left, at) === childAt(right, at)) return true;
    }
    return false;
  });
}

function rootOf<T>({ root, size, height }: TreeRoot<T>): NodeRow {
  return { pieces: size > 0 ? [{ node: root, size, owned: false }] : [], height };
}

function opened<T>(tree: TreeRoot<T>, { pieces, height }: NodeRow): NodeRow {
  const bits = childBits(tree.pageBits, height);
  return { pieces: pieces.flatMap((piece) => childrenOf(piece, bits)), height: height - 1 };
}

function itemsOf<T>(tree: TreeRoot<T>, { pieces }: NodeRow): T[] {
  // A lone page is the usual case, and copying it again would slow a diff by half on Bun.
  const [items = [], ...rest] = pieces.map(({ node, size }) => tree.format.unpack(node, 0, size));
  for (const page of rest) items.push(...page);
  return items;
}

/** Pairs of positions that hold the same node, ascending in both lists. */
function sharedPositions(before: SizedNode[], after: SizedNode[]): [number, number][] {
  const positions = new Map<unknown, number>();
  for (let i = before.length - 1; i >= 0; i--) positions.set(before[i].node, i);
  const pairs: [number, number][] = [];
  let next = 0;
  after.forEach(({ node }, theirs) => {
    // A node that repeats is best matched where the last match left off.
    const mine = before[next]?.node === node ? next : positions.get(node) ?? -1;
    if (mine < next) return;
    pairs.push([mine, theirs]);
    next = mine + 1;
  });
  return pairs;
}
