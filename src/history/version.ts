import type { Chain } from "./chain.ts";
import type { StepDetails } from "./options.ts";

/** A state, and the step that led to it. It never changes, and is all that a step costs. */
export class Version<S> {
  constructor(
    /** Greater than the id of every version that this one descends from. */
    readonly id: number,
    readonly state: S,
    readonly details: StepDetails | undefined,
    /** The abandoned lines that start after this version, the latest on top. */
    readonly branches: Chain<Line<S>> | undefined,
  ) {}

  withState(state: S): Version<S> {
    if (Object.is(state, this.state)) return this;
    return new Version(this.id, state, this.details, this.branches);
  }

  withBranches(branches: Chain<Line<S>> | undefined): Version<S> {
    return new Version(this.id, this.state, this.details, branches);
  }
}

/** Versions that follow one another, the earliest on top. */
export type Line<S> = Chain<Version<S>>;

/** What a version keeps of a step's options: nothing, unless there is something to keep. */
export function detailsOf(
  options: StepDetails | undefined,
  time: number | undefined,
): StepDetails | undefined {
  const label = options?.label;
  const meta = options?.meta;
  const isBare = label === undefined && meta === undefined && time === undefined;
  return isBare ? undefined : { label, meta, time };
}
