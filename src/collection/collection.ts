import type { State } from "../storage/state.ts";
import { describe } from "../support/describe.ts";
import { TransientClosedError } from "../support/errors.ts";
import { PHASE, phaseOf } from "../support/phase.ts";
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

/** A front's state. Only those that have transients need to be a full {@linkcode State}. */
type Held = { owner?: State["owner"] };

const CONTENTS = Symbol("contents");
const MAX_SHOWN = 100;

/**
 * Deep equality in test runners sees own enumerable properties alone. This legacy method installs
 * one several times faster than `Object.defineProperty`.
 */
const { __defineGetter__: defineGetter } = {} as {
  __defineGetter__(key: symbol, get: () => unknown): void;
};

/** The state of the front that `create` is making. A parameter would cost a second, slow store. */
let incoming: Held | undefined;
let isOurs: (value: object) => boolean;

/** The state behind a front, or `undefined` for a closed transient. */
export let peekState: <S>(front: object) => S | undefined;

/** Gives a transient another state, or closes it. */
export let replaceState: (front: object, state: Held | undefined) => void;

/**
 * `stateOf` for vectors alone. That function meets too many classes to be cached, which would cost
 * more than the rest of a vector's `get`.
 */
export let stateOfVector: <S>(front: object) => S;

function contents(this: Iterable<unknown>): unknown[] {
  return Array.from(this);
}

/** The root of every front. It holds the state where no tool can see, freeze or proxy it. */
class Front {
  #state = incoming;

  constructor() {
    if (incoming === undefined) {
      throw new TypeError("Cannot construct a collection with `new`: use its `empty` or `from`");
    }
    incoming = undefined;
    defineGetter.call(this, CONTENTS, contents);
  }

  static {
    peekState = (front) => (front as Front).#state as never;
    stateOfVector = (front) => ((front as Front).#state ?? stateOf(front)) as never;
    replaceState = (front, state) => (front as Front).#state = state;
    isOurs = (value) => #state in value;
  }

  get [PHASE](): string {
    const state = this.#state;
    return state === undefined || state.owner !== undefined ? "transient" : "frozen";
  }

  // Deno and Bun honour Node's hook too.
  [Symbol.for("nodejs.util.inspect.custom")](
    this: Front & Iterable<unknown> & { size: number; [Symbol.toStringTag]: string },
    depth: number,
    options: object,
    inspect: (value: unknown, options: object) => string,
  ): string {
    const name = this[Symbol.toStringTag];
    if (this.#state === undefined) return `${name} (closed)`;
    if (depth < 0) return `[${name}]`;
    const shown: unknown[] = [];
    for (const item of this) if (shown.push(item) === MAX_SHOWN) break;
    const more = this.size > shown.length ? ` and ${this.size - shown.length} more` : "";
    return `${name}(${this.size}) ${inspect(shown, { ...options, depth })}${more}`;
  }
}

/**
 * The base of every collection. Its type hides the private field, because a type with one does
 * not survive mapped types such as Immer's `Draft`. A subclass must be iterable and have a `size`
 * and a `Symbol.toStringTag`. Its parameter keeps `new` from compiling.
 * @internal
 */
export type Collection = object;
export const Collection: abstract new (never: never) => object = Front as never;

/** Makes a front of class `type` over `state`. */
export function create<F>(type: { prototype: F }, state: object): F {
  incoming = state;
  return new (type as unknown as new () => F)();
}

/** Makes another front of the same class as `front`. */
export function createLike<F extends object>(front: F, state: object): F {
  return create<F>(front.constructor, state);
}

/** The state behind a front. Throws if the front is a closed transient. */
export function stateOf<S>(front: object): S {
  const state = peekState<S>(front);
  if (state === undefined) throw new TransientClosedError();
  return state;
}

/** Whether `other` is a collection of the same kind as `front`, in either phase. */
export function isSameKind(front: object, other: unknown): other is object {
  if (phaseOf(other) === undefined || kindOf(front).name !== kindOf(other as object).name) {
    return false;
  }
  if (isOurs(other as object)) return true;
  throw new TypeError(
    `Cannot compare with ${describe(other)} of another copy of @firn/collections`,
  );
}
