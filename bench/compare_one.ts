/**
 * Measures one contender in one workload of the checkout in the current folder, and prints the
 * figure as a line of JSON. Usage: `compare_one.ts MODULE NAME CONTENDER`, or
 * `compare_one.ts MODULE` to list the contenders of each workload.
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

const [module, name, contender] = process.argv.slice(2);
const { loadWorkloads, modules } = await load("modules.ts");
if (!Object.hasOwn(modules, module)) finish({});
const { time, memory }: Required<Workloads> = await loadWorkloads(module);
if (name === undefined) {
  const rows = [...time, ...memory].map(({ name, contenders }) => [name, Object.keys(contenders)]);
  finish(Object.fromEntries(rows));
}

(await load("warm_up.ts")).warmUp();
const timed = time.find((workload) => workload.name === name);
if (timed) {
  const contenders = { [contender]: timed.contenders[contender] };
  finish((await measureTimes({ ...timed, contenders }))[0]);
}
const weighed = memory.find((workload) => workload.name === name)!;
finish(await measureMemory(weighed, contender));
