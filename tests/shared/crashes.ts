/** The tests in which a worker has an uncaught error. `crashes_test.ts` runs them. */
import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { WorkerError, WorkerPool } from "@firn/collections/shared";
import { failure, functions, numbers, range } from "../worker_pool/support.ts";
import { hoarding } from "./support/hoarding.ts";

describe("A watched worker", () => {
  it("is recovered when it throws in the middle of a commit", () =>
    hoarding((victim, key) => assertRejects(() => victim.run("crash", key))));

  it("is recovered when it throws as soon as it has attached", () =>
    hoarding((victim, key) => assertRejects(() => victim.run("crashAtOnce", key))));
});

describe("the jobs of a WorkerPool", () => {
  it("fail when their worker's script does not load", async () => {
    const absent = new URL("./absent.js", import.meta.url);
    const spawn = () => new Worker(absent, { type: "module" });
    using noScript = WorkerPool.create(functions, { size: 1, spawn });
    await assertRejects(() => noScript.map(numbers, "echo"), WorkerError, "a worker died");
  });

  it("fail when their worker dies, and others go on", async () => {
    using single = WorkerPool.create(functions, { size: 1 });
    for (const [fault, reason] of [["exit", ""], ["uncaught", "from a timer"]]) {
      const [error, results] = await Promise.all([
        failure(single, fault, "a worker died with the rows from 40 up to 50"),
        single.map(numbers, "echo"),
      ]);
      assertStringIncludes(error.message, reason);
      assertEquals(results, range(100));
    }
  });
});
