/**
 * Measures Firn alone in one workload of the checkout in the current folder, and prints the figure
 * as a line of JSON. Usage: `compare_one.ts MODULE NAME`, or `compare_one.ts MODULE` to list names.
 */
import process from "node:process";
import { pathToFileURL } from "node:url";
import { measureMemory, measureTimes } from "./measure.ts";
import type { Workloads } from "./workload.ts";

const load = (file: string) => import(pathToFileURL(`bench/${file}`).href);

function finish(result: unknown): never {
  console.log(JSON.stringify(result));
  process.exit();
}

const [module, name] = process.argv.slice(2);
const { loadWorkloads, modules } = await load("modules.ts");
if (!Object.hasOwn(modules, module)) finish([]);
const { time, memory }: Required<Workloads> = await loadWorkloads(module);
if (name === undefined) finish([...time, ...memory].map((workload) => workload.name));

(await load("warm_up.ts")).warmUp();
const timed = time.find((workload) => workload.name === name);
if (timed) {
  const contenders = Object.fromEntries(Object.entries(timed.contenders).slice(0, 1));
  finish((await measureTimes({ ...timed, contenders }))[0]);
}
const weighed = memory.find((workload) => workload.name === name)!;
finish(await measureMemory(weighed, Object.keys(weighed.contenders)[0]));
