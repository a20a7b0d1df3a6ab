import { execFileSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { loadWorkloads, modules, UsageError } from "./modules.ts";
import type { MemoryWorkload, TimeWorkload } from "./workload.ts";

/** What one workload measured. */
export interface Result {
  readonly module: string;
  readonly name: string;
  readonly unit: "ns" | "B";
  /** The figure of the first contender. */
  readonly firn: number;
  readonly figures: Record<string, number>;
  readonly targets: Record<string, number>;
  readonly maxBytes?: number;
}

/** The results of one run, as `report.ts --save` writes them. */
export interface Report {
  readonly runtime: string;
  readonly machine: string;
  readonly results: Result[];
}

/** A fresh process has no garbage, and no compiled code, left over from another workload. */
function measureApart(...args: string[]): number[] {
  const script = fileURLToPath(new URL("./measure_one.ts", import.meta.url));
  const flags = "Deno" in globalThis ? ["run", "-A", "-q", "--v8-flags=--expose-gc"] : [];
  const output = execFileSync(process.execPath, [...flags, script, ...args], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  return JSON.parse(output.trim().split("\n").at(-1)!);
}

function measure(module: string, workload: TimeWorkload | MemoryWorkload): Result {
  const { name, targets = {}, maxBytes } = workload as MemoryWorkload;
  const contenders = Object.keys(workload.contenders);
  const unit = "operations" in workload ? "ns" : "B";
  const values = unit === "ns"
    ? measureApart(module, name)
    : contenders.flatMap((contender) => measureApart(module, name, contender));
  const figures = Object.fromEntries(contenders.map((contender, i) => [contender, values[i]]));
  return { module, name, unit, firn: values[0], figures, targets, maxBytes };
}

/** Measures every workload, or those of one module whose names contain `part`. */
export async function* collect(only?: string, part = ""): AsyncGenerator<Result> {
  for (const module of only === undefined ? Object.keys(modules) : [only]) {
    const { time, memory } = await loadWorkloads(module);
    const all = [...time, ...memory];
    const chosen = all.filter(({ name }) => name.includes(part));
    if (chosen.length === 0) {
      const names = all.map(({ name }) => `\n  ${name}`).join("");
      throw new UsageError(
        `No workload of ${module} has "${part}" in its name. There are:${names}`,
      );
    }
    for (const workload of chosen) yield measure(module, workload);
  }
}

/** Whether Firn falls short of a target that is set against `contender`. */
export function misses({ figures, firn, targets, maxBytes }: Result, contender: string): boolean {
  if (contender === Object.keys(figures)[0]) return firn > (maxBytes ?? Infinity);
  return figures[contender] / firn < (targets[contender] ?? -Infinity);
}
