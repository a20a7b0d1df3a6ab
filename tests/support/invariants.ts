import { assert, assertEquals } from "@std/assert";
import { StructFormat } from "../../src/layout/struct_format.ts";
import { branchWidth, childCount } from "../../src/storage/branch.ts";
import { runOf } from "../../src/storage/sequence/runs.ts";
import { childBits, childrenOf } from "../../src/storage/sequence/spans.ts";

function checkPageLength(format, page, length) {
  if (format instanceof StructFormat) {
    format.fields.forEach((field, i) => checkPageLength(field, page[i + 1], length));
  } else if (Array.isArray(page) || ArrayBuffer.isView(page)) {
    assert(page.length === length, `a page has ${page.length} items, its parent says ${length}`);
  }
}

/** Checks the shape of a sequence tree, and returns how many branches have a table of starts. */
export function checkTree(tree, checkPage = checkPageLength) {
  let relaxed = 0;
  function visit(sized, height, onRightEdge) {
    const width = height === 0 ? 1 << tree.pageBits : branchWidth();
    const count = height === 0 ? sized.size : childCount(sized.node);
    assert(count <= width && count >= (onRightEdge ? 1 : width / 2), `fill ${count} of ${width}`);
    // The page that `push` is filling may be longer than its contents.
    if (sized.node === tree.shortcut?.page && tree.shortcut.capacity > 0) return;
    if (height === 0) return checkPage(tree.format, sized.node, sized.size);
    const starts = sized.node[1]?.table ?? null;
    if (starts !== null) relaxed++;
    assert(starts === null || starts.length === count && starts[0] === 0, "bad table of starts");
    childrenOf(sized, childBits(tree.pageBits, height))
      .forEach((child, i) => visit(child, height - 1, onRightEdge && i === count - 1));
  }
  if (tree.size === 0) assertEquals([tree.root, tree.height], [undefined, 0]);
  else visit({ node: tree.root, size: tree.size }, tree.height, true);
  assert(tree.height === 0 || childCount(tree.root) > 1, "the root has one child");
  return relaxed;
}

/** Checks the counts of a slot table, where its keys lie, and its list of freed slots. */
export function checkTable(table) {
  const width = 1 << table.pageBits;
  function count(node, height, first) {
    if (node === undefined) return 0;
    if (height === 0) {
      checkPageLength(table.format, node.values, width);
      const live = node.keys.filter((key, i) => {
        assert(key === -1 || key % 2 ** 27 === first * width + i, "a key is in the wrong slot");
        return key !== -1;
      });
      assert(node.count === live.length, "a page miscounts its entries");
      return live.length;
    }
    const step = branchWidth() ** (height - 1);
    const sum = node.slice(2).reduce((n, c, i) => n + count(c, height - 1, first + i * step), 0);
    assert(node[1] === sum, "a branch miscounts its entries");
    return sum;
  }
  assertEquals(count(table.root, table.height, 0), table.size);
  assert(table.vacancies.list().every((slot) => table.keyAt(slot) === -1), "a live slot is free");
}

/** How many branches of a frozen sequence tree carry one view of all their pages. */
export function countRuns({ root, height }) {
  if (height === 0) return 0;
  const under = (child) => countRuns({ root: child, height: height - 1 });
  return root.slice(2).reduce((sum, child) => sum + under(child), runOf(root) ? 1 : 0);
}
