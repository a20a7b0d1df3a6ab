/** Totals the districts from one snapshot after another, while the main thread goes on editing. */
import { SharedStore, type StoreHandle } from "@firn/collections/shared";
import { countyLayout, districtAreas } from "./document.ts";

export interface Totals {
  readonly version: number;
  readonly areas: number[];
}

const scope = self as unknown as Worker;

scope.onmessage = async ({ data }: MessageEvent<StoreHandle>) => {
  const store = SharedStore.attach(data, { layout: countyLayout });
  for (;;) {
    const snapshot = store.snapshot();
    const totals: Totals = { version: snapshot.version(), areas: districtAreas(snapshot) };
    snapshot.release();
    scope.postMessage(totals);
    await store.nextCommit({ after: totals.version });
  }
};
