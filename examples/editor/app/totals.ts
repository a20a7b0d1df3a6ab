/** Keeps a copy of the present plan in shared memory, where a worker adds it up. */
import type { History } from "@firn/collections";
import { SharedStore } from "@firn/collections/shared";
import type { Atlas, Plan } from "./plan.ts";
import { layout, type Total } from "./shared_county.ts";

/** Starts the worker, and returns a function that brings some counties up to date in one commit. */
export function startTotals(
  history: History<Plan>,
  { atlas, onTotals, onError }: {
    atlas: Atlas;
    onTotals: (totals: Total[]) => void;
    onError: () => void;
  },
): (counties: Set<number>) => Promise<void> {
  const store = SharedStore.create({ layout });
  const worker = new Worker("totals_worker.js", { type: "module" });
  store.watch(worker);
  worker.onmessage = ({ data }) => onTotals(data);
  worker.onerror = onError;
  worker.postMessage(store.handle); // The only message to the worker. It copies nothing.

  // A page's own thread may not block, so it uses the `Async` form. The recipe may have to wait,
  // so it reads the present when it runs.
  return (counties) =>
    store.transactAsync((transaction) => {
      const { districts, outlines } = history.present;
      for (const county of counties) {
        const { rings, kmPerUnit } = atlas.counties[county];
        const value = {
          district: districts.getOrThrow(county),
          kmPerUnit,
          rings: rings.map((ring) => Array.from(outlines.getOrThrow(ring))),
        };
        const key = transaction.keyAtSlot(county);
        if (key === undefined) transaction.insertAtSlot(county, value);
        else transaction.set(key, value);
      }
    });
}
