/** A million doubles. */
import { List } from "immutable";
import * as list from "list";
import { f64, Vector } from "@firn/collections";
import { lazy, type MemoryWorkload, randomIndexes, type TimeWorkload } from "../workload.ts";

const SIZE = 1_000_000;
const READS = 200_000;
const WRITES = 20_000;
/** Item `i` is `i + 0.5`. */
const SUM = SIZE * SIZE / 2;

const doubles = lazy(() => Float64Array.from({ length: SIZE }, (_, i) => i + 0.5));
const picks = lazy(() => randomIndexes(400_000, SIZE));
const pickedSum = lazy(() => picks().subarray(0, READS).reduce((sum, i) => sum + i + 0.5, 0));

const buildVector = () => Vector.from(doubles(), { layout: f64 });
const buildImmutable = () => List<number>(Array.from(doubles()));
const buildList = () => list.from(Array.from(doubles()));

export const time: TimeWorkload[] = [
  {
    name: "1M f64: random get",
    operations: READS,
    expected: 0,
    contenders: {
      "Firn"() {
        const [vector, at] = [buildVector(), picks()];
        return {
          run() {
            let sum = 0;
            for (let i = 0; i < READS; i++) sum += vector.get(at[i])!;
            return sum - pickedSum();
          },
        };
      },
      "Immutable.List"() {
        const [items, at] = [buildImmutable(), picks()];
        return {
          run() {
            let sum = 0;
            for (let i = 0; i < READS; i++) sum += items.get(at[i])!;
            return sum - pickedSum();
          },
        };
      },
      "list"() {
        const [items, at] = [buildList(), picks()];
        return {
          run() {
            let sum = 0;
            for (let i = 0; i < READS; i++) sum += list.nth(at[i], items)!;
            return sum - pickedSum();
          },
        };
      },
      "Float64Array"() {
        const [items, at] = [doubles(), picks()];
        return {
          run() {
            let sum = 0;
            for (let i = 0; i < READS; i++) sum += items[at[i]];
            return sum - pickedSum();
          },
        };
      },
    },
  },
  {
    name: "1M f64: persistent set",
    operations: WRITES,
    expected: WRITES - 0.75,
    contenders: {
      "Firn"() {
        const [start, at] = [buildVector(), picks()];
        return {
          run() {
            let vector = start;
            for (let i = 0; i < WRITES; i++) vector = vector.set(at[i], i + 0.25);
            return vector.get(at[WRITES - 1]);
          },
        };
      },
      "Immutable.List"() {
        const [start, at] = [buildImmutable(), picks()];
        return {
          run() {
            let items = start;
            for (let i = 0; i < WRITES; i++) items = items.set(at[i], i + 0.25);
            return items.get(at[WRITES - 1]);
          },
        };
      },
      "list"() {
        const [start, at] = [buildList(), picks()];
        return {
          run() {
            let items = start;
            for (let i = 0; i < WRITES; i++) items = list.update(at[i], i + 0.25, items);
            return list.nth(at[WRITES - 1], items);
          },
        };
      },
    },
  },
  {
    name: "1M f64: persistent push, every version kept",
    operations: WRITES,
    expected: SIZE + WRITES,
    contenders: {
      "Firn": () => pushing(buildVector()),
      "Immutable.List": () => pushing(buildImmutable()),
      "list"() {
        const start = buildList();
        return {
          run() {
            const versions = [start];
            for (let i = 0; i < WRITES; i++) versions.push(list.append(i + 0.25, versions[i]));
            return versions[WRITES].length;
          },
        };
      },
    },
  },
  {
    name: "1M f64: sum through pages",
    operations: SIZE,
    expected: SUM,
    contenders: {
      "Firn"() {
        const vector = buildVector();
        return {
          run() {
            let sum = 0;
            for (const page of vector.pages()) for (let i = 0; i < page.length; i++) sum += page[i];
            return sum;
          },
        };
      },
      "list, foldl"() {
        const items = buildList();
        return { run: () => list.foldl((sum: number, value: number) => sum + value, 0, items) };
      },
      "Float64Array"() {
        const items = doubles();
        return {
          run() {
            let sum = 0;
            for (let i = 0; i < items.length; i++) sum += items[i];
            return sum;
          },
        };
      },
    },
  },
  {
    name: "1M f64: transient push",
    operations: SIZE,
    expected: SIZE,
    contenders: {
      "Firn": () => ({
        run: () =>
          Vector.empty({ layout: f64 }).edit((vector) => {
            for (let i = 0; i < SIZE; i++) vector.push(i + 0.5);
          }).size,
      }),
      "Immutable.List": () => ({
        run: () =>
          List<number>().withMutations((items) => {
            for (let i = 0; i < SIZE; i++) items.push(i + 0.5);
          }).size,
      }),
      "Array": () => ({
        run() {
          const items: number[] = [];
          for (let i = 0; i < SIZE; i++) items.push(i + 0.5);
          return items.length;
        },
      }),
    },
  },
];

function pushing<S extends { size: number; push(value: number): S }>(start: S) {
  return {
    run() {
      const versions = [start];
      for (let i = 0; i < WRITES; i++) versions.push(versions[i].push(i + 0.25));
      return versions[WRITES].size;
    },
  };
}

function afterWrites(writes: number): MemoryWorkload {
  const written = <S extends { set(index: number, value: number): S }>(build: () => S) => () => {
    const at = (doubles(), picks().subarray(0, writes));
    return () => at.reduce((items, index, i) => items.set(index, i + 0.25), build());
  };
  return {
    name: `1M f64: bytes per item after ${writes.toLocaleString("en")} random writes`,
    count: SIZE,
    contenders: { "Firn": written(buildVector), "Immutable.List": written(buildImmutable) },
  };
}

/** Memory peaks near 50,000 writes, when most pages are copies and most blocks are still pinned. */
export const memory: MemoryWorkload[] = [afterWrites(50_000)];
