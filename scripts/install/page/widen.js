// A worker that doubles the width of one rectangle in a store.
import { SharedStore } from "@firn/collections/shared";
import { layout } from "./layout.js";

self.onmessage = ({ data: { handle, key } }) => {
  const store = SharedStore.attach(handle, { layout });
  store.update(key, ({ w, h }) => ({ w: 2 * w, h }));
  store.close();
};
