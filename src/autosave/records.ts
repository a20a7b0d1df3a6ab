/** A record says how one journal became the next. docs/format.md specifies it. */

import type { FlatJournal, FlatVersion, Journal, JournalDiff } from "../history/log.ts";
import { type Delta, type DeltaOutput, expect } from "./delta/delta.ts";
import { familyAt, readFamily } from "./delta/families.ts";
import type { DeltaReader } from "./delta/reader.ts";

/**
 * Names a value: the present before the record, the state of a version before it, the start or the
 * data of one, or with -1, -2 and so on the record's own `values`.
 */
export type Reference = null | number | ["start" | "meta", number];

interface WrittenStep {
  id: number;
  state: Reference;
  start?: Reference;
  label?: string;
  meta?: Reference;
  time?: number;
  next?: number;
  branches?: readonly number[];
}

/** Whatever did not change is left out. */
export interface LogRecord {
  values?: [base: Reference, delta: Delta][];
  steps?: WrittenStep[];
  /** For versions in which only this changed: the id, and that of the next version. */
  links?: [id: number, next: number | null][];
  present?: Reference;
  first?: number;
  current?: number;
  nextId?: number;
  families?: Delta[];
}

/** To a `Map`, -0 is 0. */
const MINUS_ZERO = /* @__PURE__ */ Symbol();
const keyOf = (value: unknown) => Object.is(value, -0) ? MINUS_ZERO : value;

/** All of a record but `nextId` and `families`. It has no fields if the journals are the same. */
export function writeRecord(
  out: DeltaOutput,
  old: Journal<unknown>,
  now: Journal<unknown>,
  { before, after, first }: JournalDiff,
): LogRecord {
  const record: LogRecord = {};
  const known = new Map<unknown, Reference>();
  for (const { id, state, start, details } of before.values()) {
    if (details?.meta !== undefined) known.set(keyOf(details.meta), ["meta", id]);
    if (start !== undefined) known.set(keyOf(start.state), ["start", id]);
    known.set(keyOf(state), id);
  }
  known.set(keyOf(old.present), null);

  /** Writes `value` unless the reader has it. `base` is a value that is likely to be close. */
  function refer(value: unknown, base: unknown): Reference {
    if (!known.has(keyOf(value))) {
      if (!known.has(keyOf(base))) base = old.present;
      const count = (record.values ??= []).push([known.get(keyOf(base))!, out.write(base, value)]);
      known.set(keyOf(value), -count);
    }
    return known.get(keyOf(value)) as Reference;
  }

  const present = refer(now.present, old.present);
  /** By id, the state of the version before. */
  const parents = new Map<number | undefined, unknown>();
  let lastMeta = old.current.details?.meta;
  for (const version of after) {
    const { id, state, start, details, next, branches } = version;
    parents.set(next, state);
    for (const branch of branches) parents.set(branch, state);
    const saved = before.get(id);
    if (saved !== undefined && isSameStep(saved, version)) {
      if (saved.next !== next) (record.links ??= []).push([id, next ?? null]);
      continue;
    }
    const near = parents.has(id) ? parents.get(id) : saved ? saved.state : now.present;
    const from = start && refer(start.state, known.has(keyOf(state)) ? state : near);
    const step: WrittenStep = { id, state: refer(state, start ? start.state : near), next };
    if (start !== undefined) step.start = from;
    if (details !== undefined) {
      step.label = details.label;
      step.time = details.time;
      if (details.meta !== undefined) step.meta = refer(details.meta, lastMeta);
      lastMeta = details.meta ?? lastMeta;
    }
    if (branches.length > 0) step.branches = branches;
    (record.steps ??= []).push(step);
  }
  if (present !== null) record.present = present;
  if (first !== undefined) record.first = first;
  if (now.current.id !== old.current.id) record.current = now.current.id;
  return record;
}

export function isSameStep(a: FlatVersion, b: FlatVersion): boolean {
  return Object.is(a.state, b.state) &&
    (a.start === b.start || !!a.start && !!b.start && Object.is(a.start.state, b.start.state)) &&
    a.details?.label === b.details?.label && a.details?.time === b.details?.time &&
    Object.is(a.details?.meta, b.details?.meta) &&
    a.branches.length === b.branches.length && a.branches.every((id, i) => id === b.branches[i]);
}

const NONE: readonly never[] = [];

/** Makes the change of one record to `journal`. */
export function replayRecord(
  input: DeltaReader,
  journal: FlatJournal,
  record: LogRecord,
  attachments: readonly unknown[],
): void {
  const values: unknown[] = [];
  function valueOf(reference: Reference): unknown {
    if (reference === null) return journal.present;
    if (typeof reference !== "number") {
      const [part, id] = reference;
      const { start, details } = journal.get(id);
      return part === "start" ? start!.state : details!.meta;
    }
    if (reference >= 0) return journal.get(reference).state;
    expect(-reference - 1 in values, "it lacks a value");
    return values[-reference - 1];
  }

  input.beginRecord(attachments, valueOf);
  for (const [base, delta] of record.values ?? NONE) values.push(input.read(valueOf(base), delta));
  // References are to the journal as it was, so all are followed before it changes.
  const versions = record.steps?.map((step): FlatVersion => {
    const { id, label, time, next, branches = NONE } = step;
    const start = step.start === undefined ? undefined : { state: valueOf(step.start) };
    const meta = step.meta === undefined ? undefined : valueOf(step.meta);
    return {
      id,
      state: valueOf(step.state),
      start,
      details: { label, meta, time },
      next,
      branches,
    };
  });
  if (record.present !== undefined) journal.present = valueOf(record.present);
  for (const version of versions ?? NONE) journal.versions.set(version.id, version);
  for (const [id, next] of record.links ?? NONE) journal.get(id).next = next ?? undefined;
  if (record.first !== undefined) journal.startAt(record.first);
  journal.current = record.current ?? journal.current;
  journal.nextId = record.nextId ?? journal.nextId;
  for (const [path, news] of record.families ?? NONE) {
    readFamily(familyAt(journal.present, path), news);
  }
}
