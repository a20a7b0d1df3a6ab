import {
  assert,
  assertEquals,
  assertFalse,
  assertInstanceOf,
  assertLess,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { Buffer } from "node:buffer";
import { runInNewContext } from "node:vm";
import {
  ClumpedOffsets,
  f64,
  History,
  json,
  Offsets,
  Slab,
  SlotMap,
  SortedMap,
  Sparse,
  struct,
  text,
  u8,
  Vector,
} from "@firn/collections";
import { decode, DecodeError, encode } from "@firn/collections/codec";
import { SharedStore } from "@firn/collections/shared";
import { check, range } from "../support/random.ts";

const again = (value, options) => decode(encode(value, options), options);
const nest = (depth, wrap) => range(depth).reduce((inner) => wrap(inner), 1);

class Colour {
  constructor(hex) {
    this.hex = hex;
  }
}
const classes = {
  colour: { type: Colour, encode: ({ hex }) => hex, decode: (hex) => new Colour(hex) },
};

describe("saved values", () => {
  it("keep every primitive, alone and in a collection", () => {
    const strings = ["", "\ud800", "a\udc00\ud800", "\ufeffa", "\0", "😀</script>\u2028"];
    const odd = [undefined, null, NaN, -0, 0, -Infinity, 5e-324, false, -(2n ** 200n), ...strings];
    for (const loaded of [odd.map((value) => again(value)), again(Vector.from(odd)).toArray()]) {
      assertEquals(loaded.map((value, i) => Object.is(value, odd[i])), odd.map(() => true));
    }
    assertEquals(again(Vector.from(strings, { layout: text })).toArray(), strings);
    assert(Object.is(again(Vector.from([-0], { layout: f64 })).get(0), -0));
    assert(Object.is(again(Vector.from([[-0]], { layout: json })).get(0)[0], -0));
  });

  it("keep whatever fast-check makes of the built-in types", () => {
    const anything = fc.anything({
      ...{ withBigInt: true, withBoxedValues: true, withMap: true, withSet: true },
      ...{ withNullPrototype: true, withTypedArray: true, withSparseArray: true },
      stringUnit: "binary",
    });
    check(
      fc.property(anything, fc.date({ noInvalidDate: true }), (...values) => {
        // Deep equality cannot always pair up the objects that are keys of a `Map`.
        assertEquals(fc.stringify(again(Vector.from(values)).toArray()), fc.stringify(values));
      }),
      300,
    );
    assertEquals(again([/a+/giu, new URL("file:///a")]).map(String), ["/a+/giu", "file:///a"]);
    assert(Number.isNaN(again(new Date(NaN)).getTime()));
  });

  it("keep typed arrays as raw bytes, and views of one buffer together", () => {
    const doubles = Float64Array.from(range(1000, Math.sqrt));
    assertLess(encode(doubles).length, 8100);
    const [whole, part, view] = again([
      doubles,
      doubles.subarray(2, 4),
      new DataView(doubles.buffer),
    ]);
    assertEquals([whole, part], [doubles, doubles.slice(2, 4)]);
    assert(whole.buffer === part.buffer && whole.buffer === view.buffer);
    assertEquals(again(Buffer.from("ab")), Uint8Array.of(97, 98));
    assertEquals(again(new Int8Array(new SharedArrayBuffer(2)).fill(3)), Int8Array.of(3, 3));
  });

  it("keep `__proto__` as a name, and never as a prototype", () => {
    const record = JSON.parse('{"__proto__":{"polluted":1},"__proto___":2,"a":3}');
    const bare = Object.assign(Object.create(null), record);
    const layout = struct(Object.fromEntries([["__proto__", u8], ["\ud800", json]]));
    const row = Object.fromEntries([["__proto__", 7], ["\ud800", record]]);
    const loaded = again([record, bare, Vector.from([row], { layout })]);
    assertEquals(JSON.stringify(loaded), JSON.stringify([record, record, [row]]));
    assertEquals(loaded.slice(0, 2).map(Object.getPrototypeOf), [Object.prototype, null]);
    assertFalse("polluted" in loaded[0] || "polluted" in {});
  });

  it("keep shared references across pages, versions and collections", () => {
    const style = { colour: "red" };
    style.self = style;
    const list = Vector.from(range(500, () => style));
    const loaded = again({
      style,
      list,
      same: list,
      next: list.push(style),
      map: SortedMap.from([[1, style]]),
    });
    assertStrictEquals(loaded.same, loaded.list);
    assertStrictEquals(loaded.style.self, loaded.style);
    assert([...loaded.next, loaded.map.get(1)].every((value) => value === loaded.style));
  });

  it("keep collections within values, keys of a Map included", () => {
    const inner = Vector.from([1, 2], { layout: u8 });
    const map = new Map([[inner, inner.push(3)], [inner.push(4), new Set([inner.push(5)])]]);
    const doc = { children: Slab.from([[3, { map }]]) };
    assertEquals(again(doc), doc);
  });

  it("may point back to plain data around their collection", () => {
    const doc = {};
    doc.items = Vector.from([{ doc }]);
    const loaded = again(doc);
    assertStrictEquals(loaded.items.get(0).doc, loaded);
  });

  it("keep the highest offsets and dimensions", () => {
    for (const first of [2 ** 32 + 1, 2 ** 35, 2 ** 49, Number.MAX_SAFE_INTEGER - 3]) {
      const lists = [Offsets, ClumpedOffsets].map((type) => type.from([first, first + 3]));
      assertEquals(again(lists), lists);
    }
    const sparse = Sparse.from([[2 ** 32 - 1, "a"]], { dimension: 2 ** 32 });
    assertEquals(again(sparse), sparse);
  });

  it("are frozen in the json layout", () => {
    const loaded = again(Vector.from([{ list: [1] }, nest(256, (x) => [x])], { layout: json }));
    assert(Object.isFrozen(loaded.get(0)) && Object.isFrozen(loaded.get(0).list));
  });

  it("may come from another realm", () => {
    const foreign = runInNewContext("({ list: [new Map([[1, new Uint8Array(2)]])] })");
    assertEquals(again(foreign), { list: [new Map([[1, new Uint8Array(2)]])] });
  });

  it("nest 1,000 deep, and no deeper", () => {
    const wrappers = [
      (x) => [x],
      (x) => ({ x }),
      (x) => new Map([[0, x]]),
      (x) => Vector.from([x]),
    ];
    for (const wrap of wrappers) {
      const depth = wrap(0) instanceof Vector ? 500 : 1000;
      const bytes = encode(nest(depth, wrap));
      assertEquals(encode(decode(bytes)), bytes);
      assertThrows(() => encode(nest(depth + 1, wrap)), RangeError, "1000 deep");
    }
    assertEquals(again(range(5000, () => ({ a: [{}], b: new Set([[]]) }))).length, 5000);
  });

  it("number 500,000 in one call", () => {
    const big = Vector.from(range(500_000));
    assert(again(big).equals(big));
  });
});

describe("users' classes", () => {
  it("go through their hooks once for each instance", () => {
    const red = new Colour(Vector.from([255, 0, 0]));
    const loaded = again(Vector.from([red, { red }]), { classes });
    assertInstanceOf(loaded.get(0), Colour);
    assertStrictEquals(loaded.get(1).red, loaded.get(0));
    assertEquals(again(new Colour(0), { classes }), new Colour(0));
  });

  it("may come back as anything, in each place of an instance", () => {
    const red = new Colour("#f00");
    const colour = { ...classes.colour, decode: () => undefined };
    assertEquals(again([red, red], { classes: { colour } }), [undefined, undefined]);
  });

  it("make decode fail clearly when the hook is missing or throws", () => {
    const bytes = encode(new Colour("#fff"), { classes });
    assertThrows(() => decode(bytes), DecodeError, '"colour"');
    const colour = { ...classes.colour, decode: () => JSON.parse("") };
    const error = assertThrows(() => decode(bytes, { classes: { colour } }), DecodeError);
    assertInstanceOf(error.cause, SyntaxError);
  });

  it("are checked at once", () => {
    assertThrows(() => encode(1, { classes: { Colour } }), TypeError, '"Colour"');
    assertThrows(() => encode(1, { classes: [Colour] }), TypeError, "an array");
    assertThrows(() => decode(encode(1), null), TypeError, "null");
  });
});

describe("a value that cannot be saved", () => {
  const refuses = (value, ...parts) => {
    for (const part of parts) assertThrows(() => encode(value, { classes }), TypeError, part);
  };

  it("is named with its place", () => {
    const shapes = SortedMap.from([["a", {}], ["b7", { tags: [[]], onClick() {} }]]);
    refuses({ ok: [{}], shapes }, 'a function at value.shapes.get("b7").onClick');
    refuses([0, Vector.from([1, Symbol("s")])], "Symbol(s) at value[1].get(1)");
    refuses(new Map([["k", { "a b": new WeakMap() }]]), 'value.get("k")["a b"]', '"WeakMap"');
    refuses(new History({ pending: Promise.resolve() }), "a Promise at value.states[0].pending");
    refuses({ a: { [Symbol()]: 1 } }, "at value.a: it has a symbol");
    refuses({ draft: Vector.empty().transient() }, "value.draft: freeze it first");
  });

  it("is not quietly made something else", () => {
    class Shade extends Colour {}
    class Registry extends Map {}
    class List extends Array {}
    class Pixels extends Uint8Array {}
    for (const type of [Shade, Registry, List, Pixels, Error]) {
      refuses([new type()], `"${type.name}"`);
    }
    refuses({ layout: f64 }, "value.layout");
    const stranger = { __proto__: { [Symbol.for("@firn/collections/phase")]: "frozen" } };
    refuses(stranger, "another copy");
  });

  it("includes a shared store, whose entries can be copied out", () => {
    const store = SharedStore.create({ layout: f64, maxBytes: 2 ** 20 });
    const key = store.insert(1.5);
    const snapshot = store.snapshot();
    refuses({ snapshot }, "a Snapshot at value.snapshot: copy it with `SlotMap.from`");
    store.transact((transaction) => refuses(transaction, "SlotMap.from"));
    assertEquals(again(SlotMap.from(snapshot, { layout: f64 })).get(key), 1.5);
    snapshot.release();
    store.close();
  });

  it("includes a collection or an instance that lies within itself", () => {
    const child = {};
    refuses(child.parent = Vector.from([child]), "value.get(0).parent: it lies within itself");
    const colour = new Colour([]);
    colour.hex.push(colour);
    refuses(colour, "within itself");
  });
});
