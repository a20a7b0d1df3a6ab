import { Collection, create, isSameKind, stateOf } from "../collection/collection.ts";
import type { Kind } from "../collection/kind.ts";
import { edit } from "../state/edit.ts";
import type { Editable } from "../state/editable.ts";
import { type Comparison, pairsToCompare } from "../state/equal_states.ts";
import { refuseTransients } from "../state/transients.ts";
import { equalValues, type Sameness } from "../support/equality.ts";
import { goTo } from "./go_to.ts";
import { Journal } from "./journal.ts";
import { journalFromJSON, journalToJSON, type TimelineJSON } from "./json.ts";
import { linesOf } from "./lines.ts";
import { migrate } from "./migrate.ts";
import { type Outcome, redo, undo } from "./moves.ts";
import {
  checkType,
  type HistoryOptions,
  settingsFrom,
  type StepDetails,
  type StepOptions,
} from "./options.ts";
import { runRecipeOf } from "./outside.ts";
import { rebase } from "./rebase.ts";
import { revert } from "./revert.ts";
import { type Branch, listBranches, listSteps, redoStep, type Step, undoStep } from "./steps.ts";

const TIMELINE: Kind = {
  name: "Timeline",
  changes: undefined,
  storageOf: () => "",
  sameContents: sameTimelines,
};

/**
 * The options of {@linkcode Timeline.fromJSON}. Those that are given replace the saved ones.
 *
 * @typeParam S The type of the state.
 */
export interface TimelineJSONOptions<S> extends HistoryOptions<S> {
  /** Rebuilds one state from its JSON, with the `fromJSON` of each collection in it. */
  // deno-lint-ignore no-explicit-any
  readonly load?: (json: any) => S;
}

/** The journal behind a timeline. It must not be written. */
export function journalOf<S, Meta>(timeline: Timeline<S, Meta>): Journal<S> {
  return stateOf(timeline);
}

/** A timeline over a journal that nothing else will write. */
export function timelineOver<S, Meta>(journal: Journal<S>): Timeline<S, Meta> {
  return create(Timeline, journal) as Timeline<S, Meta>;
}

/** The timeline after a write to a fork of its journal: the same one if nothing changed. */
function afterWrite<S, Meta>(
  timeline: Timeline<S, Meta>,
  write: (journal: Journal<S>) => Outcome,
): Timeline<S, Meta> {
  const journal = journalOf(timeline).fork();
  return write(journal) ? timelineOver(journal) : timeline;
}

/**
 * A state with its undo and redo steps, as a frozen value for reducers and stores. Each write does
 * what the {@linkcode History} method of that name does, at the same cost, and returns the next
 * timeline: the same one if nothing changed.
 *
 * [//]: # (Made by `deno task reference:write`)
 *
 * | Cost | Members |
 * | --- | --- |
 * | O(1) | {@link Timeline [Symbol.toStringTag]}, {@link Timeline.prototype.begin begin}, {@link Timeline.prototype.cancel cancel}, {@link Timeline.prototype.clear clear}, {@link Timeline.prototype.clearRedo clearRedo}, {@link Timeline.prototype.endGroup endGroup}, {@link Timeline.prototype.inGesture inGesture}, {@link Timeline.prototype.present present} |
 * | O(1) beyond the writes | {@link Timeline.prototype.edit edit} |
 * | O(1), and in a gesture the cost of `commit` | {@link Timeline.prototype.peekRedo peekRedo}, {@link Timeline.prototype.peekUndo peekUndo}, {@link Timeline.prototype.redoCount redoCount}, {@link Timeline.prototype.undoCount undoCount} |
 * | O(1), but the cost of `commit` in a gesture that began with steps to redo | {@link Timeline.prototype.canRedo canRedo} |
 * | O(1), but the cost of `commit` in a gesture that has no step before it | {@link Timeline.prototype.canUndo canUndo} |
 * | O(1), plus a `commit` in a gesture and a `merge` after an outside change | {@link Timeline.prototype.redo redo}, {@link Timeline.prototype.undo undo} |
 * | O(1), plus a search of any new plain data for transients | {@link Timeline.prototype.push push} |
 * | O(1), plus comparing the present with the state at `begin` up to their first difference | {@link Timeline.prototype.commit commit} |
 * | O(n) for the oldest state, plus what each step changed | {@link Timeline.prototype.equals equals} |
 * | O(n) in the plain data of the state, which is searched for transients | {@link Timeline.from Timeline.from} |
 * | O(n) in the size of the JSON | {@link Timeline.fromJSON Timeline.fromJSON} |
 * | O(distance), or O(steps) to reach another branch | {@link Timeline.prototype.goTo goTo} |
 * | O(distance), plus a `merge` | {@link Timeline.prototype.revert revert} |
 * | O(steps) | {@link Timeline [Symbol.iterator]}, {@link Timeline.prototype.branches branches}, {@link Timeline.prototype.migrate migrate}, {@link Timeline.prototype.rebase rebase}, {@link Timeline.prototype.size size}, {@link Timeline.prototype.steps steps}, {@link Timeline.prototype.toJSON toJSON} |
 *
 * [//]: # (End of the table)
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Timeline } from "@firn/collections";
 *
 * const timeline = Timeline.from("a").push("ab").push("abc");
 * assertEquals(timeline.undo().present, "ab");
 * assertEquals(timeline.present, "abc");
 * ```
 *
 * @typeParam S The type of the state.
 * @typeParam Meta The type of the data that steps may carry.
 */
