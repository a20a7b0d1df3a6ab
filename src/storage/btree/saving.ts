/** What the codec needs of a sorted tree. To the codec, a node is only an identity. */

import type { PageFormat } from "../../layout/page_format.ts";
import { addSlice, type PageSlice, type SliceComparer } from "../../layout/saving.ts";
import { childAt, childCount } from "../branch.ts";
import { everyUnshared } from "./compare.ts";
import { keyListOf } from "./key_list.ts";
import type { SortedKey } from "./key_order.ts";
import type { KeyBranch, Leaf } from "./nodes.ts";
import { SortedTree } from "./sorted_tree.ts";

export { precedes, type SortedKey, validateKey } from "./key_order.ts";
export type { SortedTree } from "./sorted_tree.ts";

/** Asks `isNew` about the nodes, and opens only those that are. `visitPage` gets their values. */
export function visitNewNodes(
  tree: SortedTree,
  isNew: (node: unknown) => boolean,
  visitPage: (page: unknown) => void,
): void {
  forEachLeaf(tree, isNew, ({ keys, values }) => {
    // A new leaf can still share its keys.
    isNew(keys);
    visitPage(values);
  });
}

function forEachLeaf(
  tree: SortedTree,
  opens: (node: unknown) => boolean,
  visitLeaf: (leaf: Leaf) => void,
): void {
  const visit = (node: unknown, height: number): void => {
    if (!opens(node)) return;
    if (height === 0) return visitLeaf(node as Leaf);
    const branch = node as KeyBranch;
    for (let i = 0; i < childCount(branch); i++) visit(childAt(branch, i), height - 1);
  };
  visit(tree.root, tree.height);
}

/**
 * The keys in which `tree` differs from `base`, ascending, and where the added values are stored.
 * `kept` is asked about each key that both have outside their shared nodes. The position that it
 * is given is the one that the key would get in `changed`.
 */
export function diffSortedTrees(
  base: SortedTree | undefined,
  tree: SortedTree,
  kept: SliceComparer,
): Record<"added" | "removed" | "changed", SortedKey[]> & { addedValues: PageSlice[] } {
  const [added, removed, changed]: SortedKey[][] = [[], [], []];
  const addedValues: PageSlice[] = [];
  if (base === undefined) {
    forEachLeaf(tree, () => true, ({ keys, values: page }) => {
      if (keys.length === 0) return;
      addedValues.push({ page, offset: 0, length: keys.length, position: added.length });
      for (let i = 0; i < keys.length; i++) added.push(keys[i]);
    });
    return { added, removed, changed, addedValues };
  }
  everyUnshared(base, tree, (old, now) => {
    const { leaf: { keys, values: page }, offset } = (now ?? old)!;
    if (now === undefined) removed.push(keys[offset]);
    else if (old === undefined) {
      addSlice(addedValues, { page, offset, length: 1, position: added.length });
      added.push(keys[offset]);
    } else {
      const slice = { page, offset, length: 1, position: changed.length };
      if (kept.compare(old.leaf.values, old.offset, slice)) changed.push(keys[offset]);
    }
    return true;
  });
  return { added, removed, changed, addedValues };
}

/** A tree of strictly ascending keys, whose pages of values `nextPage` makes in order. */
export function sortedTreeOfPages(
  format: PageFormat<unknown>,
  keys: SortedKey[],
  nextPage: (length: number) => unknown,
): SortedTree {
  return SortedTree.of(format, keyListOf(keys), (start, end) => nextPage(end - start));
}
