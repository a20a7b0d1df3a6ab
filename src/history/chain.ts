/** A persistent stack. The empty one is `undefined`. */
export interface Chain<T> {
  readonly top: T;
  readonly rest: Chain<T> | undefined;
  readonly length: number;
}

/** `rest` with one more item on top. */
export function link<T>(top: T, rest: Chain<T> | undefined): Chain<T> {
  return { top, rest, length: rest === undefined ? 1 : rest.length + 1 };
}

/** A chain of `items`, with the first on top. */
export function chainOf<T>(items: readonly T[]): Chain<T> | undefined {
  let chain: Chain<T> | undefined;
  for (let i = items.length - 1; i >= 0; i--) chain = link(items[i], chain);
  return chain;
}

/** The items of a chain, from the top down. */
export function itemsOf<T>(chain: Chain<T> | undefined): T[] {
  const items = new Array<T>(chain?.length ?? 0);
  for (let i = 0; chain !== undefined; chain = chain.rest) items[i++] = chain.top;
  return items;
}
