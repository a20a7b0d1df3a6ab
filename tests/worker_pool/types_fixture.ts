import { Chunked, f64, type Key, RampTable, Select, Sparse, Vector } from "@firn/collections";
import { SharedStore, WorkerPool } from "@firn/collections/shared";

interface Module {
  sum(row: ArrayLike<number>): number;
  shout(word: string, index: number, context: { suffix: string }): Promise<string>;
  corners(shape: ArrayLike<ArrayLike<number>>): number;
  entry(pair: [number, number]): boolean;
  keyed(value: number, key: Key): Key;
  add(total: bigint, value: number): bigint;
}

const pool = WorkerPool.create<Module>("file:///module.ts");
const numbers = Vector.from([1, 2], { layout: f64 });
const words = Vector.from(["a"]);
const pairs = Chunked.fromStride(2, numbers);
const snapshot = SharedStore.create({ layout: f64 }).snapshot();

export const results: [number[], number[], number[], number[], string[], boolean[], Key[], bigint] =
  [
    await pool.map(RampTable.from([[1]]), "sum"),
    await pool.map(Select.from([0], pairs), "sum"),
    await pool.map({ offsets: [0, 1], values: new Float32Array(1) }, "sum"),
    await pool.map(Chunked.fromSizes([1], pairs), "corners"),
    await pool.map(words, "shout", { context: { suffix: "!" } }),
    await pool.map(Sparse.fromIndexes([0, 1], numbers, { dimension: 2 }), "entry"),
    await pool.map(snapshot, "keyed"),
    await pool.reduce(new Int32Array(1), "add", { initial: 0n, combine: (a, b) => a + b }),
  ];

// @ts-expect-error: no such function.
pool.map(numbers, "absent");
// @ts-expect-error: the rows are not strings.
pool.map(numbers, "shout");
// @ts-expect-error: the context lacks its field.
pool.map(words, "shout", { context: {} });
// @ts-expect-error: the total is a bigint.
pool.reduce(numbers, "add", { initial: 0, combine: (a, b) => a + b });
// @ts-expect-error: a transient could change under the job.
pool.map(numbers.transient(), "keyed");

WorkerPool.create("file:///untyped.js").map(["a"], "anything", { context: 1 });
