import { assert, assertEquals, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { Buffer } from "node:buffer";
import {
  bool,
  Chunked,
  ClumpedOffsets,
  f32,
  f64,
  i32,
  i64,
  json,
  RampTable,
  Select,
  Sparse,
  struct,
  text,
  u8,
  Vector,
} from "@firn/collections";
import { SharedStore, WorkerError, WorkerPool } from "@firn/collections/shared";
import { functions, listing, makeGate, range, sharedPool, spying, until } from "./support.ts";

const LAYOUTS = [
  [undefined, (n) => [n, `${n}`, undefined, NaN, -0][Math.floor(n / 40) % 5]],
  [f64, (n) => n / 3],
  [f32, (n) => n / 3],
  [u8, (n) => n % 256],
  [i64, (n) => BigInt(-n)],
  [bool, (n) => n % 3 === 0],
  [text, (n) => `é${n}`],
  [json, (n) => ({ n: [n, null] })],
  [
    struct({ id: i32, at: struct({ x: f32, on: bool }), name: text }),
    (n) => ({ id: n, at: { x: n / 7, on: n % 2 === 0 }, name: `${n}` }),
  ],
];

/** Sizes from `seeds`, and one more, that add up to `total`. */
function sizesOf(seeds, total) {
  const sizes = seeds.map((seed) => {
    const size = Math.min(total, seed % 9);
    total -= size;
    return size;
  });
  return [...sizes, total];
}

const VIEWS = [
  (data, seeds) => Chunked.fromSizes(sizesOf(seeds, data.size), data),
  (data) => Chunked.fromStride(2, data.slice(data.size % 2)),
  (data, seeds) => Select.from(data.size ? seeds.map((seed) => seed % data.size) : [], data),
  (data) => Select.fromRange({ start: data.size >> 2 }, data),
  (data) => Sparse.fromIndexes(range(data.size).map((i) => 3 * i), data, { dimension: 9000 }),
  (data) => data.slice(1).concat(data.slice(0, 3)),
];

describe("the rows of a WorkerPool", () => {
  const pool = sharedPool();

  it("are those of any nest of views, in any layout and batches", async () => {
    const seeds = fc.array(fc.nat(1000), { maxLength: 60, size: "max" });
    const views = fc.array(fc.tuple(fc.constantFrom(...VIEWS), seeds), { maxLength: 3 });
    const property = fc.asyncProperty(
      fc.record({
        kind: fc.constantFrom(...LAYOUTS),
        count: fc.nat(700),
        rowSeeds: fc.option(seeds, { freq: 2 }),
        views,
        batchSize: fc.integer({ min: 7, max: 300 }),
      }),
      async ({ kind: [layout, valueOf], count, rowSeeds, views, batchSize }) => {
        let rows = Vector.from(range(count).map(valueOf), { layout }).splice(count >> 1, 0, [
          valueOf(1),
        ]);
        if (rowSeeds) rows = RampTable.from(VIEWS[0](rows, rowSeeds), { layout }).set(0, []);
        const versions = [rows];
        for (const [view, seeds] of views) versions.push(view(versions.at(-1), seeds));
        await Promise.all(versions.map(async (version) => {
          const model = version.toArray();
          const mapped = await pool.map(version, "withKey", { batchSize });
          assertEquals(mapped, model.map((row, i) => [i, row]));
          assertEquals(await pool.reduce(version, "append", { ...listing, batchSize }), model);
          assertEquals(version.toArray(), model);
        }));
      },
    );
    await fc.assert(property, { seed: 6, numRuns: 80 });
  });

  it("are selected items, whose results can be written through", async () => {
    const target = Vector.from([1, 2, 3, 4, 5, 6], { layout: i32 });
    const selection = Select.from([5, 0, 2, 0], target);
    const doubled = await pool.map(selection, "double");
    assertEquals(doubled, [12, 2, 6, 2]);
    const next = selection.edit((items) => doubled.forEach((value, i) => items.set(i, value)));
    assertEquals(next.target().toArray(), [2, 2, 6, 4, 5, 12]);
    assertEquals(await pool.map(selection.indexes(), "echo"), [5, 0, 2, 0]);

    const window = Select.fromRange({ start: 2, end: 5 }, target);
    const context = window.indexes().toTypedArray(Uint32Array);
    assertEquals(await pool.map(window, "echo"), [3, 4, 5]);
    assertEquals(await pool.map(window, "lookUp", { context }), [2, 3, 4]);
  });

  it("are chunks, clumped or not, whose results make the next version", async () => {
    const data = Vector.from(range(12), { layout: i32 });
    const clumps = ClumpedOffsets.fromClumps([{ count: 2, stride: 3 }, { count: 3, stride: 2 }]);
    for (const offsets of [clumps, [0, 3, 6, 8, 10, 12]]) {
      const chunks = Chunked.fromOffsets(offsets, data);
      assertEquals(await pool.map(chunks, "sizeOf"), [3, 3, 2, 2, 2]);
      assertEquals(await pool.map(chunks, "sum"), [3, 12, 13, 17, 21]);
      const next = Chunked.from(await pool.map(chunks, "doubleAll"), { layout: i32 });
      assert(next.equals(chunks.mapData((values) => values.map((n) => 2 * n))));
    }
  });

  it("are the items of arrays and typed arrays, which stay intact", async () => {
    const sparse = [1, , 3];
    assertEquals(await pool.map(sparse, "echo", { batchSize: 3 }), [1, undefined, 3]);
    for (const array of [Float32Array.of(1, 2), BigInt64Array.of(3n), Buffer.from([4, 5])]) {
      const before = Array.from(array);
      assertEquals(await pool.map(array, "echo", { batchSize: 9 }), before);
      assertEquals(Array.from(array), before);
    }
  });

  it("are the rows of CSR arrays, whose offsets are checked", async () => {
    const csr = RampTable.from([[1, 2], [], [3]], { layout: u8 }).toCSR(Uint8Array);
    assertEquals(await pool.map(csr, "toPlain"), [[1, 2], [], [3]]);
    await assertRejects(() => pool.map({ ...csr, offsets: [0, 4] }, "sum"), RangeError);
    await assertRejects(() => pool.map({ ...csr, offsets: [0, 2, 1, 3] }, "sum"), RangeError);
  });

  it("are copies, which a function may overwrite", async () => {
    const table = RampTable.from([[1, 2], range(300)], { layout: f64 });
    await pool.map(table, "erase");
    assertEquals(table.toArray(), [[1, 2], range(300)]);
  });

  it("are views of memory that is shared, as a context is", async () => {
    const values = new Int32Array(new SharedArrayBuffer(400)).fill(1).subarray(10, 16);
    const csr = { offsets: [0, 2, 6], values };
    assertEquals(await pool.map(csr, "storage"), Array(2).fill(["Int32Array", true, 400]));
    await pool.map(csr, "erase");
    assertEquals(Array.from(new Int32Array(values.buffer, 36, 8)), [1, 0, 0, 0, 0, 0, 0, 1]);
  });

  it("travel in a few transferred buffers, and shared ones in none", async () => {
    const posts = [];
    const spawn = spying((message, transfer) => {
      if (message.rows) posts.push(transfer.map((buffer) => buffer.byteLength));
    });
    using spied = WorkerPool.create(functions, { size: 1, spawn });
    using store = SharedStore.create({ layout: f64, maxBytes: 2 ** 16 });
    store.insert(1);
    const points = range(1000).map((x) => ({ x, y: 1 }));
    for (
      const rows of [
        RampTable.from(range(1000).map((n) => [n, n]), { layout: f32 }),
        Select.from(range(1000).reverse(), Vector.from(range(1000))),
        Vector.from(points, { layout: struct({ x: f64, y: u8 }) }),
        new Float64Array(new SharedArrayBuffer(8000)),
        store.snapshot(),
      ]
    ) await spied.map(rows, "whoAmI", { batchSize: 1000 });
    assertEquals(posts, [[4000, 8000], [8000], [8000, 1000], [], []]);
  });

  it("give results of any kind, and typed arrays a buffer each", async () => {
    const mixed = [-0, NaN, 1n, "a", undefined, new Map([[1, 2]]), Uint8Array.of(1), [[]]];
    for (const batchSize of [1, 2, 8]) {
      assertEquals(await pool.map(mixed, "echo", { batchSize }), mixed);
    }
    const rows = [Int16Array.of(1, 2), Int16Array.of(), Int16Array.of(3)];
    const results = await pool.map(rows, "echo", { batchSize: 3 });
    assertEquals(results, rows);
    assertEquals(results.map((row) => row.buffer.byteLength), [4, 0, 2]);
  });

  it("are the entries of a snapshot, while the store moves on", async () => {
    for (const [layout, valueOf] of LAYOUTS.slice(1)) {
      using store = SharedStore.create({ layout, maxBytes: 2 ** 21 });
      const keys = store.transact((t) => t.insertAll(range(500).map(valueOf)));
      store.transact((t) => keys.forEach((key, i) => i % 3 === 0 && t.delete(key)));
      const snapshot = store.snapshot();
      const entries = Array.from(snapshot);
      const job = pool.map(snapshot, "withKey", { batchSize: 50 });
      snapshot.release();
      for (const [key] of entries) store.set(key, valueOf(7));
      assertEquals(await job, entries);
      assertEquals(store.stats().snapshots, 0);
      await assertRejects(() => pool.map(snapshot, "echo"), TypeError, "released");
    }
  });

  it("keep a snapshot pinned until the last batch of a failed job is back", async () => {
    using store = SharedStore.create({ layout: f64, maxBytes: 2 ** 16 });
    const [, key] = [store.insert(1), store.insert(2)];
    const snapshot = store.snapshot();
    const context = { at: key, fault: "range" };
    const error = await assertRejects(() => pool.map(snapshot, "faulty", { context }), WorkerError);
    assertEquals(error.key, key);

    const gate = makeGate();
    const controller = new AbortController();
    const job = pool.map(snapshot, "gated", { context: gate.words, signal: controller.signal });
    snapshot.release();
    await until(() => gate.calls() > 0);
    controller.abort();
    await assertRejects(() => job);
    assertEquals(store.stats().snapshots, 1);
    gate.open();
    await until(() => store.stats().snapshots === 0);
  });

  it("give no results from a snapshot whose store was closed", async () => {
    const store = SharedStore.create({ layout: f64, maxBytes: 2 ** 16 });
    store.insert(1);
    const job = pool.map(store.snapshot(), "echo");
    store.close();
    await assertRejects(() => job, WorkerError, "store was closed");
  });

  it("may be none, which starts no worker and pins nothing", async () => {
    using idle = WorkerPool.create(functions, { spawn: () => assert(false) });
    using store = SharedStore.create({ layout: f64, maxBytes: 2 ** 16 });
    const snapshot = store.snapshot();
    for (const rows of [Vector.empty(), RampTable.empty(), [], snapshot]) {
      assertEquals(await idle.map(rows, "echo"), []);
      assertEquals(await idle.reduce(rows, "append", listing), []);
    }
    snapshot.release();
    assertEquals(store.stats().snapshots, 0);
  });
});
