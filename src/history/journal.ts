import type { Path } from "../state/difference.ts";
import { carryFields, checkDiffers, sameFields } from "../state/fields.ts";
import { refuseTransients } from "../state/transients.ts";
import { freezeIfChecking } from "../support/dev_checks.ts";
import { equalValues } from "../support/equality.ts";
import { Deque } from "./deque.ts";
import { caughtUp, type Gesture } from "./gesture.ts";
import {
  checkFieldNames,
  checkStep,
  checkTime,
  type Settings,
  type StepDetails,
  type StepOptions,
} from "./options.ts";
import { replay } from "./replay.ts";
import { pushed } from "./stack.ts";
import {
  detailsOf,
  startOf,
  type Version,
  versionOf,
  type VersionStack,
  withBranches,
  withEnds,
  withState,
} from "./version.ts";

/**
 * The versions of a state, and how edits become steps. A `History` writes to its journal in place; a
 * `Timeline` forks its journal and writes to the fork. Each write returns whether it changed
 * anything, and changes nothing if it throws.
 *
 * ```text
 *     past      current   future
 *   v0 -- v1 ---- v4 ---- v5 -- v6     the main line, which undo and redo move along
 *          \
 *           v2 -- v3                   a branch, held by v1 under `keepBranches`
 * ```
 *
 * An outside change alters `present` and no version. The next step then notes where it began.
 */
export class Journal<S> {
  /** The versions before `current`. A deque, because the limit drops the oldest. */
  past: Deque<Version<S>> = new Deque();
  /** The versions after `current`, with the next to redo on top. */
  future: VersionStack<S> | undefined = undefined;
  /** The state of `current`, with any changes since: outside, restored, or in an open gesture. */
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
    const { stepless, groupWithin } = this.settings;
    freezeIfChecking(next);
    if (options?.undoable === false) this.#recordOutside(next);
    else if (this.gesture !== undefined) {
      this.gesture = caughtUp(this.gesture, this.present);
      this.present = next;
    } else if (stepless.length > 0 && sameFields(this.present, next, stepless)) {
      this.replacePresent(next, this.present);
    } else {
      const group = options?.group;
      const within = options?.groupWithin ?? (group === undefined ? groupWithin : undefined);
      const time = this.#timeOf(options, within !== undefined);
      if (this.#joinsStep(options, within, time)) this.#amendStep(next);
      else {
        this.#addStep(this.nextId++, this.present, next, detailsOf(options, time));
        this.isJoinable = true;
      }
      this.lastGroup = group;
      this.lastTime = time;
    }
  }

  /** Like `record`, but neither this edit nor the next joins the step before it. */
  recordAlone(next: S, details: StepDetails | undefined): void {
    const time = this.#timeOf(details, false);
    this.endGroup();
    this.record(next, detailsOf(details, time));
    this.endGroup();
  }

  endGroup(): boolean {
    const { isJoinable } = this;
    this.isJoinable = false;
    return isJoinable;
  }

  begin(details: StepDetails | undefined): boolean {
    checkStep(details, this.current.details);
    const time = this.#timeOf(details, false);
    const outer = caughtUp(this.gesture, this.present);
    const id = outer?.id ?? this.nextId++;
    this.gesture = { id, start: this.present, details: detailsOf(details, time), outer };
    return true;
  }

  commit(): boolean {
    if (this.gesture === undefined) return false;
    const { id, start, details, outer } = caughtUp(this.gesture, this.present)!;
    if (outer === undefined) {
      if (this.#isEquivalent(start, this.present)) this.replacePresent(this.present, start);
      else this.#addStep(id, start, this.present, details);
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
    const { start, outer } = caughtUp(this.gesture, this.present)!;
    this.present = carryFields(start, this.present, this.settings.untracked);
    freezeIfChecking(this.present);
    if (outer === undefined) this.replacePresent(this.present, start);
    this.gesture = outer;
    return true;
  }

  clearRedo(): boolean {
    const { future } = this;
    this.future = undefined;
    return future !== undefined;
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

  /** Whether two states have equal contents, untracked and restored fields aside. */
  #isEquivalent(a: S, b: S): boolean {
    return equalValues(a, carryFields(b, a, this.settings.stepless));
  }

  /**
   * Makes `state` the present without a step. It differs from `old` in nothing that a step would
   * keep, so a current version that has `old` takes it too, unless redo needs its restored fields.
   */
  replacePresent(state: S, old: S): void {
    const { current, settings } = this;
    freezeIfChecking(state);
    this.present = state;
    if (Object.is(state, current.state) || !Object.is(old, current.state)) return;
    if (Object.is(carryFields(state, old, settings.restored), state)) {
      this.current = withState(current, state);
    }
  }

  /** Drops the oldest steps until no more can be undone than the limit allows. */
  enforceLimit(): void {
    while (this.past.size > this.settings.limit) this.past.shift();
  }

  #recordOutside(next: S): void {
    const { current, present, gesture, settings: { untracked } } = this;
    this.present = next;
    if (gesture !== undefined) {
      if (!gesture.interrupted) this.gesture = { ...gesture, interrupted: { state: present } };
    } else if (this.past.size === 0 && !this.future && !current.branches) {
      // With no steps, nothing needs the old state.
      this.current = withEnds(current, undefined, next);
    } else if (untracked.length > 0 && sameFields(present, next, untracked)) {
      this.replacePresent(next, present);
    }
  }

  #addStep(id: number, from: S, state: S, details: StepDetails | undefined): void {
    const { current, future } = this;
    const keepsBranch = future !== undefined && this.settings.keepBranches;
    const start = Object.is(from, current.state) ? undefined : { state: from };
    this.past.push(keepsBranch ? withBranches(current, pushed(future, current.branches)) : current);
    this.current = versionOf(id, state, details, undefined, start);
    this.present = state;
    this.future = undefined;
    this.enforceLimit();
  }

  /** Makes `state` the result of the last step, for an edit that joins it. */
  #amendStep(state: S): void {
    const { current, present, past, settings } = this;
    let start = current.start;
    if (past.size > 0) {
      const old = startOf(current, past.last());
      // Outside changes since the group's last edit are no part of it, so they go in its start.
      const from = replay(current.state, old, present, settings);
      // A group that has come back to where it began would be an undo that does nothing.
      if (sameFields(from, state, settings.stepless)) {
        this.current = past.pop();
        this.isJoinable = false;
        return this.replacePresent(state, from);
      }
      if (!Object.is(from, old)) start = { state: from };
    }
    this.current = withEnds(current, start, state);
    this.present = state;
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
