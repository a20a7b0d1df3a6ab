import { isPlainObject } from "./checks.ts";
import { phaseOf } from "./phase.ts";

/** Decides whether two values count as the same. */
export type Sameness<T> = (a: T, b: T) => boolean;

/** Is told of each entry in which one map differs from another. */
export interface DifferenceVisitor<T, K> {
  delete(key: K, before: T): void;
  insert(key: K, after: T): void;
  update(key: K, before: T, after: T): void;
}

/**
 * Compares arrays, plain objects and collections by content, and all else by `Object.is`.
 * It keeps its own stack, so deep and cyclic data are fine.
 */
export function equalValues(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object") return false;
  const pending: unknown[] = [a, b];
  const compared = new Map<unknown, Set<unknown>>();
  while (pending.length > 0) {
    const right = pending.pop();
    const left = pending.pop();
    const partners = compared.get(left) ?? new Set();
    if (partners.has(right)) continue;
    compared.set(left, partners.add(right));
    if (!equalShallowly(left, right, pending)) return false;
  }
  return true;
}

/** Compares one level, and leaves the pairs of members that differ on `pending`. */
function equalShallowly(left: unknown, right: unknown, pending: unknown[]): boolean {
  const defer = (a: unknown, b: unknown) => Object.is(a, b) || pending.push(a, b) > 0;
  if (phaseOf(left)) return (left as { equals(other: unknown): boolean }).equals(right);
  if (Array.isArray(left) && Array.isArray(right)) {
    if (left.length !== right.length) return false;
    for (let i = 0; i < left.length; i++) defer(left[i], right[i]);
    return true;
  }
  if (!isPlainObject(left) || !isPlainObject(right)) return false;
  const names = Object.keys(left);
  return names.length === Object.keys(right).length &&
    names.every((name) => Object.hasOwn(right, name) && defer(left[name], right[name]));
}
