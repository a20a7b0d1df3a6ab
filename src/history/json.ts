/** A journal as flat, plain data. This shape is part of the saved formats: it can only grow. */

import { checkInteger, isPlainObject } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import type { Journal } from "./journal.ts";
import { journalFromLines, linesOf, type VersionLine } from "./lines.ts";
import { checkStep, type HistoryOptions, settingsFrom, type StepDetails } from "./options.ts";
import { detailsOf, type Version, versionOf } from "./version.ts";

/** The largest `nextId` that loads. It leaves room to count on below 2^53, where ids stay exact. */
const MAX_ID = 2 ** 52;

/**
 * A {@linkcode Timeline} as flat, plain data.
 *
 * @typeParam S The type of the state.
 * @typeParam Meta The type of the caller's data.
 */
export interface TimelineJSON<S = unknown, Meta = unknown> {
  /** Every state: those of the main line, oldest first, and then those of each branch. */
  readonly states: readonly S[];
  /** The step that led to each state. */
  readonly steps: readonly (StepDetails<Meta> & { readonly id: number })[];
  /** For each branch, the index of the state that it follows and how many states it has. */
  readonly branches: readonly { readonly from: number; readonly length: number }[];
  /** The index of the present state, which is in the main line. */
  readonly position: number;
  /** The id of the next step. */
  readonly nextId: number;
  /** The options that are not at their default. A clock is not saved. */
  readonly options: {
    readonly limit?: number;
    readonly untracked?: readonly string[];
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
  const { limit, untracked, groupWithin, keepBranches } = journal.settings;
  return {
    states: all.map(({ state }) => state),
    steps: all.map(({ id, details }) => details ? defined({ id, ...details }) : { id }),
    branches: lines.slice(1)
      .map(({ from, versions }) => ({ from: indexOf.get(from!)!, length: versions.length })),
    position: journal.past.size,
    nextId: journal.nextId,
    options: defined({
      limit: limit === Infinity ? undefined : limit,
      untracked: untracked.length > 0 ? [...untracked] : undefined,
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
  if (states.length === 0 || steps.length !== states.length) {
    throw new RangeError(
      `Cannot load a history of ${states.length} states and ${steps.length} steps: ` +
        "expected as many of each, and at least one",
    );
  }
  const { limit, untracked = [], groupWithin, keepBranches } = recordAt("options", saved.options);
  const options = { limit, untracked: arrayAt("untracked", untracked), groupWithin, keepBranches };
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
  const present = versions[integerAt("position", saved.position, 0, end - 1)];
  const journal = journalFromLines(lines.reverse(), present.id, settings);
  journal.nextId = nextId;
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
