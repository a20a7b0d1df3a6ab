import {
  applyKeyed,
  type Change,
  invalidChange,
  type KeyedChange,
  refusalOf,
} from "../collection/changes.ts";
import { haveSameStorage } from "../collection/kind.ts";
import { checkIterable, isPlainObject } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { copyFields, type Fields, setField } from "../support/fields.ts";
import { phaseOf } from "../support/phase.ts";
import { checkDiffers } from "./fields.ts";

/**
 * A change to a state. One with a `field` is a change to the collection in that field. One without
 * is a change to the state itself, and for a record its `key` is the name of a field.
 *
 * @typeParam S The type of the state: a collection or a record.
 */
export type StateChange<S> = S extends { diff(other: never): (infer C)[] } ? C
  : {
    [Name in keyof S & string]:
      | (KeyedChange<S[Name], Name> & { readonly field?: undefined })
      | (NonNullable<S[Name]> extends { diff(other: never): (infer C)[] }
        ? C & { readonly field: Name }
        : never);
  }[keyof S & string];

/** A frozen collection that has changes. */
export interface Changeable {
  readonly size: number;
  get(key: unknown): unknown;
  diff(other: unknown): Change[];
  apply(changes: Iterable<Change>): Changeable;
}

type AnyChange = Change & { readonly field?: string };

/** Whether `value` is a frozen collection with `diff` and `apply`. */
export function isChangeable(value: unknown): value is Changeable {
  return phaseOf(value) === "frozen" && "apply" in (value as object);
}

/**
 * The changes between two collections of one kind and layout, or `undefined` for any other two
 * values. In another layout, the values that changes carry could be rounded or refused.
 */
export function changesBetween(before: unknown, after: unknown): Change[] | undefined {
  if (!isChangeable(before) || !isChangeable(after)) return undefined;
  return haveSameStorage(before, after) ? before.diff(after) : undefined;
}

/**
 * The changes that turn one state into another, where a state is a collection or a record. Fields
 * that hold collections are compared by their `diff`, and other fields by `Object.is`.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { diff, Vector } from "@firn/collections";
 *
 * const before = { title: "", tags: Vector.from(["a"]) };
 * assertEquals(diff(before, { title: "Plan", tags: before.tags.push("b") }), [
 *   { type: "update", key: "title", before: "", after: "Plan" },
 *   { field: "tags", type: "splice", index: 1, removed: [], inserted: ["b"] },
 * ]);
 * ```
 *
 * @throws {TypeError} If the states are not two records or two collections of one kind.
 */
export function diff<S>(before: S, after: S): StateChange<S>[] {
  if (isChangeable(before)) return before.diff(after) as StateChange<S>[];
  const [old, now] = [recordOf("diff", before), recordOf("diff", after)];
  const changes: AnyChange[] = [];
  for (const key of Object.keys(old)) {
    if (!Object.hasOwn(now, key)) changes.push({ type: "delete", key, before: old[key] });
    else if (!Object.is(old[key], now[key])) {
      const inner = changesBetween(old[key], now[key]);
      if (inner) { for (const change of inner) changes.push(inField(key, change)); }
      else changes.push({ type: "update", key, before: old[key], after: now[key] });
    }
  }
  for (const key of Object.keys(now)) {
    if (!Object.hasOwn(old, key)) changes.push({ type: "insert", key, after: now[key] });
  }
  return changes as StateChange<S>[];
}

/**
 * Makes the changes that {@linkcode diff} reported, and returns the next state: the same one if
 * nothing changed.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { apply, diff, invert, Vector } from "@firn/collections";
 *
 * const before = { title: "", tags: Vector.from(["a"]) };
 * const after = { title: "Plan", tags: before.tags.push("b") };
 * assertEquals(apply(before, diff(before, after)), after);
 * assertEquals(apply(after, invert(diff(before, after))), before);
 * ```
 *
 * @throws {RangeError} If a change does not fit, such as a splice past the end.
 * @throws {TypeError} If `state` is no frozen collection or record, or a change is malformed.
 */
export function apply<S>(state: S, changes: Iterable<StateChange<NoInfer<S>>>): S {
  if (isChangeable(state)) return state.apply(changes as Iterable<Change>) as S;
  const next = copyFields(recordOf("apply changes to", state));
  checkIterable("read changes from", changes);
  const all = Array.from(changes as Iterable<AnyChange>);
  // Neighbouring changes to one field are applied as a batch, which copies each page once.
  for (let start = 0, end = 0; start < all.length; start = end) {
    const field = all[start]?.field;
    while (end < all.length && all[end]?.field === field) end++;
    const target = field !== undefined && Object.hasOwn(next, field) ? next[field] : undefined;
    if (field !== undefined && !isChangeable(target)) {
      throw invalidChange(start, `there is no collection in field ${describe(field)}`);
    }
    try {
      if (field === undefined) applyToFields(next, all.slice(start, end));
      else setField(next, field, (target as Changeable).apply(all.slice(start, end)));
    } catch (error) {
      throw renumbered(error, start, field);
    }
  }
  return checkDiffers(state, next) ? next as S : state;
}

function inField(field: string, change: Change): AnyChange {
  // Most changes are updates, and a spread is slow next to finding one.
  if (change.type !== "update") return { field, ...change };
  return { field, type: "update", key: change.key, before: change.before, after: change.after };
}

function applyToFields(fields: Fields, changes: Change[]): void {
  const has = (name: unknown) => typeof name === "string" && Object.hasOwn(fields, name);
  const set = (name: string, value: unknown) => setField(fields, name, value);
  applyKeyed(changes as KeyedChange<unknown, string>[], {
    has,
    obstacle(name): string | undefined {
      if (typeof name !== "string") return `${describe(name)} is not the name of a field`;
      return has(name) ? `there is a field ${describe(name)} already` : undefined;
    },
    insert: set,
    update: set,
    delete: (name: string) => delete fields[name],
  });
}

/** Rewrites a batch's error to give the change's position in the whole list, and its field. */
function renumbered(error: unknown, start: number, field: string | undefined): unknown {
  const refusal = error instanceof Error && refusalOf(error);
  if (!refusal) return error;
  const place = field === undefined ? "" : ` to field ${describe(field)}`;
  const message = `Cannot apply change ${start + refusal.position}${place}: ${refusal.reason}`;
  return new (error.constructor as ErrorConstructor)(message);
}

function recordOf(action: string, state: unknown): Fields {
  if (isPlainObject(state)) return state;
  throw new TypeError(
    `Cannot ${action} ${describe(state)}: expected a frozen collection or a record`,
  );
}
