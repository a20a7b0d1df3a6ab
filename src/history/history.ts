import { edit } from "../state/edit.ts";
import type { Editable } from "../state/editable.ts";
import { refuseTransients } from "../state/transients.ts";
import { describe } from "../support/describe.ts";
import { goTo } from "./go_to.ts";
import { Journal } from "./journal.ts";
import type { TimelineJSON } from "./json.ts";
import { migrate } from "./migrate.ts";
import { type Outcome, redo, undo } from "./moves.ts";
import {
  checkStep,
  type HistoryOptions,
  settingsFrom,
  type StepDetails,
  type StepOptions,
} from "./options.ts";
import { runRecipeOf } from "./outside.ts";
import { rebase } from "./rebase.ts";
import { revert } from "./revert.ts";
import type { Branch, Step } from "./steps.ts";
import { type Cause, type HistoryEvent, Subscribers } from "./subscribers.ts";
import { journalOf, Timeline, timelineOver } from "./timeline.ts";

const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

/**
 * A state that changes in steps, which can be undone, redone and subscribed to. The state is any
 * immutable value: a collection, a record of them, or plain data.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link History [Symbol.toStringTag]}, {@link History.prototype.begin begin}, {@link History.prototype.cancel cancel}, {@link History.prototype.clear clear}, {@link History.prototype.clearRedo clearRedo}, {@link History.prototype.endGroup endGroup}, {@link History.prototype.inGesture inGesture}, {@link History.prototype.present present}, {@link History.prototype.timeline timeline} |
 * | O(1) beyond the writes | {@link History.prototype.edit edit} |
 * | O(1), and in a gesture the cost of `commit` | {@link History.prototype.peekRedo peekRedo}, {@link History.prototype.peekUndo peekUndo}, {@link History.prototype.redoCount redoCount}, {@link History.prototype.undoCount undoCount} |
 * | O(1), but the cost of `commit` in a gesture that began with steps to redo | {@link History.prototype.canRedo canRedo} |
 * | O(1), but the cost of `commit` in a gesture that has no step before it | {@link History.prototype.canUndo canUndo} |
 * | O(1), plus a `commit` in a gesture and a `merge` after an outside change | {@link History.prototype.redo redo}, {@link History.prototype.undo undo} |
 * | O(1), plus a search of any new plain data for transients | {@link History.prototype.push push} |
 * | O(1), plus comparing the present with the state at `begin` up to their first difference | {@link History.prototype.commit commit} |
 * | O(1), plus the steps dropped or the plain data of a new state | {@link History.prototype.reset reset} |
 * | O(distance), or O(steps) to reach another branch | {@link History.prototype.goTo goTo} |
 * | O(distance), plus a `merge` | {@link History.prototype.revert revert} |
 * | O(steps) | {@link History.prototype.branches branches}, {@link History.prototype.migrate migrate}, {@link History.prototype.rebase rebase}, {@link History.prototype.steps steps}, {@link History.prototype.toJSON toJSON} |
 * | O(subscribers) | {@link History.prototype.subscribe subscribe} |
 *
 * [//]: # (End of the table)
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
  /** The cached `timeline`, dropped at each change. */
  #timeline: Timeline<S, Meta> | undefined;
  /** Set while a write runs, since a write from one of its callbacks would be overwritten. */
  #isWriting = false;

  /**
   * A history with `state` as its present, and no steps. O(n) in the plain data of the state, which
   * is searched for transients.
   *
   * @throws {TypeError} If an option has the wrong type, or the state holds a transient.
   * @throws {RangeError} If `limit` is not a whole number from 0 up, or `groupWithin` is negative.
   */
  constructor(state: S, options?: HistoryOptions<NoInfer<S>>) {
    this.#journal = Journal.startingAt(state, settingsFrom(options));
  }

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "History" {
    return "History";
  }

  /** The state now. O(1). */
  get present(): S {
    return this.#journal.present;
  }

  /** The states and steps as a frozen value. It is the same object until the next change. O(1). */
  get timeline(): Timeline<S, Meta> {
    return this.#timeline ??= timelineOver(this.#journal.fork());
  }

  /**
   * Whether there is a step to undo. O(1), but the cost of `commit` in a gesture that has no step
   * before it.
   */
  get canUndo(): boolean {
    return this.#journal.canUndo;
  }

  /**
   * Whether there is a step to redo. O(1), but the cost of `commit` in a gesture that began with
   * steps to redo.
   */
  get canRedo(): boolean {
    return this.#journal.canRedo;
  }

  /**
   * How many steps can be undone, which is also the index of the present in `steps()`. O(1), and in
   * a gesture the cost of `commit`.
   */
  get undoCount(): number {
    return this.#journal.committed().past.size;
  }

  /** How many steps can be redone. O(1), and in a gesture the cost of `commit`. */
  get redoCount(): number {
    return this.#journal.committed().future?.length ?? 0;
  }

  /** Whether a `begin` is waiting for its `commit` or `cancel`. O(1). */
  get inGesture(): boolean {
    return this.#journal.gesture !== undefined;
  }

  /**
   * The step that `undo` would take back, if any. O(1), and in a gesture the cost of `commit`.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { History } from "@firn/collections";
   *
   * const history = new History("");
   * history.push("Hello", { label: "Typing" });
   * assertEquals(history.peekUndo()?.label, "Typing");
   * ```
   */
  peekUndo(): Step<S, Meta> | undefined {
    return this.timeline.peekUndo();
  }

  /** The step that `redo` would make again, if any. O(1), and in a gesture the cost of `commit`. */
  peekRedo(): Step<S, Meta> | undefined {
    return this.timeline.peekRedo();
  }

  /**
   * The oldest state that is kept, and then each step that undo and redo reach. O(steps).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { History } from "@firn/collections";
   *
   * const history = new History("a");
   * history.push("ab");
   * history.undo();
   * assertEquals(history.steps().map((step) => step.state), ["a", "ab"]);
   * ```
   */
  steps(): Step<S, Meta>[] {
    return this.timeline.steps();
  }

  /** The lines of steps that `keepBranches` has kept. O(steps). */
  branches(): Branch<S, Meta>[] {
    return this.timeline.branches();
  }

  /**
   * Makes `state` the present, as one step. Returns false, and makes no step, if it is the present
   * or a shallow copy of it. O(1), plus a search of any new plain data for transients.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { History } from "@firn/collections";
   *
   * const history = new History({ title: "" });
   * history.push({ title: "Plan" }, { label: "Rename" });
   * assertEquals([history.present.title, history.undoCount], ["Plan", 1]);
   * ```
   *
   * @throws {TypeError} If the state or `meta` holds a transient, or an option has the wrong type.
   * @throws {RangeError} If `time` is not finite, or `groupWithin` is negative.
   */
  push(state: S, options?: StepOptions<Meta>): boolean {
    return this.#write(causeOf(options), (journal) => journal.push(state, options));
  }

  /**
   * Makes the writes of `recipe` as one step, as {@linkcode edit} does, and returns what the recipe
   * returned. With `undoable: false` they are an outside change instead. O(1) beyond the writes.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { History, Vector } from "@firn/collections";
   *
   * const history = new History({ title: "", tags: Vector.empty<string>() });
   * history.edit((doc) => {
   *   doc.title = "Plan";
   *   doc.tags.push("draft");
   * });
   * assertEquals([history.present.tags.get(0), history.undoCount], ["draft", 1]);
   * ```
   *
   * @throws {TypeError} If the state is no collection, record or array, the recipe returns a
   * promise, or an option has the wrong type.
   * @throws {RangeError} If `time` is not finite, or `groupWithin` is negative.
   */
  edit<Result>(recipe: (draft: Editable<S>) => Result, options?: StepOptions<Meta>): Result {
    // This is `#write` written out: its closures would add a tenth to the commonest call.
    const journal = this.#journal;
    const previous = this.#startWrite();
    let result: Result;
    try {
      checkStep(options, journal.current.details);
      const next = runRecipeOf(
        options,
        edit<S>,
        previous,
        (draft: Editable<S>) => result = recipe(draft),
      );
      if (next === previous) return result!;
      journal.record(next, options);
    } finally {
      this.#isWriting = false;
    }
    this.#announce(previous, causeOf(options));
    return result!;
  }

  /**
   * Takes back what the last step did, and says whether there was one. Steps that outside changes
   * have left with no effect are dropped on the way. Bound. O(1), plus a `commit` in a gesture and
   * a `merge` after an outside change.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { History } from "@firn/collections";
   *
   * const history = new History("a");
   * history.push("ab");
   * assertEquals([history.undo(), history.present], [true, "a"]);
   * assertEquals(history.undo(), false);
   * ```
   */
  readonly undo = (): boolean => this.#write("undo", undo);

  /**
   * Makes the last undone step again, and says whether there was one. Bound. O(1), plus a
   * `commit` in a gesture and a `merge` after an outside change.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { History } from "@firn/collections";
   *
   * const history = new History("a");
   * history.push("ab");
   * history.undo();
   * assertEquals([history.redo(), history.present], [true, "ab"]);
   * ```
   */
  readonly redo = (): boolean => this.#write("redo", redo);

  /**
   * Goes to the state after the step `id`, and says whether that was a change. O(distance), or
   * O(steps) to reach another branch.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { History } from "@firn/collections";
   *
   * const history = new History("a");
   * history.push("ab");
   * history.push("abc");
   * history.goTo(history.steps()[0].id);
   * assertEquals([history.present, history.redoCount], ["a", 2]);
   * ```
   *
   * @throws {RangeError} If no step that is kept has this id.
   * @throws {TypeError} If `id` is not a number.
   */
  goTo(id: number): boolean {
    return this.#write("goTo", (journal) => goTo(journal, id));
  }

  /**
   * Takes back one earlier step and keeps those after it, as a new step. Returns false, and makes
   * no step, if nothing of it is left. O(distance), plus a `merge`.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { History } from "@firn/collections";
   *
   * const history = new History({ x: 0, y: 0 });
   * history.edit((point) => point.x = 1);
   * history.edit((point) => point.y = 2);
   * history.revert(history.steps()[1].id, { label: "Revert" });
   * assertEquals([history.present, history.undoCount], [{ x: 0, y: 2 }, 3]);
   * ```
   *
   * @throws {RangeError} If undo reaches no step with this id, or `time` is not finite.
   * @throws {TypeError} If `id` is not a number, or a detail has the wrong type.
   */
  revert(id: number, details?: StepDetails<Meta>): boolean {
    return this.#write("revert", (journal) => revert(journal, id, details));
  }

  /** Makes the next edit a step of its own, whatever its group or time. Bound. O(1). */
  readonly endGroup = (): void => {
    if (this.#journal.endGroup()) this.#timeline = undefined;
  };

  /**
   * Starts a gesture, whose edits show at once and become one step. Gestures nest. O(1).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { History } from "@firn/collections";
   *
   * const history = new History({ x: 0 });
   * history.begin({ label: "Drag" });
   * for (const x of [1, 2, 3]) history.push({ x });
   * history.commit();
   * assertEquals([history.present.x, history.undoCount], [3, 1]);
   * ```
   *
   * @throws {TypeError} If `meta` holds a transient, or a detail has the wrong type.
   * @throws {RangeError} If `time` is not finite.
   */
  begin(details?: StepDetails<Meta>): void {
    this.#write("begin", (journal) => journal.begin(details));
  }

  /**
   * Ends the innermost gesture and keeps its edits. Says whether there was one. Bound. O(1), plus
   * comparing the present with the state at `begin` up to their first difference.
   */
  readonly commit = (): boolean => this.#write("commit", (journal) => journal.commit());

  /**
   * Ends the innermost gesture and takes its edits back. Says whether there was one. Bound. O(1).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { History } from "@firn/collections";
   *
   * const history = new History({ x: 0 });
   * history.begin();
   * history.push({ x: 5 });
   * history.cancel();
   * assertEquals([history.present.x, history.canUndo], [0, false]);
   * ```
   */
  readonly cancel = (): boolean => this.#write("cancel", (journal) => journal.cancel());

  /**
   * Puts every state through `change`, and drops the steps that then change nothing. Says whether
   * any state changed. For another writer's change, use `undoable: false` instead. O(steps).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { History } from "@firn/collections";
   *
   * const history = new History("Hello");
   * history.push("Hello secret");
   * history.push("Hello secret!");
   * history.rebase((text) => text.replace(" secret", ""));
   * assertEquals(history.steps().map((step) => step.state), ["Hello", "Hello!"]);
   * ```
   *
   * @throws {TypeError} If `change` returns nothing, a promise or a state that holds a transient.
   */
  rebase(change: (state: S) => S): boolean {
    return this.#write("rebase", (journal) => rebase(journal, change));
  }

  /**
   * Converts every state, and keeps every step. Returns this same history, under its new type. Each
   * state comes after a close relative, so a selector from `/derive` keeps them sharing storage.
   * O(steps).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { History } from "@firn/collections";
   *
   * const old = new History("a");
   * old.push("ab");
   * const history = old.migrate((text) => ({ text }));
   * history.undo();
   * assertEquals(history.present, { text: "a" });
   * ```
   *
   * @throws {TypeError} If `convert` returns nothing, a promise or a state that holds a transient.
   */
  migrate<T>(convert: (state: S) => T): History<T, Meta> {
    this.#write("migrate", (journal) => migrate(journal, convert as never));
    return this as History<unknown, Meta> as History<T, Meta>;
  }

  /** Forgets the steps that redo would make, and says whether there were any. Bound. O(1). */
  readonly clearRedo = (): boolean => this.#write("clearRedo", (journal) => journal.clearRedo());

  /** Forgets every step, ends any gesture, and keeps the present. Bound. O(1). */
  readonly clear = (): void => void this.#write("clear", (journal) => journal.clear());

  /**
   * Takes over the states and steps of another history or a timeline, or starts afresh from a
   * state. Subscribers and options stay, so steps beyond the limit are dropped. A gesture that is
   * open in `source` counts as committed. O(1), plus the steps dropped or the plain data of a new
   * state.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { History, Timeline } from "@firn/collections";
   *
   * const history = new History("untitled");
   * history.reset(Timeline.from("a").push("ab"));
   * assertEquals([history.present, history.undoCount], ["ab", 1]);
   * ```
   *
   * @throws {TypeError} If `source` holds a transient, or is a history or a timeline from another
   * copy of Firn.
   */
  reset(source: History<S, Meta> | Timeline<S, Meta> | S): void {
    const loaded = source instanceof History ? source.timeline : source;
    if (isFromAnotherCopy(loaded)) {
      throw new TypeError(`Cannot reset to ${describe(loaded)} of another copy of Firn`);
    }
    this.#write("reset", (journal) => {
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
   * Calls `listener` after each change, with its `cause`, until the function that this returns is
   * called. If only the steps changed, as on `commit`, the two states are the same. Bound.
   * O(subscribers).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { History } from "@firn/collections";
   *
   * const history = new History(0);
   * const seen: number[] = [];
   * const unsubscribe = history.subscribe((present) => seen.push(present));
   * history.push(1);
   * unsubscribe();
   * history.push(2);
   * assertEquals(seen, [1]);
   * ```
   *
   * @throws {TypeError} If `listener` is not a function.
   */
  readonly subscribe = (
    listener: (present: S, previous: S, event: HistoryEvent) => void,
  ): () => void => this.#subscribers.add(listener);

  /** The JSON of `timeline`. Load it with `reset(Timeline.fromJSON(json))`. O(steps). */
  toJSON(): TimelineJSON<S, Meta> {
    return this.timeline.toJSON();
  }

  /**
   * What `console.log` shows, in Deno and Bun too. Chai and Vitest pass no `inspect`, and format
   * what the hook returns themselves.
   */
  private [INSPECT](
    depth: number | null,
    options: object,
    inspect?: (value: unknown, options: object) => string,
  ): unknown {
    if (depth !== null && depth < 0) return "[History]";
    const { present, undoCount, redoCount, inGesture } = this;
    const summary = { present, undoCount, redoCount, inGesture };
    return inspect ? `History ${inspect(summary, { ...options, depth })}` : summary;
  }

  /** Runs a write on the journal, and tells the subscribers if it changed anything. */
  #write(cause: Cause, write: (journal: Journal<S>) => Outcome): boolean {
    const previous = this.#startWrite();
    let outcome: Outcome;
    try {
      outcome = write(this.#journal);
    } finally {
      this.#isWriting = false;
    }
    if (outcome !== false) this.#announce(previous, cause);
    return outcome === true;
  }

  /** Throws unless a write may start now, and returns the state before it. */
  #startWrite(): S {
    if (this.#isWriting) {
      throw new TypeError("Cannot change a history from the callback of one of its own writes");
    }
    this.#subscribers.checkCascade();
    this.#isWriting = true;
    return this.present;
  }

  #announce(previous: S, cause: Cause): void {
    this.#timeline = undefined;
    this.#subscribers.notify(this.present, previous, cause);
  }
}

function causeOf(options: StepOptions | undefined): Cause {
  return options?.undoable === false ? "outside" : "edit";
}

/** Whether `value` is a history or a timeline whose journal this copy of Firn cannot read. */
function isFromAnotherCopy(value: unknown): boolean {
  if (value instanceof History || value instanceof Timeline) return false;
  const tag = (value as { [Symbol.toStringTag]?: unknown } | undefined)?.[Symbol.toStringTag];
  return tag === "History" || tag === "Timeline";
}
