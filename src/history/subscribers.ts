import { checkType } from "./options.ts";

/** The most changes that subscribers may make in a row, before it counts as an endless loop. */
const MAX_CASCADE = 100_000;

/** What a subscriber of a {@linkcode History} is told beside the two states. */
export interface HistoryEvent {
  /** The method that was called. `push` counts as `"edit"`, and `undoable: false` as `"outside"`. */
  readonly cause:
    | "edit"
    | "outside"
    | "undo"
    | "redo"
    | "goTo"
    | "revert"
    | "begin"
    | "commit"
    | "cancel"
    | "rebase"
    | "migrate"
    | "clear"
    | "clearRedo"
    | "reset";
}

export type Cause = HistoryEvent["cause"];

type Listener<S> = (present: S, previous: S, event: HistoryEvent) => void;

interface Subscription<S> {
  /** Cleared on unsubscribing, so that queued notifications skip it too. */
  listener: Listener<S> | undefined;
}

/** One change, and who was subscribed when it was made. */
interface Notification<S> {
  readonly subscriptions: readonly Subscription<S>[];
  readonly present: S;
  readonly previous: S;
  readonly cause: Cause;
}

/** Tells every subscriber of every change, in order, whatever any of them does meanwhile. */
export class Subscribers<S> {
  /** Replaced on every change, never written in place, because notifications hold on to it. */
  #subscriptions: readonly Subscription<S>[] = [];
  /** While subscribers are being called: the first change, then those that they have made. */
  #queue: Notification<S>[] | undefined;

  add(listener: Listener<S>): () => void {
    checkType("a subscriber", listener ?? null, "function");
    const subscription: Subscription<S> = { listener };
    this.#subscriptions = [...this.#subscriptions, subscription];
    return () => {
      subscription.listener = undefined;
      this.#subscriptions = this.#subscriptions.filter((other) => other !== subscription);
    };
  }

  /** Throws if subscribers keep answering changes with changes. */
  checkCascade(): void {
    if (this.#queue === undefined || this.#queue.length <= MAX_CASCADE) return;
    throw new RangeError(
      `Cannot change the history: its subscribers have made ${MAX_CASCADE} changes in a row`,
    );
  }

  /**
   * Calls every subscriber, and then rethrows any errors. A change made by a subscriber is queued
   * until everyone has heard of the earlier ones.
   */
  notify(present: S, previous: S, cause: Cause): void {
    if (this.#subscriptions.length === 0) return;
    const notification = { subscriptions: this.#subscriptions, present, previous, cause };
    if (this.#queue !== undefined) return void this.#queue.push(notification);
    const errors: unknown[] = [];
    for (const { subscriptions, present, previous, cause } of this.#queue = [notification]) {
      for (const { listener } of subscriptions) {
        try {
          listener?.(present, previous, { cause });
        } catch (error) {
          errors.push(error);
        }
      }
    }
    this.#queue = undefined;
    if (errors.length === 1) throw errors[0];
    if (errors.length > 1) throw new AggregateError(errors, "Subscribers of a history threw");
  }
}
