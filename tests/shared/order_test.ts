import { assertEquals, assertInstanceOf, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { i32, SlotMap } from "@firn/collections";
import { CapacityError, SharedStore, TimeoutError } from "@firn/collections/shared";
import { Engine } from "../../src/shared/engine/engine.ts";
import { RecordFormat } from "../../src/shared/memory/record_format.ts";
import { Call } from "../../src/shared/threads/call.ts";
import { range, seeded } from "../support/random.ts";
import { account, accountOf } from "./support/bank.ts";
import { withWorkers } from "./support/remote.ts";

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** A store of zeros, another attachment to it, and its keys. */
function zeros(count) {
  const store = SharedStore.create({ layout: i32, maxBytes: 2 ** 18 });
  const other = SharedStore.attach(store.handle, { layout: i32 });
  return [store, other, ...range(count, () => store.insert(0))];
}

/** Takes the writer lock as a commit would, and returns the function that frees it. */
function startCommit(store) {
  const { writer, memory } = new Engine(store.handle, new RecordFormat(i32), 0);
  writer.acquire(new Call(memory, "commit", 0, false));
  return () => writer.release();
}

describe("The async writes of one thread", () => {
  it("keep their order when the first had to wait for another writer", async () => {
    const [store, , key, guarded] = zeros(2);
    const guard = store.writeLock(guarded);
    const endCommit = startCommit(store);
    const writes = [store.setAsync(key, 1), guard.setAsync(1)];
    endCommit();
    writes.push(store.setAsync(key, 2), guard.setAsync(2));
    await Promise.all(writes);
    assertEquals([store.get(key), store.get(guarded)], [2, 2]);
  });

  it("go on past one that is aborted, and all fail when the store closes", async () => {
    const [store, , key] = zeros(1);
    const controller = new AbortController();
    const append = (digit, options) => store.updateAsync(key, (n) => 10 * n + digit, options);
    const endCommit = startCommit(store);
    const writes = [append(1), append(2, { signal: controller.signal }), append(3)];
    controller.abort();
    await assertRejects(() => writes[1]);
    endCommit();
    await Promise.allSettled(writes);
    assertEquals(store.get(key), 13);

    startCommit(store);
    const late = range(3, () => append(4));
    store.close();
    await Promise.all(late.map((write) => assertRejects(() => write, TypeError, "closed")));
  });

  it("mirror a SlotMap although a guard holds up the first diff", async () => {
    const [store, other, key] = zeros(1);
    const first = store.transact((t) => t.toSlotMap());
    const [second, added] = first.set(key, 1).insert(1);
    const third = second.set(added, 2);
    const guard = other.readLock(key);
    const writes = [
      store.applyAsync(first.diff(second)),
      store.applyAsync(second.diff(third)),
      store.takeAsync(added),
    ];
    await pause(120);
    guard.release();
    assertEquals(await Promise.all(writes), [undefined, undefined, 2]);
    assertEquals(store.transact((t) => t.toSlotMap()), SlotMap.from([[key, 1]], { layout: i32 }));
  });

  it("keep their order on one entry while the thread holds guards", async () => {
    const [store, , key, unrelated] = zeros(2);
    store.readLock(unrelated);
    const guard = store.writeLock(key);
    const writes = [];
    for (const digit of [1, 2, 3, 4]) {
      writes.push(store.updateAsync(key, (n) => 10 * n + digit));
      await pause(30);
    }
    guard.release();
    await Promise.all(writes);
    assertEquals(store.get(key), 1234);
  });

  it("pass one that waits for a guard, if they use other entries", async () => {
    const [store, other, locked, shared, free] = zeros(3);
    const guard = other.writeLock(locked);
    const waiting = store.transactAsync((t) => t.updateMany([locked, shared], () => [1, 1]));
    await store.setAsync(free, 2);
    await store.transactAsync((t) => t.set(free, t.get(free) + 1));
    await store.deleteAsync(await store.insertAsync(4));
    const hasty = () => store.setAsync(shared, 5, { timeout: 0 });
    await assertRejects(hasty, TimeoutError, "an earlier call of this thread waits for a guard");
    guard.release();
    await waiting;
    assertEquals(store.transact((t) => [...t.values()]), [1, 1, 3]);
  });

  it("let the holder of a guard finish the work that an earlier write waits for", async () => {
    const [store, , locked, shared] = zeros(2);
    const guard = store.writeLock(locked);
    const change = ([a, b]) => [b + 10, a];
    const waiting = store.transactAsync((t) => t.updateMany([locked, shared], change));
    await guard.setAsync(1);
    await store.setAsync(shared, await store.transactAsync((t) => t.get(locked) + 1));
    guard.release();
    await waiting;
    assertEquals([store.get(locked), store.get(shared)], [12, 1]);
  });

  it("wait only once for a snapshot that another thread has forgotten", () => {
    const store = SharedStore.create({ layout: account, maxBytes: 2 ** 16, timeout: 60_000 });
    return withWorkers(store, 1, async ({ run }) => {
      const key = store.insert(accountOf(0));
      await run("hold", "snapshot");
      const results = await Promise.allSettled(
        range(500, (i) => store.setAsync(key, accountOf(i))),
      );
      assertInstanceOf(results.at(-1).reason, CapacityError);
    });
  });

  it("keep their order on each entry among workers that write and lock", () => {
    const store = SharedStore.create({ layout: account, maxBytes: 2 ** 22 });
    return withWorkers(store, 2, async (locker, writer) => {
      const [busy, ...keys] = range(4, () => store.insert(accountOf(0)));
      const work = [
        locker.run("increments", busy, 20_000, "guard"),
        writer.run("increments", busy, 20_000, "update"),
      ];
      const random = seeded(3);
      const counts = keys.map(() => 0);
      let extra = 0;
      for (let step = 0; step < 2000; step++) {
        const i = random(3);
        const count = counts[i]++;
        const isWide = random(3) === 0;
        if (isWide) extra++;
        work.push(
          random(2) === 0 && !isWide
            ? store.setAsync(keys[i], accountOf(count + 1))
            : store.transactAsync((t) => {
              assertEquals(t.getField(keys[i], "balance"), count);
              t.set(keys[i], accountOf(count + 1));
              if (isWide) t.update(busy, ({ balance }) => accountOf(balance + 1));
            }),
        );
        if (step % 50 === 0) await pause(1);
      }
      await Promise.all(work);
      const balances = [busy, ...keys].map((key) => store.get(key).balance);
      assertEquals(balances, [40_000 + extra, ...counts]);
    });
  });
});
