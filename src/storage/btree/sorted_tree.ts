import type { Columnar } from "../../layout/columns.ts";
import type { PageFormat } from "../../layout/page_format.ts";
import { describe } from "../../support/describe.ts";
import type { DifferenceVisitor, Sameness } from "../../support/equality.ts";
import { adoptChild, branchWidth, childAt, copyNode, ownsChild, releaseNode } from "../branch.ts";
import * as slots from "../branch_slots.ts";
import type { Owner, State } from "../state.ts";
import { columnsOf } from "./columns.ts";
import { forEachDifference, sameEntries } from "./compare.ts";
import { floorIn, holds, type KeyList, NO_PREFIX, rankOf } from "./key_list.ts";
import { isSortedKey, type SortedKey } from "./key_order.ts";
import {
  branchOf,
  childrenOf,
  entriesOf,
  grouped,
  joined,
  type KeyBranch,
  Leaf,
  Leaves,
  type Members,
  replaced,
} from "./nodes.ts";

const OWNED = slots.OWNED;
const EXTRA = slots.EXTRA;
const FIRST_CHILD = slots.FIRST_CHILD;

/** How full a tree is built. With no room left, each of the first inserts would split a node. */
const BUILT_FILL = 0.75;

/** Where a key is, or would be. It is good until the tree next gains or loses an entry. */
export interface KeyLocation {
  /** The child to take in each branch, from the root down. */
  readonly path: readonly number[];
  readonly leaf: Leaf;
  /** The leaf's page. */
  readonly values: unknown;
  readonly offset: number;
  readonly found: boolean;
  /** The key's rank in the leaf. */
  readonly rank: number;
}

/**
 * Entries in key order, as a copy-on-write B+ tree in which every node but the root is at least
 * half full. It trusts its callers: keys and values are validated.
 */
export class SortedTree<T = unknown> implements State {
  owner: Owner | undefined = undefined;
  /** Whether the root may be written in place. */
  owned = false;

  constructor(
    readonly leaves: Leaves<T>,
    /** A leaf at height 0, which alone may be empty, and a branch above that. */
    public root: unknown = emptyLeaf(leaves.format),
    public height = 0,
    public size = 0,
  ) {}

  /** A tree of strictly ascending keys. `pageOf` makes the values of a range of them. */
  static of<T>(
    format: PageFormat<T>,
    list: KeyList,
    pageOf: (start: number, end: number) => unknown,
  ): SortedTree<T> {
    const { keys } = list;
    const tree = new SortedTree(new Leaves(format));
    if (keys.length === 0) return tree;
    const countFor = ({ length }: readonly unknown[], height: number) =>
      Math.max(
        Math.ceil(length / tree.widthAt(height)),
        Math.floor(length / tree.widthAt(height) / BUILT_FILL),
      );
    let nodes = grouped(
      list,
      countFor(keys, 0),
      ({ keys, ranks, prefix }, start, end) => new Leaf(keys, ranks, prefix, pageOf(start, end)),
    );
    while (nodes.keys.length > 1) {
      nodes = tree.intoNodes(nodes, ++tree.height, countFor(nodes.keys, tree.height));
    }
    tree.root = nodes.items[0];
    tree.size = keys.length;
    return tree;
  }

  get format(): PageFormat<T> {
    return this.leaves.format;
  }

  fork(): this {
    this.owned = false;
    return new SortedTree(this.leaves, this.root, this.height, this.size) as this;
  }

  sameAs(base: this): boolean {
    return this.sameEntries(base, this.format.samenessWith(base.format));
  }

  release(): void {
    if (this.owned) releaseNode(this.root, this.height, this.leaves);
  }

  validate(value: unknown): T {
    return this.format.validate(value);
  }

  sameEntries(other: this, same: Sameness<T>): boolean {
    return sameEntries(this, other, same);
  }

  forEachDifference(other: this, same: Sameness<T>, report: DifferenceVisitor<T, SortedKey>): void {
    forEachDifference(this, other, same, report);
  }

  columns(): Columnar {
    return columnsOf(this);
  }

