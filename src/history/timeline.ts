import { Collection, create, isSameKind, stateOf } from "../collection/collection.ts";
import type { Kind } from "../collection/kind.ts";
import { edit } from "../state/edit.ts";
import type { Editable } from "../state/editable.ts";
import { refuseTransients } from "../state/transients.ts";
import { equalValues } from "../support/equality.ts";
import { goTo } from "./go_to.ts";
import { Journal } from "./journal.ts";
import { journalFromJSON, journalToJSON, type TimelineJSON } from "./json.ts";
import { linesOf } from "./lines.ts";
import {
  checkType,
  type HistoryOptions,
  settingsFrom,
  type StepDetails,
  type StepOptions,
} from "./options.ts";
import { rebase } from "./rebase.ts";
import { type Branch, listBranches, listSteps, redoStep, type Step, undoStep } from "./steps.ts";

const TIMELINE: Kind = {
  name: "Timeline",
  changes: undefined,
  storageOf: () => "",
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

function afterWrite<S, Meta>(
  timeline: Timeline<S, Meta>,
  write: (journal: Journal<S>) => boolean,
): Timeline<S, Meta> {
  const journal = journalOf(timeline).fork();
  return write(journal) ? timelineOver(journal) : timeline;
}

/**
 * A state with its undo and redo steps, as a frozen value for reducers and stores. Each write does
 * what the {@linkcode History} method of that name does, at the same cost, and returns the next
 * timeline: the same one if nothing changed.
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

  /** A timeline with `state` as its present, and no steps. */
  static from<S, Meta = unknown>(
    state: S,
    options?: HistoryOptions<NoInfer<S>>,
  ): Timeline<S, Meta> {
    return timelineOver(Journal.startingAt(state, settingsFrom(options)));
  }

  /** Reverses `toJSON`. If the states hold collections, pass `load` to rebuild them. O(steps). */
  static fromJSON<S, Meta = unknown>(
    json: unknown,
    options?: TimelineJSONOptions<S>,
  ): Timeline<S, Meta> {
    checkType("options", options, "object");
    checkType("load", options?.load, "function");
    const journal = journalFromJSON(json, options, options?.load);
    // One search of everything visits what versions share only once.
    const { states, steps } = journalToJSON(journal);
    refuseTransients([states, steps], undefined);
    return timelineOver(journal);
  }

  /** The name of the class. */
  get [Symbol.toStringTag](): "Timeline" {
    return "Timeline";
  }

  /** The state now. */
  get present(): S {
    return journalOf(this).present;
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
    return journalOf(this).committed().past.size;
  }

  /** How many steps can be redone. */
  get redoCount(): number {
    return journalOf(this).committed().future?.length ?? 0;
  }

  /** Whether a `begin` is waiting for its `commit` or `cancel`. */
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

  /** The step that `undo` would take back, if any. O(1). */
  peekUndo(): Step<S, Meta> | undefined {
    return undoStep(journalOf(this));
  }

  /** The step that `redo` would make again, if any. O(1). */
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

  /** Makes `state` the present, as one step. */
  push(state: S, options?: StepOptions<Meta>): Timeline<S, Meta> {
    return afterWrite(this, (journal) => journal.push(state, options));
  }

  /** Makes the writes of `recipe` as one step. */
  edit(recipe: (draft: Editable<S>) => unknown, options?: StepOptions<Meta>): Timeline<S, Meta> {
    return this.push(edit(this.present, recipe), options);
  }

  /** Takes back the last step, if any. */
  undo(): Timeline<S, Meta> {
    return afterWrite(this, (journal) => journal.undo());
  }

  /** Makes the last undone step again, if any. */
  redo(): Timeline<S, Meta> {
    return afterWrite(this, (journal) => journal.redo());
  }

  /** Goes to the state after the step `id`, on any branch. Throws if there is no such step. */
  goTo(id: number): Timeline<S, Meta> {
    return afterWrite(this, (journal) => goTo(journal, id));
  }

  /** Makes the next edit a step of its own, whatever its group or time. */
  endGroup(): Timeline<S, Meta> {
    return afterWrite(this, (journal) => journal.endGroup());
  }

  /** Starts a gesture, whose edits show at once and become one step. */
  begin(details?: StepDetails<Meta>): Timeline<S, Meta> {
    return afterWrite(this, (journal) => journal.begin(details));
  }

  /** Ends the innermost gesture, if any, and keeps its edits. */
  commit(): Timeline<S, Meta> {
    return afterWrite(this, (journal) => journal.commit());
  }

  /** Ends the innermost gesture, if any, and takes its edits back. */
  cancel(): Timeline<S, Meta> {
    return afterWrite(this, (journal) => journal.cancel());
  }

  /** Puts every state through `change`, so that undo and redo leave that change alone. */
  rebase(change: (state: S) => S): Timeline<S, Meta> {
    return afterWrite(this, (journal) => rebase(journal, change));
  }

  /** Forgets every step, and keeps the present. */
  clear(): Timeline<S, Meta> {
    return afterWrite(this, (journal) => journal.clear());
  }

  /** Whether `other` has equal states and steps, and is at the same one. Ids and options aside. */
  equals(other: unknown): boolean {
    return isSameKind(this, other) && equalValues([...this], [...other as this]);
  }

  /** The states, steps and options as plain data. Unlike `encode`, JSON repeats what states share. */
  toJSON(): TimelineJSON<S, Meta> {
    return journalToJSON(journalOf(this)) as TimelineJSON<S, Meta>;
  }

  /**
   * Every state that is kept, with the details of its step. The first of a branch also has the
   * index of the one it follows. This is what `equals`, test runners and `console.log` see.
   */
  [Symbol.iterator](): IterableIterator<
    StepDetails<Meta> & { readonly state: S; readonly isPresent?: true; readonly from?: number }
  > {
    const { states, steps, branches, position } = this.toJSON();
    const entries = steps.map(({ id: _, ...details }, at) => ({ state: states[at], ...details }));
    Object.assign(entries[position], { isPresent: true });
    let start = entries.length;
    for (const { from, length } of branches.toReversed()) {
      Object.assign(entries[start -= length], { from });
    }
    return entries.values();
  }
}
