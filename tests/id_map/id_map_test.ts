import { assert, assertEquals, assertLess, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { f32, IdMap, struct } from "@firn/collections";
import { idTableOf } from "../../src/id_map/reads.ts";
import { itInBothPhases } from "../support/phases.ts";
import { range } from "../support/random.ts";

const numbered = (count) => IdMap.from(range(count, (i) => [`id:${i}`, i]));

describe("IdMap", () => {
  itInBothPhases('keeps the order of adding, numbers too, and tells 1 from "1"', (open) => {
    const map = open(IdMap.from([["b", 1], [10, 2], ["__proto__", 3], ["b", 4]]));
    map.set(1, 5);
    map.set("1", 6);
    map.set(-0, 7);
    assertEquals([...map.entries()], [["b", 4], [10, 2], ["__proto__", 3], [1, 5], ["1", 6], [
      0,
      7,
    ]]);
    assert(Object.is(map.lastKey(), 0));
    assertEquals([map.firstKey(), map.keyAfter("b"), map.keyBefore("1")], ["b", 10, 1]);
    assertEquals(
      [map.keyBefore("b"), map.keyAfter(0), map.keyAfter("x")],
      range(3, () => undefined),
    );
  });

  it("gives an id that comes back its old place", () => {
    assertEquals([...numbered(3).delete("id:1").set("id:1", 9).values()], [0, 9, 2]);
  });

  it("orders each map that starts from one empty map on its own", () => {
    const empty = IdMap.empty();
    assertEquals([...empty.set("a", 1).set("b", 2).keys()], ["a", "b"]);
    assertEquals([...empty.set("b", 1).set("a", 2).keys()], ["b", "a"]);
    assertEquals(idTableOf(empty).index.slots.size, 0);
  });

  it("ignores order in equals and diff, but not in deciding that an edit changed nothing", () => {
    const map = numbered(100);
    const refilled = (entries) =>
      map.edit((open) => {
        open.clear();
        for (const [id, value] of entries) open.set(id, value);
      });
    const reversed = refilled([...map].reverse());
    assertEquals([reversed.firstKey(), reversed.equals(map), reversed.diff(map)], [
      "id:99",
      true,
      [],
    ]);
    assertStrictEquals(refilled(map), map);
  });

  it("maps its values, and works by column under its ids", () => {
    const layout = struct({ x: f32 });
    const points = numbered(200).delete("id:7").map((x) => ({ x }), { layout });
    const moved = points.updateColumns(["x"], ({ x }, length, keyAt) => {
      for (let i = 0; i < length; i++) if (keyAt(i) === "id:150") x[i] = -1;
    });
    assertEquals(points.diff(moved), [
      { type: "update", key: "id:150", before: { x: 150 }, after: { x: -1 } },
    ]);
    assertEquals([moved.size, moved.setField("id:3", "x", 5).getField("id:3", "x")], [199, 5]);
  });

  it("names a bad id and its place", () => {
    assertThrows(() => IdMap.from([["a", 1], [NaN, 2]]), RangeError, "entries[1] with key NaN");
    assertThrows(() => IdMap.from({ a: 1 }), TypeError, "such as Object.entries(record)");
    assertThrows(
      () => numbered(2).getOrThrow("x"),
      RangeError,
      "IdMap has no such key among its 2",
    );
  });
});

describe("While ids come and go, an IdMap", () => {
  function assertBounded(map) {
    const table = idTableOf(map);
    let pages = 0;
    table.forEachPage(() => pages++);
    assertLess(table.index.slots.size, 4 * map.size + 100);
    assertLess(table.index.nextSlot, 12 * map.size + 2000);
    assertLess(pages * 32, 12 * map.size + 2000);
  }

  itInBothPhases("holds no more than a multiple of its size", (open) => {
    const map = open(numbered(200));
    for (let i = 200; i < 40_000; i++) {
      map.set(`id:${i}`, i);
      if (i % 300 !== 0) map.delete(`id:${i - 100}`);
    }
    assertBounded(map.freeze());
  });

  it("does not grow from writes whose results are thrown away", () => {
    const map = numbered(200);
    for (let i = 0; i < 20_000; i++) map.set(`other:${i}`, i);
    assertBounded(map);
  });

  it("lets go of the ids of a large delete", () => {
    const few = numbered(20_000).retain((value) => value < 10);
    assertEquals(idTableOf(few).index.slots.size, 10);
  });

  it("builds few indexes for writes to many old versions, and those still share their pages", () => {
    const versions = [numbered(1000)];
    for (let i = 0; i < 500; i++) versions.push(versions[i].set("id:0", -i));
    let churned = versions[500];
    for (let i = 0; i < 1100; i++) churned = churned.set(`other:${i}`, i).delete(`other:${i}`);
    const tables = versions.map((version) => idTableOf(version.set("new", 0)));
    assertLess(new Set(tables.map(({ index }) => index)).size, 4);
    assertEquals(new Set([...tables, idTableOf(churned)].map((table) => table.find(5))).size, 1);
  });
});
