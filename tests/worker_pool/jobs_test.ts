import {
  assert,
  assertEquals,
  assertInstanceOf,
  assertNotEquals,
  assertRejects,
  assertStrictEquals,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Chunked, f64, SlotMap, Vector } from "@firn/collections";
import { SharedStore, WorkerError, WorkerPool } from "@firn/collections/shared";
import { itTypeChecks } from "../support/types.ts";
import {
  failure,
  functions,
  listing,
  makeGate,
  numbers,
  range,
  sharedPool,
  spying,
  summing,
  until,
} from "./support.ts";

const holder = new URL("./workers/holder.ts", import.meta.url);

async function assertUsable(pool) {
  assertEquals(await pool.reduce(numbers, "add", summing), 4950);
}

describe("the jobs of a WorkerPool", () => {
  const pool = sharedPool();

  it("keep the order of the rows when the first batch ends last", async () => {
    const context = () => ({ gate: makeGate().words, last: 99 });
    assertEquals(await pool.map(numbers, "lastFirst", { context: context() }), range(100));
    const options = { ...listing, context: context() };
    assertEquals(await pool.reduce(numbers, "appendLastFirst", options), range(100));
    assertEquals(listing.initial, []);
  });

  it("round a sum alike on any number of workers", async () => {
    const values = Float64Array.from(range(5000), (n) => Math.tan(n) * 10 ** (n % 9));
    using single = WorkerPool.create(functions, { size: 1 });
    const sums = await Promise.all([pool, single].map((p) => p.reduce(values, "add", summing)));
    assertEquals(sums[0], sums[1]);
  });

  it("await async functions", async () => {
    const batchSize = 10;
    assertEquals(await pool.map(numbers, "sometimesLater", { batchSize }), range(100));
    assertEquals(await pool.reduce(numbers, "addLater", { ...summing, batchSize }), 4950);
    const job = () => pool.map([1, 2, -1, 3], "later", { batchSize });
    assertEquals((await assertRejects(job, WorkerError, "negative")).key, 2);
  });

  it("see the context and an array as they were at the call", async () => {
    const [context, rows] = [range(100), range(100)];
    const jobs = [pool.map(numbers, "lookUp", { context }), pool.map(rows, "echo")];
    context.fill(0);
    rows.fill(0);
    assertEquals(await Promise.all(jobs), [range(100), range(100)]);
  });

  it("send the context once to a worker, and have it forgotten", async () => {
    const posts = [];
    const spawn = spying(({ type, task }) => posts.push(task ? "task" : type));
    using single = WorkerPool.create(functions, { size: 1, spawn });
    await single.map([1, 2, 3], "lookUp", { context: [] });
    assertEquals(posts, ["task", "batch", "batch", "forget"]);
  });

  it("take turns, on no more workers than the size", async () => {
    using single = WorkerPool.create(functions, { size: 1 });
    const jobs = [single.map(range(50), "countCalls"), single.map(range(2), "countCalls")];
    assertEquals((await Promise.all(jobs))[1], [3, 5]);
    const identities = await Promise.all(range(5).map(() => pool.map(numbers, "whoAmI")));
    assertEquals(new Set(identities.flat()).size, 2);
  });

  it("report progress up to the total", async () => {
    const reports = [];
    await pool.map(numbers, "echo", { batchSize: 25, onProgress: (...r) => reports.push(r) });
    assertEquals(reports, [[25, 100], [50, 100], [75, 100], [100, 100]]);
  });

  it("fail with what a callback throws", async () => {
    const refuse = () => JSON.parse("{");
    await assertRejects(() => pool.map(numbers, "echo", { onProgress: refuse }), SyntaxError);
    const options = { initial: 0, combine: refuse };
    await assertRejects(() => pool.reduce(numbers, "add", options), SyntaxError);
    await assertUsable(pool);
  });

  it("fail with the row and what the function threw", async () => {
    const { key, cause } = await failure(pool, "range", 'map with "faulty" at row 42: too far');
    assertInstanceOf(cause, RangeError);
    assertEquals([key, cause.cause], [42, "the edge"]);
    assertStringIncludes(cause.stack, "functions.js");
    const custom = (await failure(pool, "custom", "no more")).cause;
    assertEquals([custom.name, custom.code], ["QuotaError", 7]);
    assertEquals((await failure(pool, "text", '"plain text" was thrown')).cause, "plain text");
    await assertUsable(pool);
  });

  it("name the row or the result that cannot be sent", async () => {
    assertEquals((await failure(pool, "unclonable")).key, 42);
    for (const value of [() => {}, Vector.from([1]), { deep: new Map([[1, [SlotMap.empty()]]]) }]) {
      const rows = Chunked.from([[1], [2, 3], [4, value], [5]]);
      const job = () => pool.map(rows, "echo", { batchSize: 4 });
      assertEquals((await assertRejects(job, WorkerError)).key, 2);
    }
    using other = WorkerPool.create(holder, { size: 1 });
    const job = () => other.map([1, 2, 3], "toVector", { batchSize: 3 });
    assertEquals((await assertRejects(job, WorkerError, "Cannot send a Vector")).key, 1);
    await assertUsable(pool);
  });

  it("fail clearly without their function, module or worker", async () => {
    for (const name of ["absent", "notAFunction"]) {
      await assertRejects(() => pool.map(numbers, name), WorkerError, `no function "${name}"`);
    }
    const absent = new URL("./workers/absent.js", import.meta.url);
    using noModule = WorkerPool.create(absent, { size: 1 });
    await assertRejects(() => noModule.map(numbers, "echo"), WorkerError, "absent.js");
    using noWorker = WorkerPool.create(functions, { spawn: () => ({}) });
    await assertRejects(() => noWorker.map(numbers, "echo"), WorkerError, "could not start");
  });

  it("leave no lock behind in a store that watches the workers", async () => {
    using store = SharedStore.create({ layout: f64, maxBytes: 2 ** 16 });
    const spawn = (url) => {
      const worker = new Worker(url, { type: "module" });
      store.watch(worker);
      return worker;
    };
    using watched = WorkerPool.create(holder, { spawn });
    const key = store.insert(1);
    const job = () => watched.map([key], "lockAndDie", { context: store.handle });
    await assertRejects(job, WorkerError, "died");
    await until(() => store.stats().threads === 1);
    assertEquals(store.take(key, { timeout: 0 }), 1);
  });

  it("notice a worker that ends itself where there are no Web Locks", async () => {
    const script = new URL("./workers/without_locks.js", import.meta.url);
    const spawn = () => new Worker(script, { type: "module" });
    using lockless = WorkerPool.create(functions, { size: 1, spawn });
    for (const fault of ["exit", "exitProcess"]) await failure(lockless, fault, "died");
    await assertUsable(lockless);
  });

  it("ignore messages that the module posts", async () => {
    const context = { at: 0, fault: "chatter" };
    assertEquals(await pool.map(numbers, "faulty", { context }), range(100));
  });

  it("reject on abort, and start no further row", async () => {
    using single = WorkerPool.create(functions, { size: 1 });
    const gate = makeGate();
    const controller = new AbortController();
    const options = { context: gate.words, signal: controller.signal, batchSize: 50 };
    const job = single.map(numbers, "gated", { ...options, onProgress: () => assert(false) });
    await until(() => gate.calls() === 1);
    controller.abort("enough");
    assertStrictEquals(await job.catch((reason) => reason), "enough");
    gate.open();
    assertStrictEquals(await single.map(numbers, "gated", options).catch((r) => r), "enough");
    await assertUsable(single);
    assertEquals(gate.calls(), 1);
  });

  // Deno cannot stop a worker that never yields.
  for (const fault of globalThis.Deno ? ["hang"] : ["hang", "spin"]) {
    it(`replace a worker that does not come back from an abort (${fault})`, async () => {
      using single = WorkerPool.create(functions, { size: 1 });
      const gate = makeGate();
      const controller = new AbortController();
      const context = { at: 0, fault, gate: gate.words };
      const [before] = await single.map([0], "whoAmI");
      const job = single.map([0], "faulty", { context, signal: controller.signal });
      await until(() => gate.calls() === 1);
      controller.abort();
      await assertRejects(() => job);
      assertNotEquals(await single.map([0], "whoAmI"), [before]);
    });
  }

  it("fail when the pool is closed, even from a callback", async () => {
    const closing = WorkerPool.create(functions, { size: 1 });
    const jobs = [
      closing.map(numbers, "echo", { onProgress: () => closing.close() }),
      closing.map(numbers, "echo"),
    ];
    await Promise.all(jobs.map((job) => assertRejects(() => job, WorkerError, "pool was closed")));
    await assertRejects(() => closing.map(numbers, "echo"), TypeError, "the pool is closed");
    closing.close();
  });

  it("refuse bad arguments", async () => {
    assertThrows(() => WorkerPool.create("./functions.js"), TypeError, "absolute URL");
    assertThrows(() => WorkerPool.create(functions, 2), TypeError, "as options");
    assertThrows(() => WorkerPool.create(functions, { size: 0 }), RangeError, "1 to 1024");
    assertThrows(() => WorkerPool.create(functions, { spawn: 1 }), TypeError, "as spawn");
    for (
      const [call, type, part] of [
        [() => pool.map(numbers.transient(), "echo"), TypeError, "freeze it first"],
        [() => pool.map(SlotMap.empty(), "echo"), TypeError, "over a SlotMap"],
        [() => pool.map(null, "echo"), TypeError, "over null"],
        [() => pool.map(numbers, (n) => n), TypeError, "name of an exported function"],
        [() => pool.map(numbers, "echo", { batchSize: 0 }), RangeError, "batch size of 0"],
        [() => pool.map(numbers, "echo", { signal: {} }), TypeError, "as signal"],
        [() => pool.map(numbers, "echo", { onProgress: 1 }), TypeError, "as onProgress"],
        [() => pool.map(numbers, "echo", { context: { numbers } }), TypeError, "send a Vector"],
        [() => pool.map(numbers, "echo", { context: () => {} }), TypeError, "as context"],
        [() => pool.reduce(numbers, "add"), TypeError, "as options"],
        [() => pool.reduce(numbers, "add", { initial: 0 }), TypeError, "as combine"],
        [() => pool.reduce(numbers, "add", { combine: Math.max }), TypeError, "initial"],
      ]
    ) await assertRejects(call, type, part);
  });

  itTypeChecks("take their types from the module", new URL("types_fixture.ts", import.meta.url));
});
