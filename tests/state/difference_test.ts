import { assert, assertEquals, assertFalse } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  Chunked,
  f64,
  History,
  Offsets,
  RampTable,
  Select,
  Slab,
  SortedMap,
  Sparse,
  Vector,
} from "@firn/collections";
import { differAt, findDifference } from "../../src/state/difference.ts";

const shapes = [
  (n) => n,
  (n) => [0, n],
  (n) => ({ same: [1], page: { n } }),
  (n) => Vector.from([{ n: 0 }, { n }]),
  (n) => Slab.empty().insert(n)[0],
  (n) => SortedMap.from([["page", Vector.from([n])]]),
  (n) => SortedMap.from([[1, n]]),
  (n) => RampTable.from([[0], [n]], { layout: f64 }),
  (n) => Chunked.from([[0], [n]], { layout: f64 }),
  (n) => Select.from([1, 0], RampTable.from([[n], [0]], { layout: f64 })),
  (n) => Sparse.fromIndexes([0, 1], RampTable.from([[0], [n]], { layout: f64 }), { dimension: 2 }),
  (n) => Offsets.from([0, n]),
];

describe("the place where two states differ", () => {
  it("is found through plain data and collections", () => {
    assertEquals(
      shapes.map((shape) => findDifference(shape(1), shape(2))),
      [[], [1], ["page", "n"], [1, "n"], [0], ["page", 0], [1], ...Array(5).fill([1])],
    );
    assertEquals(findDifference({}, { added: undefined }), []);
    for (const shape of shapes) assertEquals(findDifference(shape(1), shape(1)), undefined);
  });

  it("never tells equal states apart, whatever state it was found in", () => {
    for (const source of shapes) {
      const path = findDifference(source(1), source(2));
      assert(differAt(path, source(1), source(2)));
      for (const shape of shapes) assertFalse(differAt(path, shape(1), shape(1)));
    }
  });

  it("is found in cyclic data", () => {
    const [a, b] = [1, 2].map((n) => ({ self: undefined, n })).map((node) => node.self = node);
    assert(differAt(findDifference(a, b), a, b));
  });

  it("is sought afresh once a rebase has overwritten it", () => {
    const history = new History(Vector.from([0, 0, 0]));
    history.push(Vector.from([1, 1, 0]));
    const counts = [2, 0, 1].map((index) => {
      history.rebase((items) => items.set(index, 9));
      return history.undoCount;
    });
    assertEquals(counts, [1, 1, 0]);
  });
});
