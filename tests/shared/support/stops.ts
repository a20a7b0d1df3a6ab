const WRITES = [
  ...["set", "setNumber", "setCodes", "copy"],
  ...["store", "compareAndSwap", "compareAndSwapPair", "increment", "listen", "signal"],
];

export class Stopped extends Error {}

/**
 * Calls `observe` after each write to shared memory by this thread, until the result is called.
 * Once `isDead()`, writes throw `Stopped` and do nothing, so that no cleanup reaches the store.
 */
export function afterEachWrite({ prototype }, observe, isDead = () => false) {
  const originals = WRITES.map((name) => [name, prototype[name]]);
  for (const [name, write] of originals) {
    prototype[name] = function (...args) {
      if (isDead()) throw new Stopped();
      const result = write.apply(this, args);
      observe(name);
      return result;
    };
  }
  return () => originals.forEach(([name, write]) => prototype[name] = write);
}
