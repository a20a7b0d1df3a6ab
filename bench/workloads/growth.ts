/** How the cost of an edit grows with the collection, and what a small collection weighs. */
import { List, Map as ImmutableMap } from "immutable";
import { SlotMap, Vector } from "@firn/collections";
import { type MemoryWorkload, randomIndexes, type TimeWorkload } from "../workload.ts";

const SIZES = [10, 10_000, 1_000_000, 10_000_000];
const STEPS = 10_000;
const SMALL = 10;
const SMALL_COUNT = 20_000;

/** Small integers take no room of their own, so only the collection is weighed. */
const integers = (size: number) => Array.from({ length: size }, (_, i) => i);

/** Makes a version for each of `keys`, and keeps them all. */
function editing<K, S extends { set(key: K, value: number): S }>(start: S, keys: ArrayLike<K>) {
  return () => {
    const versions = [start];
    for (let step = 0; step < STEPS; step++) versions.push(versions[step].set(keys[step], ~step));
    return versions;
  };
}

const editors: Record<string, (size: number) => () => unknown[]> = {
  "Firn": (size) => editing(Vector.from(integers(size)), randomIndexes(STEPS, size)),
  "Firn SlotMap"(size) {
    const [map, keys] = SlotMap.empty<number>().insertAll(integers(size));
    return editing(map, Array.from(randomIndexes(STEPS, size), (index) => keys[index]));
  },
  "Immutable.List": (size) => editing(List(integers(size)), randomIndexes(STEPS, size)),
};

function each<R>(make: (prepare: (size: number) => () => unknown[]) => R): Record<string, R> {
  return Object.fromEntries(Object.entries(editors).map(([name, way]) => [name, make(way)]));
}

const title = (size: number) => `${size.toLocaleString("en")} items`;

export const time: TimeWorkload[] = SIZES.map((size) => ({
  name: `${title(size)}: one edit, every version kept`,
  operations: STEPS,
  expected: true,
  contenders: each((prepare) => () => {
    const edit = prepare(size);
    return {
      run() {
        const versions = edit();
        return versions[STEPS] !== versions[STEPS - 1];
      },
    };
  }),
}));

const many = (make: () => unknown) => () => () => Array.from({ length: SMALL_COUNT }, make);

export const memory: MemoryWorkload[] = [
  ...SIZES.map((size) => ({
    name: `${title(size)}: bytes per version`,
    count: STEPS,
    contenders: each((prepare) => () => prepare(size)),
  })),
  {
    name: `${title(SMALL)}: bytes of a whole sequence`,
    count: SMALL_COUNT,
    targets: { "Immutable.List": 1 },
    contenders: {
      "Firn": many(() => Vector.from(integers(SMALL))),
      "Immutable.List": many(() => List(integers(SMALL))),
    },
  },
  {
    name: `${title(SMALL)}: bytes of a whole map`,
    count: SMALL_COUNT,
    targets: { "Immutable.Map": 1 },
    contenders: {
      "Firn": many(() => SlotMap.empty().insertAll(integers(SMALL))[0]),
      "Immutable.Map": many(() => ImmutableMap(integers(SMALL).entries())),
    },
  },
];
