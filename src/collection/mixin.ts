/**
 * A subclass of `reads` that also has the methods of `writes`. A collection needs both its own
 * reads, which its two phases share, and the writes that it shares with other collections, but a
 * class can extend only one. The caller states the type of the result.
 */
export function mix(reads: unknown, writes: { prototype: object }): never {
  abstract class Mixed extends (reads as abstract new () => object) {}
  const { constructor: _, ...methods } = Object.getOwnPropertyDescriptors(writes.prototype);
  Object.defineProperties(Mixed.prototype, methods);
  return Mixed as never;
}
