import type { Items, PageFormat } from "../../layout/page_format.ts";
import { branchWidth } from "../branch.ts";
import type { CutSide } from "./cut_side.ts";
import { branchOver, childBits, childrenOf, type SizedNode, type TreeRoot } from "./spans.ts";

/** Fewer pages than this are not worth a share of a pooled block. */
export const BULK_PAGES = 4;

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
  /** Groups `row` into nodes of `height`. `open` lists the members of a borrowed neighbour. */
  function regroup<Row extends { length: number }>(
    row: Row,
    height: number,
    open: (node: SizedNode) => Row,
    make: (row: Row, start: number, end: number) => SizedNode,
  ): SizedNode[] {
    const width = height === 0 ? 1 << pageBits : branchWidth();
    if (row.length > 0 && row.length < width / 2 && right.reaches(height)) {
      row = left.reaches(height)
        ? join(open(left.takeNearest(height)), row)
        : join(row, open(right.takeNearest(height)));
    }
    const onRightEdge = !right.reaches(height);
    const nodes: SizedNode[] = [];
    for (let start = 0; start < row.length;) {
      const rest = row.length - start;
      // A full node here would leave the last one under half full, so the two share evenly.
      const splitsEvenly = !onRightEdge && rest > width && rest < width * 1.5;
      const end = start + (splitsEvenly ? rest >> 1 : Math.min(rest, width));
      nodes.push(make(row, start, end));
      start = end;
    }
    return nodes;
  }

  const size = 1 << pageBits;
  const { pages, rest } = packInBulk(format, size, left.items, items, right);
  let row = pages.map((node): SizedNode => ({ node, size, owned: true })).concat(regroup(
    rest,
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
      return withoutLoneBranches(
        row[0] ?? { node: undefined, size: 0, owned: false },
        height,
        pageBits,
      );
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

/**
 * Makes the full pages of a long insert all at once, and returns the items that remain. Only the
 * ends of a typed array are ever unpacked, since a plain array takes 8 bytes or more for each item.
 */
function packInBulk<T>(
  format: PageFormat<T>,
  width: number,
  before: T[],
  items: Items<T>,
  right: CutSide<T>,
): { pages: unknown[]; rest: T[] } {
  const total = before.length + items.length + right.items.length;
  if (total < BULK_PAGES * width || format.packAll === undefined) {
    return { pages: [], rest: join(join(before, items as T[]), right.items) };
  }
  let pages: unknown[] = [];
  if (before.length > 0) {
    const missing = width - before.length;
    pages = format.packAll(join(before, part(items, 0, missing) as T[]), width, width);
    items = part(items, missing, items.length);
  }
  // What remains cannot borrow from a neighbour across these pages, so it must fill half a page.
  const heldBack = total % width !== 0 && right.reaches(0) ? width / 2 : 0;
  const body = format.packAll(items, items.length - heldBack, width);
  const tail = part(items, body.length * width, items.length);
  return { pages: join(pages, body), rest: join(tail as T[], right.items) };
}

function part<T>(items: Items<T>, start: number, end: number): Items<T> {
  return Array.isArray(items) ? items.slice(start, end) : items.subarray(start, end);
}

/** Both rows as one. It may be one of the two, so it must not be written. */
function join<Row extends { length: number }>(first: Row, second: Row): Row {
  if (first.length === 0) return second;
  if (second.length === 0) return first;
  if (Array.isArray(first) && Array.isArray(second)) return first.concat(second) as unknown as Row;
  return [...first as Row & unknown[], ...second as Row & unknown[]] as unknown as Row;
}

/** Drops the branches with one child from the top of a tree. */
function withoutLoneBranches(root: SizedNode, height: number, pageBits: number) {
  for (; height > 0; height--) {
    const children = childrenOf(root, childBits(pageBits, height));
    if (children.length > 1) break;
    root = children[0];
  }
  return { root, height };
}
