/** The record of a `SortedMap`. */

import { sortedTreeOf } from "../sorted_map/reads.ts";
import { childAt, childCount } from "../storage/branch.ts";
import { everyUnshared } from "../storage/btree/compare.ts";
import { keyListOf, precedes, type SortedKey, validateKey } from "../storage/btree/key_order.ts";
import type { KeyBranch, Leaf } from "../storage/btree/nodes.ts";
import { SortedTree } from "../storage/btree/sorted_tree.ts";
import { describe } from "../support/describe.ts";
import { type Lineage, referenceTo } from "./bases.ts";
import { addRun, columnsOf, meetColumns, type PageSlice } from "./columns.ts";
import { bytesPerPage } from "./costs.ts";
import { Items, writeItems } from "./items.ts";
import { readLayout, writeLayout } from "./layouts.ts";
import { Patches, readPatches } from "./patches.ts";
import type { Reader } from "./reader.ts";
import type { Writer } from "./writer.ts";

type Sorted = SortedTree<unknown>;

export function writeSorted(out: Writer, tree: Sorted): void {
  const lineage = out.lineage<Sorted>(SortedTree, tree.format.name);
  lineage.beginDistinct(tree, out.record, () => survey(tree, lineage));
  const [plan, base] = lineage.choose(
    tree.size,
    (base) => planSorted(base?.state ?? new SortedTree(tree.leaves), tree),
  );
  out.uint(referenceTo(base));
  if (base === undefined) writeLayout(out, tree.format);
  writeKeys(out, plan.added);
  writeItems(out, tree.format, plan.runs);
  if (base === undefined) return;
  writeKeys(out, plan.removed);
  writeKeys(out, plan.patched);
  plan.patches.write(out);
}

function survey({ root, height, format }: Sorted, lineage: Lineage<Sorted>): void {
  const visit = (node: unknown, height: number): void => {
    if (lineage.meet(node) !== undefined) return;
    if (height === 0) {
      lineage.meet((node as Leaf).keys);
      return meetColumns(lineage, columnsOf(format), (node as Leaf).values);
    }
    const branch = node as KeyBranch;
    for (let i = 0; i < childCount(branch); i++) visit(childAt(branch, i), height - 1);
  };
  visit(root, height);
}

function planSorted(base: Sorted, tree: Sorted) {
  const [added, removed, patched]: SortedKey[][] = [[], [], []];
  const runs: PageSlice[] = [];
  const patches = new Patches(tree.format);
  everyUnshared(base, tree, (old, now) => {
    const { leaf: { keys, values: page }, offset } = (now ?? old)!;
    if (now === undefined) removed.push(keys[offset]);
    else if (old === undefined) {
      addRun(runs, { page, offset, length: 1, position: added.length });
      added.push(keys[offset]);
    } else {
      const { cost } = patches;
      const run = { page, offset, length: 1, position: patched.length };
      patches.compare(old.leaf.values, old.offset, run);
      if (patches.cost > cost) patched.push(keys[offset]);
    }
    return true;
  });
  const cost = added.length * (1 + columnsOf(tree.format).length) + removed.length + patches.cost;
  return { added, runs, removed, patched, patches, cost };
}

export function readSorted(input: Reader): Sorted {
  const base = input.earlier();
  const format = base ? sortedTreeOf(base as never).format : readLayout(input);
  const added = readKeys(input);
  const items = new Items(input, format, added.length);
  if (base === undefined) {
    const pageOf = (start: number, end: number) => items.takePage(end - start, false);
    return SortedTree.of(format, keyListOf(added), pageOf);
  }
  const tree = sortedTreeOf(base as never).fork();
  const locateOrThrow = (key: SortedKey, isExpected: boolean) => {
    const spot = tree.search(key);
    if (spot.found === isExpected) return spot;
    input.fail(`${isExpected ? "changes the missing" : "adds the present"} key ${describe(key)}`);
  };
  input.charge(added.length * bytesPerPage(format));
  for (const key of added) tree.put(locateOrThrow(key, false), key, items.take(1)[0]);
  const removed = readKeys(input);
  input.charge(removed.length * bytesPerPage(format));
  for (const key of removed) tree.removeAt(locateOrThrow(key, true));
  const spots = readKeys(input).map((key) => locateOrThrow(key, true));
  readPatches(input, format, spots.length, (position) => ({
    page: tree.ownValuesAt(spots[position]),
    offset: spots[position].offset,
    length: 1,
  }));
  return tree;
}

/** Writes ascending keys: the numbers, which come first, as raw doubles. */
function writeKeys(out: Writer, keys: readonly SortedKey[]): void {
  const numbers = keys.filter((key) => typeof key === "number");
  out.uint(numbers.length);
  out.uint(keys.length - numbers.length);
  if (numbers.length > 0) out.bytes(new Float64Array(numbers));
  for (let i = numbers.length; i < keys.length; i++) out.value(keys[i]);
}

function readKeys(input: Reader): SortedKey[] {
  const [numberCount, stringCount] = [input.count("numbers"), input.count("strings")];
  const keys: SortedKey[] = [];
  const add = (given: unknown) => {
    const key = validateKey("use the key", given);
    // One long string can be named many times, and is compared each time.
    input.charge(typeof key === "string" ? key.length : 0);
    if (keys.length > 0 && !precedes(keys[keys.length - 1], key)) {
      input.fail(`has key ${describe(key)} out of order`);
    }
    keys.push(key);
  };
  if (numberCount > 0) new Float64Array(input.bytes(numberCount * 8).slice().buffer).forEach(add);
  for (const key of input.values(stringCount)) add(key);
  return keys;
}
