/**
 * Every timed workload, for `deno bench`: a group each, with Firn as the baseline. Those that need
 * workers or files run only with `-A`.
 */
import { loadWorkloads, modules } from "./modules.ts";
import { warmUp } from "./warm_up.ts";
import { operationsOf, type TimeWorkload, type Trial, verify } from "./workload.ts";

const hasPermissions = (["read", "write", "env", "ffi", "sys"] as const)
  .every((name) => Deno.permissions.querySync({ name }).state === "granted");

/** Benchmarks run one after another, so only one trial's input needs to be alive. */
let open: { owner: object; trial: Trial } | undefined;

function register(workload: TimeWorkload, contender: string, operations: number): void {
  const count = operations > 1 ? ` (${operations.toLocaleString("en")} times)` : "";
  const group = workload.name + count;
  const owner = {};
  Deno.bench({
    name: contender,
    group,
    baseline: contender === Object.keys(workload.contenders)[0],
    ignore: workload.needsPermissions && !hasPermissions,
    async fn(timer) {
      // The first call is a warm-up, which Deno does not count.
      if (open?.owner !== owner) {
        await open?.trial.close?.();
        open = undefined;
        open = { owner, trial: await workload.contenders[contender]() };
      }
      if (open.trial.prepare) {
        open.trial.prepare(operations);
        timer.start();
      }
      const result = open.trial.run(operations);
      verify(workload, operations, result instanceof Promise ? await result : result);
    },
  });
}

warmUp();
for (const module of Object.keys(modules)) {
  for (const workload of (await loadWorkloads(module)).time) {
    // A group's members must do the same work, so slow contenders get a smaller one with Firn.
    const [firn, ...others] = Object.keys(workload.contenders);
    for (const [operations, group] of Map.groupBy(others, (name) => operationsOf(workload, name))) {
      for (const contender of [firn, ...group]) register(workload, contender, operations);
    }
  }
}
globalThis.addEventListener("unload", () => void open?.trial.close?.());
