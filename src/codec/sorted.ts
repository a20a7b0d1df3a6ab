/** The records of a sorted map and a sorted set. */

import { type KeyTree, treeOfKeys } from "../sorted_set/saving.ts";
import * as btree from "../storage/btree/saving.ts";
import { describe } from "../support/describe.ts";
import { columnsOf } from "./columns.ts";
import { bytesPerPage } from "./costs.ts";
import { ItemQueue, writeItems } from "./items.ts";
import { readLayout, writeLayout } from "./layouts.ts";
import { Patches, readPatches } from "./patches.ts";
import type { Reader } from "./reader.ts";
import { writeBase } from "./versions.ts";
import type { Writer } from "./writer.ts";

/** Only trees of one `group` are tried as each other's bases. */
export function writeSorted(out: Writer, tree: btree.SortedTree, group: unknown): void {
  const { delta, base } = writeBase(out, tree, group, btree.visitNewNodes, sortedDelta);
  if (base === undefined) writeLayout(out, tree.format);
  writeKeys(out, delta.added);
  writeItems(out, tree.format, delta.addedValues);
  if (base === undefined) return;
  writeKeys(out, delta.removed);
  writeKeys(out, delta.changed);
  delta.patches.write(out);
}

function sortedDelta(base: btree.SortedTree | undefined, tree: btree.SortedTree) {
  const patches = new Patches(tree.format);
  const { added, addedValues, removed, changed } = btree.diffSortedTrees(base, tree, patches);
  const cost = added.length * (1 + columnsOf(tree.format).length) + removed.length + patches.cost;
  return { added, addedValues, removed, changed, patches, cost };
}

export function readSorted(
  input: Reader,
  readReference: () => btree.SortedTree | undefined,
): btree.SortedTree {
  const base = readReference();
  const format = base?.format ?? readLayout(input);
  const added = readKeys(input);
  const items = new ItemQueue(input, format, added.length);
  if (base === undefined) {
    return btree.sortedTreeOfPages(format, added, (size) => items.takePage(size));
  }
  const tree = base.fork();
  addKeys(input, tree, added, () => items.take(1)[0]);
  readRemoved(input, tree);
  const changed = readKeys(input).map((key) => locate(input, tree, key, true));
  readPatches(input, format, changed.length, (position) => {
    const location = changed[position];
    return { page: tree.ownValuesAt(location), offset: location.offset, length: 1, position };
  });
  return tree;
}

export function writeSet(out: Writer, tree: KeyTree, group: unknown): void {
  const { delta, base } = writeBase(out, tree, group, btree.visitNewNodes, setDelta);
  writeKeys(out, delta.added);
  if (base !== undefined) writeKeys(out, delta.removed);
}

function setDelta(base: btree.SortedTree | undefined, tree: btree.SortedTree) {
  const { added, removed } = btree.diffSortedTrees(base, tree, { compare: () => false });
  return { added, removed, cost: added.length + removed.length };
}

export function readSet(input: Reader, readReference: () => KeyTree | undefined): KeyTree {
  const base = readReference();
  const added = readKeys(input);
  if (base === undefined) return treeOfKeys(added);
  const tree = base.fork();
  addKeys(input, tree, added, () => undefined);
  readRemoved(input, tree);
  return tree;
}

function addKeys(
  input: Reader,
  tree: btree.SortedTree,
  keys: btree.SortedKey[],
  nextValue: () => unknown,
) {
  input.charge(keys.length * bytesPerPage(tree.format));
  for (const key of keys) tree.put(locate(input, tree, key, false), key, nextValue());
}

function readRemoved(input: Reader, tree: btree.SortedTree): void {
  const keys = readKeys(input);
  input.charge(keys.length * bytesPerPage(tree.format));
  for (const key of keys) tree.removeAt(locate(input, tree, key, true));
}

function locate(input: Reader, tree: btree.SortedTree, key: btree.SortedKey, isExpected: boolean) {
  const location = tree.search(key);
  if (location.found === isExpected) return location;
  input.fail(`${isExpected ? "changes the missing" : "adds the present"} key ${describe(key)}`);
}

/** Writes ascending keys: the numbers, which come first, as raw doubles. */
function writeKeys(out: Writer, keys: readonly btree.SortedKey[]): void {
  const numbers = keys.filter((key) => typeof key === "number");
  out.uint(numbers.length);
  out.uint(keys.length - numbers.length);
  if (numbers.length > 0) out.bytes(new Float64Array(numbers));
  out.keys(numbers.length > 0 ? keys.slice(numbers.length) : keys);
}

function readKeys(input: Reader): btree.SortedKey[] {
  const [numberCount, stringCount] = [input.count("numbers"), input.count("strings")];
  const keys: btree.SortedKey[] = [];
  const add = (given: unknown) => {
    const key = btree.validateKey("use the key", given);
    // One long string can be named many times, and is compared each time.
    input.charge(typeof key === "string" ? key.length : 0);
    if (keys.length > 0 && !btree.precedes(keys[keys.length - 1], key)) {
      input.fail(`has key ${describe(key)} out of order`);
    }
    keys.push(key);
  };
  if (numberCount > 0) {
    const bytes = input.bytes(numberCount * Float64Array.BYTES_PER_ELEMENT);
    new Float64Array(bytes.slice().buffer).forEach(add);
  }
  for (const key of input.values(stringCount)) add(key);
  return keys;
}
