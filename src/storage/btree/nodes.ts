import type { PageFormat } from "../../layout/page_format.ts";
import { type Branch, EXTRA, FIRST_CHILD, OWNED, type PageKeeper } from "../branch.ts";
import type { KeyList, SortedKey } from "./key_order.ts";

/** Neighbouring entries. Owning a leaf means owning its page of values. */
export class Leaf implements KeyList {
  constructor(
    readonly keys: readonly SortedKey[],
    readonly ranks: readonly number[],
    readonly values: unknown,
  ) {}
}

/**
 * A branch that lists a lower bound for each child. A key belongs to the last child whose bound is
 * not above it or, if there is none, to the first.
 */
export type KeyBranch = Branch<KeyList>;

/** The contents of neighbouring nodes, ready to be split or merged: values, or else children. */
export interface Members extends KeyList {
  readonly items: readonly unknown[];
  /** Of children, one bit for each that may be written in place. */
  readonly owned: number;
}

const ALL_OWNED = -1;

/** An insert copies the keys and the values of a leaf, so leaves are narrower than most pages. */
const WIDEST_LEAF_BITS = 5;

/** Makes, copies and drops the leaves of one layout. */
export class Leaves<T> implements PageKeeper {
  readonly pageBits: number;

  constructor(readonly format: PageFormat<T>) {
    this.pageBits = Math.min(format.pageBits, WIDEST_LEAF_BITS);
  }

  copy({ keys, ranks, values }: Leaf): Leaf {
    return new Leaf(keys, ranks, this.format.copy(values));
  }

  release(leaf: Leaf): void {
    this.format.release(leaf.values);
  }
}

export function entriesOf({ keys, ranks, values }: Leaf, format: PageFormat<unknown>): Members {
  return { keys, ranks, items: format.unpack(values, 0, keys.length), owned: 0 };
}

export function childrenOf(branch: KeyBranch, isOwned: boolean): Members {
  const { keys, ranks } = branch[EXTRA];
  return { keys, ranks, items: branch.slice(FIRST_CHILD), owned: isOwned ? branch[OWNED] : 0 };
}

export function joined(left: Members, right: Members): Members {
  return {
    keys: left.keys.concat(right.keys),
    ranks: left.ranks.concat(right.ranks),
    items: left.items.concat(right.items),
    owned: left.owned | right.owned << left.keys.length,
  };
}

/** The children of an owned branch, with new `nodes` in place of `count` from `start` on. */
export function replaced(branch: KeyBranch, start: number, count: number, nodes: Members): Members {
  const { keys, ranks, items, owned } = childrenOf(branch, true);
  const { length } = nodes.items;
  const below = (position: number) => (1 << position) - 1;
  // The first of the new nodes takes over the bound of the first old one.
  return {
    keys: keys.toSpliced(start + 1, count - 1, ...nodes.keys.slice(1)),
    ranks: ranks.toSpliced(start + 1, count - 1, ...nodes.ranks.slice(1)),
    items: items.toSpliced(start, count, ...nodes.items),
    owned: owned & below(start) | below(length) << start | owned >> start + count << start + length,
  };
}

/** Shares `list` out evenly among `count` new nodes. `make` builds each from its part. */
export function grouped(
  list: KeyList,
  count: number,
  make: (part: KeyList, start: number, end: number) => unknown,
): Members {
  const keys: SortedKey[] = [];
  const ranks: number[] = [];
  const items: unknown[] = [];
  for (let start = 0, left = count; left > 0; left--) {
    const end = start + Math.ceil((list.keys.length - start) / left);
    const part = { keys: list.keys.slice(start, end), ranks: list.ranks.slice(start, end) };
    keys.push(list.keys[start]);
    ranks.push(list.ranks[start]);
    items.push(make(part, start, end));
    start = end;
  }
  return { keys, ranks, items, owned: ALL_OWNED };
}

/** A branch over the children from `start` on, as many as there are `bounds`. */
export function branchOf(bounds: KeyList, { items, owned }: Members, start: number): KeyBranch {
  const { length } = bounds.keys;
  const mask = owned >> start & (1 << length) - 1;
  return items.slice(start, start + length).toSpliced(0, 0, mask, bounds) as KeyBranch;
}
