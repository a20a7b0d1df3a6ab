import { assert, assertEquals } from "@std/assert";
import { branchWidth } from "../../src/storage/branch.ts";
import { rankOf } from "../../src/storage/btree/key_list.ts";

/** The documented order of keys, written apart from the one under test. */
export function compareKeys(a, b) {
  if (typeof a !== typeof b) return typeof a === "number" ? -1 : 1;
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Checks the fill of every node, the order of the keys, the bounds and the ranks. */
export function checkSortedTree(tree) {
  let size = 0;
  let previous;
  function visit(node, height, isRoot) {
    const { keys, ranks, prefix } = height === 0 ? node : node[1];
    const width = height === 0 ? 1 << tree.leaves.pageBits : branchWidth();
    const fewest = !isRoot ? width / 2 : height > 0 ? 2 : 0;
    assert(keys.length >= fewest && keys.length <= width, `fill ${keys.length} of ${width}`);
    assert(
      ranks.length === keys.length && keys.every((key, i) => rankOf(key, prefix) === ranks[i]),
    );
    assert(height === 0 || node.length === keys.length + 2, "a branch has a bound too many or few");
    let lowest;
    keys.forEach((key, i) => {
      const isFirst = size === 0;
      assert(isFirst || compareKeys(previous, key) < 0, "a key or a bound is out of order");
      if (height === 0) [previous, size] = [key, size + 1];
      const first = height === 0 ? key : visit(node[i + 2], height - 1, false);
      assert(isFirst || compareKeys(key, first) <= 0, "a key is below its bound");
      lowest ??= first;
    });
    return lowest;
  }
  visit(tree.root, tree.height, true);
  assertEquals(size, tree.size);
}
