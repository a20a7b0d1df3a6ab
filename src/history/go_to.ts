import { numberError } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import type { Journal } from "./journal.ts";
import { linesOf, type VersionLine } from "./lines.ts";
import { itemsOf, pushed, stackOf } from "./stack.ts";
import { withBranches } from "./version.ts";

/** Makes the version `id` the present, on whichever branch it is. */
export function goTo<S>(journal: Journal<S>, id: number): boolean {
  // The moves are made on a fork, so that an unknown id changes nothing.
  const moved = journal.fork();
  moved.commitAll();
  if (moved.current.id === id && journal.gesture === undefined) return false;
  if (typeof id === "number") moveAlongMainLine(moved, id);
  if (moved.current.id !== id) {
    for (const { from, versions } of routeTo(moved, id)) {
      moveAlongMainLine(moved, from!);
      switchToBranch(moved, versions[0].id);
    }
    moveAlongMainLine(moved, id);
  }
  moved.finishMove();
  journal.copyFrom(moved);
  return true;
}

/** Moves along the main line to `id`, if it is there. Ids ascend along every line. */
function moveAlongMainLine<S>(journal: Journal<S>, id: number): void {
  while (journal.current.id > id && journal.past.size > 0) journal.stepBack();
  while (journal.future !== undefined && journal.future.top.id <= id) journal.stepForward();
}

/** Exchanges the future with the branch of `current` that starts with `id`. */
function switchToBranch<S>(journal: Journal<S>, id: number): void {
  const { current, future } = journal;
  const lines = itemsOf(current.branches);
  const others = stackOf(lines.filter(({ top }) => top.id !== id));
  journal.current = withBranches(current, future === undefined ? others : pushed(future, others));
  journal.future = lines.find(({ top }) => top.id === id);
}

/** The branches that lead from the main line to `id`, in order. */
function routeTo<S>(journal: Journal<S>, id: number): VersionLine<S>[] {
  const lineOf = new Map<number, VersionLine<S>>();
  for (const line of linesOf(journal)) for (const { id } of line.versions) lineOf.set(id, line);
  if (!lineOf.has(id)) {
    throw numberError(id, `Cannot go to step ${describe(id)}: no step that is kept has that id`);
  }
  const route: VersionLine<S>[] = [];
  for (let line = lineOf.get(id)!; line.from !== undefined; line = lineOf.get(line.from)!) {
    route.push(line);
  }
  return route.reverse();
}
