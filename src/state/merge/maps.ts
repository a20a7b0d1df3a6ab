import type { KeyedChange } from "../../collection/changes.ts";
import { kindOf } from "../../collection/kind.ts";
import { slotBits } from "../../keyed/key.ts";
import type { KeyedKind } from "../../keyed/kinds.ts";
import { equalValues } from "../../support/equality.ts";
import type { Changeable } from "../changes.ts";
import { type MergeContext, MISSING } from "./conflict.ts";

type Key = string | number;

/** A map or a set. The changes of a set have each key as its own value. */
interface Keyed extends Changeable {
  has(key: Key): boolean;
  /** Present if keys have slots, each of which holds one entry. */
  keyAtSlot?(slot: number): number | undefined;
}

/** Makes the changes from `base` to `mine` in `theirs`, key by key. */
export function mergeMaps(base: Keyed, mine: Keyed, theirs: Keyed, context: MergeContext): unknown {
  const changes: KeyedChange<unknown, Key>[] = [];
  const deleted = new Set<Key>();
  const { name, issuesKeys } = kindOf(theirs) as KeyedKind;
  const choosesSlots = issuesKeys && theirs.keyAtSlot !== undefined;

  const clash = (key: Key): void => {
    if (context.isUndo) return;
    throw new RangeError(
      `Cannot merge ${context.place}: the two sides put different entries in slot ` +
        `${slotBits(key as number)} of the ${name}. Keep what several writers add in an IdMap`,
    );
  };

  const insert = (key: Key, after: unknown): void => {
    const occupant = theirs.keyAtSlot?.(slotBits(key as number));
    if (occupant !== undefined && !deleted.has(occupant)) {
      if (choosesSlots || context.isUndo) return clash(key);
      // In a `SecondaryMap` the newer key has the slot, as after `set`.
      if (occupant > (key as number)) return;
      changes.push({ type: "delete", key: occupant, before: valueAt(theirs, occupant) });
    }
    changes.push({ type: "insert", key, after });
  };

  for (const change of base.diff(mine) as KeyedChange<unknown, Key>[]) {
    const { key } = change;
    const old = change.type === "insert" ? MISSING : change.before;
    const own = change.type === "delete" ? MISSING : change.after;
    if (equalValues(old, own)) continue;
    const before = valueAt(theirs, key);
    if (choosesSlots && old === MISSING && before !== MISSING) {
      if (!equalValues(own, before)) clash(key);
      continue;
    }
    const after = context.mergeEntry(key, old, own, before);
    if (Object.is(after, before)) continue;
    if (before === MISSING) insert(key, after);
    else if (after !== MISSING) changes.push({ type: "update", key, before, after });
    else {
      changes.push({ type: "delete", key, before });
      deleted.add(key);
    }
  }
  return changes.length > 0 ? theirs.apply(changes) : theirs;
}

function valueAt(map: Keyed, key: Key): unknown {
  const value = map.get(key);
  return value !== undefined || map.has(key) ? value : MISSING;
}
