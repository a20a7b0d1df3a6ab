/** What code that handles every collection needs to know of each class. */

import type { Sameness } from "../support/equality.ts";

/**
 * Describes one kind of collection. Its frozen and its transient class both have it as
 * `private static readonly kind`, where it is no part of the API and keeps no class in a bundle.
 *
 * @typeParam C The type of a collection of this kind, in either phase.
 */
export interface Kind<C = never> {
  /** The name of the frozen class. */
  readonly name: string;
  /** The form of the changes that `diff` reports and `apply` takes, if it has those. */
  readonly changes: "splice" | "keyed" | undefined;
  /** Names all that changes cannot alter, such as the layout, or what a view is a view of. */
  storageOf(collection: C): string;
  /**
   * Whether two collections of this kind have the same keys, with values that are the `same`. A
   * kind whose values can hold collections needs it, so that nesting does not overflow the stack.
   */
  sameContents?(a: C, b: C, same: Sameness<unknown>): boolean;
}

/** The kind of a collection, which may come from another copy of Firn. */
export function kindOf(collection: object): Kind<object> {
  return (collection.constructor as { kind?: Kind<object> }).kind ?? guessKind(collection);
}

/** Whether the changes between two collections apply to the first without rounding or refusal. */
export function haveSameStorage(a: object, b: object): boolean {
  const kind = kindOf(a);
  return kind.name === kindOf(b).name && kind.storageOf(a) === kindOf(b).storageOf(b);
}

/** The classes of Firn's first release have no descriptor. */
function guessKind(collection: { [Symbol.toStringTag]?: string }): Kind<object> {
  const changes = "splice" in collection ? "splice" : "keyed";
  return { name: collection[Symbol.toStringTag]!, changes, storageOf: () => "" };
}
