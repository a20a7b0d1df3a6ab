import {
  childBits,
  childrenOf,
  positionOf,
  type SequenceBranch,
  type SizedNode,
  startOf,
  type TreeRoot,
} from "./spans.ts";

/** All of a tree on one side of a cut: part of one page, then whole nodes of each height. */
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
    let current: SizedNode = { node: root, size, owned };
    for (let height = tree.height; height > 0; height--) {
      const branch = current.node as SequenceBranch;
      const bits = childBits(pageBits, height);
      // On a boundary, the cut goes through the child on this side.
      const position = positionOf(branch, index - +isLeft, bits);
      index -= startOf(branch, position, bits);
      const children = isLeft
        ? childrenOf(current, bits, 0, position + 1)
        : childrenOf(current, bits, position);
      current = (isLeft ? children.pop() : children.shift())!;
      this.#levels[height - 1] = children;
    }
    this.items = format.unpack(current.node, isLeft ? 0 : index, isLeft ? index : current.size);
  }

  /** Whether any node of `height` or more is left. */
  reaches(height: number): boolean {
    const levels = this.#levels;
    while (height < levels.length && levels[height].length === 0) height++;
    return height < levels.length;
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
