/**
 * Runs the workloads on this runtime, Deno or Bun, and prints times, memory and ratios as a table.
 * Usage: `report.ts [--save FILE] [MODULE [PART OF A NAME]]`, such as `report.ts numbers "random get"`.
 */
import { writeFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import process from "node:process";
import { parseArgs } from "node:util";
import { formatFigure, formatRatio } from "../examples/support/units.ts";
import { collect, misses, type Report, type Result } from "./collect.ts";
import { UsageError } from "./modules.ts";

function print(result: Result): void {
  console.log(result.name + (result.maxBytes ? ` (target: at most ${result.maxBytes} B)` : ""));
  for (const [contender, figure] of Object.entries(result.figures)) {
    const target = result.targets[contender];
    console.log(
      `  ${contender.padEnd(38)}${formatFigure(figure, result.unit).padStart(10)}` +
        formatRatio(figure / result.firn).padStart(10) +
        (target ? `   target ${formatRatio(target)}` : "") +
        (misses(result, contender) ? "   MISSED" : ""),
    );
  }
}

console.log("A ratio is the contender's figure over Firn's, so above 1x Firn is ahead.\n");
const { values: { save }, positionals: [module, name] } = parseArgs({
  options: { save: { type: "string" } },
  allowPositionals: true,
});
const { bun, deno } = process.versions;
const report: Report = {
  runtime: bun ? `Bun ${bun}` : `Deno ${deno}`,
  machine: `${cpus().length} cores of ${cpus()[0].model} with ${
    Math.round(totalmem() / 2 ** 30)
  } GiB`,
  results: [],
};
try {
  for await (const result of collect(module, name)) {
    print(result);
    report.results.push(result);
    if (save !== undefined) writeFileSync(save, JSON.stringify(report));
  }
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
