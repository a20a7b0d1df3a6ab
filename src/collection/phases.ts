import { Owner, type State } from "../storage/state.ts";
import { checkSynchronous } from "../support/checks.ts";
import { create, createLike, kindOf, peekState, replaceState, stateOf } from "./collection.ts";

/** Opens a transient of class `type` on a frozen collection. */
export function openTransient<T>(frozen: object, type: { prototype: T }): T {
  const base = stateOf<State>(frozen);
  const state = base.fork();
  state.owner = new Owner(frozen, base);
  return create(type, state);
}

/** The state of a transient that is about to be written. */
export function writable<S extends State>(transient: object): S {
  return idle(stateOf<S>(transient));
}

/** Throws if a transient's `state` is in the middle of a write. */
export function idle<S extends State>(state: S): S {
  if (state.owner!.busy) {
    throw new TypeError("Cannot write to a transient from the callback of one of its own writes");
  }
  return state;
}

/** Closes a transient and returns the next version: the one it came from, if nothing changed. */
export function freeze<F>(transient: object): F {
  const state = writable(transient);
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

/** The next version of a frozen collection after a write of several steps. */
export function derive<F extends object, S extends State>(frozen: F, write: (state: S) => void): F {
  const base = stateOf<S>(frozen);
  const state = base.fork();
  state.owner = new Owner(frozen, base);
  attempt(state, write);
  return commit(state) as F;
}

/** Like `derive`, for a write with a result. */
export function deriveWith<F extends object, S extends State, R>(
  frozen: F,
  write: (state: S) => unknown,
): [F, R] {
  let result: unknown;
  return [derive(frozen, (state: S) => result = write(state)), result as R];
}

/** Runs a write of several steps on a transient, all or nothing. Callbacks see it as it was. */
export function atomically<S extends State, R>(transient: object, write: (state: S) => R): R {
  const before = writable<S>(transient);
  const owner = before.owner!;
  const state = before.fork();
  state.owner = Object.assign(new Owner(owner.origin, owner.base), owner);
  const result = whileBusy(before, () => attempt(state, write));
  replaceState(transient, state);
  return result;
}

/** Runs a write on a transient. The getters and callbacks that it meets can read, but not write. */
export function inPlace<S extends State, R>(transient: object, write: (state: S) => R): R {
  const state = writable<S>(transient);
  return whileBusy(state, () => write(state));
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
      throw new TypeError(
        `Cannot go on iterating: the transient ${kindOf(transient)} gained or moved entries`,
      );
    },
    [Symbol.iterator](): IterableIterator<T> {
      return this;
    },
  };
}

function attempt<S extends State, R>(state: S, write: (state: S) => R): R {
  try {
    return write(state);
  } catch (error) {
    state.release();
    throw error;
  }
}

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
