import "./production.ts";
import type { Workloads } from "./workload.ts";

/** Written out, because an import by a computed name would need a permission. */
export const modules: Record<string, () => Promise<Workloads>> = {
  whiteboard: () => import("./workloads/whiteboard.ts"),
  saving: () => import("./workloads/saving.ts"),
  autosave: () => import("./workloads/autosave.ts"),
  collaboration: () => import("./workloads/collaboration.ts"),
  derive: () => import("./workloads/derive.ts"),
  entities: () => import("./workloads/entities.ts"),
  records: () => import("./workloads/records.ts"),
  history: () => import("./workloads/history.ts"),
  sorted_map: () => import("./workloads/sorted_map.ts"),
  typing: () => import("./workloads/typing.ts"),
  growth: () => import("./workloads/growth.ts"),
  numbers: () => import("./workloads/numbers.ts"),
  bodies: () => import("./workloads/bodies.ts"),
  ragged: () => import("./workloads/ragged.ts"),
  shared: () => import("./workloads/shared.ts"),
  worker_pool: () => import("./workloads/worker_pool.ts"),
  costs: () => import("./workloads/costs.ts"),
};

/** A mistake in the command, which needs no stack trace. */
export class UsageError extends Error {}

/** Loads one module of `workloads/`, with the peers in production mode. */
export async function loadWorkloads(module: string): Promise<Required<Workloads>> {
  if (!Object.hasOwn(modules, module)) {
    throw new UsageError(
      `There is no module "${module}": choose from ${Object.keys(modules).join(", ")}`,
    );
  }
  const { time = [], memory = [] } = await modules[module]();
  return { time, memory };
}
