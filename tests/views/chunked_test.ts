import {
  assert,
  assertEquals,
  assertInstanceOf,
  assertLess,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Chunked, ClumpedOffsets, f64, Offsets, Select, u8 } from "@firn/collections";
import { ReferenceFormat } from "../../src/layout/reference_format.ts";
import { SizeList } from "../../src/offsets/size_list.ts";
import { survivors } from "../support/memory.ts";
import { rowsOf, upTo } from "../support/ragged.ts";
import { range } from "../support/random.ts";

const ROWS = [[1, 2, 3], [4], [5, 6]];

describe("Chunked: building", () => {
  it("takes sizes, offsets or rows", () => {
    const routes = [
      Chunked.fromSizes([3, 1, 2], upTo(6)),
      Chunked.fromOffsets([0, 3, 4, 6], upTo(6)),
      Chunked.fromOffsets([2, 5, 6, 8], upTo(6)),
      Chunked.from(ROWS),
      Chunked.from(ROWS.values().map((row) => Uint8Array.from(row)), { layout: u8 }),
    ];
    for (const chunked of routes) {
      assertEquals([chunked.size, rowsOf(chunked)], [3, ROWS]);
      assertEquals([chunked.offsets(), chunked.data()], [Offsets.from([0, 3, 4, 6]), upTo(6)]);
      assertEquals(range(3, (i) => chunked.rangeOf(i).start), [0, 3, 4]);
    }
  });

  it("takes clumps, or one stride", () => {
    const counted = ClumpedOffsets.fromClumps([{ count: 2, stride: 3 }, { count: 1, stride: 2 }]);
    assertEquals(rowsOf(Chunked.fromOffsets(counted, upTo(8))), [[1, 2, 3], [4, 5, 6], [7, 8]]);
    const bounded = Chunked.fromOffsets(
      ClumpedOffsets.fromBoundaries([0, 3, 4], [0, 6, 9]),
      upTo(9),
    );
    assertEquals(rowsOf(bounded), [[1, 2], [3, 4], [5, 6], [7, 8, 9]]);
    assert(bounded.equals(Chunked.from(bounded.toArray())));
    const pairs = Chunked.fromStride(2, upTo(4)).push([5, 6]);
    assertEquals(pairs.offsets().clumps(), [{ count: 3, stride: 2 }]);
  });

  it("names the position of what does not fit", () => {
    const data = upTo(6);
    assertThrows(() => Chunked.fromSizes([3, 4, 1], data), RangeError, "position 1, ends at 7");
    assertThrows(() => Chunked.fromSizes([3, 2], data), RangeError, "position 1, ends at 5");
    assertThrows(() => Chunked.fromSizes([7, -1], data), RangeError, "-1 at position 1");
    assertThrows(() => Chunked.fromSizes([], data), RangeError, "no chunk");
    assertThrows(() => Chunked.fromOffsets([0, 4, 3, 6], data), RangeError, "3 at position 2");
    assertThrows(() => Chunked.fromStride(4, data), RangeError, "position 1, ends at 8");
    assertThrows(() => Chunked.fromStride(0, data), RangeError, "stride 0");
    assertThrows(() => Chunked.fromStride(1, [1]), TypeError, "an array");
    assertThrows(() => Chunked.fromStride(1, data.transient()), TypeError, "freeze it");
  });

  it("nests, up to a limit", () => {
    const inner = Chunked.fromOffsets([0, 3, 4, 6, 9, 11], upTo(11));
    const outer = Chunked.fromOffsets([0, 1, 4, 5], inner);
    const expected = [[[1, 2, 3]], [[4], [5, 6], [7, 8, 9]], [[10, 11]]];
    assertEquals([[...outer].map(rowsOf), [...inner.get(2)]], [expected, [5, 6]]);
    assertEquals(outer.data().data(), upTo(11));
    const lowered = outer.mapData((rows) => rows.mapData((values) => values.map((n) => n - 1)));
    const raised = lowered.edit((t) => {
      t.forEach((rows, i) => t.set(i, rows.toArray().map((row) => row.map((n) => n + 1))));
    });
    assertEquals(raised.toArray(), expected);
    const nest = (depth) => range(depth).reduce((data) => Chunked.fromStride(1, data), upTo(1));
    assertEquals(nest(64).toArray().flat(64), [1]);
    assertThrows(() => nest(65), RangeError, "at most 64");
  });

  it("loads what it lies over with the loader that it is given", () => {
    const saved = Chunked.fromSizes([1, 2], Chunked.fromStride(2, upTo(6, { layout: f64 })));
    const load = (json) => Chunked.fromJSON(json, { layout: f64 });
    const loaded = Chunked.fromJSON(JSON.parse(JSON.stringify(saved)), { load });
    assertEquals(loaded, saved);
    assertInstanceOf(loaded.data().offsets(), ClumpedOffsets);
  });
});

