import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import * as immer from "immer";
import {
  Chunked,
  ClumpedOffsets,
  Offsets,
  RampTable,
  Select,
  SlotMap,
  SortedMap,
  Sparse,
  u32,
  Vector,
} from "@firn/collections";
import { applyPatches, patchesBetween, produceWithPatches } from "@firn/collections/immer";
import { check, range, seeded } from "../support/random.ts";

immer.enablePatches();

/** Makes a random write somewhere below `node`, a draft or a transient. */
function scramble(node, random) {
  const fresh = () => [random(9), { n: random(9) }, [random(9)], Vector.from([0])][random(4)];
  if (node.insert) {
    const key = [...node.keys()][random(node.size + 1)];
    if (key === undefined) node.insert(fresh());
    else if (random(2)) node.delete(key);
    else node.set(key, fresh());
  } else if (node.freeze) {
    const index = random(node.size + 1);
    node.splice(index, random(Math.min(3, node.size - index + 1)), range(random(3), fresh));
  } else {
    const name = Array.isArray(node) ? random(node.length) : "abcd"[random(4)];
    if (typeof node[name] === "object" && random(8)) scramble(node[name], random);
    else if (Array.isArray(node)) node.splice(name, random(2), ...range(random(3), fresh));
    else if (random(4)) node[name] = fresh();
    else delete node[name];
  }
}

