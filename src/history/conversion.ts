import { checkSynchronous } from "../support/checks.ts";
import { freezeIfChecking } from "../support/dev_checks.ts";

/**
 * Wraps the callback of `rebase` or `migrate`, so that versions that held one object still do
 * afterwards. `accept` checks what it returned for a state, and gives the result to keep.
 */
export function onceForEach<S, T>(
  action: string,
  convert: (state: S) => T,
  accept: (state: S, next: T) => T,
): (state: S) => T {
  const results = new Map<S, T>();
  return (state) => {
    // Primitives skip this: to a map, -0 is 0.
    if (typeof state === "object" && results.has(state)) return results.get(state)!;
    const next = convert(state);
    if (next === undefined && state !== undefined) {
      throw new TypeError(
        `Cannot ${action} with a callback that returns nothing: return the state`,
      );
    }
    if (next instanceof Promise) checkSynchronous(next);
    const result = accept(state, next);
    freezeIfChecking(result);
    results.set(state, result);
    return result;
  };
}
