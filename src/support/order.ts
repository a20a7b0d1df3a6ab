/** Orders numbers, bigints and strings as `<` does, with `NaN` and then `undefined` last. */
export function ascending(a: unknown, b: unknown): number {
  if (a! < b!) return -1;
  if (a! > b!) return 1;
  const rank = (value: unknown) => value === undefined ? 2 : Number.isNaN(value) ? 1 : 0;
  return rank(a) - rank(b);
}