describe("patches", () => {
  it("replace offsets whole, which could not stay in order otherwise", () => {
    for (const type of [Offsets, ClumpedOffsets]) {
      const [before, after] = [[0, 1, 2], [5, 7, 9]].map((list) => ({ at: type.from(list) }));
      assertEquals(applyPatches(before, patchesBetween(before, after)), after);
    }
  });

  it("go into collections by key and index", () => {
    const [shapes, key] = SlotMap.empty().insert({ x: 1, y: 1 });
    let added;
    const [, patches, inverse] = produceWithPatches({ page: { shapes } }, ({ page }) => {
      page.shapes.update(key, (shape) => ({ ...shape, x: 2 }));
      added = page.shapes.insert("new");
    });
    assertEquals(patches, [
      { op: "replace", path: ["page", "shapes", key, "x"], value: 2 },
      { op: "add", path: ["page", "shapes", added], value: "new" },
    ]);
    assertEquals(inverse, [
      { op: "replace", path: ["page", "shapes", key, "x"], value: 1 },
      { op: "remove", path: ["page", "shapes", added] },
    ]);
  });

  it("go into a sorted map and into rows", () => {
    for (const layout of [undefined, u32]) {
      const rows = RampTable.from([[1, 2], [], [3]], { layout });
      const doc = { rows, names: SortedMap.from([["a", { n: 1 }], ["b", 2]]) };
      const [next, patches, inverse] = produceWithPatches(doc, ({ rows, names }) => {
        rows.set(0, [1, 5, 6]);
        rows.push([7]);
        names.set("a", { n: 2 });
        names.delete("b");
        names.set("c", 3);
      });
      assertEquals([applyPatches(doc, patches), applyPatches(next, inverse)], [next, doc]);
    }
  });

  it("go into views", () => {
    const numbers = Vector.from(range(6), { layout: u32 });
    const doc = {
      shapes: Chunked.fromSizes([2, 1], Chunked.fromStride(2, numbers)),
      picks: Select.from([4, 1], numbers),
      forces: Sparse.from([[7, { x: 1 }]], { dimension: 9 }),
      offsets: Offsets.from([0, 2, 7]),
    };
    const [next, patches, inverse] = produceWithPatches(doc, (draft) => {
      draft.shapes.set(0, [[0, 9], [2, 3], [8, 8]]);
      draft.picks.set(1, 50);
      draft.forces.set(0, [8, { x: 2 }]);
      draft.offsets = draft.offsets.move(1, 1);
    });
    assertEquals([applyPatches(doc, patches), applyPatches(next, inverse)], [next, doc]);
  });

  it("replay and reverse random recipes", () => {
    check(
      fc.property(fc.nat(), (seed) => {
        const random = seeded(seed);
        const start = {
          a: [Vector.from(range(80)), { a: SlotMap.empty() }],
          b: { a: SlotMap.empty().insertAll(range(5))[0], b: [1, 2] },
          c: Vector.from([{ n: 1 }]),
        };
        let [state, forward, back] = [start, [], []];
        for (let step = 0; step < 8; step++) {
          const [next, patches, inverse] = produceWithPatches(state, (draft) => {
            for (let n = random(6); n > 0; n--) scramble(draft, random);
          });
          [state, forward, back] = [next, [...forward, ...patches], [...inverse, ...back]];
        }
        assertEquals(applyPatches(start, forward), state);
        assertEquals(applyPatches(state, back), start);
      }),
      150,
    );
  });

  it("are exchanged with Immer for plain data", () => {
    const data = fc.jsonValue({ maxDepth: 3 })
      .filter((value) => !/__proto__|constructor|prototype/.test(JSON.stringify(value)))
      .map((value) => ({ value: JSON.parse(JSON.stringify(value)) }));
    check(
      fc.property(data, data, (a, b) => {
        assertEquals(immer.applyPatches(a, patchesBetween(a, b)), b);
      }),
      200,
    );
    const doc = { list: [1, 2, 3, 4], more: [] };
    const [next, patches, inverse] = immer.produceWithPatches(doc, (draft) => {
      draft.more.push(...draft.list.splice(1, 2));
    });
    assertEquals([applyPatches(doc, patches), applyPatches(next, inverse)], [next, doc]);
  });

  it("write neither the state nor their own values, and keep a state they do not change", () => {
    const doc = { list: [1], items: Vector.from([{ n: 1 }]) };
    const value = { n: 1 };
    const next = applyPatches(doc, [
      { op: "add", path: ["list", "-"], value },
      { op: "replace", path: ["list", 1, "n"], value: 2 },
      { op: "replace", path: ["items", 0, "n"], value: 2 },
      { op: "replace", path: ["items", 0, "n"], value: 3 },
    ]);
    assertEquals(next, { list: [1, { n: 2 }], items: Vector.from([{ n: 3 }]) });
    assertEquals([doc.list, doc.items.get(0), value], [[1], { n: 1 }, { n: 1 }]);
    assertStrictEquals(applyPatches(doc, [{ op: "replace", path: ["list", 0], value: 1 }]), doc);
  });

  it("replace very deep and cyclic data whole", () => {
    const nest = (leaf) => range(20_000).reduce((inner) => ({ inner }), leaf);
    const before = nest(1);
    let reached = applyPatches(before, patchesBetween(before, nest(2)));
    while (reached.inner) reached = reached.inner;
    assertEquals(reached, 2);
    const [a, b] = [{}, {}].map((node) => Object.assign(node, { left: node, right: node }));
    assertEquals(patchesBetween(a, b).map(({ path }) => path), [["left"], ["right"]]);
  });

  it("are refused if they do not fit, and never reach a prototype", () => {
    const [shapes, key] = SlotMap.empty().insert(1);
    const doc = { list: [1], items: Vector.from([1]), shapes, n: 1 };
    for (
      const [op, path, type = RangeError, value = 1] of [
        ["move", ["n"], TypeError],
        ["add", "n", TypeError],
        ["add", [["__proto__"], "x"], TypeError],
        ["add", ["x"], TypeError, [Vector.empty().transient()]],
        ["add", ["__proto__", "x"]],
        ["add", ["constructor", "prototype", "x"]],
        ["add", ["n", "x"]],
        ["add", ["list", 0.5]],
        ["add", ["items", "first"]],
        ["add", ["shapes", key]],
        ["add", range(501)],
        ["replace", ["items", 2 ** 31]],
        ["replace", ["list", -1]],
        ["replace", ["shapes", key + 1]],
        ["replace", ["missing", "x"]],
      ]
    ) assertThrows(() => applyPatches(doc, [{ op, path, value }]), type, "Cannot apply patch 0");
    assertEquals(
      applyPatches({}, [{ op: "add", path: ["__proto__"], value: { x: 1 } }]).x,
      undefined,
    );
  });
});
