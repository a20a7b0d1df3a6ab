import type { PageFormat } from "../../layout/page_format.ts";
import { type Branch, EXTRA, FIRST_CHILD, OWNED, type PageKeeper } from "../branch.ts";
import { type KeyList, ranksAfter, withFewerTies } from "./key_list.ts";
import type { SortedKey } from "./key_order.ts";

/** Neighbouring entries. Owning a leaf means owning its page of values. */
export class Leaf implements KeyList {
  declare readonly keys: readonly SortedKey[];
  declare readonly ranks: readonly number[];
  declare readonly prefix: string;
  declare readonly values: unknown;

  constructor(
    keys: readonly SortedKey[],
    ranks: readonly number[],
    prefix: string,
    values: unknown,
  ) {
    this.keys = keys;
    this.ranks = ranks;
    this.prefix = prefix;
    this.values = values;
  }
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

  copy({ keys, ranks, prefix, values }: Leaf): Leaf {
    return new Leaf(keys, ranks, prefix, this.format.copy(values));
  }

  release(leaf: Leaf): void {
    this.format.release(leaf.values);
  }
}

export function entriesOf(leaf: Leaf, format: PageFormat<unknown>): Members {
  const { keys, ranks, prefix, values } = leaf;
  return { keys, ranks, prefix, items: format.unpack(values, 0, keys.length), owned: 0 };
}

export function childrenOf(branch: KeyBranch, isOwned: boolean): Members {
  const { keys, ranks, prefix } = branch[EXTRA];
  const owned = isOwned ? branch[OWNED] : 0;
  return { keys, ranks, prefix, items: branch.slice(FIRST_CHILD), owned };
}

export function joined(left: Members, right: Members): Members {
  return {
    keys: left.keys.concat(right.keys),
    ranks: left.ranks.concat(ranksAfter(right, left.prefix)),
    prefix: left.prefix,
    items: left.items.concat(right.items),
    owned: left.owned | right.owned << left.keys.length,
  };
}

/** The children of an owned branch, with new `nodes` in place of `count` from `start` on. */
export function replaced(branch: KeyBranch, start: number, count: number, nodes: Members): Members {
  const { keys, ranks, prefix, items, owned } = childrenOf(branch, true);
  const { length } = nodes.items;
  const below = (position: number) => (1 << position) - 1;
  // The first of the new nodes takes over the bound of the first old one.
  return {
    keys: keys.toSpliced(start + 1, count - 1, ...nodes.keys.slice(1)),
    ranks: ranks.toSpliced(start + 1, count - 1, ...ranksAfter(nodes, prefix).slice(1)),
    prefix,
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
  const { prefix } = list;
  let nearby = prefix;
  for (let start = 0, left = count; left > 0; left--) {
    const end = start + Math.ceil((list.keys.length - start) / left);
    const part = withFewerTies(
      { keys: list.keys.slice(start, end), ranks: list.ranks.slice(start, end), prefix },
      nearby,
    );
    nearby = part.prefix;
    keys.push(list.keys[start]);
    ranks.push(list.ranks[start]);
    items.push(make(part, start, end));
    start = end;
  }
  return { keys, ranks, prefix, items, owned: ALL_OWNED };
}

/** A branch over the children from `start` on, as many as there are `bounds`. */
export function branchOf(bounds: KeyList, { items, owned }: Members, start: number): KeyBranch {
  const { length } = bounds.keys;
  const mask = owned >> start & (1 << length) - 1;
  return items.slice(start, start + length).toSpliced(0, 0, mask, bounds) as KeyBranch;
}
