import {
  assert,
  assertEquals,
  assertFalse,
  assertLess,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  bool,
  f32,
  f64,
  History,
  RampTable,
  struct,
  text,
  TransientClosedError,
  u32,
  u8,
  Vector,
} from "@firn/collections";
import { stateOf } from "../../src/collection/collection.ts";
import { checkTree } from "../support/invariants.ts";
import { survivors } from "../support/memory.ts";
import { rowsOf } from "../support/ragged.ts";
import { range, seeded } from "../support/random.ts";
import { withNarrowNodes } from "../support/widths.ts";

function assertCursorReads(cursor, rows) {
  const read = (at) => [cursor.seek(at), [...cursor.values].slice(cursor.start, cursor.end)];
  assertEquals(range(rows.length, read), rows.map((row) => [true, row]));
  for (const bad of [-1, 0.5, "1", rows.length, NaN]) assertEquals(read(bad), [false, []]);
}

describe("RampTable: a value at a time", () => {
  it("closes a row at each finishKey", () => {
    const table = RampTable.empty().edit((t) => {
      for (const word of ["foo", "bar"]) t.pushValue(word);
      assertEquals([t.size, t.pending()], [0, ["foo", "bar"]]);
      assertEquals([t.finishKey(), t.finishKey(), t.pending()], [0, 1, []]);
      for (const word of ["alpha", "bravo"]) t.pushValue(word);
      t.finishKey();
    });
    assertEquals([...table], [["foo", "bar"], [], ["alpha", "bravo"]]);
    assertEquals(table.update(0, (row) => [...row].with(1, "BAR")).get(0), ["foo", "BAR"]);
  });

  it("puts pending values in front of a pushed row, unless that fails", () => {
    const transient = RampTable.empty({ layout: u8 }).transient();
    transient.pushValue(1);
    assertThrows(() => transient.pushValue(256), RangeError);
    assertThrows(() => transient.push([256]), RangeError);
    transient.push([2, 3]);
    assertEquals(transient.freeze().toArray(), [[1, 2, 3]]);
  });

  it("refuses to freeze while values are pending, and loses nothing", () => {
    const transient = RampTable.from([[1]]).transient();
    transient.pushValue(2);
    assertThrows(() => transient.freeze(), TypeError, "1 pending value");
    transient.finishKey();
    assertEquals(transient.freeze().toArray(), [[1], [2]]);
    const history = new History({ table: RampTable.empty() });
    assertThrows(() => history.edit((doc) => doc.table.pushValue(1)), TypeError, "pending");
    assertFalse(history.canUndo);
  });

  it("drops pending values at clear", () => {
    assertEquals(RampTable.from([[1]]).edit((t) => [t.pushValue(2), t.clear()]).size, 0);
  });
});

