import { Collection } from "../collection/collection.ts";
import { describe } from "../support/describe.ts";
import type { Undo } from "./methods.ts";

/**
 * `items[0] = x` and `shapes[id] = x` would only add a field to the collection's object. Such an
 * assignment looks for a setter all the way up the prototypes, so this waits for it at the top.
 */
export function refuseAssignments(): Undo {
  const top = new Proxy({}, {
    set(target, name, value, receiver): boolean {
      // Other libraries mark objects with symbols. And some compilers turn the declaration of a
      // field into an assignment: the only one is that of `Sparse`.
      if (typeof name === "symbol" || name === "dimension") {
        return Reflect.set(target, name, value, receiver);
      }
      const form = name === "length" ? "truncate(size)" : "set(key, value)";
      throw new TypeError(
        `Cannot assign ${describe(name)} of ${describe(receiver)}: call \`${form}\``,
      );
    },
  });
  Object.setPrototypeOf(Collection.prototype, top);
  return () => Object.setPrototypeOf(Collection.prototype, Object.prototype);
}
