/** A journal as flat, plain data. This shape is part of the saved formats: it can only grow. */

import { checkInteger, isPlainObject } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { freezeIfChecking } from "../support/dev_checks.ts";
import type { Journal } from "./journal.ts";
import { journalFromLines, linesOf, type VersionLine } from "./lines.ts";
import { checkStep, type HistoryOptions, settingsFrom, type StepDetails } from "./options.ts";
import { detailsOf, type Version, versionOf, withEnds } from "./version.ts";

/** The largest `nextId` that loads. It leaves room to count on below 2^53, where ids stay exact. */
const MAX_ID = 2 ** 52;

/**
 * A {@linkcode Timeline} as flat, plain data.
 *
 * @typeParam S The type of the state.
 * @typeParam Meta The type of the caller's data.
 */
export interface TimelineJSON<S = unknown, Meta = unknown> {
  /**
   * Every state: those of the main line, oldest first, then those of each branch, and then those
   * that `starts` and `present` name.
   */
  readonly states: readonly S[];
  /** The step that led to each state of the main line and the branches. */
  readonly steps: readonly (StepDetails<Meta> & { readonly id: number })[];
  /** For each step that did not begin from the state before it: its index, and that of its start. */
  readonly starts?: readonly (readonly [step: number, state: number])[];
  /** The index of the present state, if that is not the one at `position`. */
  readonly present?: number;
  /** For each branch, the index of the state that it follows and how many states it has. */
  readonly branches: readonly { readonly from: number; readonly length: number }[];
  /** The index of the step that undo would take back, or 0. It is in the main line. */
  readonly position: number;
  /** The id of the next step. */
  readonly nextId: number;
  /** The options that are not at their default. A clock is not saved. */
  readonly options: {
    readonly limit?: number;
    readonly untracked?: readonly string[];
    readonly restored?: readonly string[];
    readonly groupWithin?: number;
    readonly keepBranches?: boolean;
  };
}

/** Flattens a journal. An open gesture counts as committed. */
export function journalToJSON<S>(source: Journal<S>): TimelineJSON<S> {
  const journal = source.committed();
  const lines = linesOf(journal);
  const all = lines.flatMap(({ versions }) => versions);
  const indexOf = new Map(lines.length > 1 ? all.map(({ id }, index) => [id, index]) : []);
  const { limit, untracked, restored, groupWithin, keepBranches } = journal.settings;
  // The first release would ignore `starts`, `present` and `restored`, and then undo wrongly. But it
  // refuses more states than steps, so each of the three adds a state.
  const states = all.map(({ state }) => state);
  const starts: [number, number][] = [];
  all.forEach(({ start }, at) => {
    if (start !== undefined && at > 0) starts.push([at, states.push(start.state) - 1]);
  });
  const isApart = restored.length > 0 || !Object.is(journal.present, journal.current.state);
  const present = isApart ? states.push(journal.present) - 1 : undefined;
  return {
    states,
    ...defined({ starts: starts.length > 0 ? starts : undefined, present }),
    steps: all.map(({ id, details }) => details ? defined({ id, ...details }) : { id }),
    branches: lines.slice(1)
      .map(({ from, versions }) => ({ from: indexOf.get(from!)!, length: versions.length })),
    position: journal.past.size,
    nextId: journal.nextId,
    options: defined({
      limit: limit === Infinity ? undefined : limit,
      untracked: untracked.length > 0 ? [...untracked] : undefined,
      restored: restored.length > 0 ? [...restored] : undefined,
      // JSON has no Infinity.
      groupWithin: groupWithin && Math.min(groupWithin, Number.MAX_VALUE),
      keepBranches: keepBranches || undefined,
    }),
  };
}

/**
 * Reverses `journalToJSON`, and throws if `data` is malformed. It does not look inside the states:
 * many histories in one file may share a large one, and loading would then take quadratic time.
 */
