import type { Sameness } from "../../support/equality.ts";
import { diffItems, type Splice } from "./diff_items.ts";
import { childBits, childrenOf, type Piece } from "./spans.ts";
import type { Rooted } from "./stitch.ts";

/** Neighbouring nodes of one height. */
interface Run {
  readonly pieces: Piece[];
  readonly height: number;
}

/**
 * The splices that turn `a` into `b`, in ascending order. Shared nodes are matched by identity, so
 * they are skipped wherever a splice has moved them.
 */
export function diffTrees<T>(a: Rooted<T>, b: Rooted<T>, same: Sameness<T>): Splice<T>[] {
  const splices: Splice<T>[] = [];
  /** How much of `b` is accounted for. */
  let index = 0;

  function align(before: Run, after: Run): void {
    if (before.height > after.height) return align(opened(a, before), after);
    if (before.height < after.height) return align(before, opened(b, after));
    const { height } = before;
    let from = 0;
    let to = 0;
    const alignGap = (fromEnd: number, toEnd: number) => {
      if (from === fromEnd && to === toEnd) return;
      const gone = { pieces: before.pieces.slice(from, fromEnd), height };
      const come = { pieces: after.pieces.slice(to, toEnd), height };
      if (height > 0) return align(opened(a, gone), opened(b, come));
      const inserted = itemsOf(b, come);
      diffItems(itemsOf(a, gone), inserted, same, index, splices);
      index += inserted.length;
    };
    for (const [mine, theirs] of sharedPositions(before.pieces, after.pieces)) {
      alignGap(mine, theirs);
      index += after.pieces[theirs].size;
      from = mine + 1;
      to = theirs + 1;
    }
    alignGap(before.pieces.length, after.pieces.length);
  }

  align(rootOf(a), rootOf(b));
  return splices;
}

function rootOf<T>({ root, size, height }: Rooted<T>): Run {
  return { pieces: size > 0 ? [{ node: root, size, owned: false }] : [], height };
}

function opened<T>(tree: Rooted<T>, { pieces, height }: Run): Run {
  const bits = childBits(tree.pageBits, height);
  return { pieces: pieces.flatMap((piece) => childrenOf(piece, bits)), height: height - 1 };
}

function itemsOf<T>(tree: Rooted<T>, { pieces }: Run): T[] {
  const items: T[] = [];
  for (const { node, size } of pieces) items.push(...tree.format.unpack(node, 0, size));
  return items;
}

/** Pairs of positions that hold the same node, ascending in both lists. */
function sharedPositions(before: Piece[], after: Piece[]): [number, number][] {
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
