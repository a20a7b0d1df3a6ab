import { freezeIfChecking } from "../support/dev_checks.ts";
import type { StepDetails } from "./options.ts";
import type { Stack } from "./stack.ts";

/** A state, and the step that led to it. It never changes, so forks of a journal share it. */
export interface Version<S> {
  /** Greater than the id of every version that this one descends from. */
  readonly id: number;
  readonly state: S;
  readonly details?: StepDetails;
  /** The branches that start after this version, with the one left most recently on top. */
  readonly branches?: Stack<VersionStack<S>>;
}

/** Makes a version. Most have no details or branches, and leaving those out saves memory. */
export function versionOf<S>(
  id: number,
  state: S,
  details?: StepDetails,
  branches?: Stack<VersionStack<S>>,
): Version<S> {
  freezeIfChecking(state);
  const isBare = details === undefined && branches === undefined;
  return isBare ? { id, state } : { id, state, details, branches };
}

export function withState<S>(version: Version<S>, state: S): Version<S> {
  if (Object.is(state, version.state)) return version;
  return versionOf(version.id, state, version.details, version.branches);
}

export function withBranches<S>(
  version: Version<S>,
  branches: Stack<VersionStack<S>> | undefined,
): Version<S> {
  return versionOf(version.id, version.state, version.details, branches);
}

/** Versions that follow one another, the earliest on top. */
export type VersionStack<S> = Stack<Version<S>>;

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
