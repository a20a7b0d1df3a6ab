import type { Journal } from "./journal.ts";
import { linesOf, mainLine } from "./lines.ts";
import type { Version } from "./version.ts";

/**
 * A step, and the state that it led to.
 *
 * @typeParam S The type of the state.
 * @typeParam Meta The type of the caller's data.
 */
export interface Step<S, Meta = unknown> {
  /** Names this step for `goTo`. No later step gets the same id. */
  readonly id: number;
  /** The state after the step. */
  readonly state: S;
  /** The label that it was made with. */
  readonly label: string | undefined;
  /** The data that it was made with. */
  readonly meta: Meta | undefined;
  /** When it was made, if there is a clock, it was grouped by time or it was given a time. */
  readonly time: number | undefined;
}

/**
 * Steps that were undone and then left behind.
 *
 * @typeParam S The type of the state.
 * @typeParam Meta The type of the caller's data.
 */
export interface Branch<S, Meta = unknown> {
  /** The id of the step that this follows, in the main line or in an earlier branch. */
  readonly from: number;
  /** The steps, oldest first. There is at least one. */
  readonly steps: readonly Step<S, Meta>[];
}

/** The steps of the main line. */
export function listSteps<S, Meta>(journal: Journal<S>): Step<S, Meta>[] {
  return mainLine(journal.committed()).map(stepOf<S, Meta>);
}

/** Every line but the main one. */
export function listBranches<S, Meta>(journal: Journal<S>): Branch<S, Meta>[] {
  return linesOf(journal.committed()).slice(1)
    .map(({ from, versions }) => ({ from: from!, steps: versions.map(stepOf<S, Meta>) }));
}

/** The step that `undo` would take back. */
export function undoStep<S, Meta>(journal: Journal<S>): Step<S, Meta> | undefined {
  const { past, current } = journal.committed();
  return past.size > 0 ? stepOf(current) : undefined;
}

/** The step that `redo` would make again. */
export function redoStep<S, Meta>(journal: Journal<S>): Step<S, Meta> | undefined {
  const { future } = journal.committed();
  return future && stepOf(future.top);
}

function stepOf<S, Meta>({ id, state, details }: Version<S>): Step<S, Meta> {
  return { id, state, label: details?.label, meta: details?.meta as Meta, time: details?.time };
}
