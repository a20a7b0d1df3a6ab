/**
 * What a collection holds privately, in either phase.
 *
 * Every write is a method that changes a state in place, copying whichever nodes the state does
 * not own. A transient writes to its own state; a frozen collection writes to a fork of its state.
 */
export interface State {
  /** Present while this state is being written. */
  owner: Owner | undefined;
  /** An O(1) copy with no owner. All nodes are now shared, so neither side owns any. */
  fork(): this;
  /** Whether this state holds just what `base`, which it was forked from, holds. */
  sameAs(base: this): boolean;
  /** Gives the pages that this state owns back to the pool. It is not read again. */
  release(): void;
  /** Called once the writes are over and this state is to be a version. */
  seal?(): void;
}

/** Marks a state as being written: by a transient until `freeze()`, or by one frozen write. */
export class Owner {
  /** Counts the writes after which an iterator could skip or repeat an entry. */
  revision = 0;
  /**
   * Set when the result is a new version whatever it holds, so that it needs no comparison: by a
   * write that has compared already, or one that the contents do not show, such as using up a key.
   */
  altered = false;
  /** The key or index of a recent write, where a comparison is likeliest to find a difference. */
  lastWritten = -1;
  /** Set while a write runs the user's callback, which must not write too. */
  busy = false;
  /** A shortcut that one write leaves for the next, such as a slot table's `Appender`. */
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
