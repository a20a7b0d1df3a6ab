/** Deltas of sorted maps and sets. */

import { type SortedTree, validateKey } from "../../storage/btree/saving.ts";
import { type Delta, type DeltaInput, type DeltaOutput, expect, samenessIn } from "./delta.ts";

export function writeEntries(
  out: DeltaOutput,
  base: SortedTree,
  tree: SortedTree,
  isSet: boolean,
): Delta {
  const removed: unknown[] = [];
  const stored: Delta[] = [];
  base.forEachDifference(tree, samenessIn(out, tree.format), {
    delete: (key) => removed.push(key),
    insert: (key, value) => stored.push(isSet ? [key] : [key, out.write(undefined, value)]),
    update: (key, old, value) => stored.push([key, out.write(old, value)]),
  });
  return ["entries", stored, removed];
}

/** Changes `tree`, which is a fork of the base. */
export function readEntries(
  input: DeltaInput,
  tree: SortedTree,
  delta: Delta,
  isSet: boolean,
): void {
  const [, stored, removed] = delta;
  for (const key of removed) {
    const location = tree.locate(key);
    expect(location, "it removes a missing key");
    tree.removeAt(location);
  }
  for (const [name, change] of stored) {
    const key = validateKey("use the key", name);
    const location = tree.search(key);
    const old = location.found ? tree.readAt(location) : undefined;
    tree.put(location, key, isSet ? undefined : tree.validate(input.read(old, change)));
  }
}
