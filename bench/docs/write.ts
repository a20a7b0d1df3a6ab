/**
 * Rewrites the figures in the docs from two saved reports.
 * Usage: `write.ts DENO.json BUN.json`, each made by `report.ts --save FILE`.
 */
import type { Report } from "../collect.ts";
import { chartOf } from "./chart.ts";
import { comparisons } from "./comparisons.ts";
import { costTable, headlineTable, resultTables } from "./tables.ts";

if (Deno.args.length !== 2) throw new Error("Usage: deno task bench:docs DENO.json BUN.json");
const reports: Report[] = Deno.args.map((file) => JSON.parse(Deno.readTextFileSync(file)));

/** Replaces what lies between `<!-- name -->` and `<!-- /name -->`. */
function fill(file: string, name: string, text: string): void {
  const page = Deno.readTextFileSync(file);
  const [start, end] = [page.indexOf(`<!-- ${name} -->`), page.indexOf(`<!-- /${name} -->`)];
  if (start < 0 || end < start) throw new Error(`${file} has no place for ${name}`);
  const filled = `${page.slice(0, start)}<!-- ${name} -->\n\n${text}\n\n${page.slice(end)}`;
  Deno.writeTextFileSync(file, filled);
}

const runtimes = reports.map(({ runtime }) => runtime).join(" and ");
fill("docs/performance.md", "machine", `Measured with ${runtimes}, on ${reports[0].machine}.`);
fill("docs/performance.md", "results", resultTables(reports));
fill("docs/choosing.md", "costs", costTable(reports));
fill("README.md", "headlines", headlineTable(reports, comparisons(reports)));
Deno.writeTextFileSync("docs/performance.svg", chartOf(reports, comparisons(reports)));
