/**
 * What a collection holds behind its frozen or transient front.
 *
 * Every write is a method that changes a state in place, copying whichever nodes the state does
 * not own. A transient writes to its own state; a frozen front writes to a fork of its state.
 */
export interface State {
  /** Present while a transient is writing to this state. */
  owner: Owner | undefined;
  /** An O(1) copy with no owner. All nodes are now shared, so neither side owns any. */
  fork(): this;
  /** Whether this state holds just what `base`, which it was forked from, holds. */
  sameAs(base: this): boolean;
  /** Gives the pages that this state owns back to the pool. It is not read again. */
  release(): void;
  /** Called once a transient's writes are over and this state is to be a version. */
  seal?(): void;
}

/** The token of one transient, from `transient()` to `freeze()`. */
export class Owner {
  /** Counts the writes after which an iterator could skip or repeat an entry. */
  revision = 0;
  /** Set by a change that the contents do not show, such as a key that was used up. */
  altered = false;
  /** The key or index of a recent write: the likeliest proof of a change. */
  lastWritten = -1;
  /** Set while a write runs the user's callback, which must not write too. */
  busy = false;
  /** Whatever the state's own writes keep from one to the next. */
  declare memo?: unknown;
  /** The frozen collection to return if nothing changes. */
  declare readonly origin: object;
  /** The state of `origin`. */
  declare readonly base: State;

  constructor(origin: object, base: State) {
    this.origin = origin;
    this.base = base;
  }
}
