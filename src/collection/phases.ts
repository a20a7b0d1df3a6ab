/**
 * How a write reaches a state, in either phase. A caller passes the state that it got from its
 * class's own accessor, such as `treeOf`, so that the write is typed without a cast.
 */

import { Owner, type State } from "../storage/state.ts";
import { checkSynchronous } from "../support/checks.ts";
import { create, createLike, peekState, replaceState, stateOf } from "./collection.ts";
import { kindOf } from "./kind.ts";

/** Opens a transient of class `type` on a frozen collection. */
export function openTransient<T>(frozen: object, type: { prototype: T }): T {
  return create(type, forkFor(frozen, stateOf<State>(frozen)));
}

/** Closes a transient and returns the next version: the one it came from, if nothing changed. */
export function freeze<F>(transient: object): F {
  const state = writable(stateOf<State>(transient));
  replaceState(transient, undefined);
  return commit(state) as F;
}

/** Closes a transient, if it is open, and throws its writes away. */
export function abandon(transient: object): void {
  peekState<State>(transient)?.release();
  replaceState(transient, undefined);
}

/** Runs `recipe` on a transient and freezes it. If the recipe fails, nothing has changed. */
export function runEdit<T extends { freeze(): F }, F>(transient: T, recipe: (t: T) => unknown): F {
  try {
    checkSynchronous(recipe(transient));
    return transient.freeze();
  } catch (error) {
    abandon(transient);
    throw error;
  }
}

/** The next version of a frozen collection, whose state is `base`: `write` changes a fork of it. */
export function derive<F extends object, S extends State>(
  frozen: F,
  base: S,
  write: (state: S) => void,
): F {
  const state = forkFor(frozen, base);
  attempt(state, write);
  return commit(state) as F;
}

/** Like `derive`, for a write with a result. */
export function deriveWith<F extends object, S extends State, R>(
  frozen: F,
  base: S,
  write: (state: S) => unknown,
): [F, R] {
  let result: unknown;
  return [derive(frozen, base, (state) => result = write(state)), result as R];
}

/** Returns the state of a transient, unless one of its writes is running a callback now. */
export function writable<S extends State>(state: S): S {
  if (state.owner!.busy) {
    throw new TypeError("Cannot write to a transient from the callback of one of its own writes");
  }
  return state;
}

/** Runs a write on a transient's state. Getters and callbacks that it meets can only read. */
export function inPlace<S extends State, R>(state: S, write: (state: S) => R): R {
  return whileBusy(writable(state), () => write(state));
}

/**
 * Runs a write of several steps on a transient, whose state is `before`, all or nothing. It goes to
 * a fork, so callbacks see the transient as it was.
 */
export function atomically<S extends State, R>(
  transient: object,
  before: S,
  write: (state: S) => R,
): R {
  const owner = writable(before).owner!;
  const state = before.fork();
  state.owner = Object.assign(new Owner(owner.origin, owner.base), owner);
  const result = whileBusy(before, () => attempt(state, write));
  replaceState(transient, state);
  return result;
}

/** Runs a user's callback, during which a transient that has `state` can be read but not written. */
export function whileBusy<R>({ owner }: State, callback: () => R): R {
  if (owner === undefined) return callback();
  const { busy } = owner;
  owner.busy = true;
  try {
    return callback();
  } finally {
    owner.busy = busy;
  }
}

/** Ties an iterator to a transient: it throws once that closes, or once entries may have moved. */
export function guarded<T>(transient: object, source: Iterator<T>): IterableIterator<T> {
  const { revision } = stateOf<State>(transient).owner!;
  return {
    next(): IteratorResult<T> {
      if (stateOf<State>(transient).owner!.revision === revision) return source.next();
      const { name } = kindOf(transient);
      throw new TypeError(`Cannot go on iterating: the transient ${name} gained or moved entries`);
    },
    [Symbol.iterator](): IterableIterator<T> {
      return this;
    },
  };
}

/** A fork of `base`, the state of `frozen`, with an owner that may write to it. */
function forkFor<S extends State>(frozen: object, base: S): S {
  const state = base.fork();
  state.owner = new Owner(frozen, base);
  return state;
}

/** Runs a write on a fork. If it throws, the pages that the fork took go back to the pool. */
function attempt<S extends State, R>(state: S, write: (state: S) => R): R {
  try {
    return write(state);
  } catch (error) {
    state.release();
    throw error;
  }
}

/** Ends the writes to a fork, and returns its version: the one it came from, if the two agree. */
function commit(state: State): object {
  const { origin, base, altered } = state.owner!;
  const isUnchanged = !altered && state.sameAs(base);
  state.owner = undefined;
  if (isUnchanged) {
    state.release();
    return origin;
  }
  state.seal?.();
  return createLike(origin, state);
}
