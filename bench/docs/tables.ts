import { findResult, firnOf, ratiosOf, type Report, type Result } from "../results.ts";
import { formatFigures, formatRatios } from "../spread.ts";
import type { Headline } from "./headlines.ts";

/** Every module but `costs`, which has a table of its own. */
const HEADINGS: Record<string, string> = {
  whiteboard: "The whiteboard",
  saving: "Saving",
  autosave: "Autosave",
  collaboration: "Merging and migrating",
  derive: "Derived values",
  entities: "Entities in a SlotMap",
  records: "edit against push",
  history: "The history itself, and diffs",
  sorted_map: "SortedMap",
  typing: "Text",
  growth: "Small and large vectors",
  numbers: "A million doubles",
  bodies: "Structs",
  ragged: "Rows",
  shared: "The shared store",
  worker_pool: "WorkerPool",
};

export function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
}

export function nameOf({ runtime }: Report): string {
  return runtime.split(" ")[0];
}

/** Each workload of a module that any report has, with its result in every report. */
function resultsIn(reports: Report[], module: string): (Result | undefined)[][] {
  const all = reports.flatMap(({ results }) => results.filter((one) => one.module === module));
  return [...new Set(all.map(({ name }) => name))]
    .map((name) => reports.map((report) => findResult(report, module, name)));
}

function rowsOf(results: (Result | undefined)[]): string[][] {
  const { name, figures, unit } = results.find(Boolean)!;
  return Object.keys(figures).map((contender, row) => [
    row === 0 ? name[0].toUpperCase() + name.slice(1) : "",
    contender,
    ...results.flatMap((result) => [
      result ? formatFigures(result.figures[contender], unit) : "not run",
      result && row > 0 ? formatRatios(ratiosOf(result, contender)) : "",
    ]),
  ]);
}

export function resultTables(reports: Report[]): string {
  const head = ["Work", "With", ...reports.flatMap((report) => [nameOf(report), "Ratio"])];
  return Object.entries(HEADINGS).map(([module, heading]) => {
    const rows = resultsIn(reports, module).flatMap(rowsOf);
    return `### ${heading}\n\n${rows.length > 0 ? table(head, rows) : "Not run."}`;
  }).join("\n\n");
}

export function costTable(report: Report): string {
  const costs = report.results.filter(({ module }) => module === "costs");
  if (costs.length === 0) return "Not run.";
  return table(
    [`On ${nameOf(report)}`, ...costs.map(({ name }) => name)],
    Object.keys(costs[0].figures).map((subject) => [
      subject,
      ...costs.map(({ figures }) => formatFigures(figures[subject], "B")),
    ]),
  );
}

export function headlineTable(reports: Report[], headlines: Headline[]): string {
  return table(
    [
      "100,000 shapes",
      ...reports.flatMap((report) => [`Firn on ${nameOf(report)}`, "Best rival takes"]),
    ],
    headlines.map(({ work, races }) => [
      work,
      ...races.flatMap(({ result, rival, ratios }) => [
        formatFigures(firnOf(result), result.unit),
        `${rival} ${formatRatios(ratios)}`,
      ]),
    ]),
  );
}

/** `3 runs`, `3 to 5 runs`. */
export function runsIn(results: Result[]): string {
  const counts = results.map((result) => firnOf(result).length);
  const [least, most] = [Math.min(...counts), Math.max(...counts)];
  return `${least < most ? `${least} to ` : ""}${most} ${most === 1 ? "run" : "runs"}`;
}
