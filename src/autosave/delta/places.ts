/**
 * Objects that a reader has already, but not in the base of a delta: those that an undo brings back,
 * and those that move. To write one again would make it two objects after a restart. A merge would
 * then take a `Date` for changed, and a `SlotMap` would hand out keys twice.
 */

import { kindOf } from "../../collection/kind.ts";
import { type Changeable, changesBetween, isChangeable } from "../../state/changes.ts";
import { isPlainObject } from "../../support/checks.ts";
import { Vector } from "../../vector/vector.ts";
import { treeOf } from "../../vector/vector_reads.ts";
import { type Delta, MAX_DEPTH } from "./delta.ts";
import { fieldOf } from "./plain.ts";

/** A value that the reader has. Only the part that it does not share with `except` is searched. */
export interface Source {
  readonly reference: Delta;
  readonly value: unknown;
  readonly except: unknown;
}

/** Where an object is: under `key` in its parent, or with no parent, what `key` refers to. */
interface Place {
  readonly parent: Place | undefined;
  readonly key: Delta;
}

/** Searches its sources one by one, and only as far as it has to. */
export class Places {
  readonly #sources: Iterator<Source>;
  readonly #found = new Map<object, Place>();

  constructor(sources: Iterable<Source>) {
    this.#sources = sources[Symbol.iterator]();
  }

  /** The delta that points at `object`, if a source holds it. */
  find(object: object): Delta {
    while (!this.#found.has(object)) {
      const { done, value: source } = this.#sources.next();
      if (done) return undefined;
      this.#search(source);
    }
    const path: Delta[] = [];
    for (let place = this.#found.get(object); place; place = place.parent) path.push(place.key);
    return ["at", ...path.reverse()];
  }

  #search({ reference, value, except }: Source): void {
    const seen = new Set<object>();
    const enter = (value: unknown, except: unknown, place: Place, depth: number) => {
      if (typeof value !== "object" || value === null || value === except) return;
      if (depth > MAX_DEPTH || seen.has(value)) return;
      seen.add(value);
      this.#found.set(value, place);
      forEachChild(value, except, (key, child, other) => {
        enter(child, other, { parent: place, key }, depth + 1);
      });
    };
    enter(value, except, { parent: undefined, key: reference }, 0);
  }
}

type Visit = (key: unknown, child: unknown, other: unknown) => void;

/** Visits at least the children that differ from those of `other`, each with its counterpart. */
function forEachChild(value: object, other: unknown, visit: Visit): void {
  if (Array.isArray(value) || isPlainObject(value)) {
    for (const name of Object.keys(value)) visit(name, fieldOf(value, name), fieldOf(other, name));
  } else if (mayHoldObjects(value)) {
    const changes = changesBetween(other, value);
    if (changes === undefined) {
      for (const [key, item] of value.entries()) visit(key, item, null);
    }
    for (const change of changes ?? []) {
      if (change.type === "splice") {
        const { index, removed, inserted } = change;
        inserted.forEach((item, i) => visit(index as number + i, item, removed[i]));
      } else if (change.type !== "delete") {
        visit(change.key, change.after, change.type === "update" ? change.before : null);
      }
    }
  }
}

interface Container extends Changeable {
  entries(): Iterable<[unknown, unknown]>;
}

/** Whether this is a map, or a `Vector` of more than numbers. */
function mayHoldObjects(value: unknown): value is Container {
  if (value instanceof Vector) return treeOf(value).format.holdsReferences;
  return isChangeable(value) && kindOf(value).changes === "keyed" && "get" in value;
}

/** What the keys of an `at` delta lead to from `value`. */
export function readAt(value: unknown, [, , ...keys]: Delta): unknown {
  for (const key of keys) value = mayHoldObjects(value) ? value.get(key) : fieldOf(value, key);
  return value;
}
