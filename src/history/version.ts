import { freezeIfChecking } from "../support/dev_checks.ts";
import type { StepDetails } from "./options.ts";
import { itemsOf, pushed, type Stack, stackOf } from "./stack.ts";

/** A state, and the step that led to it. It never changes, so forks of a journal share it. */
export interface Version<S> {
  /** Greater than the id of every version that this one descends from. */
  readonly id: number;
  readonly state: S;
  readonly details?: StepDetails;
  /** The branches that start after this version, with the one left most recently on top. */
  readonly branches?: Stack<VersionStack<S>>;
  /** The state that the step began from, unless that is the state of the version before. */
  readonly start?: Held<S>;
}

/** A state that may be absent. It needs a box, since `undefined` is a state too. */
export interface Held<S> {
  readonly state: S;
}

/** Versions that follow one another, the earliest on top. */
export type VersionStack<S> = Stack<Version<S>>;

/**
 * Most versions have only an id and a state, and leaving out the rest saves memory.
 *
 * A class, since V8 starts a literal's objects in its old generation once it has seen many survive.
 * There a dropped version would keep its state alive until the next full collection.
 */
class BareVersion<S> implements Version<S> {
  declare readonly id: number;
  declare readonly state: S;

  constructor(id: number, state: S) {
    this.id = id;
    this.state = state;
  }
}

class FullVersion<S> implements Version<S> {
  constructor(
    readonly id: number,
    readonly state: S,
    readonly details: StepDetails | undefined,
    readonly branches: Stack<VersionStack<S>> | undefined,
    readonly start: Held<S> | undefined,
  ) {}
}

export function versionOf<S>(
  id: number,
  state: S,
  details?: StepDetails,
  branches?: Stack<VersionStack<S>>,
  start?: Held<S>,
): Version<S> {
  freezeIfChecking(state);
  if (start !== undefined) freezeIfChecking(start.state);
  const isBare = details === undefined && branches === undefined && start === undefined;
  return isBare ? new BareVersion(id, state) : new FullVersion(id, state, details, branches, start);
}

export function withState<S>(version: Version<S>, state: S): Version<S> {
  return Object.is(state, version.state) ? version : withEnds(version, version.start, state);
}

/** The same step, leading from `start` to `state`. */
export function withEnds<S>(version: Version<S>, start: Held<S> | undefined, state: S): Version<S> {
  return versionOf(version.id, state, version.details, version.branches, start);
}

export function withBranches<S>(
  version: Version<S>,
  branches: Stack<VersionStack<S>> | undefined,
): Version<S> {
  return versionOf(version.id, version.state, version.details, branches, version.start);
}

/** The state that the step of `version` began from. */
export function startOf<S>(version: Version<S>, parent: Version<S>): S {
  return (version.start ?? parent).state;
}

/** `line` with the start of its first step written down, so that `parent` is free to change. */
export function detached<S>(line: VersionStack<S>, { state }: Version<S>): VersionStack<S> {
  const { top, rest } = line;
  return top.start === undefined ? pushed(withEnds(top, { state }, top.state), rest) : line;
}

/** The branches of `version`, each `detached` from it, on top of `others`. */
export function detachedBranches<S>(
  version: Version<S>,
  others?: Stack<VersionStack<S>>,
): Stack<VersionStack<S>> | undefined {
  if (version.branches === undefined) return others;
  const lines = itemsOf(version.branches).map((line) => detached(line, version));
  return stackOf(lines.concat(itemsOf(others)));
}

/** The label, data and time of a step, or `undefined` if it has none of them. */
export function detailsOf(
  options: StepDetails | undefined,
  time: number | undefined,
): StepDetails | undefined {
  const label = options?.label;
  const meta = options?.meta;
  const isBare = label === undefined && meta === undefined && time === undefined;
  return isBare ? undefined : { label, meta, time };
}
