import type { Items, TreeRoot } from "../../layout/page_format.ts";
import { branchWidth } from "../branch.ts";
import { branchOver, childBits, childrenOf, type SizedNode } from "./spans.ts";

/** Fewer pages than this are not worth a share of a pooled block. */
export const BULK_PAGES = 4;

/** All of a tree on one side of a cut: some loose items, then whole nodes of each height. */
export class CutSide<T> {
  /** The items between the cut and the nearest whole page. */
  items: T[] = [];
  /** `levels[height]` lists nodes in the order of the sequence. Taller ones lie farther away. */
  readonly #levels: SizedNode[][] = [];
  readonly #tree: TreeRoot<T>;
  readonly #isLeft: boolean;

  /** What lies on one `side` of `index`. */
  constructor(tree: TreeRoot<T>, side: "left" | "right", index: number) {
    const { format, pageBits, root, size, owned } = tree;
    const isLeft = side === "left";
    this.#tree = tree;
    this.#isLeft = isLeft;
    if (index === (isLeft ? 0 : size)) return;
    let piece: SizedNode = { node: root, size, owned };
    for (let height = tree.height; height > 0; height--) {
      const children = childrenOf(piece, childBits(pageBits, height));
      let position = 0;
      // On a boundary, the cut goes through the child on this side.
      while (index - +isLeft >= children[position].size) {
        index -= children[position++].size;
      }
      this.#levels[height - 1] = isLeft
        ? children.slice(0, position)
        : children.slice(position + 1);
      piece = children[position];
    }
    this.items = format.unpack(piece.node, isLeft ? 0 : index, isLeft ? index : piece.size);
  }

  /** Whether any node of `height` or more is left. */
  reaches(height: number): boolean {
    return this.#levels.some((pieces, level) => level >= height && pieces.length > 0);
  }

  /** Removes the nodes of `height`. */
  takeLevel(height: number): SizedNode[] {
    return this.#levels[height]?.splice(0) ?? [];
  }

  /** Removes the nearest node of `height`, opening a taller one if it must. */
  takeNearest(height: number): SizedNode {
    if (this.#levels[height].length === 0) {
      const bits = childBits(this.#tree.pageBits, height + 1);
      this.#levels[height] = childrenOf(this.takeNearest(height + 1), bits);
    }
    return (this.#isLeft ? this.#levels[height].pop() : this.#levels[height].shift())!;
  }
}

/**
 * Builds the tree of `left`, then `items`, then `right`. Building, splicing, slicing and joining
 * are all this one operation.
 *
 * It works upward. At each height it lines up what lies along the seam, borrows a neighbour if that
 * is under half a node, and groups the row into new nodes. So every node is at least half full,
 * apart from those on the right edge, and height stays logarithmic.
 */
export function stitch<T>(
  { format, pageBits }: TreeRoot<T>,
  left: CutSide<T>,
  items: Items<T>,
  right: CutSide<T>,
): { root: SizedNode; height: number } {
  /** Groups `row` into nodes of `height`. `open` lists the members of an existing such node. */
  function regroup<Row extends { length: number }>(
    row: Row,
    height: number,
    open: (piece: SizedNode) => Row,
    make: (row: Row, start: number, end: number) => SizedNode,
  ): SizedNode[] {
    const width = height === 0 ? 1 << pageBits : branchWidth();
    if (row.length > 0 && row.length < width / 2 && right.reaches(height)) {
      row = left.reaches(height)
        ? join(open(left.takeNearest(height)), row)
        : join(row, open(right.takeNearest(height)));
    }
    const onRightEdge = !right.reaches(height);
    const pieces: SizedNode[] = [];
    for (let start = 0; start < row.length;) {
      const rest = row.length - start;
      const wouldStarveLast = !onRightEdge && rest > width && rest < width * 1.5;
      const end = start + (wouldStarveLast ? rest >> 1 : Math.min(rest, width));
      pieces.push(make(row, start, end));
      start = end;
    }
    return pieces;
  }

  const loose = join(join<Items<T>>(left.items, items), right.items);
  const size = 1 << pageBits;
  // Many pages are made at once. What that leaves is nothing, or enough for a page of its own.
  const spare = loose.length % size && right.reaches(0) ? size / 2 : 0;
  const isBulk = loose.length >= BULK_PAGES * size;
  const whole = isBulk && format.packAll?.(loose, loose.length - spare, size) || [];
  let row = whole.map((node): SizedNode => ({ node, size, owned: true })).concat(regroup(
    (loose as T[]).slice(whole.length * size),
    0,
    (page) => format.unpack(page.node, 0, page.size),
    (all, from, to) => ({
      node: format.pack(all.slice(from, to), false),
      size: to - from,
      owned: true,
    }),
  ));

  for (let height = 0;; height++) {
    row = left.takeLevel(height).concat(row, right.takeLevel(height));
    if (row.length <= 1 && !left.reaches(height) && !right.reaches(height)) {
      return lowered(row[0] ?? { node: undefined, size: 0, owned: false }, height, pageBits);
    }
    const bits = childBits(pageBits, height + 1);
    row = regroup(
      row,
      height + 1,
      (branch) => childrenOf(branch, bits),
      (all, from, to) => branchOver(all.slice(from, to), bits),
    );
  }
}

function join<Row extends { length: number }>(first: Row, second: Row): Row {
  if (first.length === 0) return second;
  if (second.length === 0) return first;
  return [...first as Row & unknown[], ...second as Row & unknown[]] as unknown as Row;
}

/** Drops the branches with one child from the top of a tree. */
function lowered(root: SizedNode, height: number, pageBits: number) {
  for (; height > 0; height--) {
    const children = childrenOf(root, childBits(pageBits, height));
    if (children.length > 1) break;
    root = children[0];
  }
  return { root, height };
}