export class Timeline<S, Meta = unknown> extends Collection {
  private static readonly kind = TIMELINE;

  /**
   * A timeline with `state` as its present, and no steps. O(n) in the plain data of the state,
   * which is searched for transients.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Timeline } from "@firn/collections";
   *
   * const timeline = Timeline.from({ count: 0 }, { limit: 100 });
   * assertEquals([timeline.present.count, timeline.canUndo], [0, false]);
   * ```
   *
   * @throws {TypeError} If an option has the wrong type, or the state holds a transient.
   * @throws {RangeError} If `limit` is not a whole number from 0 up, or `groupWithin` is negative.
   */
  static from<S, Meta = unknown>(
    state: S,
    options?: HistoryOptions<NoInfer<S>>,
  ): Timeline<S, Meta> {
    return timelineOver(Journal.startingAt(state, settingsFrom(options)));
  }

  /**
   * Reverses `toJSON`. If the states hold collections, pass `load` to rebuild them. O(n) in the
   * size of the JSON.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Timeline, Vector } from "@firn/collections";
   *
   * const saved = JSON.stringify(Timeline.from(Vector.from([1])).edit((items) => items.push(2)));
   * const timeline = Timeline.fromJSON(JSON.parse(saved), {
   *   load: (items) => Vector.fromJSON<number>(items),
   * });
   * assertEquals(timeline.undo().present.toArray(), [1]);
   * ```
   *
   * @throws {TypeError} If a part of `json` or an option has the wrong type.
   * @throws {RangeError} If the ids, lengths or position in `json` do not agree.
   */
  static fromJSON<S, Meta = unknown>(
    json: unknown,
    options?: TimelineJSONOptions<S>,
  ): Timeline<S, Meta> {
    checkType("options", options, "object");
    const { load, ...overrides } = options ?? {};
    checkType("load", load, "function");
    const journal = journalFromJSON(json, overrides, load);
    // Searching all states in one call visits the parts that they share only once.
    const { states, steps } = journalToJSON(journal);
    refuseTransients([states, steps], undefined);
    return timelineOver(journal);
  }

  /** The name of the class. O(1). */
  get [Symbol.toStringTag](): "Timeline" {
    return "Timeline";
  }

  /** The state now. O(1). */
  get present(): S {
    return journalOf(this).present;
  }

  /**
   * Whether there is a step to undo. O(1), but the cost of `commit` in a gesture that has no step
   * before it.
   */
  get canUndo(): boolean {
    return journalOf(this).canUndo;
  }

  /**
   * Whether there is a step to redo. O(1), but the cost of `commit` in a gesture that began with
   * steps to redo.
   */
  get canRedo(): boolean {
    return journalOf(this).canRedo;
  }

  /**
   * How many steps can be undone, which is also the index of the present in `steps()`. O(1), and in
   * a gesture the cost of `commit`.
   */
  get undoCount(): number {
    return journalOf(this).committed().past.size;
  }

  /** How many steps can be redone. O(1), and in a gesture the cost of `commit`. */
  get redoCount(): number {
    return journalOf(this).committed().future?.length ?? 0;
  }

  /** Whether a `begin` is waiting for its `commit` or `cancel`. O(1). */
  get inGesture(): boolean {
    return journalOf(this).gesture !== undefined;
  }

