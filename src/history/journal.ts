import type { Path } from "../state/difference.ts";
import { carryFields, checkDiffers, sameFields } from "../state/fields.ts";
import { refuseTransients } from "../state/transients.ts";
import { freezeIfChecking } from "../support/dev_checks.ts";
import { equalValues } from "../support/equality.ts";
import { Deque } from "./deque.ts";
import {
  checkFieldNames,
  checkStep,
  checkTime,
  type Settings,
  type StepDetails,
  type StepOptions,
} from "./options.ts";
import { pushed } from "./stack.ts";
import {
  detailsOf,
  type Version,
  versionOf,
  type VersionStack,
  withBranches,
  withState,
} from "./version.ts";

/** A `begin` that has not been committed or cancelled yet. */
export interface Gesture<S> {
  /** The id of its step. `steps()` shows it early, so it is used up even on `cancel`. */
  readonly id: number;
  /** The state to go back to on `cancel`. */
  readonly start: S;
  readonly details: StepDetails | undefined;
  /** The gesture that this one is nested in. */
  readonly outer: Gesture<S> | undefined;
}

/**
 * The versions of a state, and all the logic of undo. A `History` writes to its journal in place; a
 * `Timeline` forks its journal and writes to the fork. Each write returns whether it changed
 * anything, and changes nothing if it throws.
 *
 * ```text
 *     past      current   future
 *   v0 -- v1 ---- v4 ---- v5 -- v6     the main line, which undo and redo move along
 *          \
 *           v2 -- v3                   a branch, held by v1 under `keepBranches`
 * ```
 */
export class Journal<S> {
  /** The versions before `current`. A deque, because the limit drops the oldest. */
  past: Deque<Version<S>> = new Deque();
  /** The versions after `current`, with the next to redo on top. */
  future: VersionStack<S> | undefined = undefined;
  /** The state of `current`, except in a gesture, whose edits reach no version until it ends. */
  present: S;
  /** The innermost open gesture. */
  gesture: Gesture<S> | undefined = undefined;
  nextId = 1;
  /** Whether the next edit may join `current`, if it matches the last one's group and time. */
  isJoinable = false;
  /** The group and the time of the last edit, which the next is compared with. */
  lastGroup: StepOptions["group"] = undefined;
  lastTime: number | undefined = undefined;
  /** By step id, where the last `rebase` saw that step differ from the state before it. */
  differences: ReadonlyMap<number, Path> | undefined = undefined;

  constructor(readonly settings: Settings, public current: Version<S>) {
    this.present = current.state;
  }

  /** A journal with no steps. */
  static startingAt<S>(state: S, settings: Settings): Journal<S> {
    refuseTransients(state, undefined);
    checkFieldNames(settings, state);
    return new Journal(settings, versionOf(0, state));
  }

  /** An O(1) copy, under other settings if they are given. */
  fork(settings: Settings = this.settings): Journal<S> {
    const copy = new Journal(settings, this.current);
    copy.copyFrom(this);
    return copy;
  }

  /** Copies all but the settings from `source`, in O(1), and then drops steps beyond the limit. */
  copyFrom(source: Journal<S>): void {
    this.past = source.past.fork();
    this.current = source.current;
    this.future = source.future;
    this.present = source.present;
    this.gesture = source.gesture;
    // After a reset to an earlier save, the ids given out since then must not come again.
    this.nextId = Math.max(this.nextId, source.nextId);
    this.isJoinable = source.isJoinable;
    this.lastGroup = source.lastGroup;
    this.lastTime = source.lastTime;
    this.differences = source.differences;
    this.enforceLimit();
  }

  /** This journal as it would be with every gesture committed. It is for reading only. */
  committed(): Journal<S> {
    if (this.gesture === undefined) return this;
    const copy = this.fork();
    copy.commitAll();
    return copy;
  }

  // Committing can only add a step to undo and drop those to redo. So these two usually answer
  // without comparing the states of an open gesture.
  get canUndo(): boolean {
    return this.past.size > 0 || this.committed().past.size > 0;
  }

  get canRedo(): boolean {
    return this.future !== undefined && this.committed().future !== undefined;
  }

  push(next: S, options: StepOptions | undefined): boolean {
    checkStep(options, this.current.details);
    if (!checkDiffers(this.present, next)) return false;
    this.record(next, options);
    return true;
  }

  /** `push` without its checks. The caller has checked both arguments, and that `next` differs. */
  record(next: S, options: StepOptions | undefined): void {
    const { untracked, groupWithin } = this.settings;
    freezeIfChecking(next);
    if (this.gesture !== undefined) this.present = next;
    else if (untracked.length > 0 && sameFields(this.present, next, untracked)) {
      this.replacePresent(next);
    } else {
      const group = options?.group;
      const within = options?.groupWithin ?? (group === undefined ? groupWithin : undefined);
      const time = this.#timeOf(options, within !== undefined);
      if (this.#joinsStep(options, within, time)) this.#amendStep(next);
      else {
        this.#addStep(this.nextId++, next, detailsOf(options, time));
        this.isJoinable = true;
      }
      this.lastGroup = group;
      this.lastTime = time;
    }
  }

