/** What selectors need of an id table. */

import type { SortedKey as Id } from "../storage/btree/key_order.ts";
import type { IdPage } from "./id_page.ts";
import type { IdTable } from "./id_table.ts";

/** Like `place`, for a caller that knows the vacant `slot` of `id`, and so is spared the search. */
export function putId<T>(table: IdTable<T>, slot: number, id: Id, value: T): void {
  (table.put(slot, value, 1) as IdPage).ids[table.offsetOf(slot)] = id;
}
