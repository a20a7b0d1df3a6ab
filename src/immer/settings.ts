/** Functions of the copy of Immer that Firn uses, for an app that has another version, or none. */

import * as immer from "immer";

/**
 * Lets recipes read and write a `Map` or a `Set`. Call it once, before the first such recipe.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { enableMapSet, produce } from "@firn/collections/immer";
 *
 * enableMapSet();
 * const next = produce({ tags: new Set(["a"]) }, (doc) => void doc.tags.add("b"));
 * assertEquals([...next.tags], ["a", "b"]);
 * ```
 */
export function enableMapSet(): void {
  immer.enableMapSet();
}

/**
 * Says whether the plain data that recipes produce is frozen deeply. It is by default.
 *
 * @example
 * ```ts
 * import { assert } from "@std/assert";
 * import { produce, setAutoFreeze } from "@firn/collections/immer";
 *
 * setAutoFreeze(false);
 * assert(!Object.isFrozen(produce({ n: 0 }, (doc) => void doc.n++)));
 * setAutoFreeze(true);
 * ```
 */
export function setAutoFreeze(isOn: boolean): void {
  immer.setAutoFreeze(isOn);
}
