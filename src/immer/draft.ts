import type { Atom, Opened } from "../state/editable.ts";

/**
 * A state inside a recipe: objects and arrays are writable and collections are transients, at any
 * depth. Inside a `Map` or a `Set`, collections stay frozen, as in a plain Immer recipe.
 */
export type Draft<T> = T extends Atom ? T
  : T extends { transient(): infer Transient } ? Opened<Transient>
  : T extends ReadonlyMap<infer K, infer V> ? Map<K, V>
  : T extends ReadonlySet<infer V> ? Set<V>
  : T extends readonly unknown[] ? { -readonly [At in keyof T]: Draft<T[At]> }
  : T extends object ? Pick<T, keyof T> extends T ? DraftFields<T> : T
  : T;

/**
 * The draft of a record. It has a name so that an editor shows that, and not every field.
 * @internal
 */
export type DraftFields<T> = { -readonly [Name in keyof T]: Draft<T[Name]> };

/** Writes to a draft, or leaves it alone and returns the next state. */
export type Recipe<S> = (draft: Draft<S>) => S | Draft<S> | void;