  /** The value of `key`, which may be anything. */
  get(key: unknown): T | undefined {
    if (!isSortedKey(key)) return undefined;
    // The walk of `search`, without making a location.
    let node = this.root;
    let prefix = NO_PREFIX;
    let rank = 0;
    for (let height = this.height; height > 0; height--) {
      const bounds = (node as KeyBranch)[EXTRA];
      if (bounds.prefix !== prefix) rank = rankOf(key, prefix = bounds.prefix);
      node = (node as KeyBranch)[FIRST_CHILD + floorIn(bounds, key, rank, 1)];
    }
    const leaf = node as Leaf;
    if (leaf.prefix !== prefix) rank = rankOf(key, leaf.prefix);
    const offset = floorIn(leaf, key, rank, 0);
    return holds(leaf, offset, key, rank) ? this.format.read(leaf.values, offset) : undefined;
  }

  /** Where `key` is, or would be. */
  search(key: SortedKey): KeyLocation {
    const { height } = this;
    const path = new Array<number>(height);
    let node = this.root;
    let prefix = NO_PREFIX;
    let rank = 0;
    for (let depth = 0; depth < height; depth++) {
      const bounds = (node as KeyBranch)[EXTRA];
      if (bounds.prefix !== prefix) rank = rankOf(key, prefix = bounds.prefix);
      path[depth] = floorIn(bounds, key, rank, 1);
      node = (node as KeyBranch)[FIRST_CHILD + path[depth]];
    }
    const leaf = node as Leaf;
    if (leaf.prefix !== prefix) rank = rankOf(key, leaf.prefix);
    const floor = floorIn(leaf, key, rank, 0);
    const found = holds(leaf, floor, key, rank);
    return { path, leaf, values: leaf.values, offset: found ? floor : floor + 1, found, rank };
  }

  /** Where `key` is, if it is here. `key` may be anything. */
  locate(key: unknown): KeyLocation | undefined {
    const location = isSortedKey(key) ? this.search(key) : undefined;
    return location?.found ? location : undefined;
  }

  readAt({ values, offset }: Pick<KeyLocation, "values" | "offset">): T {
    return this.format.read(values, offset);
  }

  holdsAt(location: KeyLocation, value: T): boolean {
    return this.format.same(this.readAt(location), value);
  }

  writeAt(location: KeyLocation, value: T): void {
    this.format.write(this.ownValuesAt(location), location.offset, value);
  }

  /** The page of values that holds an entry, ready to be written. */
  ownValuesAt({ path }: KeyLocation): unknown {
    return (this.ownPath(path, path.length) as Leaf).values;
  }

  /** Stores `value` under `key`, at the location that `search` gave for it. */
  put(location: KeyLocation, key: SortedKey, value: T): void {
    const { format } = this;
    const { path, leaf, offset } = location;
    if (location.found) return this.writeAt(location, value);
    const { prefix } = leaf;
    const keys = leaf.keys.toSpliced(offset, 0, key);
    const ranks = leaf.ranks.toSpliced(offset, 0, location.rank);
    const { length } = leaf.keys;
    this.size++;
    if (this.fits(keys.length, 0)) {
      const values = format.spliced(leaf.values, length, offset, offset, [value]);
      return this.replace(path, 0, new Leaf(keys, ranks, prefix, values));
    }
    const items = format.unpack(leaf.values, 0, length).toSpliced(offset, 0, value);
    this.regroup(path, { keys, ranks, prefix, items, owned: 0 });
  }

  removeAt({ path, leaf, offset }: KeyLocation): void {
    const { prefix } = leaf;
    const keys = leaf.keys.toSpliced(offset, 1);
    const ranks = leaf.ranks.toSpliced(offset, 1);
    const values = this.format.spliced(leaf.values, leaf.keys.length, offset, offset + 1, []);
    const next = new Leaf(keys, ranks, prefix, values);
    this.size--;
    if (this.fits(keys.length, 0)) this.replace(path, 0, next);
    else this.regroup(path, entriesOf(next, this.format));
  }

  /** Why `key` cannot be added, if it cannot. */
  obstacleTo(key: unknown): string | undefined {
    if (!isSortedKey(key)) return `${describe(key)} is not a string or a finite number`;
    return this.locate(key) && `there is a key ${describe(key)} already`;
  }

  /** Stores `value` under `key`, whether or not that is here. */
  add(key: SortedKey, value: T): void {
    this.put(this.search(key), key === 0 ? 0 : key, value); // A key is never -0.
  }

  clear(): void {
    this.replaceWith(new SortedTree(this.leaves));
  }

