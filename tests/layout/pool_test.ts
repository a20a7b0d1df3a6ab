import { assert, assertEquals, assertLess, assertThrows } from "@std/assert";
import { beforeEach, describe, it } from "@std/testing/bdd";
import { Arena, f32, i32, poolStats, struct, Vector } from "@firn/collections";
import { NumberFormat } from "../../src/layout/number_format.ts";
import { layouts } from "../support/layouts.ts";
import { useSpares } from "../support/pool.ts";
import { range } from "../support/random.ts";

/** How much each counter of the pool grows during `action`. */
function growth(action) {
  const before = poolStats();
  action();
  return Object.fromEntries(
    Object.entries(poolStats()).map(([name, n]) => [name, n - before[name]]),
  );
}

function abandon(collection, recipe) {
  assertThrows(() => collection.edit((t) => [recipe(t), JSON.parse("{")]), SyntaxError);
}

describe("the pool", () => {
  const empty = Vector.empty({ layout: i32 });

  // Other tests may have filled the pool.
  beforeEach(() => layouts.forEach(([, layout, sample]) => useSpares(layout, sample(1))));

  it("cuts the pages of a large vector from blocks, and none for other values", () => {
    const packed = growth(() => empty.concat(range(64 * 640)));
    assertEquals([packed.pagesCarved, packed.blocksAllocated], [640, 10]);
    assert(Object.values(growth(() => Vector.from(range(5000)))).every((n) => n === 0));
  });

  it("takes back the pages of an abandoned edit, and hands them out again", () => {
    const released = growth(() => abandon(empty, (t) => t.concat(range(640))));
    assertEquals([released.pagesReleased, released.sparePages, released.spareBytes], [
      10,
      10,
      2560,
    ]);
    const reused = growth(() => empty.concat(range(640)));
    assertEquals([reused.pagesReused, reused.pagesCarved, reused.spareBytes], [10, 0, -2560]);
  });

  it("takes back the pages of a splice that changes nothing", () => {
    const vector = empty.concat(range(640));
    const released = growth(() => assert(vector.splice(0, 640, range(640)) === vector));
    assertEquals(released.pagesReleased, 10);
  });

  it("keeps at most 1 MiB", () => {
    abandon(empty, (t) => t.concat(new Int32Array(2 ** 20)));
    assertLess(poolStats().spareBytes, 2 ** 20 + 1);
  });

  it("never takes a page that a version or a slice has seen", () => {
    const items = range(3000);
    const frozen = empty.concat(items);
    const pages = [...frozen.pages()];
    let slice;
    const { pagesReleased } = growth(() => {
      frozen.clear();
      frozen.edit((t) => t.truncate(0));
      abandon(frozen, (t) => t.clear());
      abandon(empty, (t) => [t.concat(items), slice = t.slice()]);
    });
    assertEquals(pagesReleased, 0);
    useSpares(i32, -1);
    for (const seen of [frozen, slice, pages.flatMap((page) => [...page])]) {
      assertEquals([...seen], items);
    }
  });

  it("takes no page from a splice that runs out of memory", () => {
    const transient = empty.transient();
    transient.concat(range(1000));
    const { packAll } = NumberFormat.prototype;
    NumberFormat.prototype.packAll = () => new Array(-1);
    try {
      assertThrows(() => transient.splice(10, 500, range(1000)), RangeError);
    } finally {
      NumberFormat.prototype.packAll = packAll;
    }
    assertEquals(transient.freeze().toArray(), range(1000));
  });

  it("takes only the columns that a transient has copied", () => {
    const rows = range(640, (n) => ({ x: n, y: -n }));
    const [frozen, keys] = Arena.empty({ layout: struct({ x: f32, y: f32 }) }).insertAll(rows);
    const write = (t) => keys.forEach((key) => t.setField(key, "x", 0.5));
    assertEquals(growth(() => abandon(frozen, write)).pagesReleased, 10);
    abandon(frozen, (t) => [write(t), t.retain(() => false)]);
    useSpares(f32, -1);
    assertEquals([...frozen.values()], rows);
  });
});
