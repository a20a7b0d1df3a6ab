/**
 * Runs the workloads on this runtime, Deno or Bun, and prints times, memory and ratios as a table.
 * Usage: `report.ts [MODULE [PART OF A NAME]]`, such as `report.ts numbers "random get"`.
 */
import process from "node:process";
import { formatFigure, formatRatio } from "../examples/support/units.ts";
import { collect, misses, type Result } from "./collect.ts";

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
const [module, name] = process.argv.slice(2);
for await (const result of collect(module, name)) print(result);
