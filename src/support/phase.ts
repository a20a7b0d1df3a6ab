/** Every collection answers to this symbol. It is registered, so other copies of Firn do too. */
export const PHASE: unique symbol = Symbol.for("@firn/collections/phase");

/** The phase of a collection, or `undefined` for any other value. */
export function phaseOf(value: unknown): "frozen" | "transient" | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  return (value as Record<symbol, "frozen" | "transient" | undefined>)[PHASE];
}

/** Throws if `value` is a transient, which would go on changing inside a frozen version. */
export function refuseTransient(value: unknown): void {
  if (phaseOf(value) === "transient") {
    throw new TypeError("Cannot store a transient as a value: freeze it first");
  }
}
