/** Finds one place where two states differ, so that it can be looked at again without a search. */

import { kindOf } from "../collection/kind.ts";
import { isIndex, isPlainObject } from "../support/checks.ts";
import { equalValues } from "../support/equality.ts";
import { indexesOf, isSparse } from "../support/sparse_arrays.ts";
import { type Changeable, changesBetween, isChangeable } from "./changes.ts";

/** The field names, indexes and keys that lead from a state to a value inside it. */
export type Path = readonly unknown[];

/** Ends the descent into cyclic data. A shorter path is still right, only slower to check. */
const MAX_PATH_LENGTH = 8;

/** A path to a place where `a` and `b` have unequal contents, or `undefined` if they are equal. */
export function findDifference(a: unknown, b: unknown): Path | undefined {
  const path: unknown[] = [];
  while (path.length < MAX_PATH_LENGTH) {
    const key = keysToCompare(a, b).find((key) => differAt([key], a, b));
    if (key === undefined) break;
    path.push(key);
    if (isSliced(a)) break;
    [a, b] = [childOf(a, key), childOf(b, key)];
  }
  return path.length > 0 || !equalValues(a, b) ? path : undefined;
}

/** Whether `a` and `b` have unequal contents at `path`. Any path is safe, even one that is gone. */
export function differAt(path: Path, a: unknown, b: unknown): boolean {
  return !equalValues(path.reduce(childOf, a), path.reduce(childOf, b));
}

function keysToCompare(a: unknown, b: unknown): unknown[] {
  if (Array.isArray(a)) return isSparse(a) ? indexesOf(a) : [...a.keys()];
  if (isPlainObject(a)) return Object.keys(a);
  // Collections of different sizes are told apart at once, so the path can end at them.
  if (!isChangeable(a) || !isChangeable(b) || a.size !== b.size) return [];
  return (changesBetween(a, b) ?? []).flatMap((change) =>
    change.type === "splice"
      ? change.inserted.map((_, i) => (change.index as number) + i)
      : [change.key]
  );
}

function childOf(parent: unknown, key: unknown): unknown {
  if (isSliced(parent)) return isIndex(key, parent.size) ? parent.slice(key, key + 1) : undefined;
  if (isChangeable(parent)) return parent.get(key);
  if (Array.isArray(parent)) return typeof key === "number" ? parent[key] : undefined;
  const isField = isPlainObject(parent) && typeof key === "string" && Object.hasOwn(parent, key);
  return isField ? parent[key] : undefined;
}

/**
 * Whether to look at an item of `value` through a slice of one. In any sequence but a vector, `get`
 * may return a new typed array each time, and two of those never count as equal.
 */
function isSliced(value: unknown): value is Sliceable {
  if (!isChangeable(value)) return false;
  const { changes, name } = kindOf(value);
  return changes === "splice" && name !== "Vector";
}

interface Sliceable extends Changeable {
  slice(start: number, end: number): unknown;
}
