// What the workers of the pool run.
export const length = (row) => Math.hypot(...row);

/** Ends its worker, as each runtime allows. */
export function quit() {
  (globalThis.close ?? globalThis.process.exit)();
  return new Promise(() => {});
}
