import { execFile } from "node:child_process";
import { availableParallelism } from "node:os";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { loadWorkloads, modules, UsageError } from "./modules.ts";
import type { Result } from "./results.ts";
import type { MemoryWorkload, TimeWorkload } from "./workload.ts";

/** A fresh process has no garbage, and no compiled code, left over from another workload. */
async function measureApart(...args: string[]): Promise<number[]> {
  const script = fileURLToPath(new URL("./measure_one.ts", import.meta.url));
  const flags = "Deno" in globalThis ? ["run", "-A", "-q", "--v8-flags=--expose-gc"] : [];
  const { stdout } = await promisify(execFile)(process.execPath, [...flags, script, ...args]);
  return JSON.parse(stdout.trim().split("\n").at(-1)!);
}

/** Each contender is weighed in a process of its own. Nothing is timed, so they fill the cores. */
async function weighApart(module: string, name: string, contenders: string[]): Promise<number[]> {
  const weights: number[] = [];
  const waiting = contenders.entries();
  await Promise.all(Array.from({ length: availableParallelism() }, async () => {
    for (const [i, contender] of waiting) {
      [weights[i]] = await measureApart(module, name, contender);
    }
  }));
  return weights;
}

async function measure(module: string, workload: TimeWorkload | MemoryWorkload): Promise<Result> {
  const { name } = workload;
  const contenders = Object.keys(workload.contenders);
  const unit = "operations" in workload ? "ns" : "B";
  const values =
    await (unit === "ns" ? measureApart(module, name) : weighApart(module, name, contenders));
  const figures = Object.fromEntries(contenders.map((contender, i) => [contender, [values[i]]]));
  return { module, name, unit, figures };
}

/** Measures every workload once, or those of one module whose names contain `part`. */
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
    for (const workload of chosen) yield await measure(module, workload);
  }
}
