import fc from "fast-check";

/** Checks a fast-check property with a fixed seed. `FIRN_SEED` and `FIRN_EFFORT` search wider. */
export function check(property, runs = 50) {
  const { FIRN_SEED = 20261225, FIRN_EFFORT = 1 } = globalThis.process.env;
  fc.assert(property, { seed: Number(FIRN_SEED), numRuns: runs * Number(FIRN_EFFORT) });
}

/** A seeded source of integers from 0 up to, but not including, its argument. */
export function seeded(seed = 1) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor((state >>> 0) / 2 ** 32 * bound);
  };
}

/** `[make(0), make(1), ...]`. */
export function range(length, make = (index) => index) {
  return Array.from({ length }, (_, index) => make(index));
}
