import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Arena, IdMap, SortedMap, Timeline, Vector } from "../../mod.ts";
import { stateOf } from "../../src/collection/collection.ts";
import { filtered, grouped, mapped, reduced, sorted } from "../../src/derive/mod.ts";
import { survivors } from "../support/memory.ts";
import { range } from "../support/random.ts";
import { churn } from "./versions.ts";

const SIZE = 20_000;
const records = () => range(SIZE, (n) => ({ n }));
const collections = {
  Arena: () => Arena.empty().insertAll(records())[0],
  IdMap: () => IdMap.from(records().entries()),
  SortedMap: () => SortedMap.from(records().entries()),
  Vector: () => Vector.from(records()),
};

/** Each selector, with callbacks that pass their record through `see`. */
const makers = {
  mapped: (see) => mapped((record) => ({ ...see(record) })),
  reduced: (see) => reduced({ initial: 0, map: (record) => see(record).n, combine: Math.max }),
  filtered: (see) => filtered((record) => see(record).n % 2),
  sorted: (see) => sorted((record) => see(record).n),
  grouped: (see) => grouped((record) => [see(record).n % 9]),
};

/** The number of fields and items in all the objects under `roots`, each object counted once. */
function weigh(roots) {
  const seen = new Set(roots);
  let weight = 0;
  for (const object of seen) {
    for (const value of Object.values(object)) {
      weight++;
      if (typeof value === "object" && value !== null) seen.add(value);
    }
  }
  return weight;
}

for (const [kind, build] of Object.entries(collections)) {
  describe(`what selectors cost on a ${kind}`, () => {
    const first = build();
    const keys = [...first.keys()];
    const names = Object.keys(makers).slice(0, kind === "Vector" ? 2 : undefined);

    it("is one callback for each entry that differs", () => {
      for (const name of names) {
        const seen = [];
        const select = makers[name]((record) => (seen.push(record.n), record));
        select(first);
        assertEquals(seen.splice(0).length, SIZE);
        select(first.set(keys[700], { n: -1 }).delete(keys[100]));
        select(first);
        assertEquals(seen, [-1, 100, 700]);
      }
    });

    it("is a few pages' worth of combining, also where nodes move", () => {
      let calls = 0;
      const sum = reduced({ initial: 0, map: ({ n }) => n, combine: (a, b) => (calls++, a + b) });
      let version = first;
      sum(version);
      for (const key of keys.slice(0, 600)) {
        calls = 0;
        sum(version = version.delete(kind === "Vector" ? 0 : key));
        assert(calls < 400, `${calls} calls`);
      }
    });

    it("keeps 100 migrated versions within twice the memory of one", () => {
      let timeline = Timeline.from(first);
      for (const n of range(99)) {
        const { present } = timeline;
        const key = keys[n * 199];
        timeline = timeline.push(n % 2 ? present.delete(key) : present.set(key, { n }));
      }
      const states = [];
      const upgraded = mapped((record) => ({ ...record, locked: false }));
      timeline.migrate((old) => (states.push(stateOf(upgraded(old))), upgraded(old)));
      assertEquals(new Set(states).size, 100);
      assert(weigh(states) < 2 * weigh([states[0]]));
    });

    it("keeps no earlier input or result", async () => {
      const selectors = names.map((name) => makers[name]((record) => record));
      const references = range(20).flatMap((n) => {
        const record = { n: SIZE + 2 * n + 1 };
        const version = first.set(keys[n * 500], record);
        const [copies] = selectors.map((select) => select(version));
        return [record, version, copies.get(keys[n * 500])].map((held) => new WeakRef(held));
      });
      const results = selectors.map((select) => select(first));
      // An engine may leave the last of a loop's values in a register.
      assert(await survivors(references, 3) <= 3);
      selectors.forEach((select, i) => assertStrictEquals(select(first), results[i]));
    });
  });
}

it("an IdMap that renumbers its slots is not computed again, and keeps its results", () => {
  const first = IdMap.from(range(50, (n) => [n, { n }])).delete(0);
  const renumbered = first.edit((map) => {
    churn(map, {}, 3_000);
    map.set("x", {});
  }).delete("x");
  assertEquals([stateOf(first).locate(1).key, stateOf(renumbered).locate(1).key], [1, 0]);
  for (const make of Object.values(makers)) {
    let calls = 0;
    const select = make((record) => (calls++, record));
    const before = select(first);
    assertStrictEquals(select(renumbered), before);
    assertEquals(calls, 49);
  }
});
