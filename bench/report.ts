/**
 * Runs the workloads on this runtime, Deno or Bun, and prints times, memory and ratios as a table.
 * Usage: `report.ts [--runs COUNT] [--save FILE] [MODULE [PART OF A NAME]]`, such as
 * `report.ts numbers "random get"`.
 */
import { writeFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import process from "node:process";
import { parseArgs } from "node:util";
import { collect } from "./collect.ts";
import { UsageError } from "./modules.ts";
import { addRuns, ratiosOf, type Report, type Result } from "./results.ts";
import { formatFigures, formatRatios } from "./spread.ts";

function print(result: Result): void {
  console.log(`${result.module}: ${result.name}`);
  Object.entries(result.figures).forEach(([contender, figures], row) => {
    const ratios = row === 0 ? "" : formatRatios(ratiosOf(result, contender));
    const line = `  ${contender.padEnd(40)}${formatFigures(figures, result.unit).padEnd(28)}`;
    console.log((line + ratios).trimEnd());
  });
}

const { values: { runs, save }, positionals: [module, name] } = parseArgs({
  options: { runs: { type: "string", default: "1" }, save: { type: "string" } },
  allowPositionals: true,
});
const { bun, deno } = process.versions;
const gibibytes = Math.round(totalmem() / 2 ** 30);
const report: Report = {
  runtime: bun ? `Bun ${bun}` : `Deno ${deno}`,
  machine: `${cpus().length} cores of ${cpus()[0].model} with ${gibibytes} GiB`,
  results: [],
};
try {
  if (!/^[1-9]\d*$/.test(runs)) {
    throw new UsageError(`Cannot make "${runs}" runs: expected a whole number from 1`);
  }
  console.log("A ratio is the contender's figure over Firn's, so above 1x Firn is ahead.");
  // A workload's runs lie far apart, so that one slow spell of the machine cannot take them all.
  for (let run = 1; run <= Number(runs); run++) {
    console.log(runs === "1" ? "" : `\nRun ${run} of ${runs}, with the median and range so far\n`);
    for await (const result of collect(module, name)) {
      print(addRuns(report, result));
      if (save !== undefined) writeFileSync(save, JSON.stringify(report));
    }
  }
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