export function journalFromJSON<S>(
  data: unknown,
  overrides?: HistoryOptions<S>,
  load: (state: unknown) => S = (state) => state as S,
): Journal<S> {
  const saved = recordAt("its data", data);
  const [states, steps, branches] = ["states", "steps", "branches"]
    .map((name) => arrayAt(name, saved[name]));
  const starts = arrayAt("starts", saved.starts ?? []);
  const extra = starts.length + (saved.present === undefined ? 0 : 1);
  if (steps.length === 0 || steps.length + extra !== states.length) {
    throw new RangeError(
      `Cannot load a history of ${states.length} states and ${steps.length} steps: ` +
        `expected ${extra > 0 ? `${extra} more states` : "as many of each"}, and at least one`,
    );
  }
  const { limit, untracked = [], restored = [], groupWithin, keepBranches } = recordAt(
    "options",
    saved.options,
  );
  const fields = {
    untracked: arrayAt("untracked", untracked),
    restored: arrayAt("restored", restored),
  };
  const options = { limit, ...fields, groupWithin, keepBranches };
  const settings = settingsFrom({ ...options, ...defined(overrides ?? {}) } as HistoryOptions<S>);
  const nextId = integerAt("nextId", saved.nextId, 1, MAX_ID);

  const ids = new Set<number>();
  const versions = Array.from(steps, (entry, index) => {
    const step = recordAt("a step", entry) as StepDetails & { id?: unknown };
    const id = integerAt("a step id of", step.id, 0, nextId - 1);
    if (ids.has(id)) throw new RangeError(`Cannot load a history with step id ${id} twice`);
    ids.add(id);
    checkStep({ label: step.label, time: step.time });
    return versionOf(id, load(states[index]), detailsOf(step, step.time));
  });

  const extraAt = (what: string, index: unknown) =>
    load(states[integerAt(what, index, steps.length, states.length - 1)]);
  for (const entry of starts) {
    const [step, state] = arrayAt("a start", entry);
    const at = integerAt("a start of step", step, 1, steps.length - 1);
    versions[at] = withEnds(
      versions[at],
      { state: extraAt("a start at", state) },
      versions[at].state,
    );
  }

  // Only the lengths of branches are saved. Cut them off the end, and the main line is left.
  const lines: VersionLine<S>[] = [];
  let end = versions.length;
  for (let i = branches.length - 1; i >= 0; i--) {
    const { from, length } = recordAt("a branch", branches[i]);
    const start = end - integerAt("a branch of length", length, 1, end - 1);
    const parent = versions[integerAt("a branch from", from, 0, start - 1)];
    lines.push(ascending(parent.id, versions.slice(start, end)));
    end = start;
  }
  lines.push(ascending(undefined, versions.slice(0, end)));
  const current = versions[integerAt("position", saved.position, 0, end - 1)];
  const journal = journalFromLines(lines.reverse(), current.id, settings);
  journal.nextId = nextId;
  if (saved.present !== undefined) journal.present = extraAt("the present at", saved.present);
  freezeIfChecking(journal.present);
  return journal;
}

/** Makes a line, and throws unless its ids ascend, as `goTo` relies on. */
function ascending<S>(from: number | undefined, versions: Version<S>[]): VersionLine<S> {
  let before = from ?? -1;
  for (const { id } of versions) {
    if (id < before) throw new RangeError(`Cannot load a history with step ${id} after ${before}`);
    before = id;
  }
  return { from, versions };
}

function integerAt(what: string, value: unknown, min: number, max: number): number {
  checkInteger(`load a history with ${what}`, value, min, max);
  return value as number;
}

function recordAt(what: string, value: unknown): Record<string, unknown> {
  if (isPlainObject(value)) return value;
  throw new TypeError(
    `Cannot load a history with ${describe(value)} as ${what}: expected a record`,
  );
}

function arrayAt(what: string, value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  throw new TypeError(
    `Cannot load a history with ${describe(value)} as ${what}: expected an array`,
  );
}

/** A copy of `record` without its `undefined` fields. */
function defined<T extends object>(record: T): T {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined)) as T;
}