describe("RampTable: reads", () => {
  const table = RampTable.from([["a"], [], ["b", "c"], []]);

  it("place each row among all values", () => {
    assertEquals([table.valueCount(), table.sizeOf(2), table.sizeOf(4)], [3, 2, undefined]);
    assertEquals([table.rangeOf(2), table.rangeOf(4)], [{ start: 1, end: 3 }, undefined]);
    assertEquals([...table.pairs()], [[0, "a"], [2, "b"], [2, "c"]]);
    assertEquals([...table.values({ fromEnd: true })], [[], ["b", "c"], [], ["a"]]);
    assertEquals([...table.entries({ fromEnd: true })][1], [2, ["b", "c"]]);
    assertEquals(table.splitAt(1).map((part) => part.flatten().join("")), ["a", "bc"]);
    assertEquals(table.mapValues((s, row) => s + row).toArray(), [["a0"], [], ["b2", "c2"], []]);
  });

  it("forget what came before a slice", () => {
    const rest = table.slice(2);
    const expected = [["b", "c"], []];
    assertEquals(rest.toCSR(), { offsets: Uint32Array.of(0, 2, 2), values: ["b", "c"] });
    assertEquals(RampTable.fromJSON(JSON.parse(JSON.stringify(rest))).toArray(), expected);
    assertEquals(RampTable.empty().concat(rest).toArray(), expected);
  });

  it("count again after a write to a transient", () => {
    const transient = RampTable.from(range(200, () => [1]), { layout: u8 }).transient();
    for (const length of [2, 3, 4]) {
      transient.set(5, range(length));
      assertEquals(transient.valueCount(), 199 + length);
    }
  });

  it("hand out frozen rows without a copy", () => {
    const numbers = RampTable.from([[1], [2, 3]], { layout: f64 });
    assertStrictEquals(numbers.get(0).buffer, numbers.get(1).buffer);
    assertStrictEquals(table.get(2), table.get(2));
  });

  it("give update a copy, so that a write to it reaches no other version", () => {
    for (const layout of [u32, undefined]) {
      const first = RampTable.from([[2, 1], range(300)], { layout });
      const next = first.update(0, (row) => row.sort()).update(1, (row) => row.fill(7));
      assertEquals(first.toArray(), [[2, 1], range(300)]);
      assertEquals(next.toArray(), [[1, 2], range(300, () => 7)]);
      assertStrictEquals(first.update(0, (row) => row), first);
    }
  });

  it("hand out copies of a transient's rows, which outlive it", () => {
    for (const layout of [u32, undefined]) {
      const first = RampTable.from([[1, 2], [3]], { layout });
      const transient = first.transient();
      transient.get(0)[0] = 9;
      transient.set(1, [4]);
      const [row, pairs, cursor] = [transient.get(1), transient.pairs(), transient.cursor()];
      pairs.next();
      assertEquals(transient.freeze().toArray(), [[1, 2], [4]]);
      first.edit((t) => t.set(1, [5]));
      assertEquals([...row], [4]);
      assertThrows(() => pairs.next(), TransientClosedError);
      assertThrows(() => cursor.seek(0), TransientClosedError);
    }
  });

  it("move a cursor to any row, however the table was built", () => {
    const pick = seeded();
    const rows = range(1000, (n) => range(n % 97 ? pick(4) : 300));
    let table = RampTable.from(rows, { layout: u32 });
    assertCursorReads(table.cursor(), rows);
    for (let step = 0; step < 300; step++) {
      const at = pick(rows.length);
      table = table.splice(at, 0, [[step]]).set(at + 1, [at]).push([at]);
      rows.splice(at, 1, [step], [at]);
      rows.push([at]);
    }
    assertCursorReads(table.cursor(), rows);
    assertCursorReads(table.transient().cursor(), rows);
  });

  it("compare tables of different layouts by their values", () => {
    const flags = RampTable.from([[true], []], { layout: bool });
    assert(flags.equals(RampTable.from([[true], []])));
    assertFalse(flags.equals(RampTable.from([[1], []], { layout: u8 })));
  });
});

describe("RampTable: building", () => {
  it("groups unsorted pairs, stably", () => {
    const pairs = [[2, "x"], [0, "y"], [2, "z"]];
    assertEquals(RampTable.fromPairs(pairs).toArray(), [["y"], [], ["x", "z"]]);
    assertEquals(RampTable.fromPairs(pairs, { size: 5 }).size, 5);
    assertThrows(() => RampTable.fromPairs(pairs, { size: 2 }), RangeError, "2 at position 0");
    assertThrows(() => RampTable.fromPairs([[0, 1], [2 ** 30, 1]]), RangeError, "position 1");
    assertThrows(() => RampTable.fromPairs([[0, 1], 7]), TypeError, "position 1");
  });

  it("transposes", () => {
    const graph = RampTable.from([[1, 2], [], [1], []], { layout: u8 });
    assertEquals(graph.transpose().toArray(), [[], [0, 2], [0]]);
    assertEquals(graph.transpose({ size: 4 }).transpose({ size: 4 }), graph);
    const tall = RampTable.from(range(300, () => [0]), { layout: u8 });
    assertThrows(() => tall.transpose(), RangeError, "256");
    assertEquals(rowsOf(tall.transpose({ layout: u32 })), [range(300)]);
  });

  it("goes to and from CSR arrays, and keeps neither", () => {
    const values = Float32Array.from(range(303));
    const table = RampTable.fromCSR({ offsets: [5, 8, 8, 308], values }, { layout: f32 });
    const expected = { offsets: Uint32Array.of(0, 3, 3, 303), values: values.slice() };
    values.fill(0);
    assertEquals(table.toCSR(Float32Array), expected);
    const from = (offsets) => RampTable.fromCSR({ offsets, values: [1, 2, 3] });
    assertThrows(() => from([0, 2, 1, 3]), RangeError, "offset 1 at position 2");
    assertThrows(() => from([0, 4, 5]), RangeError, "at position 0, ends at 4");
    assertThrows(() => from([0, 1, 2]), RangeError, "at position 1, ends at 2");
    assertThrows(() => from([]), RangeError, "at least one");
  });

  it("copies each row as it comes", () => {
    for (const length of [2, 300]) {
      const buffer = new Uint32Array(length);
      const reused = range(3).values().map((n) => buffer.fill(n));
      assertEquals(rowsOf(RampTable.from(reused, { layout: u32 })).map((row) => row[0]), [0, 1, 2]);
    }
  });

  it("names what is wrong", () => {
    assertThrows(() => RampTable.from([1]), TypeError, "a row from 1");
    assertThrows(() => RampTable.fromJSON([[1], [2, -1]], { layout: u8 }), RangeError, "[1][1]");
    assertThrows(() => RampTable.from([[]]).set(7, []), RangeError, "7: the table has 1 row");
  });
});

