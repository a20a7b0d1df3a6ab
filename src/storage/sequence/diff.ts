import { isStruct } from "../../layout/columns.ts";
import type { Sameness } from "../../support/equality.ts";
import { childAt, childCount, extraOf } from "../branch.ts";
import { keyOfFields } from "./anchors.ts";
import { longestAscending, type Pair } from "./ascending.ts";
import { diffItems, type Splice } from "./diff_items.ts";
import {
  childBits,
  childrenOf,
  endOf,
  type SequenceBranch,
  type SizedNode,
  startOf,
  type TreeRoot,
} from "./spans.ts";

/** Neighbouring nodes of one height. */
interface NodeRow {
  readonly nodes: SizedNode[];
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
  const keyOf = isStruct(a.format) && isStruct(b.format) ? keyOfFields : undefined;

  /** Skips the nodes that two rows share, and compares what lies between them. */
  function align(before: NodeRow, after: NodeRow): void {
    if (before.height > after.height) return align(childRow(a, before), after);
    if (before.height < after.height) return align(before, childRow(b, after));
    const { height } = before;
    let from = 0;
    let to = 0;
    const alignGap = (fromEnd: number, toEnd: number) => {
      if (from === fromEnd && to === toEnd) return;
      const gone = { nodes: before.nodes.slice(from, fromEnd), height };
      descend(gone, { nodes: after.nodes.slice(to, toEnd), height });
    };
    for (const [mine, theirs] of sharedPositions(before.nodes, after.nodes)) {
      alignGap(mine, theirs);
      index += after.nodes[theirs].size;
      from = mine + 1;
      to = theirs + 1;
    }
    alignGap(before.nodes.length, after.nodes.length);
  }

  /** Compares two rows that have no node in common. */
  function descend(before: NodeRow, after: NodeRow): void {
    const { nodes, height } = before;
    if (height === 0) {
      const inserted = itemsOf(b, after);
      diffItems(itemsOf(a, before), inserted, same, index, splices, keyOf);
      index += inserted.length;
    } else if (a.pageBits === b.pageBits && areTwins(nodes, after.nodes)) {
      for (let i = 0; i < nodes.length; i++) descendTwins(nodes[i], after.nodes[i], height);
    } else align(childRow(a, before), childRow(b, after));
  }

  /** Compares twins (see `areTwins`), child by child. A `set` leaves such pairs of branches. */
  function descendTwins(mine: SizedNode, theirs: SizedNode, height: number): void {
    const left = mine.node as SequenceBranch;
    const right = theirs.node as SequenceBranch;
    const bits = childBits(a.pageBits, height);
    const start = index;
    for (let at = 0; at < childCount(left); at++) {
      if (childAt(left, at) === childAt(right, at)) continue;
      index = start + startOf(left, at, bits);
      const before: NodeRow = { nodes: [], height: height - 1 };
      const after: NodeRow = { nodes: [], height: height - 1 };
      for (; at < childCount(left) && childAt(left, at) !== childAt(right, at); at++) {
        const size = endOf(left, at, bits, mine.size) - startOf(left, at, bits);
        before.nodes.push({ node: childAt(left, at), size, owned: false });
        after.nodes.push({ node: childAt(right, at), size, owned: false });
      }
      if (before.nodes.length === 1) descend(before, after);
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
  return { nodes: size > 0 ? [{ node: root, size, owned: false }] : [], height };
}

/** The row of all the children of a row of branches. */
function childRow<T>(tree: TreeRoot<T>, { nodes, height }: NodeRow): NodeRow {
  const bits = childBits(tree.pageBits, height);
  return { nodes: nodes.flatMap((node) => childrenOf(node, bits)), height: height - 1 };
}

function itemsOf<T>(tree: TreeRoot<T>, { nodes }: NodeRow): T[] {
  // A lone page is the usual case, and copying it again would slow a diff by half on Bun.
  const [items = [], ...rest] = nodes.map(({ node, size }) => tree.format.unpack(node, 0, size));
  for (const page of rest) items.push(...page);
  return items;
}

/** Pairs of positions that hold the same node, ascending in both lists. */
function sharedPositions(before: SizedNode[], after: SizedNode[]): Pair[] {
  const positions = new Map<unknown, number>();
  for (let i = before.length - 1; i >= 0; i--) positions.set(before[i].node, i);
  const pairs: Pair[] = [];
  let next = 0;
  after.forEach(({ node }, theirs) => {
    // A node that repeats is best matched where the last match left off.
    const mine = before[next]?.node === node ? next : positions.get(node);
    if (mine === undefined) return;
    pairs.push([mine, theirs]);
    next = mine + 1;
  });
  const chain = longestAscending(pairs);
  // A few nodes that have moved far would keep all the items that they passed from matching.
  return detourOf(chain, before.length - after.length) > 2 * chain.length ? [] : chain;
}

/** How many nodes `pairs` force to be removed or inserted, beyond the `surplus` of the first list. */
function detourOf(pairs: Pair[], surplus: number): number {
  let detour = 0;
  let shift = 0;
  for (const [mine, theirs] of pairs) {
    detour += Math.abs(mine - theirs - shift);
    shift = mine - theirs;
  }
  return detour + Math.abs(surplus - shift) - Math.abs(surplus);
}
