/** The state of a sorted set: a sorted tree whose leaves have no page of values. */

import { OPAQUE_ACCESS } from "../layout/access.ts";
import { EncodedFormat, type PageFormat } from "../layout/page_format.ts";
import { keyListOf } from "../storage/btree/key_list.ts";
import type { SortedKey } from "../storage/btree/key_order.ts";
import { SortedTree } from "../storage/btree/sorted_tree.ts";

export type KeyTree = SortedTree<undefined>;

/** Every value is `undefined`, so a page needs no storage and is `undefined` too. */
class NoValues extends EncodedFormat<undefined, undefined> {
  constructor() {
    super("none", 5, OPAQUE_ACCESS);
  }

  same(): boolean {
    return true;
  }

  validate(): undefined {}
  read(): undefined {}
  write(): void {}
  append(): void {}
  copy(): undefined {}
  pack(): undefined {}
  blank(): undefined {}
  override spliced(): undefined {}
}

/** The format of every set's tree. */
export const noValues: PageFormat<undefined> = /* @__PURE__ */ new NoValues();

/** A tree of strictly ascending keys. */
export function treeOfKeys(keys: readonly SortedKey[]): KeyTree {
  return SortedTree.of(noValues, keyListOf(keys), () => undefined);
}
