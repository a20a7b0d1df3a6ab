/**
 * Measures one workload in a process of its own, and prints the figures as a line of JSON.
 * Usage: `measure_one.ts MODULE NAME` for time, `measure_one.ts MODULE NAME CONTENDER` for memory.
 */
import process from "node:process";
import { loadWorkloads } from "./modules.ts";
import { measureMemory, measureTimes } from "./measure.ts";
import { warmUp } from "./warm_up.ts";

const [module, name, contender] = process.argv.slice(2);
const { time, memory } = await loadWorkloads(module);
const named = (workload: { name: string }) => workload.name === name;
// The length of a file does not depend on compiled code.
if (!memory.find(named)?.isFile) warmUp();
const figures = contender === undefined
  ? await measureTimes(time.find(named)!)
  : [await measureMemory(memory.find(named)!, contender)];
console.log(JSON.stringify(figures));
process.exit();
