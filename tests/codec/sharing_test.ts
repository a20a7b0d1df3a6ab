import { assert, assertEquals, assertLess, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  Arena,
  Chunked,
  ClumpedOffsets,
  f32,
  f64,
  History,
  IdMap,
  RampTable,
  Select,
  SlotMap,
  SortedMap,
  SortedSet,
  Sparse,
  struct,
  text,
  Timeline,
  u8,
  Vector,
} from "@firn/collections";
import { decode, encode } from "@firn/collections/codec";
import { NumberFormat } from "../../src/layout/number_format.ts";
import { sortedTreeOf } from "../../src/sorted_map/reads.ts";
import { keyTreeOf } from "../../src/sorted_set/reads.ts";
import { range, seeded } from "../support/random.ts";
import { countPages, geometries, withGeometry } from "./support.ts";

const layout = struct({ x: f32, y: f32, mass: f64 });
const body = (n) => ({ x: n, y: -n, mass: n / 3 });
const makers = {
  Vector: (values, options) => Vector.from(values, options),
  SlotMap: (values, options) => SlotMap.empty(options).insertAll(values)[0],
  IdMap: (values, options) => IdMap.from(values.map((v, i) => [`k${i}`, v]), options),
  SortedMap: (values, options) => SortedMap.from(values.map((v, i) => [`k${i}`, v]), options),
};

/** `first`, and then each of `count` steps from the version before. */
function steps(first, count, step) {
  let version = first;
  return [first, ...range(count, (n) => version = step(version, n))];
}

/** The bytes that each version after the first adds to a file. */
function bytesPerStep(versions) {
  return (encode(versions).length - encode(versions[0]).length) / (versions.length - 1);
}