  /** Drops every entry, and shares those of a tree of the same format instead. */
  replaceWith({ root, height, size }: SortedTree<T>): void {
    this.release();
    this.owned = false;
    this.root = root;
    this.height = height;
    this.size = size;
  }

  /** Visits the leaves in order. The tree must not gain or lose entries meanwhile. */
  forEachLeaf(visit: (leaf: Leaf) => void): void {
    const walk = (node: unknown, height: number): void => {
      if (height === 0) return visit(node as Leaf);
      const branch = node as KeyBranch;
      for (let i = 0; i < branch[EXTRA].keys.length; i++) walk(childAt(branch, i), height - 1);
    };
    if (this.size > 0) walk(this.root, this.height);
  }

  forEach(visit: (value: T, key: SortedKey) => void): void {
    const { format } = this;
    this.forEachLeaf(({ keys, values }) => {
      for (let i = 0; i < keys.length; i++) visit(format.read(values, i), keys[i]);
    });
  }

  /** The node `depth` steps along `path`, ready to be written. */
  private ownPath(path: readonly number[], depth: number): unknown {
    if (!this.owned) this.root = copyNode(this.root, this.height, this.leaves);
    this.owned = true;
    let node = this.root;
    // Every write comes this way, so it avoids imported helpers, which V8 checks at each call.
    for (let i = 0; i < depth; i++) {
      const branch = node as KeyBranch;
      const position = path[i];
      node = branch[FIRST_CHILD + position];
      if ((branch[OWNED] & 1 << position) !== 0) continue;
      node = branch[FIRST_CHILD + position] = copyNode(node, this.height - i - 1, this.leaves);
      branch[OWNED] |= 1 << position;
    }
    return node;
  }

  /** Puts a new node of `height` on `path`. */
  private replace(path: readonly number[], height: number, node: unknown): void {
    const depth = this.height - height - 1;
    if (depth >= 0) return adoptChild(this.ownPath(path, depth) as KeyBranch, path[depth], node);
    this.root = node;
    this.owned = true;
  }

  /**
   * Replaces the leaf at the end of `path` with `members`, which are too many or too few for one.
   * It splits or merges nodes on the way up, until one has a size that fits.
   */
  private regroup(path: readonly number[], members: Members): void {
    let height = 0;
    for (; !this.fits(members.keys.length, height); height++) {
      if (height === this.height) {
        // The root splits, and a new one goes on top.
        members = this.intoNodes(members, this.height++);
        continue;
      }
      const depth = this.height - height - 1;
      const parent = this.ownPath(path, depth) as KeyBranch;
      let start = path[depth];
      const isShort = members.keys.length < this.widthAt(height);
      if (isShort && start === 0) members = joined(members, this.membersOf(parent, 1, height));
      else if (isShort) members = joined(this.membersOf(parent, --start, height), members);
      members = replaced(parent, start, isShort ? 2 : 1, this.intoNodes(members, height));
    }
    const isOnlyChild = members.keys.length === 1;
    if (isOnlyChild) this.replace(path, --this.height, members.items[0]);
    else this.replace(path, height, this.intoNodes(members, height).items[0]);
  }

  /** What a child of an owned branch holds. The child has `height`. */
  private membersOf(parent: KeyBranch, position: number, height: number): Members {
    const child = childAt(parent, position);
    return height === 0
      ? entriesOf(child as Leaf, this.format)
      : childrenOf(child as KeyBranch, ownsChild(parent, position));
  }

  private intoNodes(
    members: Members,
    height: number,
    count: number = Math.ceil(members.keys.length / this.widthAt(height)),
  ): Members {
    return grouped(members, count, (part, start, end) => {
      if (height > 0) return branchOf(part, members, start);
      const values = this.format.pack(members.items.slice(start, end) as T[], false);
      return new Leaf(part.keys, part.ranks, part.prefix, values);
    });
  }

  /** Whether a node of `height` may have `count` members. */
  private fits(count: number, height: number): boolean {
    const width = this.widthAt(height);
    return count <= width && (count >= width / 2 || height === this.height);
  }

  private widthAt(height: number): number {
    return height === 0 ? 1 << this.leaves.pageBits : branchWidth();
  }
}

function emptyLeaf(format: PageFormat<unknown>): Leaf {
  return new Leaf([], [], "", format.pack([], false));
}
