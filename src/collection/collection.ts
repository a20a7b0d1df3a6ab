import type { State } from "../storage/state.ts";
import { describe } from "../support/describe.ts";
import { SAME_CONTENTS, type Sameness } from "../support/equality.ts";
import { TransientClosedError } from "../support/errors.ts";
import { PHASE, phaseOf } from "../support/phase.ts";
import { type InspectArguments, show } from "./inspect.ts";
import { kindOf } from "./kind.ts";

/**
 * The reads that every collection has, in both phases.
 *
 * @typeParam K The type of the keys or indexes.
 * @typeParam T The type of the values.
 */
export interface ReadonlyCollection<K, T> {
  /** The number of entries. */
  readonly size: number;
  /** The value under `key`, or `undefined` if there is none. */
  get(key: K): T | undefined;
  /** The value under `key`. Throws, naming the key, if there is none. */
  getOrThrow(key: K): T;
  /** Whether there is a value under `key`. */
  has(key: K): boolean;
  /** The keys, in order. */
  keys(): IterableIterator<K>;
  /** The values, in the order of their keys. */
  values(): IterableIterator<T>;
  /** Each key with its value, in order. */
  entries(): IterableIterator<[K, T]>;
  /** Calls `visit` with each value and its key, in order. */
  forEach(visit: (value: T, key: K) => void): void;
  /** Whether `other` is the same kind of collection, with equal contents. */
  equals(other: unknown): boolean;
}

/** What a collection holds. Only one that has a transient needs a full {@linkcode State}. */
type HeldState = { owner?: State["owner"] };

const CONTENTS = Symbol("contents");

/**
 * Test runners compare only own enumerable properties, so each collection has one: a getter of its
 * contents. This legacy method installs it several times faster than `Object.defineProperty`.
 */
const defineGetter = (Object.prototype as {
  __defineGetter__(key: symbol, get: () => unknown): void;
}).__defineGetter__;

/**
 * The state for the collection that `create` is making. If the constructor took it as a parameter,
 * `#state` would be written twice, which is slow in a class with this many subclasses.
 */
let incoming: HeldState | undefined;
let isOurs: (value: object) => boolean;

/** The state behind a collection, or `undefined` for a closed transient. */
export let peekState: <S>(collection: object) => S | undefined;

/** Gives a transient another state, or closes it. */
export let replaceState: (collection: object, state: HeldState | undefined) => void;

/**
 * `stateOf` for vectors alone. An engine makes a property read quick only while it sees few classes,
 * and the one in `stateOf` sees them all, which would double the time of a vector's `get`.
 */
export let stateOfVector: <S>(collection: object) => S;

function contents(this: Iterable<unknown>): unknown[] {
  return Array.from(this);
}

/** Holds a collection's state in a private field, where no tool can see, freeze or proxy it. */
class StateHolder {
  #state = incoming;

  constructor() {
    if (incoming === undefined) {
      throw new TypeError("Cannot construct a collection with `new`: use its `empty` or `from`");
    }
    incoming = undefined;
    defineGetter.call(this, CONTENTS, contents);
  }

  static {
    peekState = (collection) => (collection as StateHolder).#state as never;
    stateOfVector = (collection) =>
      ((collection as StateHolder).#state ?? stateOf(collection)) as never;
    replaceState = (collection, state) => (collection as StateHolder).#state = state;
    isOurs = (value) => #state in value;
  }

  get [PHASE](): string {
    const state = this.#state;
    return state === undefined || state.owner !== undefined ? "transient" : "frozen";
  }

  [SAME_CONTENTS](other: unknown, same: Sameness<unknown>): boolean | undefined {
    return compareKinds(this, other, (value) => #state in value) &&
      kindOf(this).sameContents?.(this, other, same);
  }

  // Deno and Bun honour Node's hook too.
  [Symbol.for("nodejs.util.inspect.custom")](
    this: StateHolder & Iterable<unknown> & { size: number; [Symbol.toStringTag]: string },
    ...args: InspectArguments
  ): unknown {
    return this.#state === undefined ? `${this[Symbol.toStringTag]} (closed)` : show(this, ...args);
  }
}

/**
 * The base of every collection. Its type hides the private field, because a type with one does
 * not survive mapped types such as Immer's `Draft`. A subclass must be iterable and have a `size`
 * and a `Symbol.toStringTag`. Its parameter keeps `new` from compiling.
 * @internal
 */
export type Collection = object;
export const Collection: abstract new (never: never) => object = StateHolder as never;

/** Makes a collection of class `type` over `state`. */
export function create<F>(type: { prototype: F }, state: object): F {
  incoming = state;
  return new (type as unknown as new () => F)();
}

/** Makes another collection of the same class as `collection`. */
export function createLike<F extends object>(collection: F, state: object): F {
  return create<F>(collection.constructor, state);
}

/**
 * The state behind a collection. Throws if that is a closed transient. It cannot know the type of
 * the state, so each class calls it from one typed accessor, such as `tableOf`.
 */
export function stateOf<S>(collection: object): S {
  const state = peekState<S>(collection);
  if (state === undefined) throw new TransientClosedError();
  return state;
}

/** Whether `other` is a collection of the same kind as `collection`, in either phase. */
export function isSameKind(collection: object, other: unknown): other is object {
  return compareKinds(collection, other, isOurs);
}

/**
 * `StateHolder` calls this with a test of its own. If its methods led to `isOurs`, which its static
 * block sets, a bundler would keep the class in a program that uses no collection.
 */
function compareKinds(
  collection: object,
  other: unknown,
  isOurs: (value: object) => boolean,
): other is object {
  if (phaseOf(other) === undefined || kindOf(collection).name !== kindOf(other as object).name) {
    return false;
  }
  if (isOurs(other as object)) return true;
  throw new TypeError(
    `Cannot compare with ${describe(other)} of another copy of @firn/collections`,
  );
}
