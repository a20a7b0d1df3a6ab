import { assert, assertEquals } from "@std/assert";
import { SharedStore } from "@firn/collections/shared";
import { range } from "../../support/random.ts";
import { account, accountOf, until } from "./bank.ts";
import { withWorkers } from "./remote.ts";

/** Lets a worker take locks and a snapshot, calls `end` on it, and checks that all are freed. */
export function hoarding(end) {
  const store = SharedStore.create({ layout: account, maxBytes: 2 ** 17 });
  const keys = range(3, (i) => store.insert(accountOf(i)));
  return withWorkers(store, 2, async (victim, bystander) => {
    await bystander.run("hold", "snapshot");
    const reserved = await victim.run("hoard", keys[0], keys[1]);
    const waiting = store.setAsync(keys[1], accountOf(7));
    assertEquals([store.stats().locks, store.stats().snapshots], [3, 2]);
    await end(victim, keys[2]);
    await waiting;
    await until(() => store.stats().threads === 2);
    assertEquals([store.stats().locks, store.stats().snapshots], [0, 1]);
    assertEquals(keys.map((key) => store.take(key).balance), [0, 7, 2]);
    assert(!range(5, () => store.insert(accountOf(1))).includes(reserved));
  });
}
