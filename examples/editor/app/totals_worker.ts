/// <reference lib="dom" />
/** Adds up each district from a snapshot, which stays as it is while the page goes on writing. */
import { SharedStore, type StoreHandle } from "@firn/collections/shared";
import { ringArea } from "../../counties/geometry.ts";
import { DISTRICTS } from "./plan.ts";
import { layout, type Total } from "./shared_county.ts";

// The page hears of an error that is reported, but not of a promise that rejects.
self.onmessage = ({ data }: MessageEvent<StoreHandle>) => keepTotals(data).catch(reportError);

async function keepTotals(handle: StoreHandle): Promise<void> {
  const store = await SharedStore.attachAsync(handle, { layout });
  let version = 0;
  while (true) {
    // Commits that were made during the last sum are all covered by the next one.
    await store.nextCommit({ after: version });
    const snapshot = store.snapshot();
    const totals: Total[] = DISTRICTS.map(() => ({ counties: 0, area: 0 }));
    for (const { district, kmPerUnit, rings } of snapshot.values()) {
      totals[district].counties++;
      for (const ring of rings as number[][]) {
        totals[district].area += ringArea(ring) * kmPerUnit ** 2;
      }
    }
    version = snapshot.version();
    snapshot.release();
    self.postMessage(totals);
  }
}
