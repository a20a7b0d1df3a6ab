/** Methods are wrapped only while checks are on, so that otherwise a call pays nothing. */

export type Method = (this: object, ...args: unknown[]) => unknown;

/** Takes back what a check installed. */
export type Undo = () => void;

/** The prototypes that hold the methods of `classes`, inherited ones included. */
export function prototypesOf(classes: readonly { prototype: object }[]): object[] {
  const prototypes = new Set<object>();
  for (let { prototype } of classes) {
    for (; prototype !== Object.prototype; prototype = Object.getPrototypeOf(prototype)) {
      prototypes.add(prototype);
    }
  }
  return [...prototypes];
}

/**
 * Puts what `wrap` makes of each method or getter of `holders` in its place. `isWanted` picks them
 * by name.
 */
export function wrapMethods(
  holders: readonly object[],
  isWanted: (name: string | symbol) => boolean,
  wrap: (method: Method, name: string) => Method,
): Undo {
  const undos: Undo[] = [];
  for (const holder of holders) {
    for (const name of Reflect.ownKeys(holder).filter(isWanted)) {
      const member = Object.getOwnPropertyDescriptor(holder, name)!;
      const part = member.get === undefined ? "value" : "get";
      if (typeof member[part] !== "function" || name === "constructor") continue;
      Object.defineProperty(holder, name, { [part]: wrap(member[part], String(name)) });
      undos.push(() => Object.defineProperty(holder, name, member));
    }
  }
  return () => undos.forEach((undo) => undo());
}
