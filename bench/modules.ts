import "./production.ts";
import type { Workloads } from "./workload.ts";

/** Loads one module of `workloads/`, with the peers in production mode. */
export async function loadWorkloads(module: string): Promise<Required<Workloads>> {
  const { time = [], memory = [] }: Workloads = await import(`./workloads/${module}.ts`);
  return { time, memory };
}
