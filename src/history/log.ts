/** What autosave needs of a journal: how its versions differ from those of another, and back. */

import { checkInteger } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { freezeIfChecking } from "../support/dev_checks.ts";
import type { History } from "./history.ts";
import type { Journal } from "./journal.ts";
import { journalFromLines, linesOf, type VersionLine } from "./lines.ts";
import { checkStep, type StepDetails } from "./options.ts";
import { itemsOf } from "./stack.ts";
import type { Cause } from "./subscribers.ts";
import { journalOf } from "./timeline.ts";
import { detailsOf, type Held, type Version, versionOf, type VersionStack } from "./version.ts";

export type { Cause, Journal };
export { journalOf, timelineOver } from "./timeline.ts";

/** A version that names its successors by id, so that it can be replaced on its own. */
export interface FlatVersion {
  readonly id: number;
  readonly state: unknown;
  readonly start: Held<unknown> | undefined;
  readonly details: StepDetails | undefined;
  /** The next version in its line. */
  next: number | undefined;
  /** The first version of each branch that starts here. */
  readonly branches: readonly number[];
}

/** The versions that two journals do not share, and perhaps a few that they do. */
export interface JournalDiff {
  readonly before: ReadonlyMap<number, FlatVersion>;
  /** Each comes after the version that it follows, if that is here. */
  readonly after: readonly FlatVersion[];
  /** The id of the oldest version, if that may have changed. */
  readonly first: number | undefined;
}

/** As in a saved history, this leaves room to count on below 2^53. */
const MAX_ID = 2 ** 52;
const NO_BRANCHES: readonly number[] = [];

/** The journal of `history` as it would be with every gesture cancelled. */
export function journalOutsideGestures<S, Meta>(history: History<S, Meta>): Journal<S> {
  const journal = journalOf(history.timeline);
  if (journal.gesture === undefined) return journal;
  const copy = journal.fork();
  while (copy.cancel());
  return copy;
}

/** Tells from the causes of some changes whether `diffJournals` must look at every version. */
export class Reach {
  /** Whether a version may have changed although a later one in the past is the same object. */
  isDeep = false;
  #hasGoneBack = false;

  add(cause: Cause): void {
    this.isDeep ||= cause === "reset" || cause === "rebase" || cause === "migrate" ||
      this.#hasGoneBack && (cause === "redo" || cause === "goTo");
    this.#hasGoneBack ||= cause === "undo" || cause === "goTo";
  }
}

/** Unless `isDeep`, this goes out from the present only until the two journals agree. */
export function diffJournals<S>(old: Journal<S>, now: Journal<S>, isDeep: boolean): JournalDiff {
  const a = new LineWindow(old), b = new LineWindow(now);
  while (isDeep || a.oldest !== b.oldest) {
    const hasGrown = a.oldest.id > b.oldest.id
      ? a.growBack() || b.growBack()
      : b.growBack() || a.growBack();
    if (!hasGrown) break;
  }
  while (a.future !== b.future) {
    ((a.future?.length ?? 0) > (b.future?.length ?? 0) ? a : b).growForward();
  }
  const before = new Map<number, FlatVersion>();
  for (const version of a.flatten(b.branches)) before.set(version.id, version);
  const hasSameFirst = a.oldest.id === b.oldest.id && a.past.size === b.past.size;
  return { before, after: b.flatten(a.branches), first: hasSameFirst ? undefined : b.firstId() };
}

/** Neighbouring versions of the main line, around the current one. */
class LineWindow<S> {
  /** The versions before the window, and those after it. */
  readonly past: Journal<S>["past"];
  future: VersionStack<S> | undefined;
  oldest: Version<S>;
  /** The branches that start within the window. */
  branches: Set<VersionStack<S>> | undefined;
  /** From the current version back, and from the one after it on. */
  readonly #earlier: Version<S>[] = [];
  readonly #later: Version<S>[] = [];

  constructor({ past, current, future }: Journal<S>) {
    this.past = past.fork();
    this.future = future;
    this.oldest = this.#add(this.#earlier, current);
  }

  growBack(): boolean {
    if (this.past.size === 0) return false;
    this.oldest = this.#add(this.#earlier, this.past.pop());
    return true;
  }

  growForward(): void {
    this.#add(this.#later, this.future!.top);
    this.future = this.future!.rest;
  }

