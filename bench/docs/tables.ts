import { formatFigure, formatRatio } from "../../examples/support/units.ts";
import { misses, type Report, type Result } from "../collect.ts";
import type { Comparison } from "./comparisons.ts";

const HEADINGS: Record<string, string> = {
  entities: "A document of entities",
  history: "The history itself, and diffs",
  typing: "Text",
  numbers: "A million doubles",
  bodies: "Structs, and churn",
  sorted_map: "SortedMap",
  ragged: "Rows",
  saving: "Saving",
  shared: "The shared store",
  worker_pool: "WorkerPool",
  growth: "Growth",
  buffer_pool: "The buffer pool",
};

function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
}

export function nameOf({ runtime }: Report): string {
  return runtime.split(" ")[0];
}

/** Each workload of a module, with its result in every report. */
function resultsIn(reports: Report[], module: string): Result[][] {
  return reports[0].results.filter((result) => result.module === module)
    .map(({ name }) => reports.map(({ results }) => results.find((other) => other.name === name)!));
}

function rowsOf(results: Result[]): string[][] {
  const [{ name, figures, targets, maxBytes }] = results;
  return Object.keys(figures).map((contender, row) => {
    const cells = results.map((result) => {
      const figure = result.figures[contender];
      const ratio = row === 0 ? "" : `, ${formatRatio(figure / result.firn)}`;
      const cell = formatFigure(figure, result.unit) + ratio;
      return misses(result, contender) ? `**${cell}**` : cell;
    });
    const work = row === 0 ? name[0].toUpperCase() + name.slice(1) : "";
    const aim = row === 0 && maxBytes ? `${maxBytes} B` : "";
    return [work, contender, ...cells, targets[contender] ? formatRatio(targets[contender]) : aim];
  });
}

export function resultTables(reports: Report[]): string {
  const head = ["Work", "With", ...reports.map(nameOf), "Aim"];
  return Object.entries(HEADINGS).map(([module, heading]) =>
    `### ${heading}\n\n${table(head, resultsIn(reports, module).flatMap(rowsOf))}`
  ).join("\n\n");
}

export function costTable(reports: Report[]): string {
  const costs = resultsIn(reports, "costs").map(([first]) => first);
  return table(
    [`On ${nameOf(reports[0])}`, ...costs.map(({ name }) => name)],
    Object.keys(costs[0].figures)
      .map((
        subject,
      ) => [subject, ...costs.map((cost) => formatFigure(cost.figures[subject], "B"))]),
  );
}

export function headlineTable(reports: Report[], comparisons: Comparison[]): string {
  return table(
    ["Firn's speed at", "Against", ...reports.map(nameOf)],
    comparisons.filter(({ isHeadline }) => isHeadline)
      .map(({ work, peer, ratios }) => [work, peer, ...ratios.map(formatRatio)]),
  );
}