describe("RampTable: sharing", () => {
  it("never copies a huge row for a write beside it", () => {
    const record = struct({ x: f32 });
    for (const [layout, value] of [[f64, 1], [undefined, 1], [bool, true], [record, { x: 1 }]]) {
      const first = RampTable.from([[value], range(50_000, () => value), []], { layout });
      const next = first.set(0, []).splice(1, 0, [[value]]).concat(first).slice(1).delete(0);
      assertStrictEquals(stateOf(next).rows.get(0).page, stateOf(first).rows.get(1).page);
    }
  });

  it("skips shared blocks in a diff, also after a shift", () => {
    const first = RampTable.from(range(100_000, (n) => [n]), { layout: u32 });
    const next = first.splice(10, 0, [[1, 2]]).set(90_000, []);
    const { format } = stateOf(first).rows;
    let reads = 0;
    const { read } = format;
    format.read = (...args) => (reads++, read.apply(format, args));
    const changes = first.diff(next);
    delete format.read;
    assertEquals(changes, [
      { type: "splice", index: 10, removed: [], inserted: [[1, 2]] },
      { type: "splice", index: 90_000, removed: [[89_999]], inserted: [[]] },
    ]);
    assert(reads > 0);
    assertLess(reads, 1000);
  });

  it("treats a value that rounds to the stored one as no change", () => {
    const table = RampTable.from([[0.1]], { layout: f32 });
    assertStrictEquals(table.set(0, [0.1]), table);
  });

  it("stays low and filled under inserts in the middle", () => {
    withNarrowNodes(() => {
      const table = RampTable.empty().edit((t) => {
        for (let n = 0; n < 40_000; n++) t.splice(n >> 1, 0, [[]]);
      });
      checkTree(stateOf(table).rows);
      assertLess(stateOf(table).rows.height, 15);
    });
  });

  it("counts the path to an inserted row once, however often it is measured", () => {
    const table = RampTable.from(range(5000, (n) => [n, n]), { layout: u32 })
      .delete(100)
      .splice(100, 0, [[7]]);
    assertEquals(table.rangeOf(101), { start: 201, end: 203 });
    const { rows } = stateOf(table);
    assertStrictEquals(rows.fork().root, rows.fork().root);
  });

  it("lets go of what is sliced away or written over", async () => {
    const watched = [];
    const watch = (n) => watched[watched.push(new WeakRef({ n })) - 1].deref();
    const kept = RampTable.from(range(1000, (n) => [watch(n)])).set(500, [0]).slice(500, 502);
    assertLess(await survivors(watched, 9), 10);
    assertEquals(kept.toArray(), [[0], [{ n: 501 }]]);
  });

  it("refuses a write from the iterable of a write", () => {
    const transient = RampTable.from([["a"]], { layout: text }).transient();
    const meddling = ["b"].values().map((value) => (transient.clear(), value));
    assertThrows(() => transient.set(0, meddling), TypeError, "callback");
    assertEquals(transient.freeze().flatten(), Vector.from(["a"]));
  });
});

describe("RampTable: iterators", () => {
  it("give pairs from the end", () => {
    for (const options of [undefined, { layout: f32 }]) {
      const table = RampTable.from([[], [1, 2], [], [3], []], options);
      for (const rows of [table, table.transient()]) {
        assertEquals([...rows.pairs({ fromEnd: true })], [[3, 3], [1, 2], [1, 1]]);
      }
      assertEquals([...table.clear().pairs({ fromEnd: true })], []);
    }
  });

  it("throw once an apply has moved rows, even if the size is the same", () => {
    const table = RampTable.from([[1], [2], [3]]);
    const transient = table.transient();
    const rows = transient.values();
    transient.apply(table.diff(table.delete(0).push([4])));
    assertThrows(() => rows.next(), TypeError, "iterating");
  });
});