  endGroup(): boolean {
    const { isJoinable } = this;
    this.isJoinable = false;
    return isJoinable;
  }

  undo(): boolean {
    if (!this.canUndo) return false;
    this.commitAll();
    this.stepBack();
    this.finishMove();
    return true;
  }

  redo(): boolean {
    if (!this.canRedo) return false;
    this.commitAll();
    this.stepForward();
    this.finishMove();
    return true;
  }

  begin(details: StepDetails | undefined): boolean {
    checkStep(details, this.current.details);
    const time = this.#timeOf(details, false);
    const outer = this.gesture;
    const id = outer?.id ?? this.nextId++;
    this.gesture = { id, start: this.present, details: detailsOf(details, time), outer };
    return true;
  }

  commit(): boolean {
    if (this.gesture === undefined) return false;
    const { id, start, details, outer } = this.gesture;
    if (outer === undefined) {
      if (this.#isEquivalent(start, this.present)) this.replacePresent(this.present);
      else this.#addStep(id, this.present, details);
      this.isJoinable = false;
    }
    this.gesture = outer;
    return true;
  }

  commitAll(): void {
    while (this.commit());
  }

  cancel(): boolean {
    if (this.gesture === undefined) return false;
    this.present = carryFields(this.gesture.start, this.present, this.settings.untracked);
    freezeIfChecking(this.present);
    this.gesture = this.gesture.outer;
    if (this.gesture === undefined) this.replacePresent(this.present);
    return true;
  }

  clear(): boolean {
    const { past, current, future, gesture } = this;
    if (past.size === 0 && !future && !current.branches && !gesture) return false;
    this.restart(this.present);
    return true;
  }

  /** Starts afresh from `state`. Ids go on counting, so an old id never names a new step. */
  restart(state: S): void {
    this.past = new Deque();
    this.current = versionOf(this.nextId++, state);
    this.present = state;
    this.future = this.gesture = this.differences = undefined;
    this.isJoinable = false;
  }

  /** Whether two states have equal contents, untracked fields aside. */
  #isEquivalent(a: S, b: S): boolean {
    return equalValues(a, carryFields(b, a, this.settings.untracked));
  }

  /** Moves `current` one version back. Call `finishMove` after the last move. */
  stepBack(): void {
    this.future = pushed(this.current, this.future);
    this.current = this.past.pop();
  }

  /** Moves `current` one version on. Call `finishMove` after the last move. */
  stepForward(): void {
    this.past.push(this.current);
    this.current = this.future!.top;
    this.future = this.future!.rest;
  }

  /** Makes the state of `current` the present, keeping the present values of untracked fields. */
  finishMove(): void {
    this.replacePresent(carryFields(this.current.state, this.present, this.settings.untracked));
    this.isJoinable = false;
    this.enforceLimit();
  }

  /** Replaces the present without making a step. */
  replacePresent(state: S): void {
    this.present = state;
    this.current = withState(this.current, state);
  }

  /** Drops the oldest steps until no more can be undone than the limit allows. */
  enforceLimit(): void {
    while (this.past.size > this.settings.limit) this.past.shift();
  }

  #addStep(id: number, state: S, details: StepDetails | undefined): void {
    const { current, future } = this;
    const keepsBranch = future !== undefined && this.settings.keepBranches;
    this.past.push(keepsBranch ? withBranches(current, pushed(future, current.branches)) : current);
    this.current = versionOf(id, state, details);
    this.present = state;
    this.future = undefined;
    this.enforceLimit();
  }

  /** Makes `state` the result of the last step, for an edit that joins it. */
  #amendStep(state: S): void {
    // A group that has come back to where it began would be an undo that does nothing.
    if (this.past.size > 0 && sameFields(this.past.last().state, state, this.settings.untracked)) {
      this.current = this.past.pop();
      this.isJoinable = false;
    }
    this.replacePresent(state);
  }

  /** Whether an edit belongs to the last step. `within` is the longest pause allowed, if any. */
  #joinsStep(options: StepOptions | undefined, within: number | undefined, time?: number): boolean {
    const group = options?.group;
    if (!this.isJoinable || group !== this.lastGroup) return false;
    if (within === undefined) return group !== undefined;
    if (group === undefined && options?.label !== this.current.details?.label) return false;
    const elapsed = time! - (this.lastTime ?? NaN);
    return elapsed >= 0 && elapsed <= within;
  }

  /** The time of an edit. `Date.now` is slow beside a push, so it is called only if `isNeeded`. */
  #timeOf(details: StepDetails | undefined, isNeeded: boolean): number | undefined {
    const { clock } = this.settings;
    if (details?.time !== undefined) return details.time;
    if (clock === undefined) return isNeeded ? Date.now() : undefined;
    const time = clock();
    checkTime(time);
    return time;
  }
}