  firstId(): number {
    return (this.past.size > 0 ? this.past.fork().shift() : this.oldest).id;
  }

  /** The versions in the window and in its branches, but for the branches in `skipped`. */
  flatten(skipped: ReadonlySet<VersionStack<S>> | undefined): FlatVersion[] {
    const flat: FlatVersion[] = [];
    const lines = [this.#earlier.toReversed().concat(this.#later)];
    // The loop also visits the lines that it appends.
    for (const line of lines) {
      const isMain = line === lines[0];
      line.forEach((version, i) => {
        const next = line[i + 1] ?? (isMain ? this.future?.top : undefined);
        flat.push(flatVersionOf(version, next, isMain && i === 0 && this.past.size === 0));
        for (let rest = version.branches; rest !== undefined; rest = rest.rest) {
          if (!isMain || !skipped?.has(rest.top)) lines.push(itemsOf(rest.top));
        }
      });
    }
    return flat;
  }

  #add(versions: Version<S>[], version: Version<S>): Version<S> {
    versions.push(version);
    for (let rest = version.branches; rest !== undefined; rest = rest.rest) {
      (this.branches ??= new Set()).add(rest.top);
    }
    return version;
  }
}

/** Nothing undoes the first version, so its start is never saved. */
function flatVersionOf<S>(version: Version<S>, next: Version<S> | undefined, isFirst: boolean) {
  const { id, state, start, details } = version;
  const branches = version.branches ? itemsOf(version.branches).map(idOfTop) : NO_BRANCHES;
  return { id, state, start: isFirst ? undefined : start, details, next: next?.id, branches };
}

function idOfTop<S>(line: VersionStack<S>): number {
  return line.top.id;
}

/** A journal while changes are replayed on it. Nothing is trusted until `finish` has checked it. */
export class FlatJournal {
  readonly versions: Map<number, FlatVersion> = new Map();
  first: number;
  current: number;
  nextId: number;
  present: unknown;

  constructor(journal: Journal<unknown>) {
    const lines = linesOf(journal);
    this.first = lines[0].versions[0].id;
    for (const { versions } of lines) {
      versions.forEach((version, i) => {
        const { id } = version;
        this.versions.set(id, flatVersionOf(version, versions[i + 1], id === this.first));
      });
    }
    this.current = journal.current.id;
    this.nextId = journal.nextId;
    this.present = journal.present;
  }

  get(id: number): FlatVersion {
    const version = this.versions.get(id);
    if (version === undefined) throw new RangeError(`there is no step ${describe(id)}`);
    return version;
  }

  /** Makes `first` the oldest version, and frees those that led up to it. */
  startAt(first: number): void {
    const dropped: number[] = [];
    let id: number | undefined = this.first;
    while (id !== undefined && id < first && dropped.length < this.versions.size) {
      dropped.push(id);
      id = this.versions.get(id)?.next;
    }
    if (id === first) dropped.forEach((id) => this.versions.delete(id));
    this.first = first;
  }

  /** The journal that the versions from `first` on make up, under `settings` but with no limit. */
  finish(settings: Journal<unknown>["settings"]): Journal<unknown> {
    checkInteger("count steps from", this.nextId, 1, MAX_ID);
    const lines: VersionLine<unknown>[] = [];
    const starts: [from: number | undefined, id: number][] = [[undefined, this.first]];
    for (const [from, start] of starts) {
      const versions: Version<unknown>[] = [];
      for (let id: number | undefined = start; id !== undefined;) {
        checkInteger("use step id", id, (versions.at(-1)?.id ?? from ?? -1) + 1, this.nextId - 1);
        const { state, start, details, next, branches } = this.get(id);
        // No version can then be reached twice.
        this.versions.delete(id);
        if (details) checkStep({ label: details.label, time: details.time });
        versions.push(versionOf(id, state, detailsOf(details, details?.time), undefined, start));
        for (const branch of branches) starts.push([id, branch]);
        id = next;
      }
      lines.push({ from, versions });
    }
    if (!lines[0].versions.some(({ id }) => id === this.current)) {
      throw new RangeError(`step ${describe(this.current)} is not in the main line`);
    }
    const journal = journalFromLines(lines, this.current, { ...settings, limit: Infinity });
    journal.nextId = this.nextId;
    freezeIfChecking(journal.present = this.present);
    return journal;
  }
}
