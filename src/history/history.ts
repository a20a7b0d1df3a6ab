import { edit } from "../state/edit.ts";
import type { Editable } from "../state/editable.ts";
import { refuseTransients } from "../state/transients.ts";
import { describe } from "../support/describe.ts";
import { goTo } from "./go_to.ts";
import { Journal } from "./journal.ts";
import type { TimelineJSON } from "./json.ts";
import {
  checkStep,
  type HistoryOptions,
  settingsFrom,
  type StepDetails,
  type StepOptions,
} from "./options.ts";
import { rebase } from "./rebase.ts";
import type { Branch, Step } from "./steps.ts";
import { Subscribers } from "./subscribers.ts";
import { journalOf, Timeline, timelineOver } from "./timeline.ts";

/**
 * A state that changes in steps, which can be undone, redone and subscribed to. The state is any
 * immutable value: a collection, a record of them, or plain data.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { History, SlotMap } from "@firn/collections";
 *
 * const history = new History({ shapes: SlotMap.empty<string>() }, { limit: 500 });
 * const key = history.edit((doc) => doc.shapes.insert("circle"), { label: "Add shape" });
 * history.undo();
 * assertEquals(history.present.shapes.get(key), undefined);
 * history.redo();
 * assertEquals(history.present.shapes.get(key), "circle");
 * ```
 *
 * @typeParam S The type of the state.
 * @typeParam Meta The type of the data that steps may carry.
 */
export class History<S, Meta = unknown> {
  readonly #journal: Journal<S>;
  readonly #subscribers = new Subscribers<S>();
  #timeline: Timeline<S, Meta> | undefined;
  /** Set while a write runs, since a write from one of its callbacks would be overwritten. */
  #isWriting = false;

  /** A history with `state` as its present, and no steps. */
  constructor(state: S, options?: HistoryOptions<NoInfer<S>>) {
    this.#journal = Journal.startingAt(state, settingsFrom(options));
  }

  /** The name of the class. */
  get [Symbol.toStringTag](): "History" {
    return "History";
  }

  /** The state now. */
  get present(): S {
    return this.#journal.present;
  }

  /** All that this holds now, as a frozen value. It is the same object until the next change. */
  get timeline(): Timeline<S, Meta> {
    return this.#timeline ??= timelineOver(this.#journal.fork());
  }

  /** Whether there is a step to undo. */
  get canUndo(): boolean {
    return this.undoCount > 0;
  }

  /** Whether there is a step to redo. */
  get canRedo(): boolean {
    return this.redoCount > 0;
  }

  /** How many steps can be undone, which is also the index of the present in `steps()`. */
  get undoCount(): number {
    return this.#journal.committed().past.size;
  }

  /** How many steps can be redone. */
  get redoCount(): number {
    return this.#journal.committed().future?.length ?? 0;
  }

  /** Whether a `begin` is waiting for its `commit` or `cancel`. */
  get inGesture(): boolean {
    return this.#journal.gesture !== undefined;
  }

  /** The step that `undo` would take back, if any. O(1). */
  peekUndo(): Step<S, Meta> | undefined {
    return this.timeline.peekUndo();
  }

  /** The step that `redo` would make again, if any. O(1). */
  peekRedo(): Step<S, Meta> | undefined {
    return this.timeline.peekRedo();
  }

  /** The oldest state that is kept, and then each step that undo and redo reach. O(steps). */
  steps(): Step<S, Meta>[] {
    return this.timeline.steps();
  }

  /** The lines of steps that `keepBranches` has kept. O(steps). */
  branches(): Branch<S, Meta>[] {
    return this.timeline.branches();
  }

  /** Makes `state` the present, as one step. False if it is the present, or a shallow copy. O(1). */
  push(state: S, options?: StepOptions<Meta>): boolean {
    return this.#write((journal) => journal.push(state, options));
  }