describe("shared storage", () => {
  for (const [name, make] of Object.entries(makers)) {
    it(`makes 1,000 steps on 100,000 entities in a ${name} add under a tenth`, () => {
      const first = make(range(100_000, body), { layout });
      const [keys, pick] = [[...first.keys()], seeded()];
      const versions = steps(first, 1000, (v, n) => v.setField(keys[pick(keys.length)], "x", -n));
      const bytes = encode(versions);
      assertLess(bytes.length, 1.1 * encode(first).length);
      const loaded = decode(bytes);
      assert(loaded[0].equals(first) && loaded[1000].equals(versions[1000]));
      assertEquals(loaded[499].diff(loaded[500]), versions[499].diff(versions[500]));
      assertEquals(countPages(loaded) - countPages([loaded[0]]), 1000);
    });

    it(`of a ${name} is shared again under any other geometry`, () => {
      for (const writer of geometries) {
        const bytes = withGeometry(writer, () => {
          const first = make(range(5000));
          const [keys, pick] = [[...first.keys()], seeded()];
          const edit = (v, n, key = keys[pick(4000)]) =>
            n % 2 || !v.has(key) ? v.delete(key) : v.set(key, -1);
          return encode(steps(first, 50, edit));
        });
        for (const reader of geometries) {
          withGeometry(reader, () => {
            const loaded = decode(bytes);
            assertLess(countPages(loaded) - countPages([loaded[0]]), 2 * 50);
          });
        }
      }
    });

    it(`costs a ${name} little for edits that stay in one page, branch, or are in a small one`, () => {
      for (const size of [20, 5000]) {
        const first = make(range(size, body), { layout });
        const keys = [...first.keys()];
        const edit = (v, n) => v.set(keys[n % 20], body(n + 0.5));
        const line = steps(first, 200, edit);
        for (const versions of [line, line.toReversed(), range(200, (n) => edit(first, n))]) {
          assertLess(bytesPerStep(versions), 100);
        }
      }
    });

    it(`leaves the other columns of a ${name} alone when one is rewritten`, () => {
      const first = make(range(6400, body), { layout });
      const next = first.updateColumns(["x"], ({ x }) => x.fill(0.5));
      assertLess(bytesPerStep([first, next]), 6400 * 4 + encode([...first.keys()]).length / 2);
      const loaded = decode(encode([first, next]));
      assertEquals(countPages(loaded), countPages([loaded[0]]) * 4 / 3);
    });
  }

  it("costs little for a step in a table or a view", () => {
    const rows = range(20_000, (n) => range(n % 5));
    const data = Vector.from(range(20_000), { layout: f64 });
    const cases = [
      [RampTable.from(rows, { layout: f64 }), (n) => [n, n]],
      [RampTable.from(rows), (n) => [n, n]],
      [Chunked.from(rows, { layout: f64 }), (n) => [n, n]],
      [Select.from(range(20_000).reverse(), data), (n) => -n],
      [Sparse.fromIndexes(range(20_000), data, { dimension: 30_000 }), (n) => [n, -n]],
    ];
    for (const [first, item] of cases) {
      const pick = seeded();
      const versions = steps(first, 100, (v, n) => v.set(pick(v.size), item(n)));
      assertLess(bytesPerStep(versions), 200);
      const loaded = decode(encode(versions));
      assert(loaded[100].equals(versions[100]));
      if (first instanceof RampTable) assertLess(countPages(loaded), countPages([first]) + 101);
    }
  });

  it("costs little for a step in a sorted set, and is shared again", () => {
    const first = SortedSet.from(range(20_000, (n) => `k${n}`));
    const versions = steps(first, 100, (set, n) => set.delete(`k${n * 150}`).add(n));
    assertLess(bytesPerStep(versions), 60);
    const loaded = decode(encode(versions));
    assert(loaded[100].equals(versions[100]));
    const leafOf = (set) => keyTreeOf(set).locate("k19999").leaf;
    assertStrictEquals(leafOf(loaded[100]), leafOf(loaded[0]));
  });

  it("writes a long row once, and only the rows of a slice", () => {
    const first = RampTable.from([[1], range(50_000), [2]], { layout: f64 });
    assertLess(bytesPerStep([first, first.set(0, []).set(2, []), first.splice(0, 1)]), 100);
    assertLess(encode(first.slice(2)).length, 100);
    const rows = RampTable.from([["a"], [], ["b", "c"], []]).slice(2);
    assertEquals(decode(encode(rows)).toArray(), [["b", "c"], []]);
  });

  it("follows two lines of versions that are saved in turns", () => {
    const first = Vector.from(range(50_000), { layout: f64 });
    const pick = seeded();
    const [a, b] = range(2, () => steps(first, 300, (v) => v.set(pick(v.size), -1)));
    assertLess(bytesPerStep(a.flatMap((version, n) => [version, b[n]])), 60);
  });

  it("survives slices, joins and rotations", () => {
    const [a, b] = range(2, (n) => Vector.from(range(50_000, (i) => i + n / 2), { layout: f64 }));
    const derived = [a.concat(b), b.slice(777, 40_000), a.rotate(12_345), a.splice(9, 30_000, b)];
    const bytes = encode([a, b, ...derived]);
    assertLess(bytes.length, 1.02 * encode([a, b]).length);
    const loaded = decode(bytes);
    assert(derived.every((vector, i) => vector.equals(loaded[i + 2])));
    assertLess(countPages(loaded), 1.1 * countPages([a, b]));
  });

  it("is laid out for scanning as well as that of a vector that was built", () => {
    const built = Vector.from(range(100_000), { layout: f64 });
    assertLess([...decode(encode(built)).pages()].length, 1.2 * [...built.pages()].length);
  });

  it("keeps a vector that repeats itself small", () => {
    const huge = Vector.from(range(100), { layout: u8 }).repeat(10_000_000);
    const bytes = encode([huge, huge.set(555_555_555, 200)]);
    assertLess(bytes.length, 50_000);
    const [first, second] = decode(bytes);
    assertEquals([first.size, first.get(555_555_555), second.get(555_555_555)], [1e9, 55, 200]);
  });

  it("writes a long list of freed slots once", () => {
    const [full, keys] = Arena.empty().insertAll(range(20_000));
    const holed = full.retain((n) => n === 0);
    const edits = [
      (v) => v.insert(1)[0],
      (v, n) => v.insertAt(keys[n + 100], 2),
      (v, n) => v.delete(keys[n + 99]),
    ];
    assertLess(bytesPerStep(steps(holed, 300, (v, n) => edits[n % 3](v, n))), 60);
  });

  it("handles a version that holds an earlier one as a value", () => {
    const first = Vector.from(range(1000));
    const versions = steps(first, 5, (v) => v.push(v));
    const last = decode(encode(versions[5]));
    assert(last.equals(versions[5]));
    assertStrictEquals(last.get(1000), last.get(1001).get(1000));
  });
});

