/** The recipe is an error. The test reads what the checker says of it. */
import type { Vector } from "@firn/collections";
import { produce } from "@firn/collections/immer";

declare const state: { order: Vector<string> };

produce(state, (doc) => {
  doc.order = doc.order.filter((id) => id !== "a");
});
