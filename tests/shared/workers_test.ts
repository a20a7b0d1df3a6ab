import { assert, assertEquals, assertLess, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { SlotMap, slotOf } from "@firn/collections";
import { SharedStore, TimeoutError } from "@firn/collections/shared";
import { createBuffer } from "../../src/shared/memory/header.ts";
import { RecordFormat } from "../../src/shared/memory/record_format.ts";
import { range } from "../support/random.ts";
import { account, accountOf, audit, sharedWords, until } from "./support/bank.ts";
import { checkHeap } from "./support/invariants.ts";
import { withWorkers } from "./support/remote.ts";

const bank = (options) => SharedStore.create({ layout: account, maxBytes: 2 ** 22, ...options });
const open = (store, balances) => store.transact((t) => t.insertAll(balances.map(accountOf)));

function keepsTheTotal(store) {
  return withWorkers(store, 4, async (auditor, ...tellers) => {
    const keys = open(store, range(12, () => 100));
    const stop = sharedWords(1);
    const totals = auditor.run("audits", stop.buffer);
    await Promise.all(tellers.map(({ run }, i) => run("transfers", keys, 4000, i + 1)));
    Atomics.store(stop, 0, 1);
    assertEquals(await totals, [1200]);
    assertEquals(store.transact(audit), 1200);
    checkHeap(store, account);
  });
}

describe("SharedStore under real workers", () => {
  it("keeps a total through transfers while a reader audits snapshots", () =>
    keepsTheTotal(bank()));

  it("does so while its counters wrap", async () => {
    for (const firstCount of [2 ** 31 - 3, -3]) {
      const buffer = createBuffer(new RecordFormat(account), { maxBytes: 2 ** 22 }, firstCount);
      await keepsTheTotal(SharedStore.attach({ buffer }, { layout: account }));
    }
  });

  it("gives a recorded run that replays in sequence, in an order that real time allows", () => {
    const store = bank();
    return withWorkers(store, 3, async (...workers) => {
      const [counter] = open(store, [0]);
      const clock = sharedWords(1).buffer;
      const logs = await Promise.all(
        workers.map(({ run }, i) => run("recorded", counter, clock, 3000, i + 1)),
      );
      // Those that only read come before the write that left their position.
      const events = logs.flat().sort((a, b) =>
        a.position - b.position || !!a.write - !!b.write || a.start - b.start
      );
      const model = new Map([[0, [counter]]]);
      let [position, latestStart] = [0, 0];
      for (const event of events) {
        assertEquals([event.position, event.size], [position, model.size]);
        for (const [slot, ...entry] of event.seen) {
          assertEquals(entry, model.get(slot) ?? [undefined, undefined]);
        }
        assertLess(latestStart, event.end);
        latestStart = Math.max(latestStart, event.start);
        if (event.write === undefined) continue;
        position++;
        const [key, balance] = event.write;
        if (balance === undefined) model.delete(slotOf(key));
        else model.set(slotOf(key), event.write);
      }
      assertEquals([store.size, store.get(counter).balance], [model.size, position]);
    });
  });

  it("allows no write skew", () => {
    const store = bank();
    return withWorkers(store, 2, async (left, right) => {
      const [a, b] = open(store, [1, 1]);
      const runs = [left.run("skew", a, b, 20_000), right.run("skew", b, a, 20_000)];
      assertEquals(await Promise.all(runs), [0, 0]);
    });
  });

  it("gives distinct keys to inserts from any worker, by any route", () => {
    const store = bank();
    return withWorkers(store, 3, async (...workers) => {
      const lists = await Promise.all(workers.map(({ run }) => run("inserts", 1500)));
      assertEquals([new Set(lists.flat()).size, store.size], [4500, 4500]);
      for (const keys of lists) keys.forEach((key, i) => assertEquals(store.get(key).balance, i));
    });
  });

  it("loses no increment among guards, updates and async updates", () => {
    const store = bank();
    return withWorkers(store, 3, async (...workers) => {
      const [key] = open(store, [0]);
      await Promise.all([
        ...workers.map(({ run }, i) => run("increments", key, 2000, i === 0 ? "update" : "guard")),
        ...range(200, () => store.updateAsync(key, ({ balance }) => accountOf(balance + 1))),
      ]);
      assertEquals(store.get(key).balance, 6200);
      assertEquals([store.stats().locks, store.stats().waiters], [0, 0]);
    });
  });

  for (const path of ["delete", "take", "transaction", "guard", "apply"]) {
    it(`fits 100,000 inserts and removals by ${path} in 256 KiB`, () => {
      const store = bank({ maxBytes: 2 ** 18 });
      const { liveBytes } = store.stats();
      return withWorkers(store, 2, async (...workers) => {
        const removed = await Promise.all(workers.map(({ run }) => run("churn", path, 50_000)));
        assertEquals([removed, store.stats().liveBytes], [[50_000, 50_000], liveBytes]);
        checkHeap(store, account);
      });
    });
  }

  /** Runs `test` while two workers are known to be busy with `key`. */
  function amid(how, test) {
    const store = bank();
    return withWorkers(store, 2, async (...workers) => {
      const [key] = open(store, [0]);
      const stops = workers.map(() => sharedWords(2));
      const done = workers.map(({ run }, i) => run("hammer", key, stops[i].buffer, how));
      await until(() => stops.every((words) => Atomics.load(words, 1) > 0));
      await test(store, key).finally(() => stops.forEach((words) => Atomics.store(words, 0, 1)));
      await Promise.all(done);
    });
  }

  it("commits a long transaction among short ones", () =>
    amid("set", async (store, key) => {
      const pause = sharedWords(1);
      for (const method of ["transact", "transactAsync"]) {
        let runs = 0;
        const added = await store[method]((t) => {
          runs++;
          t.get(key);
          Atomics.wait(pause, 0, 0, 30);
          return t.insert(accountOf(5));
        });
        assertEquals(store.get(added), accountOf(5));
        assertLess(runs, 20);
      }
    }));

  it("lets a writer in among readers whose locks overlap", () =>
    amid("read", async (store, key) => {
      for (let i = 1; i <= 5; i++) {
        store.set(key, accountOf(i));
        store.update(key, ({ balance }) => accountOf(-balance));
        (await store.writeLockAsync(key)).release();
      }
      assertEquals(store.get(key), accountOf(-5));
    }));

  it("reads, and times out its writes, while another thread stalls inside a commit", () => {
    const store = bank();
    return withWorkers(store, 1, async ({ run }) => {
      const [key] = open(store, [1]);
      const gate = sharedWords(2);
      const stalled = run("stall", key, gate.buffer);
      await until(() => Atomics.load(gate, 1) === 1);
      const snapshot = store.snapshot();
      assertEquals([store.get(key), [...snapshot.values()]], [accountOf(1), [accountOf(1)]]);
      assertThrows(() => store.insert(accountOf(2), { timeout: 0 }), TimeoutError, "is writing");
      await assertRejects(() => store.deleteAsync(key, { timeout: 1 }), TimeoutError);
      const waiting = store.updateAsync(key, ({ balance }) => accountOf(balance + 1));
      Atomics.store(gate, 0, 1);
      Atomics.notify(gate, 0);
      await Promise.all([stalled, waiting]);
      assertEquals([store.get(key), store.size], [accountOf(100), 1]);
    });
  });

  it("lets a worker follow an edited SlotMap", () => {
    const store = bank();
    return withWorkers(store, 1, async ({ run }) => {
      const empty = SlotMap.empty({ layout: account });
      const [added, key] = empty.insert(accountOf(3));
      const next = run("call", "nextCommit", { after: 0 });
      store.apply(empty.diff(added));
      assertEquals([await next, await run("call", "get", key)], [1, accountOf(3)]);
    });
  });

  it("makes take and set wait for another thread's guard, but not delete", () => {
    const store = bank();
    return withWorkers(store, 1, async ({ run }) => {
      const [taken, deleted, lost] = open(store, [1, 2, 3]);
      let guard = store.readLock(taken);
      const taking = run("call", "take", taken);
      await until(() => store.stats().waiters === 1);
      assert(store.has(taken));
      guard.release();
      assertEquals([await taking, store.has(taken)], [accountOf(1), false]);

      guard = store.readLock(deleted);
      assertEquals([await run("call", "delete", deleted), guard.value], [true, accountOf(2)]);

      store.writeLock(lost);
      const setting = run("call", "set", lost, accountOf(9));
      await until(() => store.stats().waiters === 1);
      store.delete(lost);
      await assertRejects(() => setting, Error, `Cannot set key ${lost}`);
    });
  });

  it("hands a reservation to a worker, which publishes it and keeps a read lock", () => {
    const store = bank();
    return withWorkers(store, 1, async ({ run }) => {
      const reservation = store.reserveKey();
      const { key } = reservation;
      reservation.set(accountOf(1));
      assertEquals(await run("call", "get", key), undefined);
      assertEquals(await run("hold", "adopt", reservation.transfer()), accountOf(1));
      await run("use", "set", accountOf(2));
      assertEquals(store.get(key), undefined);
      await run("use", "downgrade");
      assertEquals(store.readLock(key).value, accountOf(2));
      assertThrows(() => store.set(key, accountOf(3), { timeout: 0 }), TimeoutError);
    });
  });

  it("waits for space that another thread's snapshot holds, but not for ever", () => {
    const store = bank({ maxBytes: 2 ** 16 });
    return withWorkers(store, 1, async ({ run }) => {
      const [key] = open(store, [0]);
      await run("hold", "snapshot");
      const fill = (options) => range(1000, (i) => store.set(key, accountOf(i), options));
      assertThrows(() => fill({ timeout: 0 }), Error, "Release old snapshots");
      assertEquals(assertThrows(fill).name, "CapacityError");
      await run("use", "release");
      fill();
      assertEquals(store.get(key), accountOf(999));
    });
  });
});
