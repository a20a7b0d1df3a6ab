import { numberError } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import type { Journal } from "./journal.ts";
import { linesOf, type VersionLine } from "./lines.ts";
import { finishMove, stepBack, stepForward } from "./moves.ts";
import { itemsOf, pushed, stackOf } from "./stack.ts";
import { withBranches } from "./version.ts";

/** Makes the version `id` the present, on whichever branch it is. */
export function goTo<S>(journal: Journal<S>, id: number): boolean {
  // The moves are made on a fork, so that an unknown id changes nothing.
  const moved = journal.fork();
  moved.commitAll();
  if (moved.current.id === id && journal.gesture === undefined) return false;
  // After outside changes a move alters the steps that it passes, so none may be a detour.
  if (!isOnMainLine(moved, id)) {
    for (const { from, versions } of routeTo(moved, id)) {
      moveAlongMainLine(moved, from!);
      switchToBranch(moved, versions[0].id);
    }
  }
  moveAlongMainLine(moved, id);
  finishMove(moved, journal.present);
  journal.copyFrom(moved);
  return true;
}

/** O(distance), since ids ascend along every line. */
function isOnMainLine<S>({ past, current, future }: Journal<S>, id: number): boolean {
  if (typeof id !== "number") return false;
  let version = current;
  for (const older = past.fork(); version.id > id && older.size > 0;) version = older.pop();
  for (let rest = future; rest && rest.top.id <= id; rest = rest.rest) version = rest.top;
  return version.id === id;
}

/** Moves to `id`, which is on the main line. */
function moveAlongMainLine<S>(journal: Journal<S>, id: number): void {
  while (journal.current.id > id && journal.past.size > 0) stepBack(journal, false);
  while (journal.future !== undefined && journal.future.top.id <= id) stepForward(journal, false);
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
