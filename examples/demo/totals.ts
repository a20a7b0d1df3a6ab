/** The main thread's side of the worker that totals districts. */
import { key } from "@firn/collections";
import { SharedStore } from "@firn/collections/shared";
import {
  type CountyKey,
  countyLayout,
  type CountyMap,
  districtAreas,
  emptyMap,
} from "./document.ts";
import type { Totals } from "./totals_worker.ts";

type Counties = CountyMap["counties"];

export class DistrictTotals {
  readonly #store = SharedStore.create({ layout: countyLayout, key: key<CountyKey>() });
  readonly #worker = new Worker(new URL("./totals_worker.ts", import.meta.url), { type: "module" });
  readonly #reports: Totals[] = [];
  /** The counties behind each version of the store. They are persistent, so keeping them is free. */
  readonly #published = new Map<number, Counties>();
  #latest = emptyMap.counties;
  #onReport = () => {};

  constructor() {
    this.#published.set(this.#store.version(), this.#latest);
    this.#worker.onmessage = ({ data }) => {
      this.#reports.push(data);
      this.#onReport();
    };
    this.#worker.postMessage(this.#store.handle);
  }

  /** Shows the worker a new version. The cost follows what has changed since the last. */
  publish(counties: Counties): void {
    this.#store.apply(this.#latest.diff(counties));
    this.#published.set(this.#store.version(), this.#latest = counties);
  }

  /** Waits until the worker has seen the last version. */
  async caughtUp(): Promise<void> {
    while (this.#reports.at(-1)?.version !== this.#store.version()) {
      await new Promise<void>((resolve) => this.#onReport = resolve);
    }
  }

  /** Stops the worker, and says how many totals it made and how many were right for their version. */
  close(): { made: number; right: number } {
    this.#worker.terminate();
    this.#store.close();
    const right = this.#reports.filter(({ version, areas }) =>
      districtAreas(this.#published.get(version)!).every((area, i) => area === areas[i])
    );
    return { made: this.#reports.length, right: right.length };
  }
}
