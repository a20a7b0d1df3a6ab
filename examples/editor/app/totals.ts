/** Keeps a copy of the present plan in shared memory, where a worker adds it up. */
import { SharedStore } from "@firn/collections/shared";
import type { Atlas, Plan } from "./plan.ts";
import { layout, type Total } from "./shared_county.ts";

/** Starts the worker, and returns a function that writes some counties of a plan as one commit. */
export function startTotals(
  atlas: Atlas,
  onTotals: (totals: Total[]) => void,
): (plan: Plan, counties: Iterable<number>) => Promise<void> {
  const store = SharedStore.create({ layout });
  const worker = new Worker("totals_worker.js", { type: "module" });
  store.watch(worker);
  worker.onmessage = ({ data }) => onTotals(data);
  worker.postMessage(store.handle); // The only message to the worker. It copies nothing.

  return (plan, counties) => {
    const entries = Array.from(counties, (county) => {
      const { rings, kmPerUnit } = atlas.counties[county];
      return [county, {
        district: plan.districts.getOrThrow(county),
        kmPerUnit,
        rings: rings.map((ring) => Array.from(plan.outlines.getOrThrow(ring))),
      }] as const;
    });
    // A page's own thread may not block, so it uses the `Async` form.
    return store.transactAsync((transaction) => {
      for (const [slot, value] of entries) {
        const key = transaction.keyAtSlot(slot);
        if (key === undefined) transaction.insertAtSlot(slot, value);
        else transaction.set(key, value);
      }
    });
  };
}
