/** A persistent stack. The empty one is `undefined`. */
export interface Stack<T> {
  readonly top: T;
  readonly rest: Stack<T> | undefined;
  readonly length: number;
}

/** `rest` with one more item on top. */
export function pushed<T>(top: T, rest: Stack<T> | undefined): Stack<T> {
  return { top, rest, length: rest === undefined ? 1 : rest.length + 1 };
}

/** A stack of `items`, with the first on top. */
export function stackOf<T>(items: readonly T[]): Stack<T> | undefined {
  let stack: Stack<T> | undefined;
  for (let i = items.length - 1; i >= 0; i--) stack = pushed(items[i], stack);
  return stack;
}

/** The items of a stack, from the top down. */
export function itemsOf<T>(stack: Stack<T> | undefined): T[] {
  const items = new Array<T>(stack?.length ?? 0);
  for (let i = 0; stack !== undefined; stack = stack.rest) items[i++] = stack.top;
  return items;
}
