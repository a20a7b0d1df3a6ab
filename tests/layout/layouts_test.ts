import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as firn from "@firn/collections";
import { range } from "../support/random.ts";

const { Arena, bool, f32, f64, json, key, SecondaryMap, struct, text, u8, Vector } = firn;

/** Each way for a value to get into a collection that holds `old`, and to be read back. */
function routes(layout, old) {
  const vector = Vector.from(range(300, () => old), { layout });
  const [arena, first] = Arena.empty({ layout }).insert(old);
  const [nested] = Arena.empty({ layout: struct({ field: layout }) }).insert({ field: old });
  return [
    (value) => Vector.from([value], { layout }).get(0),
    (value) => Vector.from(range(300, () => value), { layout }).get(7),
    (value) => vector.set(7, value).get(7),
    (value) => vector.fill(value).get(7),
    (value) => vector.push(value).at(-1),
    (value) => vector.edit((t) => range(99, () => t.push(value))).at(-1),
    (value) => arena.update(first, () => value).get(first),
    (value) => arena.edit((t) => t.insert(value)).getAtSlot(1),
    (value) => nested.setField(first, "field", value).getField(first, "field"),
    (value) => SecondaryMap.empty({ layout, sparse: true }).set(first, value).get(first),
  ];
}

function assertStores(layout, old, value, stored = value) {
  for (const route of routes(layout, old)) assertEquals(route(value), stored);
}

function assertRefuses(layout, old, values, type, part) {
  for (const route of routes(layout, old)) {
    for (const value of values) assertThrows(() => route(value), type, part);
  }
}

describe("the integer layouts", () => {
  const bounds = [
    [firn.i8, -128, 127],
    [firn.u8, 0, 255],
    [firn.i16, -32_768, 32_767],
    [firn.u16, 0, 65_535],
    [firn.i32, -(2 ** 31), 2 ** 31 - 1],
    [firn.u32, 0, 2 ** 32 - 1],
    [key(), 0, 2 ** 53 - 1],
    [firn.i64, -(2n ** 63n), 2n ** 63n - 1n],
    [firn.u64, 0n, 2n ** 64n - 1n],
  ];
  for (const [layout, min, max] of bounds) {
    it(`${layout.name} holds ${min} to ${max}, and nothing else`, () => {
      const [one, otherOne] = typeof min === "bigint" ? [1n, 1] : [1, 1n];
      const outside = [min - one, max + one, ...one === 1 ? [1.5, NaN, Infinity] : []];
      assertStores(layout, one, min);
      assertStores(layout, one, max);
      if (one === 1) assertStores(layout, one, -0, 0);
      const bound = `from ${min} to ${max}`;
      assertRefuses(layout, one, outside, RangeError, bound);
      assertRefuses(layout, one, [otherOne, "1", true, null, undefined, [1]], TypeError, bound);
    });
  }

  it("check a typed array that could hold other values", () => {
    assertThrows(() => Vector.from(Int8Array.of(-1), { layout: u8 }), RangeError, "-1 as u8");
    assertThrows(() => Vector.from(Float64Array.of(0.5), { layout: key() }), RangeError, "0.5");
    assertThrows(() => Vector.from(Uint8Array.of(1), { layout: bool }), TypeError, "1 as bool");
  });
});

describe("the other plain layouts", () => {
  it("f64 holds any number, and f32 rounds it", () => {
    for (const n of [NaN, -0, -Infinity, 0.1, 1e300, 5e-324]) {
      assertStores(f64, 0, n);
      assertStores(f32, 0, n, Math.fround(n));
    }
    for (const layout of [f32, f64]) {
      assertRefuses(layout, 0, ["1", 1n, null, undefined], TypeError, "expected a number");
    }
  });

  it("f32 sees no change in a number that rounds to what it holds", () => {
    const vector = Vector.from([0.1], { layout: f32 });
    assertStrictEquals(vector.set(0, 0.1), vector);
    assertStrictEquals(vector.edit((t) => t.set(0, 0.1)), vector);
    const [arena, first] = Arena.empty({ layout: f32 }).insert(0.1);
    assertStrictEquals(arena.set(first, 0.1), arena);
  });

  it("bool holds true and false", () => {
    for (const value of [true, false]) assertStores(bool, !value, value);
    assertRefuses(bool, true, [0, 1, "true", null], TypeError, "expected a boolean");
  });

  it("text holds any string", () => {
    for (const value of ["", "\0", "\ud800", "🧊"]) assertStores(text, "a", value);
    assertRefuses(text, "a", [1, null, undefined, Object("a")], TypeError, "expected a string");
  });

  it("are told from things that are no layout", () => {
    assertThrows(() => Vector.empty({ layout: "f64" }), TypeError, '"f64" as a layout');
    assertThrows(() => Vector.empty({ layout: key }), TypeError, "a function as a layout");
    assertThrows(
      () => Arena.empty(f64),
      TypeError,
      "Cannot use f64 as options: expected an object such as { layout }",
    );
    assertThrows(() => Vector.from([], null), TypeError, "null as options");
  });
});

