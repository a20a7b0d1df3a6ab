/** The document, and the edits that describe a change to it, field by field. */
import type { IdMap } from "@firn/collections";

export type Value = string | number | boolean;

/** A flat record. Its place in the z-order is a field, `z`, so a move changes one value. */
export type Shape = Readonly<Record<string, Value>>;

/** In a `"set"`, `null` removes a field. */
export type Edit =
  | readonly [type: "add", id: string, shape: Shape]
  | readonly [type: "set", id: string, fields: Readonly<Record<string, Value | null>>]
  | readonly [type: "delete", id: string];

/** The edits that turn one version into another. `diff` skips all that the two share. */
export function editsBetween(before: IdMap<Shape>, after: IdMap<Shape>): Edit[] {
  return before.diff(after).flatMap((change): Edit[] => {
    if (change.type === "insert") return [["add", change.key, change.after]];
    if (change.type === "delete") return [["delete", change.key]];
    const fields = changedFields(change.before, change.after);
    return fields.length > 0 ? [["set", change.key, Object.fromEntries(fields)]] : [];
  });
}

/**
 * Makes the edits. Their writer may not have seen the latest version, so one that no longer fits is
 * skipped: a deleted shape stays deleted, and one that two writers restore is added once.
 */
export function withEdits(shapes: IdMap<Shape>, edits: readonly Edit[]): IdMap<Shape> {
  return shapes.edit((draft) => {
    for (const [type, id, fields] of edits) {
      if (type === "delete") draft.delete(id);
      if (type === "add" && !draft.has(id)) draft.set(id, fields);
      if (type === "set" && draft.has(id)) {
        // Unlike assignment, spreading and `fromEntries` treat `__proto__` as any other name.
        const all = Object.entries({ ...draft.get(id), ...fields });
        draft.set(id, Object.fromEntries(all.filter(([, value]) => value !== null)) as Shape);
      }
    }
  });
}

function changedFields(before: Shape, after: Shape): [string, Value | null][] {
  const removed = Object.keys(before).filter((name) => !Object.hasOwn(after, name));
  return [
    ...Object.entries(after).filter(([name, value]) => value !== before[name]),
    ...removed.map((name): [string, null] => [name, null]),
  ];
}
