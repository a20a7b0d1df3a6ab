/**
 * Prints Firn's times and memory in this checkout over those at another commit, on this runtime.
 * Usage: `compare.ts [--pairs COUNT] REV [MODULE [PART OF A NAME]]`.
 */
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { formatFigure } from "../examples/support/units.ts";
import { loadWorkloads, modules, UsageError } from "./modules.ts";
import { formatRatios, median } from "./spread.ts";

const here = fileURLToPath(new URL("../", import.meta.url));

/** Puts the files of `revision` in `folder`, with this checkout's installed packages. */
function checkOut(revision: string, folder: string): void {
  const archive = join(folder, "files.tar");
  const git = spawnSync("git", ["archive", "--output", archive, revision], { cwd: here });
  if (git.status !== 0) {
    throw new UsageError(`Cannot check out "${revision}": ${git.error ?? git.stderr}`.trim());
  }
  execFileSync("tar", ["-xf", "files.tar"], { cwd: folder });
  const packages = join(here, "node_modules");
  if (existsSync(packages)) symlinkSync(packages, join(folder, "node_modules"), "junction");
}

/** What `compare_one.ts` prints in a fresh process, for the checkout in `folder`. */
function ask<T>(folder: string, ...args: string[]): T {
  const script = join(here, "bench", "compare_one.ts");
  const flags = "Deno" in globalThis
    ? ["run", "-A", "-q", "--config=deno.json", "--v8-flags=--expose-gc"]
    : [];
  const output = execFileSync(process.execPath, [...flags, script, ...args], {
    cwd: folder,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  return JSON.parse(output.trim().split("\n").at(-1)!);
}

/** One process can be a quarter off, so a row takes several pairs, which alternate who is first. */
function compareRow(base: string, pairs: number, row: string[], unit: "ns" | "B"): string {
  const [before, after]: number[][] = [[], []];
  const sides = [() => before.push(ask(base, ...row)), () => after.push(ask(here, ...row))];
  for (let pair = 0; pair < pairs; pair++) {
    for (const measure of sides) measure();
    sides.reverse();
  }
  const ratios = after.map((figure, pair) => figure / before[pair]);
  const [was, now] = [before, after].map((side) => formatFigure(median(side), unit).padStart(8));
  return `${formatRatios(ratios).padEnd(22)}${was} -> ${now}`;
}

async function compare(base: string, pairs: number, only?: string, part = ""): Promise<void> {
  let rows = 0;
  for (const module of only === undefined ? Object.keys(modules) : [only]) {
    const { time, memory } = await loadWorkloads(module);
    const known = ask<Record<string, string[]>>(base, module);
    for (const workload of [...time, ...memory].filter(({ name }) => name.includes(part))) {
      if (rows++ === 0) console.log("Median ratio (range). Above 1, this checkout takes more.\n");
      const [firn] = Object.keys(workload.contenders);
      const unit = "operations" in workload ? "ns" : "B";
      const figures = known[workload.name]?.includes(firn)
        ? compareRow(base, pairs, [module, workload.name, firn], unit)
        : "not in that commit";
      console.log(`${figures.padEnd(44)}${module}: ${workload.name}`);
    }
  }
  if (rows === 0) throw new UsageError(`No workload of ${only} has "${part}" in its name`);
}

const { values: { pairs }, positionals: [revision, module, name] } = parseArgs({
  options: { pairs: { type: "string", default: "5" } },
  allowPositionals: true,
});
const base = mkdtempSync(join(tmpdir(), "firn-compare-"));
try {
  if (revision === undefined) {
    throw new UsageError("Usage: deno task bench:compare [--pairs COUNT] REV [MODULE [NAME]]");
  }
  if (!/^[1-9]\d*$/.test(pairs)) {
    throw new UsageError(`Cannot run "${pairs}" pairs: expected a whole number from 1`);
  }
  checkOut(revision, base);
  await compare(base, Number(pairs), module, name);
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
} finally {
  rmSync(base, { recursive: true });
}
