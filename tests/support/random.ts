import fc from "fast-check";

export { seeded } from "../../examples/support/seeded.ts";

/** Checks a fast-check property with a fixed seed. `FIRN_SEED` and `FIRN_EFFORT` search wider. */
export function check(property, runs = 50) {
  const { FIRN_SEED = 20261225, FIRN_EFFORT = 1 } = globalThis.process.env;
  fc.assert(property, { seed: Number(FIRN_SEED), numRuns: runs * Number(FIRN_EFFORT) });
}

/** `[make(0), make(1), ...]`. */
export function range(length, make = (index) => index) {
  return Array.from({ length }, (_, index) => make(index));
}