describe("Chunked: writes", () => {
  const five = Chunked.fromSizes([3, 2], upTo(5));

  it("transfer values between neighbours, and leave the data alone", () => {
    assertEquals(five.transferForward(0, 2).toArray(), [[1], [2, 3, 4, 5]]);
    assertEquals(five.transferBackward(1, 1).toArray(), [[1, 2, 3, 4], [5]]);
    assertStrictEquals(five.transferForward(0, 2).data(), five.data());
    assertStrictEquals(five.transferForward(0, 0), five);
    assertThrows(() => five.transferForward(0, 4), RangeError, "from 0 to 3");
    assertThrows(() => five.transferBackward(2, 0), RangeError, "has 2 chunks");
  });

  it("drop values that leave either end, and trim empty chunks", () => {
    const emptied = Chunked.fromSizes([1, 3, 2], upTo(6)).transferForward(2, 2);
    assertEquals([emptied.size, emptied.data().size, emptied.trim().size], [3, 4, 2]);
    assertEquals(five.edit((t) => t.transferBackward(0, 2)).toArray(), [[3], [4, 5]]);
    assertEquals(Chunked.from([[], []]).trim().size, 0);
  });

  it("push and extend", () => {
    assertEquals(five.push([1, 2]).size, 3);
    assertEquals([...five.push(range(4, () => 100)).get(2)], [100, 100, 100, 100]);
    assertEquals(five.extendLast([100, 100]).toArray(), [[1, 2, 3], [4, 5, 100, 100]]);
    assertEquals(Chunked.from([[0], [1, 2, 3]]).push([4, 5]).toArray(), [[0], [1, 2, 3], [4, 5]]);
    assertThrows(() => Chunked.empty().extendLast([1]), RangeError, "there is none");
  });

  it("reach a new version of the data", () => {
    const holed = Chunked.from([[1, 2, 3], [4], [0, 0], [7, 8, 9], [10, 11]]);
    assertEquals(holed.set(2, [5, 6]).data(), upTo(11));
    assertEquals(holed.get(2).set(0, 5).set(1, 6).target(), upTo(11));
    assertEquals([...holed.update(0, (row) => row.set(0, 100)).get(0)], [100, 2, 3]);
    assertEquals([...holed.get(2)], [0, 0]);
  });

  it("go through a selection to its target", () => {
    const faces = Chunked.fromStride(2, Select.from([0, 1, 1, 2], upTo(3))).set(0, [1, 9]);
    assertEquals([faces.toArray(), [...faces.data().target()]], [[[1, 9], [9, 3]], [1, 9, 3]]);
  });

  it("change nothing when a later value does not fit", () => {
    const transient = Chunked.from(ROWS, { layout: u8 }).transient();
    assertThrows(() => transient.set(0, [9, 256]), RangeError);
    assertThrows(() => transient.concat([[9], [256]]), RangeError);
    assertThrows(() => transient.extendLast([9, 256]), RangeError);
    assertEquals(transient.freeze().toArray(), ROWS);
  });
});

describe("Chunked: parts of it", () => {
  it("are ranges or slices", () => {
    const chunked = Chunked.fromOffsets([1, 2, 5, 7], upTo(6));
    assertEquals(rowsOf(chunked), [[1], [2, 3, 4], [5, 6]]);
    assertEquals(rowsOf(Select.fromRange({ start: 1, end: 3 }, chunked)), [[2, 3, 4], [5, 6]]);
    assertEquals(chunked.splitAt(2).map(rowsOf), [[[1], [2, 3, 4]], [[5, 6]]]);
    assertStrictEquals(chunked.get(1).target(), chunked.data());
  });

  it("forget what came before them", () => {
    const rest = Chunked.from([["a"], [], ["b", "c"], []]).slice(2);
    const expected = [["b", "c"], []];
    assertEquals([...rest.data()], ["b", "c"]);
    assertEquals(Chunked.fromJSON(JSON.parse(JSON.stringify(rest))).toArray(), expected);
    assertEquals(Chunked.empty().concat(rest).toArray(), expected);
  });

  it("let go of the rest", async () => {
    const watched = [];
    const watch = (n) => watched[watched.push(new WeakRef({ n })) - 1].deref();
    const kept = Chunked.from(range(1000, (n) => [watch(n)])).slice(500, 501);
    assertLess(await survivors(watched, 9), 10);
    assertEquals(kept.toArray(), [[{ n: 500 }]]);
  });

  it("are skipped by diff where they are shared, also after a shift", () => {
    const first = Chunked.from(range(60_000, (n) => range(n % 3, () => n)));
    const next = first.splice(10, 0, [[1, 2]]).set(50_000, []);
    const spied = [[ReferenceFormat.prototype, "unpack"], [SizeList.prototype, "sizeOf"]];
    const originals = spied.map(([holder, name]) => holder[name]);
    let calls = 0;
    spied.forEach(([holder, name], i) => {
      holder[name] = function (...args) {
        calls++;
        return originals[i].apply(this, args);
      };
    });
    const changes = first.diff(next);
    spied.forEach(([holder, name], i) => holder[name] = originals[i]);
    assertEquals(changes, [
      { type: "splice", index: 10, removed: [], inserted: [[1, 2]] },
      { type: "splice", index: 50_000, removed: [[49_999]], inserted: [[]] },
    ]);
    assert(calls > 0);
    assertLess(calls, 300);
  });
});
