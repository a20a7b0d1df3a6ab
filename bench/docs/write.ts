/**
 * Rewrites the figures in the docs from saved reports.
 * Usage: `write.ts FILE...`, each made by `report.ts --save FILE`. Runs of one runtime are pooled.
 */
import { execFileSync } from "node:child_process";
import { addRuns, type Report } from "../results.ts";
import { chartOf } from "./chart.ts";
import { headlinesOf } from "./headlines.ts";
import { costTable, headlineTable, resultTables, runsIn, table } from "./tables.ts";

const deno = (...args: string[]) => execFileSync(Deno.execPath(), args, { encoding: "utf8" });

function pooled(saved: Report[], runtime: string): Report {
  const parts = saved.filter((report) => report.runtime.startsWith(runtime));
  const versions = new Set(parts.map((part) => part.runtime));
  if (versions.size !== 1) {
    throw new Error(`Expected reports from one version of ${runtime}, but got ${versions.size}`);
  }
  const report = { ...parts[0], results: [] };
  for (const { results } of parts) for (const result of results) addRuns(report, result);
  return report;
}

function bundleTable(): string {
  const sizes = [...deno("task", "-q", "size").matchAll(/^(.+): .* (\d+) gzipped$/gm)];
  if (sizes.length === 0) throw new Error("Cannot find a size in the output of `deno task size`");
  return table(
    ["Import", "Minified and gzipped"],
    sizes.map(([, names, bytes]) => [`\`${names}\``, `${(Number(bytes) / 1000).toFixed(1)} kB`]),
  );
}

/** Replaces what lies between `<!-- name -->` and `<!-- /name -->`, for each name. */
function fill(file: string, parts: Record<string, string>): void {
  let page = Deno.readTextFileSync(file);
  for (const [name, text] of Object.entries(parts)) {
    const [start, end] = [page.indexOf(`<!-- ${name} -->`), page.indexOf(`<!-- /${name} -->`)];
    if (start < 0 || end < start) throw new Error(`${file} has no place for ${name}`);
    page = `${page.slice(0, start)}<!-- ${name} -->\n\n${text}\n\n${page.slice(end)}`;
  }
  Deno.writeTextFileSync(file, page);
  deno("fmt", "-q", file);
}

if (Deno.args.length === 0) throw new Error("Usage: deno task bench:docs DENO.json BUN.json...");
const saved: Report[] = Deno.args.map((file) => JSON.parse(Deno.readTextFileSync(file)));
const reports = ["Deno", "Bun"].map((runtime) => pooled(saved, runtime));
const headlines = headlinesOf(reports);

const runtimes = reports.map(({ runtime }) => runtime).join(" and ");
const allRuns = runsIn(reports.flatMap(({ results }) => results));
const headlineRuns = runsIn(headlines.flatMap(({ races }) => races.map(({ result }) => result)));

fill("docs/performance.md", {
  machine: `Measured with ${runtimes}, on ${reports[0].machine}. ` +
    `Each figure is the median of ${allRuns}, with their range in brackets where they differ.`,
  results: resultTables(reports),
  bundles: bundleTable(),
});
fill("docs/choosing.md", { costs: costTable(reports[0]) });
fill("README.md", {
  headlines: `${headlineTable(reports, headlines)}\n\n` +
    `Medians of ${headlineRuns}, with ranges. Above 1x Firn is ahead; below 1x it loses. ` +
    "Against a rival that reports what changed, Firn's edits and undos have a subscriber that diffs.",
});
Deno.writeTextFileSync("docs/performance.svg", chartOf(reports, headlines));
