import { assert, assertEquals, assertLess, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import {
  apply,
  Chunked,
  diff,
  edit,
  f32,
  f64,
  invert,
  RampTable,
  Slab,
  SortedMap,
  Sparse,
  Vector,
} from "@firn/collections";
import { check, range, seeded } from "../support/random.ts";
import { widths } from "../support/widths.ts";
import { SUBJECTS } from "./subjects.ts";

/** A tree of versions, each made by a few random writes to a random earlier one. */
function family(start, write, random) {
  const versions = [start];
  for (let n = 0; n < 12; n++) {
    versions.push(edit(versions[random(versions.length)], (draft) => {
      for (let count = 1 + random(6); count > 0; count--) write(draft, random);
    }));
  }
  return versions;
}

function assertLaws(a, b, c) {
  const [ab, bc] = [diff(a, b), diff(b, c)];
  assertEquals(diff(a, a), []);
  assertStrictEquals(apply(a, []), a);
  assertEquals(apply(a, ab), b);
  assertEquals(apply(b, invert(ab)), a);
  assertEquals(invert(invert(ab)), ab);
  assertEquals(apply(a, [...ab, ...bc]), c);
  assertEquals(apply(c, invert([...ab, ...bc])), a);
  assertEquals(ab.reduce((state, change) => apply(state, [change]), a), b);
  assertEquals(apply(a, structuredClone(ab)), b);
}

function itObeysTheLaws(name, create, write) {
  const laws = fc.property(fc.nat(), fc.constantFrom(0, 5, 70, 300), (seed, size) => {
    const random = seeded(seed);
    // The second family shares no storage with the first.
    const versions = [size, size >> 1].flatMap((n) => family(create(n), write, random));
    const pick = () => versions[random(random(4) ? 13 : 26)];
    for (let n = 0; n < 4; n++) assertLaws(pick(), pick(), pick());
  });
  for (const [width, run] of widths) it(`${name}, at ${width}`, () => run(() => check(laws, 8)));
}

describe("changes apply, invert and compose across branches", () => {
  for (const [name, { create, write }] of Object.entries(SUBJECTS)) {
    itObeysTheLaws(name, create, write);
  }

  const names = Object.keys(SUBJECTS);
  itObeysTheLaws(
    "a record of them all",
    (size) => Object.fromEntries(names.map((name) => [name, SUBJECTS[name].create(size >> 2)])),
    (draft, random) => {
      const name = names[random(names.length)];
      if (random(2)) SUBJECTS[name].write(draft[name], random);
      else if (random(3)) draft[`plain${random(3)}`] = [undefined, NaN, "text", [1]][random(4)];
      else delete draft[`plain${random(3)}`];
    },
  );
});

describe("the diff of a record", () => {
  it("is empty for a value that is set and set back", () => {
    const doc = { items: Vector.from([7]) };
    assertEquals(diff(doc, { items: doc.items.set(0, 8).set(0, 7) }), []);
  });

  it("stays small after a splice has shifted every page", () => {
    const doc = { items: Vector.from(range(100_000)) };
    const changes = diff(doc, { items: doc.items.splice(3, 0, [-1]).set(90_000, -2) });
    assertLess(changes.flatMap(({ removed, inserted }) => [...removed, ...inserted]).length, 10);
  });

  it("replaces a collection that changes kind, and adds and removes fields", () => {
    const [vector, slab] = [Vector.from([1]), Slab.empty()];
    assertEquals(diff({ a: vector, b: undefined }, { a: slab, c: 1 }), [
      { type: "update", key: "a", before: vector, after: slab },
      { type: "delete", key: "b", before: undefined },
      { type: "insert", key: "c", after: 1 },
    ]);
  });

  it("replaces a collection that changes layout, so that nothing is rounded", () => {
    const sources = [[Vector, [0.1]], [Slab, [[0, 0.1]]], [SortedMap, [["a", 0.1]]], [RampTable, [[
      0.1,
    ]]], [Chunked, [[0.1]]]];
    for (const [type, source] of sources) {
      const [before, after] = [f32, f64].map((layout) => ({ a: type.from(source, { layout }) }));
      assertStrictEquals(apply(before, diff(before, after)).a, after.a);
    }
  });

  it("replaces a Sparse that changes dimension", () => {
    const [before, after] = [2, 9].map((dimension) => Sparse.from([[1, "a"]], { dimension }));
    assertEquals(diff({ a: before }, { a: after }), [{ type: "update", key: "a", before, after }]);
  });

  it("names the change that does not fit, and reaches no prototype", () => {
    const doc = { slab: Slab.empty(), title: "" };
    const fine = { type: "update", key: "title", before: "", after: "Plan" };
    for (
      const [change, type, message] of [
        [{ field: "slab", type: "delete", key: 3 }, RangeError, 'change 1 to field "slab"'],
        [
          { field: "title", type: "delete", key: 3 },
          RangeError,
          "change 1: there is no collection",
        ],
        [{ type: "insert", key: "title", after: 1 }, RangeError, "change 1"],
        [{ type: "update", key: "toString", after: 1 }, RangeError, "change 1"],
        [{ type: "insert", key: "t", after: Vector.empty().transient() }, TypeError, "transient"],
        [null, TypeError, "change 1"],
      ]
    ) assertThrows(() => apply(doc, [fine, change]), type, message);
    assertEquals(doc.title, "");
    assert(!apply({}, [{ type: "insert", key: "__proto__", after: { x: 1 } }]).x);
    assertThrows(() => diff([1], [2]), TypeError, "a record");
  });
});
