import type { Columnar } from "../../layout/columns.ts";
import type { StructPage } from "../../layout/struct_format.ts";
import type { SortedKey } from "./key_order.ts";
import type { Leaf, Leaves } from "./nodes.ts";

/** What columns need of a sorted tree. */
interface Searchable<Location> {
  readonly leaves: Leaves<unknown>;
  forEachLeaf(visit: (leaf: Leaf) => void): void;
  search(key: SortedKey): Location;
  ownValuesAt(location: Location): unknown;
}

/** A tree as columns. The positions of its entries are numbered as if every leaf were full. */
export function columnsOf<Location>(tree: Searchable<Location>): Columnar {
  const { format, pageBits } = tree.leaves;
  const leaves: Leaf[] = [];
  tree.forEachLeaf((leaf) => leaves.push(leaf));
  const keyAt = (position: number) => leaves[position >>> pageBits].keys[position % 2 ** pageBits];
  return {
    format,
    pageBits,
    forEachSpan: (visit) =>
      leaves.forEach(({ keys, values }, i) =>
        visit({
          page: values as StructPage,
          offset: 0,
          length: keys.length,
          position: i << pageBits,
        })
      ),
    keyAt: keyAt as (position: number) => number,
    ownValues: (position) => tree.ownValuesAt(tree.search(keyAt(position))),
  };
}
