/** The rows of the README's table and of the chart. */
import { findResult, ratiosOf, type Report, type Result } from "../results.ts";
import { median } from "../spread.ts";

/** One workload on one runtime, against the rival that did best there. */
export interface Race {
  readonly result: Result;
  readonly rival: string;
  readonly ratios: number[];
}

/** One workload, with a race for each runtime. */
export interface Headline {
  readonly work: string;
  readonly races: Race[];
}

const GESTURE = "a gesture of 60 frames that move 1,000 shapes";

const HEADLINES: [work: string, module: string, name: string][] = [
  ["Load", "whiteboard", "load 100,000 shapes"],
  ["Get by id", "whiteboard", "get a shape by its id"],
  ["Edit one shape", "whiteboard", "one undoable update, reported"],
  ["Edit, with no listener", "whiteboard", "one undoable update, with no listener"],
  ["Drag 1,000 for 60 frames", "whiteboard", `${GESTURE}, reported`],
  ["Drag, with no listener", "whiteboard", `${GESTURE}, with no listener`],
  ["Undo", "whiteboard", "undo one update, reported"],
  ["Undo, with no listener", "whiteboard", "undo one update, with no listener"],
  ["Outside change", "whiteboard", "one outside change, with 10,000 steps kept"],
  ["Undo past outside changes", "whiteboard", "undo after 10,000 outside changes"],
  ["Memory for a step", "whiteboard", "bytes kept for each step"],
  ["Edit and autosave", "autosave", "Edit one of 100,000 shapes, and autosave it"],
  ["Save", "saving", "save 100,000 shapes"],
  ["Open", "saving", "open 100,000 saved shapes"],
];

/** The hand-written log is there as the limit. It is no library that a user could pick. */
const isRival = (contender: string) =>
  !contender.startsWith("Firn") && contender !== "Map and undo log";

export function raceOf(result: Result): Race {
  return Object.keys(result.figures).filter(isRival)
    .map((rival) => ({ result, rival, ratios: ratiosOf(result, rival) }))
    .reduce((best, race) => median(race.ratios) < median(best.ratios) ? race : best);
}

export function headlinesOf(reports: Report[]): Headline[] {
  return HEADLINES.map(([work, module, name]) => ({
    work,
    races: reports.map((report) => {
      const result = findResult(report, module, name);
      if (!result) throw new Error(`${report.runtime} has no result for "${name}" of ${module}`);
      return raceOf(result);
    }),
  }));
}
