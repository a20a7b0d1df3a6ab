import { poolStats, Vector } from "@firn/collections";

/** Takes every spare page of a layout out of the pool, and fills it with `value`. */
export function useSpares(layout, value) {
  for (let before = Infinity; poolStats().sparePages < before;) {
    before = poolStats().sparePages;
    Vector.from(new Array(1024).fill(value), { layout });
  }
}
