// Doubles one value of a store.
import { f64 } from "@firn/collections";
import { SharedStore } from "@firn/collections/shared";
import { parentPort } from "node:worker_threads";

parentPort.on("message", ({ handle, key }) => {
  const store = SharedStore.attach(handle, { layout: f64 });
  store.set(key, store.get(key) * 2);
  parentPort.postMessage("done");
});
