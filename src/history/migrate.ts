import { refuseTransients } from "../state/transients.ts";
import { onceForEach } from "./conversion.ts";
import { caughtUp, mapStarts } from "./gesture.ts";
import type { Journal } from "./journal.ts";
import { journalFromLines, linesOf, mainLine } from "./lines.ts";
import { checkFieldNames, checkType } from "./options.ts";
import { itemsOf } from "./stack.ts";
import { type Version, versionOf } from "./version.ts";

/** Puts every state through `convert`, and keeps every step. */
export function migrate<S>(journal: Journal<S>, convert: (state: S) => S): boolean {
  checkType("a migration", convert ?? null, "function");
  let last: S | undefined;
  const converted = onceForEach("migrate", convert, (_, next) => {
    refuseTransients(next, last);
    return last = next;
  });

  // Each state follows a close relative, so a selector has little to do and its results share
  // storage. That means going down each branch where it starts, before going on along the line.
  const versions = new Map<number, Version<S>>();
  let { gesture, present } = journal;
  const pending = mainLine(journal).reverse();
  while (pending.length > 0) {
    const { id, state, details, branches, start } = pending.pop()!;
    const from = start && { state: converted(start.state) };
    versions.set(id, versionOf(id, converted(state), details, undefined, from));
    if (id === journal.current.id) {
      gesture = mapStarts(caughtUp(gesture, present), converted);
      present = Object.is(present, state) ? versions.get(id)!.state : converted(present);
    }
    for (const branch of itemsOf(branches)) {
      for (const version of itemsOf(branch).reverse()) pending.push(version);
    }
  }
  checkFieldNames(journal.settings, present);

  const lines = linesOf(journal)
    .map((line) => ({ ...line, versions: line.versions.map(({ id }) => versions.get(id)!) }));
  const { past, current, future } = journalFromLines(lines, journal.current.id, journal.settings);
  Object.assign(journal, { past, current, future, present, gesture, differences: undefined });
  return true;
}
