/**
 * Runs the workloads and prints a table of ratios and memory, on Deno or on Bun.
 * Usage: `report.ts [MODULE [PART OF A NAME]]`, such as `report.ts vector "random get"`.
 */
import "./production.ts";
import { readdirSync } from "node:fs";
import process from "node:process";
import { measureMemory, measureTime } from "./measure.ts";
import { warmUp } from "./warm_up.ts";
import type { Workloads } from "./workload.ts";

const [onlyModule, onlyName = ""] = process.argv.slice(2);
const modules = readdirSync(new URL("./workloads/", import.meta.url))
  .filter((file) => file.endsWith(".ts") && (!onlyModule || file === `${onlyModule}.ts`));

warmUp();
for (const file of modules.sort()) {
  const { time = [], memory = [] }: Workloads = await import(`./workloads/${file}`);
  for (const workload of [...time, ...memory].filter(({ name }) => name.includes(onlyName))) {
    console.log(workload.name);
    let firn: number | undefined;
    for (const contender of Object.keys(workload.contenders)) {
      const isTime = "operations" in workload;
      const figure =
        await (isTime ? measureTime(workload, contender) : measureMemory(workload, contender));
      firn ??= figure;
      const target = workload.targets?.[contender];
      console.log(
        `  ${contender.padEnd(28)}${figure.toFixed(1).padStart(14)} ${isTime ? "ns" : "B"}` +
          `  ${(figure / firn).toFixed(2)}x${target ? ` (target ${target.toFixed(2)}x)` : ""}`,
      );
    }
  }
}
