/** How the cost of an edit grows with the collection. */
import { List } from "immutable";
import * as list from "list";
import { Vector } from "@firn/collections";
import { randomIndexes, type TimeWorkload, type Trial } from "../workload.ts";

const SIZES = [10, 10_000, 1_000_000];
const STEPS = 10_000;

const integers = (size: number) => Array.from({ length: size }, (_, i) => i);

interface Sequence<S> {
  readonly size: number;
  get(index: number): number | undefined;
  set(index: number, value: number): S;
}

/** Makes a version for each step, and keeps them all. */
function editing<S extends Sequence<S>>(start: S): Trial {
  const at = randomIndexes(STEPS, start.size);
  return {
    run() {
      const versions = [start];
      for (let step = 0; step < STEPS; step++) versions.push(versions[step].set(at[step], ~step));
      return versions[STEPS].get(at[STEPS - 1]);
    },
  };
}

export const time: TimeWorkload[] = SIZES.map((size) => ({
  name: `${size.toLocaleString("en")} items: one edit, every version kept`,
  operations: STEPS,
  expected: -STEPS,
  contenders: {
    "Firn": () => editing(Vector.from(integers(size))),
    "Immutable.List": () => editing(List(integers(size))),
    "list"() {
      const [start, at] = [list.from(integers(size)), randomIndexes(STEPS, size)];
      return {
        run() {
          const versions = [start];
          for (let i = 0; i < STEPS; i++) versions.push(list.update(at[i], ~i, versions[i]));
          return list.nth(at[STEPS - 1], versions[STEPS]);
        },
      };
    },
  },
}));
