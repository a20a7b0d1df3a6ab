import { childAt, childCount } from "../../storage/branch.ts";
import { isSortedKey, precedes, type SortedKey } from "../../storage/btree/key_order.ts";
import type { KeyBranch, Leaf } from "../../storage/btree/nodes.ts";
import type { SortedTree } from "../../storage/btree/sorted_tree.ts";
import { isPlainObject, numberError } from "../../support/checks.ts";
import { describe } from "../../support/describe.ts";
import { stateOf } from "../collection.ts";
import { guarded } from "../phases.ts";
import type { EntryPart } from "./state.ts";

/**
 * A range of keys, and the direction in which to go through it. A bound need not be a key that is there, and a
 * side with no bound is open.
 *
 * @typeParam K The type of the keys.
 */
export interface KeyRange<K = SortedKey> {
  /** Only this key and higher ones. */
  readonly start?: K;
  /** Only keys higher than this. */
  readonly after?: K;
  /** Only keys lower than this. */
  readonly end?: K;
  /** Only this key and lower ones. */
  readonly through?: K;
  /** Start at the end, so that the highest key comes first. */
  readonly fromEnd?: boolean;
}

/** One end of a range. */
interface Bound {
  readonly key: SortedKey;
  readonly inclusive: boolean;
}

/** A checked range: where a walk begins, where it ends, and which way it goes. */
interface RangeWalk {
  readonly first: Bound | undefined;
  readonly last: Bound | undefined;
  readonly step: 1 | -1;
}

const OPTIONS = ["start", "after", "end", "through", "fromEnd"];

/** Iterates over a range of a sorted map or set, in either phase. */
export function iterateRange<R>(
  collection: object,
  part: EntryPart,
  range?: KeyRange,
): IterableIterator<R> {
  const current = () => stateOf<SortedTree>(collection);
  const { owner } = current();
  const iterator = new RangeIterator<R>(current, part, walkOf(range));
  return owner === undefined ? iterator : guarded(collection, iterator);
}

/** The first key of `range`, whose bound is `key`. Like every read, it takes a bad key calmly. */
export function nearestKey<K>(collection: object, key: unknown, range: KeyRange): K | undefined {
  const isReadable = stateOf<SortedTree>(collection).size > 0 && isSortedKey(key);
  return isReadable ? iterateRange<K>(collection, "keys", range).next().value : undefined;
}

function walkOf(range: KeyRange = {}): RangeWalk {
  const unknown = isPlainObject(range)
    ? Object.keys(range).find((name) => !OPTIONS.includes(name))
    : undefined;
  if (!isPlainObject(range) || unknown !== undefined) {
    const given = unknown === undefined ? describe(range) : `option ${describe(unknown)}`;
    throw new TypeError(`Cannot iterate with ${given}: expected { ${OPTIONS.join(", ")} }`);
  }
  const low = boundOf(range, "start", "after");
  const high = boundOf(range, "through", "end");
  return range.fromEnd ? { first: high, last: low, step: -1 } : { first: low, last: high, step: 1 };
}

function boundOf(range: KeyRange, inclusive: keyof KeyRange, exclusive: keyof KeyRange) {
  const [name, second] = [inclusive, exclusive].filter((name) => range[name] !== undefined);
  if (name === undefined) return undefined;
  if (second !== undefined) {
    throw new TypeError(`Cannot iterate with both \`${name}\` and \`${second}\`: expected one`);
  }
  const key = range[name];
  if (typeof key === "string" || typeof key === "number" && !Number.isNaN(key)) {
    return { key, inclusive: name === inclusive };
  }
  throw numberError(key, `Cannot use ${describe(key)} as a bound: expected a string or a number`);
}

/** The leaf at one edge of a node: the first for a `step` of 1, and the last for -1. */
function edgeOf(node: unknown, height: number, step: number): Leaf {
  for (; height > 0; height--) {
    node = childAt(node as KeyBranch, step > 0 ? 0 : childCount(node as KeyBranch) - 1);
  }
  return node as Leaf;
}

/** The leaf beside the one that `path` leads to, if there is one. */
function neighbourOf(tree: SortedTree, path: readonly number[], step: number) {
  let branch = tree.root as KeyBranch;
  let nearest: [node: unknown, height: number] | undefined;
  path.forEach((position, depth) => {
    if (position + step >= 0 && position + step < childCount(branch)) {
      nearest = [childAt(branch, position + step), tree.height - depth - 1];
    }
    branch = childAt(branch, position) as KeyBranch;
  });
  return nearest && edgeOf(...nearest, step);
}

/**
 * Walks a range a leaf at a time. A transient may change at any step, so there it seeks each entry
 * afresh from the key before.
 */
class RangeIterator<R> implements IterableIterator<R> {
  readonly #current: () => SortedTree;
  readonly #part: EntryPart;
  readonly #walk: RangeWalk;
  #tree: SortedTree;
  #leaf: Leaf | undefined = undefined;
  #offset = 0;
  /** How many more entries of the leaf can be read without seeking. */
  #remaining = 0;
  #done = false;

  constructor(current: () => SortedTree, part: EntryPart, walk: RangeWalk) {
    this.#current = current;
    this.#tree = current();
    this.#part = part;
    this.#walk = walk;
  }

  next(): IteratorResult<R> {
    const done = this.#remaining === 0 && !this.#seek();
    let value: unknown;
    if (!done) {
      const part = this.#part;
      const { keys, values } = this.#leaf!;
      const offset = this.#offset += this.#walk.step;
      this.#remaining--;
      value = part === "keys" ? keys[offset] : this.#tree.format.read(values, offset);
      if (part === "entries") value = [keys[offset], value];
    }
    // One literal for both outcomes lets the compiler drop the object in a `for...of`.
    return { done, value } as IteratorResult<R>;
  }

  [Symbol.iterator](): this {
    return this;
  }

  /** Moves to just before the next entry, and says whether there is one. */
  #seek(): boolean {
    if (this.#done) return false;
    const tree = this.#tree = this.#current();
    const { first, step } = this.#walk;
    const from = this.#leaf ? { key: this.#leaf.keys[this.#offset], inclusive: false } : first;
    let leaf: Leaf | undefined;
    let offset: number | undefined;
    if (from === undefined) leaf = edgeOf(tree.root, tree.height, step);
    else {
      const location = tree.search(from.key);
      if (location.found) offset = from.inclusive ? location.offset : location.offset + step;
      else offset = step > 0 ? location.offset : location.offset - 1;
      if (offset >= 0 && offset < location.leaf.keys.length) leaf = location.leaf;
      else [leaf, offset] = [neighbourOf(tree, location.path, step), undefined];
    }
    if (leaf !== undefined) {
      offset ??= step > 0 ? 0 : leaf.keys.length - 1;
      const rest = step > 0 ? leaf.keys.length - offset : offset + 1;
      let left = tree.owner === undefined ? rest : Math.min(rest, 1);
      while (left > 0 && this.#isBeyond(leaf.keys[offset + (left - 1) * step])) left--;
      this.#leaf = leaf;
      this.#offset = offset - step;
      this.#remaining = left;
    }
    this.#done = this.#remaining === 0;
    return !this.#done;
  }

  #isBeyond(key: SortedKey): boolean {
    const { last, step } = this.#walk;
    if (last === undefined) return false;
    if (key === last.key) return !last.inclusive;
    return step > 0 ? precedes(last.key, key) : precedes(key, last.key);
  }
}