  /** How many states are kept, those of branches included. O(steps). */
  get size(): number {
    return linesOf(journalOf(this).committed()).reduce(
      (sum, line) => sum + line.versions.length,
      0,
    );
  }

  /** The step that `undo` would take back, if any. O(1), and in a gesture the cost of `commit`. */
  peekUndo(): Step<S, Meta> | undefined {
    return undoStep(journalOf(this));
  }

  /** The step that `redo` would make again, if any. O(1), and in a gesture the cost of `commit`. */
  peekRedo(): Step<S, Meta> | undefined {
    return redoStep(journalOf(this));
  }

  /** The oldest state that is kept, and then each step that undo and redo reach. O(steps). */
  steps(): Step<S, Meta>[] {
    return listSteps(journalOf(this));
  }

  /** The lines of steps that `keepBranches` has kept. O(steps). */
  branches(): Branch<S, Meta>[] {
    return listBranches(journalOf(this));
  }

  /**
   * Makes `state` the present, as one step. O(1), plus a search of any new plain data for
   * transients.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Timeline } from "@firn/collections";
   *
   * const timeline = Timeline.from("a").push("ab", { label: "Typing" });
   * assertEquals([timeline.present, timeline.peekUndo()?.label], ["ab", "Typing"]);
   * ```
   *
   * @throws {TypeError} If the state or `meta` holds a transient, or an option has the wrong type.
   * @throws {RangeError} If `time` is not finite, or `groupWithin` is negative.
   */
  push(state: S, options?: StepOptions<Meta>): Timeline<S, Meta> {
    return afterWrite(this, (journal) => journal.push(state, options));
  }

  /**
   * Makes the writes of `recipe` as one step, as {@linkcode edit} does. O(1) beyond the writes.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Timeline, Vector } from "@firn/collections";
   *
   * const before = Timeline.from({ tags: Vector.empty<string>() });
   * const after = before.edit((doc) => doc.tags.push("draft"));
   * assertEquals([before.present.tags.size, after.present.tags.size], [0, 1]);
   * ```
   *
   * @throws {TypeError} If the state is no collection, record or array, the recipe returns a
   * promise, or an option has the wrong type.
   * @throws {RangeError} If `time` is not finite, or `groupWithin` is negative.
   */
  edit(recipe: (draft: Editable<S>) => unknown, options?: StepOptions<Meta>): Timeline<S, Meta> {
    return this.push(runRecipeOf(options, edit<S>, this.present, recipe), options);
  }

  /**
   * Takes back what the last step did, if any. O(1), plus a `commit` in a gesture and a `merge`
   * after an outside change.
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Timeline } from "@firn/collections";
   *
   * const timeline = Timeline.from("a").push("ab").undo();
   * assertEquals([timeline.present, timeline.redo().present], ["a", "ab"]);
   * ```
   */
  undo(): Timeline<S, Meta> {
    return afterWrite(this, undo);
  }

  /**
   * Makes the last undone step again, if any. O(1), plus a `commit` in a gesture and a `merge`
   * after an outside change.
   */
  redo(): Timeline<S, Meta> {
    return afterWrite(this, redo);
  }

  /**
   * Goes to the state after the step `id`, on any branch. O(distance), or O(steps) to reach another
   * branch.
   *
   * @throws {RangeError} If no step that is kept has this id.
   * @throws {TypeError} If `id` is not a number.
   */
  goTo(id: number): Timeline<S, Meta> {
    return afterWrite(this, (journal) => goTo(journal, id));
  }

  /**
   * Takes back one earlier step and keeps those after it, as a new step. O(distance), plus a
   * `merge`.
   *
   * @throws {RangeError} If undo reaches no step with this id, or `time` is not finite.
   * @throws {TypeError} If `id` is not a number, or a detail has the wrong type.
   */
  revert(id: number, details?: StepDetails<Meta>): Timeline<S, Meta> {
    return afterWrite(this, (journal) => revert(journal, id, details));
  }

  /** Makes the next edit a step of its own, whatever its group or time. O(1). */
  endGroup(): Timeline<S, Meta> {
    return afterWrite(this, (journal) => journal.endGroup());
  }

