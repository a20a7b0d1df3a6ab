import { f64, Vector } from "@firn/collections";
import { SharedStore } from "@firn/collections/shared";
import { faulty } from "./functions.js";

export const toVector = (value) => value === 2 ? { items: Vector.from([value]) } : value;

export async function lockAndDie(key, _index, handle) {
  const store = await SharedStore.attachAsync(handle, { layout: f64 });
  store.writeLock(key);
  return faulty(0, 0, { at: 0, fault: "exit" });
}
