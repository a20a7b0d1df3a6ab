/** A vector of keys that is kept in order: the result of `sorted`, or one group of `grouped`. */

import { precedes, type SortedKey } from "../storage/btree/key_order.ts";
import { numberError } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { type ReadonlyVector, Vector } from "../vector/vector.ts";
import type { SortValue } from "./types.ts";

/** A key, and what it is ordered by. */
export interface Member {
  readonly key: SortedKey;
  readonly sortValue: SortValue;
}

/** How a list changes. A key that moves both leaves, with its old sort value, and joins. */
export interface Turnover {
  readonly leaving: Member[];
  readonly joining: Member[];
}

/** The sort value of each key of a list, before a change and after it. */
export interface SortValues {
  before(key: SortedKey): SortValue;
  after(key: SortedKey): SortValue;
}

/** Finding one key's position and splicing there costs about as much as listing this many anew. */
const KEYS_PER_SPLICE = 32;

/** Returns the sort value of the entry under `key`, or throws if it cannot be ordered. */
export function validateSortValue(value: unknown, key: SortedKey): SortValue {
  const isNumber = typeof value === "number" && !Number.isNaN(value);
  if (isNumber || typeof value === "string" || typeof value === "bigint") return value;
  throw numberError(
    value,
    `Cannot order key ${describe(key)} by ${describe(value)}: ` +
      "expected a string, a bigint or a number other than NaN",
  );
}

/** The next version of `list`, or `list` itself if its keys stay as they are. */
export function reordered(
  list: Vector<SortedKey> = Vector.empty(),
  { leaving, joining }: Turnover,
  sortValues: SortValues,
): Vector<SortedKey> {
  // A few splices are always made, since they keep the versions of the list sharing storage.
  if (list.size === 0 || leaving.length + joining.length > 2 + list.size / KEYS_PER_SPLICE) {
    const gone = new Set(leaving.map(({ key }) => key));
    const staying = list.toArray().filter((key) => !gone.has(key))
      .map((key) => ({ key, sortValue: sortValues.after(key) }));
    const next = Vector.from(staying.concat(joining).sort(compare).map(({ key }) => key));
    return next.equals(list) ? list : next;
  }
  return list.edit((keys) => {
    for (const member of leaving) keys.delete(positionOf(member, keys, sortValues.before));
    for (const member of joining) {
      keys.splice(positionOf(member, keys, sortValues.after), 0, [member.key]);
    }
  });
}

/** Where `member` is in `keys`, or belongs. */
function positionOf(
  member: Member,
  keys: ReadonlyVector<SortedKey>,
  sortValueOf: (key: SortedKey) => SortValue,
): number {
  let low = 0;
  for (let high = keys.size; low < high;) {
    const middle = (low + high) >>> 1;
    const key = keys.get(middle)!;
    if (compare({ key, sortValue: sortValueOf(key) }, member) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

function compare(a: Member, b: Member): number {
  // A bigint compares with a number as another number would.
  return compareKeys(a.sortValue as SortedKey, b.sortValue as SortedKey) ||
    compareKeys(a.key, b.key);
}

function compareKeys(a: SortedKey, b: SortedKey): number {
  return precedes(a, b) ? -1 : a !== b && precedes(b, a) ? 1 : 0;
}