  /**
   * Starts a gesture, whose edits show at once and become one step. O(1).
   *
   * @throws {TypeError} If `meta` holds a transient, or a detail has the wrong type.
   * @throws {RangeError} If `time` is not finite.
   */
  begin(details?: StepDetails<Meta>): Timeline<S, Meta> {
    return afterWrite(this, (journal) => journal.begin(details));
  }

  /**
   * Ends the innermost gesture, if any, and keeps its edits. O(1), plus comparing the present with
   * the state at `begin` up to their first difference.
   */
  commit(): Timeline<S, Meta> {
    return afterWrite(this, (journal) => journal.commit());
  }

  /** Ends the innermost gesture, if any, and takes its edits back. O(1). */
  cancel(): Timeline<S, Meta> {
    return afterWrite(this, (journal) => journal.cancel());
  }

  /**
   * Puts every state through `change`, and drops the steps that then change nothing. O(steps).
   *
   * @throws {TypeError} If `change` returns nothing, a promise or a state that holds a transient.
   */
  rebase(change: (state: S) => S): Timeline<S, Meta> {
    return afterWrite(this, (journal) => rebase(journal, change));
  }

  /**
   * Converts every state, to another type if need be, and keeps every step. O(steps).
   *
   * @example
   * ```ts
   * import { assertEquals } from "@std/assert";
   * import { Timeline } from "@firn/collections";
   *
   * const timeline = Timeline.from("a").push("ab").migrate((text) => ({ text }));
   * assertEquals(timeline.undo().present, { text: "a" });
   * ```
   *
   * @throws {TypeError} If `convert` returns nothing, a promise or a state that holds a transient.
   */
  migrate<T>(convert: (state: S) => T): Timeline<T, Meta> {
    return afterWrite(this, (journal) => migrate(journal, convert as never)) as never;
  }

  /** Forgets the steps that redo would make. O(1). */
  clearRedo(): Timeline<S, Meta> {
    return afterWrite(this, (journal) => journal.clearRedo());
  }

  /** Forgets every step, and keeps the present. O(1). */
  clear(): Timeline<S, Meta> {
    return afterWrite(this, (journal) => journal.clear());
  }

  /**
   * Whether `other` has equal states and steps, and is at the same one. Ids and options do not
   * count. O(n) for the oldest state, plus what each step changed.
   *
   * @throws {TypeError} If `other` is a timeline from another copy of Firn.
   */
  equals(other: unknown): boolean {
    return isSameKind(this, other) && sameTimelines(this, other as this, equalValues);
  }

  /**
   * The states, steps and options as plain data. Unlike `encode`, JSON repeats what states share.
   * O(steps).
   */
  toJSON(): TimelineJSON<S, Meta> {
    return journalToJSON(journalOf(this)) as TimelineJSON<S, Meta>;
  }

  /**
   * Every state that is kept, with the details of its step. The first of a branch also has the
   * index of the one it follows. After outside changes, a step may have its own `start`, and the
   * current one the `present`. This is what `equals`, test runners and `console.log` see. O(steps).
   */
  [Symbol.iterator](): IterableIterator<
    StepDetails<Meta> & { readonly state: S; readonly isPresent?: true; readonly from?: number }
  > {
    const { states, steps, starts = [], branches, position, present } = this.toJSON();
    const entries = steps.map(({ id: _, ...details }, at) => ({ state: states[at], ...details }));
    Object.assign(entries[position], { isPresent: true });
    for (const [at, state] of starts) Object.assign(entries[at], { start: states[state] });
    if (present !== undefined) Object.assign(entries[position], { present: states[present] });
    let start = entries.length;
    for (const { from, length } of branches.toReversed()) {
      Object.assign(entries[start -= length], { from });
    }
    return entries.values();
  }
}

function sameTimelines<S, Meta>(
  a: Timeline<S, Meta>,
  b: Timeline<S, Meta>,
  same: Sameness<unknown>,
): boolean {
  const [mine, theirs] = [[...a], [...b]];
  if (mine.length !== theirs.length) return false;
  // Every state in an entry is close to that of its parent.
  const earlier = (entry: { state: S }) => ({ ...entry, start: entry.state, present: entry.state });
  const pairs = pairsToCompare(mine.map((entry, at): Comparison => {
    const parent = entry.from ?? at - 1;
    const before = at > 0 ? [earlier(mine[parent]), earlier(theirs[parent])] as const : undefined;
    return { now: [entry, theirs[at]], before };
  }));
  return same(pairs.map(([left]) => left), pairs.map(([, right]) => right));
}
