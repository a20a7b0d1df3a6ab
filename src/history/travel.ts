import { numberError } from "../support/checks.ts";
import { describe } from "../support/describe.ts";
import { chainOf, itemsOf, link } from "./chain.ts";
import type { Journal } from "./journal.ts";
import { outline, type VersionLine } from "./outline.ts";
import { withBranches } from "./version.ts";

/** Makes the version `id` the present, on whichever branch it is. */
export function goTo<S>(journal: Journal<S>, id: number): boolean {
  const moved = journal.fork();
  moved.commitAll();
  if (moved.current.id === id && journal.gesture === undefined) return false;
  if (typeof id === "number") slide(moved, id);
  if (moved.current.id !== id) {
    for (const { from, versions } of routeTo(moved, id)) {
      slide(moved, from!);
      turn(moved, versions[0].id);
    }
    slide(moved, id);
  }
  moved.arrive();
  journal.adopt(moved);
  return true;
}

/** Moves along the main line to `id`, if it is there. Ids ascend along every line. */
function slide<S>(journal: Journal<S>, id: number): void {
  while (journal.current.id > id && journal.past.size > 0) journal.stepBack();
  while (journal.future !== undefined && journal.future.top.id <= id) journal.stepForward();
}

/** Exchanges the future with the branch of `current` that starts with `id`. */
function turn<S>(journal: Journal<S>, id: number): void {
  const { current, future } = journal;
  const lines = itemsOf(current.branches);
  const others = chainOf(lines.filter(({ top }) => top.id !== id));
  journal.current = withBranches(current, future === undefined ? others : link(future, others));
  journal.future = lines.find(({ top }) => top.id === id);
}

/** The branches that lead from the main line to `id`, in order. */
function routeTo<S>(journal: Journal<S>, id: number): VersionLine<S>[] {
  const runOf = new Map<number, VersionLine<S>>();
  for (const run of outline(journal)) for (const { id } of run.versions) runOf.set(id, run);
  if (!runOf.has(id)) {
    throw numberError(id, `Cannot go to step ${describe(id)}: no step that is kept has that id`);
  }
  const route: VersionLine<S>[] = [];
  for (let run = runOf.get(id)!; run.from !== undefined; run = runOf.get(run.from)!) {
    route.push(run);
  }
  return route.reverse();
}