describe("a loaded sorted map", () => {
  it("has plain leaves like a built one, since a typed array is dear to copy", () => {
    const built = SortedMap.from(range(200, (n) => [n, n]), { layout: u8 });
    for (const map of [built, decode(encode(built))]) {
      assert(Array.isArray(sortedTreeOf(map).locate(5).leaf.values));
    }
  });
});

describe("histories", () => {
  it("come back with their steps, position, branches and options", () => {
    const history = new History({ items: Vector.empty(), zoom: 1 }, {
      limit: 9,
      untracked: ["zoom"],
      keepBranches: true,
    });
    const add = (n) => history.edit((doc) => doc.items.push(n), { label: `Add ${n}` });
    range(4, add);
    history.undo();
    range(2, (n) => add(n + 10));
    history.undo();
    const [loaded, timeline] = decode(encode([history, history.timeline]));
    assert(loaded instanceof History && timeline instanceof Timeline);
    assertEquals(loaded.timeline.toJSON(), history.timeline.toJSON());
    assertStrictEquals(timeline.present, loaded.present);
    assert(loaded.redo());
    assertEquals(loaded.present.items.toArray(), [0, 1, 2, 10, 11]);
  });

  it("keep their present when loaded under a lower limit", () => {
    const saved = new History(0);
    range(9, (n) => saved.push(n + 1));
    range(3, () => saved.undo());
    const history = new History(0, { limit: 4 });
    history.reset(decode(encode(saved.timeline)));
    const seen = [history.present];
    while (history.undo()) seen.push(history.present);
    assertEquals(seen, [6, 5, 4, 3, 2]);
  });

  it("of clumped offsets check each page of clumps once", () => {
    const clumps = range(20_000, (n) => ({ count: 1, stride: 3 + n % 2 }));
    const versions = steps(ClumpedOffsets.fromClumps(clumps), 200, (v, n) => v.move(1 + n * 90, 2));
    // Reading every clump of every version would count for twice this.
    const loaded = decode(encode(versions), { maxBytes: 32e6 });
    assert(loaded.at(-1).equals(versions.at(-1)));
  });

  it("of a table count against maxBytes only the blocks that they pack again", () => {
    const table = RampTable.from(range(64, () => range(250)), { layout: f64 });
    const options = { maxBytes: 2e6 };
    const loaded = decode(encode(steps(table, 500, (t, n) => t.set(7, [n]))), options);
    assertEquals([...loaded.at(-1).get(7)], [499]);
    // A block that holds references is packed again whenever it loses a row.
    const rows = range(64, () => range(250, (x) => ({ x, name: "" })));
    const named = RampTable.from(rows, { layout: struct({ x: f64, name: text }) });
    assertEquals(decode(encode(named), options).size, 64);
    const emptied = encode(steps(named, 40, (t, n) => t.set(n, [])));
    assertThrows(() => decode(emptied, options), Error, "maxBytes");
  });

  it("load a long insert of numbers without unpacking it", () => {
    const first = Vector.from(range(1000, (n) => n % 251), { layout: u8 });
    const versions = [first, first.splice(500, 3, new Uint8Array(100_000).fill(255))];
    const bytes = encode(versions);
    // As a plain array, a byte would take eight, and 140 million would not load at all.
    const { packAll } = NumberFormat.prototype;
    let unpacked = 0;
    NumberFormat.prototype.packAll = function (items, ...rest) {
      if (Array.isArray(items)) unpacked += items.length;
      return packAll.call(this, items, ...rest);
    };
    try {
      assert(decode(bytes)[1].equals(versions[1]));
    } finally {
      NumberFormat.prototype.packAll = packAll;
    }
    assertLess(unpacked, 1000);
  });

  it("save and load 100,000 steps", () => {
    const [items, keys] = SlotMap.empty({ layout: f64 }).insertAll(range(1000));
    const history = new History({ items });
    for (let n = 0; n < 100_000; n++) {
      history.push({ items: history.present.items.set(keys[n * 7 % 1000], -n - 1) });
    }
    const loaded = decode(encode(history));
    assert(loaded.present.items.equals(history.present.items));
    let undone = 0;
    while (loaded.undo()) undone++;
    assertEquals(undone, 100_000);
    assert(loaded.present.items.equals(items));
  });
});