describe("the json layout", () => {
  const nest = (depth) => range(depth).reduce((inner) => [inner], 0);

  it("stores a deeply frozen copy", () => {
    const value = { list: [1, { a: null }] };
    assertStores(json, 0, value);
    const vector = Vector.from([value], { layout: json });
    value.list[1].a = 1;
    assertEquals(vector.get(0), { list: [1, { a: null }] });
    assert(Object.isFrozen(vector.get(0).list[1]));
    assertStrictEquals(vector.set(0, { list: [1, { a: null }] }), vector);
  });

  it("keeps a member named __proto__ as data", () => {
    const source = '{"__proto__":{"admin":true}}';
    const stored = Vector.from([JSON.parse(source)], { layout: json }).get(0);
    assertEquals([JSON.stringify(stored), stored.admin], [source, undefined]);
  });

  it("refuses what JSON cannot hold, and says where it is", () => {
    const misfits = [undefined, NaN, Infinity, 1n, () => {}, new Date(), new Map(), Vector.empty()];
    assertRefuses(json, 0, [...misfits, new Array(1)], TypeError, "JSON cannot hold it");
    assertRefuses(json, 0, [{ a: [0, NaN] }], TypeError, 'NaN at ["a"][1]');
  });

  it("nests 256 deep, and refuses more or a cycle", () => {
    const cycle = [];
    cycle.push(cycle);
    assertEquals(Vector.from([nest(256)], { layout: json }).get(0), nest(256));
    assertRefuses(json, 0, [nest(257), cycle], RangeError, "256 levels");
  });
});

describe("a struct layout", () => {
  const point = struct({ x: u8, y: u8 });
  const origin = { x: 0, y: 0 };

  it("takes its fields in any order, and builds a fresh object for each read", () => {
    assertStores(point, origin, { y: 2, x: 1 });
    const given = { x: 1, y: 2 };
    const vector = Vector.from([given], { layout: point });
    given.x = vector.get(0).x = 9;
    assertEquals(vector.get(0), { x: 1, y: 2 });
    assertStrictEquals(vector.set(0, { x: 1, y: 2 }), vector);
  });

  it("names the field that is missing, unknown or does not fit", () => {
    assertRefuses(point, origin, [{ x: 1 }], TypeError, 'without field "y"');
    assertRefuses(point, origin, [{ x: 1, z: 1 }, { ...origin, z: 1 }], TypeError, 'field "z"');
    assertRefuses(point, origin, [{ x: 1, y: 300 }], RangeError, '300 in field "y"');
    assertRefuses(point, origin, [null, 7, [0, 0]], TypeError, "expected a struct");
  });

  for (const name of ["__proto__", "constructor", "toString", "length", "", "0", 'a": u8, "b']) {
    it(`is not harmed by a field named ${JSON.stringify(name)}`, () => {
      const layout = struct({ [name]: json, other: u8 });
      const row = (value) => ({ [name]: value, other: 1 });
      assertStores(layout, row(null), row({ admin: true }));
      assertRefuses(layout, row(null), [{ other: 1 }], TypeError, "without field");
      const vector = Vector.from([row(1)], { layout })
        .setField(0, name, 2)
        .updateColumns([name], (columns) => columns[name][0]++);
      assertEquals(Vector.fromJSON(JSON.parse(JSON.stringify(vector)), { layout }).get(0), row(3));
    });
  }

  it("has 1 to 1,024 fields, each a layout, and nests 32 deep", () => {
    const wide = (count) => struct(Object.fromEntries(range(count, (n) => [`f${n}`, u8])));
    const deep = (depth) => range(depth).reduce((inner) => struct({ inner }), u8);
    assert(wide(1024).name.includes("f1023"));
    const value = range(32).reduce((inner) => ({ inner }), 7);
    assertEquals(Vector.from([value], { layout: deep(32) }).get(0), value);
    for (const count of [0, 1025]) assertThrows(() => wide(count), RangeError, `${count} fields`);
    assertThrows(() => deep(33), RangeError, "at most 32");
    assertThrows(() => struct([u8]), TypeError, "an array");
    for (const x of [undefined, Number]) assertThrows(() => struct({ x }), TypeError, "a layout");
  });
});
