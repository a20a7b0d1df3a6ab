/** One item of a numeric page. As in `access.ts`, each kind of array has a branch of its own. */

const DOUBLE = 0, F32 = 1, I32 = 2, U32 = 3, BIG = 4, BOOL = 5, NARROW = 6;

/** The kind of the numeric format called `name`. */
export function kindOfNumbers(name: string): number {
  const kinds = { f64: DOUBLE, key: DOUBLE, f32: F32, i32: I32, u32: U32, i64: BIG, u64: BIG };
  return name === "bool" ? BOOL : kinds[name as keyof typeof kinds] ?? NARROW;
}

export function readNumber(kind: number, page: number[], offset: number): unknown {
  if (kind === DOUBLE) return +page[offset];
  if (kind === BIG) return page[offset];
  if (kind === F32) return +page[offset];
  if (kind === I32) return page[offset] | 0;
  if (kind === U32) return page[offset] >>> 0;
  if (kind === BOOL) return page[offset] === 1;
  return Array.isArray(page) ? +page[offset] : page[offset];
}

export function writeNumber(kind: number, page: number[], offset: number, value: number): void {
  if (kind === DOUBLE) page[offset] = +value;
  else if (kind === BIG) page[offset] = value;
  else if (kind === F32) page[offset] = +value;
  else if (kind === I32) page[offset] = value | 0;
  else if (kind === U32) page[offset] = value >>> 0;
  else if (kind === BOOL) page[offset] = value ? 1 : 0;
  else if (Array.isArray(page)) page[offset] = +value;
  else (page as number[])[offset] = value;
}