  /**
   * Makes the writes of `recipe` as one step, as {@linkcode edit} does, and returns what the recipe
   * returned. O(1) beyond the writes.
   */
  edit<Result>(recipe: (draft: Editable<S>) => Result, options?: StepOptions<Meta>): Result {
    let result: Result;
    this.#write((journal) => {
      checkStep(options);
      const next = edit(journal.present, (draft) => result = recipe(draft));
      if (next === journal.present) return false;
      journal.record(next, options);
      return true;
    });
    return result!;
  }

  /** Takes back the last step, and says whether there was one. Bound. O(1). */
  readonly undo = (): boolean => this.#write((journal) => journal.undo());

  /** Makes the last undone step again, and says whether there was one. Bound. O(1). */
  readonly redo = (): boolean => this.#write((journal) => journal.redo());

  /**
   * Goes to the state after the step `id`, and says whether that was a change. Throws if there is
   * no such step. O(distance), or O(steps) to reach another branch.
   */
  goTo(id: number): boolean {
    return this.#write((journal) => goTo(journal, id));
  }

  /** Makes the next edit a step of its own, whatever its group or time. Bound. O(1). */
  readonly endGroup = (): void => {
    if (this.#journal.endGroup()) this.#timeline = undefined;
  };

  /** Starts a gesture, whose edits show at once and become one step. Gestures nest. O(1). */
  begin(details?: StepDetails<Meta>): void {
    this.#write((journal) => journal.begin(details));
  }

  /** Ends the innermost gesture and keeps its edits. Says whether there was one. Bound. */
  readonly commit = (): boolean => this.#write((journal) => journal.commit());

  /** Ends the innermost gesture and takes its edits back. Says whether there was one. Bound. O(1). */
  readonly cancel = (): boolean => this.#write((journal) => journal.cancel());

  /**
   * Puts every state through `change`, so that undo and redo leave that change alone. Steps that
   * then change nothing are dropped. Says whether any state changed. O(steps).
   */
  rebase(change: (state: S) => S): boolean {
    return this.#write((journal) => rebase(journal, change));
  }

  /** Forgets every step, ends any gesture, and keeps the present. Bound. O(1). */
  readonly clear = (): void => void this.#write((journal) => journal.clear());

  /**
   * Takes over the states and steps of another history or a timeline, or starts afresh from a
   * state. Subscribers and options stay, so steps beyond the limit are dropped. A gesture that is
   * open in `source` arrives committed.
   */
  reset(source: History<S, Meta> | Timeline<S, Meta> | S): void {
    const loaded = source instanceof History ? source.timeline : source;
    if (!(loaded instanceof Timeline) && /^a (History|Timeline)$/.test(describe(loaded))) {
      throw new TypeError(`Cannot reset to ${describe(loaded)} of another copy of Firn`);
    }
    this.#write((journal) => {
      if (loaded instanceof Timeline) journal.copyFrom(journalOf(loaded).committed());
      else {
        refuseTransients(loaded, undefined);
        journal.restart(loaded as S);
      }
      journal.endGroup();
      return true;
    });
  }

  /**
   * Calls `listener` after each change, until the function that this returns is called. If only the
   * steps changed, as on `commit`, the two states are the same. Bound.
   */
  readonly subscribe = (listener: (present: S, previous: S) => void): () => void =>
    this.#subscribers.add(listener);

  /** The JSON of `timeline`. Load it with `reset(Timeline.fromJSON(json))`. */
  toJSON(): TimelineJSON<S, Meta> {
    return this.timeline.toJSON();
  }

  #write(write: (journal: Journal<S>) => boolean): boolean {
    if (this.#isWriting) {
      throw new TypeError("Cannot change a history from the callback of one of its own writes");
    }
    this.#subscribers.checkCascade();
    const previous = this.present;
    this.#isWriting = true;
    try {
      if (!write(this.#journal)) return false;
    } finally {
      this.#isWriting = false;
    }
    this.#timeline = undefined;
    this.#subscribers.notify(this.present, previous);
    return true;
  }
}
