/**
 * In a recipe, most collections are transients, but some stay frozen: one in a stored value, in a
 * `Map`, or in an object that the recipe made. `layer.items.push(1)` looks the same for both, and
 * on a frozen one it only returns a version that is then dropped.
 */

import type { ReadonlyCollection } from "../collection/collection.ts";
import { RaggedReads } from "../collection/ragged/reads.ts";
import { describe } from "../support/describe.ts";
import { checks, isImmerDraft } from "../support/dev_checks.ts";
import { hasFields } from "../support/fields.ts";
import { phaseOf } from "../support/phase.ts";
import { type Method, type Undo, wrapMethods } from "./methods.ts";

/** A write to a frozen collection. */
interface Write {
  readonly collection: object;
  readonly name: string;
}

/** The writes of the running recipe, under their results, until those are used. */
let unused: Map<unknown, Write> | undefined;
/** A view writes to the collections in it, and keeps the results where they cannot be seen. */
let isInView = false;

/** Has every recipe throw if it drops the result of a write to a collection in its state. */
export function watchWrites(holders: readonly object[]): Undo {
  const writes = new Set([
    ...["add", "concat", "insert", "insertAll", "insertAt", "insertWith", "push", "union"],
    ...["clear", "delete", "difference", "intersection", "pop", "retain", "take", "truncate"],
    ...["apply", "set", "setField", "splice", "update", "updateColumns", "updateMany"],
    ...["copyWithin", "fill", "reverse", "rotate", "sort", "sortBy", "swap"],
  ]);
  const watched = (method: Method, name: string): Method =>
    function (...args): unknown {
      if (unused === undefined) {
        if (name === "edit") return watchRecipe(() => method.apply(this, args));
      } else {
        if (unused.size > 0) { for (const used of [this, ...args]) unused.delete(used); }
        if (writes.has(name) && !isInView) {
          return noteWrite({ collection: this, name }, () => method.apply(this, args));
        }
      }
      return method.apply(this, args);
    };
  // Every member counts as a use, the getter of the phase too, which storing a collection reads.
  const unwrap = wrapMethods(holders, () => true, watched);
  checks.watch = watchRecipe;
  return () => {
    checks.watch = undefined;
    unwrap();
  };
}

function noteWrite(write: Write, run: () => unknown): unknown {
  const { collection } = write;
  let result: unknown;
  isInView = collection instanceof RaggedReads;
  try {
    result = run();
  } finally {
    isInView = false;
  }
  const next = Array.isArray(result) ? result[0] : result;
  if (phaseOf(collection) === "frozen" && next !== collection) unused?.set(next, write);
  return result;
}

function watchRecipe<S>(run: () => S): S {
  if (unused !== undefined) return run();
  const writes = unused = new Map<unknown, Write>();
  try {
    const state = run();
    if (writes.size === 0) return state;
    const held = objectsIn(state);
    for (const { collection, name } of writes.values()) {
      if (!held.has(collection)) continue;
      throw new TypeError(
        `Cannot drop the result of ${name}: ${describe(collection)} is frozen in this part of ` +
          "the state, so assign the result in its place",
      );
    }
    return state;
  } finally {
    unused = undefined;
  }
}

/** All that `state` holds, at any depth. A result that is found counts as used. */
function objectsIn(state: unknown): Set<unknown> {
  const found = new Set([state]);
  // The loop also reaches the entries that it adds.
  for (const holder of found) {
    for (const member of membersOf(holder)) if (typeof member === "object") found.add(member);
  }
  return found;
}

function membersOf(holder: unknown): Iterable<unknown> {
  if (typeof holder !== "object" || holder === null || isImmerDraft(holder)) return [];
  if (holder instanceof Map || holder instanceof Set || phaseOf(holder) === "frozen") {
    return (holder as Pick<ReadonlyCollection<unknown, unknown>, "values">).values();
  }
  return hasFields(holder) ? Object.values(holder) : [];
}
