import { assert, assertEquals, assertLess, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { diff, History, IdMap, json, keyFrom, SortedMap, Vector } from "@firn/collections";
import { decode, DecodeError, encode } from "@firn/collections/codec";
import { check, range, seeded } from "../support/random.ts";
import { forge2, head } from "./support.ts";

const again = (value) => decode(encode(value));
const idOf = (n) => `shape:${String(n * 7919 % 100_003).padStart(21, "0")}`;
const shape = (n) => ({ id: idOf(n), type: "note", x: n + 0.5, y: -n, parent: `page:${n % 9}` });
const entries = (count) => range(count, (n) => [idOf(n), shape(n)]);

describe("plain objects", () => {
  it("keep the order of their names, in lists that start alike and in dictionaries", () => {
    const name = fc.constantFrom("a", "b", "c", "", "1", "0", "\ud800", "__proto__", "toString");
    const names = fc.oneof(fc.array(name), fc.uniqueArray(fc.string(), { minLength: 60 }));
    check(
      fc.property(fc.array(names), (lists) => {
        const objects = lists.map((list) => Object.fromEntries(list.map((name, i) => [name, i])));
        const loaded = again(objects);
        assertEquals(loaded.map(Object.entries), objects.map(Object.entries));
        assert(loaded.every((object) => Object.getPrototypeOf(object) === Object.prototype));
      }),
      100,
    );
  });

  it("keep whole numbers at the edge of every width", () => {
    const edges = range(56, (bits) => [-1, 0, 1].map((offset) => 2 ** bits + offset)).flat();
    const numbers = [...edges, ...edges.map((n) => -n)];
    assertEquals(again(numbers).filter((n, i) => !Object.is(n, numbers[i])), []);
  });

  it("run each getter once, and save no inherited field", () => {
    let calls = 0;
    const counted = {
      a: 1,
      get b() {
        return ++calls;
      },
      c: 3,
    };
    const deleting = {
      get a() {
        return delete this.b;
      },
      b: 2,
      c: 3,
    };
    const heir = Object.assign(Object.create({ __proto__: null, inherited: 1 }), { own: 2 });
    assertEquals(again([counted, deleting, heir]), [
      { a: 1, b: 1, c: 3 },
      { a: true, b: undefined, c: 3 },
      { own: 2 },
    ]);
  });

  it("keep any graph of references", () => {
    const makers = [() => ({}), () => [], () => Object.create(null), () => new Map()];
    const childrenOf = (node) => node instanceof Map ? [...node.values()] : Object.values(node);
    /** Each object's children, as positions in the order of a walk. */
    const linksOf = (root) => {
      const found = [root];
      const positionOf = (node) =>
        found.includes(node) ? found.indexOf(node) : found.push(node) - 1;
      const links = [];
      for (const node of found) links.push(childrenOf(node).map(positionOf));
      return links;
    };
    for (let seed = 1; seed <= 100; seed++) {
      const pick = seeded(seed);
      const nodes = range(12, () => makers[pick(4)]());
      for (const node of nodes) {
        for (let i = 0; i < 2; i++) {
          const child = pick(5) === 0 ? new Date(i) : nodes[pick(nodes.length)];
          if (node instanceof Map) node.set(i, child);
          else node[i] = child;
        }
      }
      assertEquals(linksOf(again(nodes[0])), linksOf(nodes[0]));
    }
  });

  it("stay one object, however far apart they come among thousands", () => {
    const pick = seeded(1);
    const nodes = [];
    for (let n = 0; n < 5000; n++) nodes.push({ n, earlier: nodes[pick(n + 1)] });
    const loaded = again(nodes);
    const indexes = new Map(loaded.map((node, n) => [node, n]));
    assertEquals(
      loaded.map(({ earlier }) => indexes.get(earlier)),
      nodes.map(({ earlier }) => earlier?.n),
    );
  });

  it("take less room than as JSON, with their ids, in a map of either kind", () => {
    const all = entries(5000);
    const asJson = JSON.stringify(all.map(([, shape]) => shape)).length;
    for (const map of [IdMap.from(all), SortedMap.from(all), IdMap.from(all, { layout: json })]) {
      assertLess(encode(map).length, 0.7 * asJson);
      assertEquals(again(map), map);
    }
  });

  it("cost under 300 bytes as the changes of one edit, and under 100 as a step", () => {
    const history = new History({ shapes: IdMap.from(entries(1000)) });
    const { present: first } = history, before = encode(history).length;
    const move = (n) =>
      history.edit((doc) => doc.shapes.update(idOf(n), (s) => ({ ...s, x: 0.1 })));
    move(0);
    assertLess(encode(diff(first, history.present)).length, 300);
    for (let n = 1; n < 500; n++) move(n);
    assertLess(encode(history).length - before, 500 * 100);
  });
});

describe("strings", () => {
  it("are written about once, in whatever order the keys of a map come again", () => {
    const ids = range(4000, idOf);
    const map = IdMap.from(ids.map((id) => [id, 0]));
    const alone = encode(map).length;
    for (const order of [ids, ids.toReversed(), ids.slice(1)]) {
      for (
        const value of [[map, order], [order, map], [map, IdMap.from(order.map((id) => [id, 1]))]]
      ) {
        assertLess(encode(value).length, 1.25 * alone);
        assertEquals(again(value), value);
      }
    }
  });

  it("keep their places between two large maps of other keys", () => {
    const [small, large] = [entries(100), entries(5000).slice(50)].map((list) => IdMap.from(list));
    assertEquals(again([small, large, small.lastKey()]), [small, large, small.lastKey()]);
  });

  it("are not repeated in each version of a record", () => {
    const note = { text: "long ".repeat(20_000), x: 0 };
    assertLess(encode(range(100, (x) => ({ ...note, x }))).length, 101_000);
  });
});

describe("an array that is indexed by keys of a high generation", () => {
  it("keeps its items, though they are beyond any length", () => {
    const byKey = Object.assign([], { [keyFrom(5, 32)]: "x", [2 ** 53 - 1]: "y", note: "dropped" });
    assertEquals(Object.entries(again(byKey)), Object.entries(byKey).slice(0, 2));
  });
});

describe("a forged graph", () => {
  const [OTHER, INTEGER, STRING, SEEN, ARRAY, OBJECT, RECORD] = [0, 1, 3, 4, 5, 6, 7];
  const [BIGINT, DICTIONARY, SPARSE, MAP, BUILT_IN] = [5, 6, 8, 9, 11].map((n) => head(OTHER, n));
  const NEXT = head(STRING), ONE = head(INTEGER, 1);
  const VECTOR_OF_ONE = [2, 0, 1, 0, 0, 1, 0];
  const refuses = (strings, uints, part, records = [], options = {}) =>
    assertThrows(() => decode(forge2(records, strings, uints), options), DecodeError, part);

  it("cannot refer ahead, or to a record from within it", () => {
    assertEquals(decode(forge2([], ["a"], [head(ARRAY, 2), NEXT, head(STRING, 1)])), ["a", "a"]);
    refuses(["a"], [head(STRING, 1)], "string too early");
    refuses([], [head(ARRAY, 1), head(SEEN, 1)], "object too early");
    refuses([], [head(OBJECT, 1), 0], "names too early");
    refuses(['"any"'], [head(RECORD, 2), NEXT, head(SEEN, 0)], "too early", VECTOR_OF_ONE);
  });

  it("must use all that it holds, and hold all that it claims", () => {
    refuses(["a"], [ONE], "does not use");
    refuses([], [ONE, ONE], "goes on");
    refuses([], [NEXT], "among its strings");
    refuses([{}], [NEXT], "among its strings");
    refuses({ length: 0 }, [ONE], "no list of strings");
    refuses([], [head(ARRAY, 2 ** 28 - 1), ONE], "ends within");
    refuses([], [MAP, 2 ** 40], "a count");
    refuses([], [head(OTHER, 4), ONE], "ends within a number");
    refuses([], [head(OTHER, 12)], "unknown form");
    refuses([], [SPARSE, 3, 1, 3, ONE], "index 3");
  });

  it("cannot set a prototype", () => {
    refuses(["__proto__"], [head(OBJECT), 1, NEXT, head(ARRAY)], "__proto__");
    const loaded = decode(forge2([], ["__proto__"], [DICTIONARY, 1, NEXT, head(ARRAY)]));
    assertStrictEquals(Object.getPrototypeOf(loaded), Object.prototype);
  });

  it("cannot call any constructor, or allocate through one", () => {
    refuses(["Function", "1"], [BUILT_IN, NEXT, NEXT], "unknown class");
    refuses(["Uint8Array"], [BUILT_IN, NEXT, head(INTEGER, 2 ** 27), ONE, ONE], "of a buffer");
    refuses(["12 monkeys"], [BIGINT, NEXT], "not valid");
  });

  it("cannot nest past the limit", () => {
    for (const level of [[head(ARRAY, 1)], [head(RECORD, 1)], [MAP, 1]]) {
      refuses([], range(20_000, () => level).flat(), "1000 deep");
    }
  });

  it("cannot build much from one long string", () => {
    const repeats = range(999, () => [BIGINT, head(STRING, 1)]).flat();
    const uints = [head(ARRAY, 1000), BIGINT, NEXT, ...repeats];
    refuses(["f".repeat(10_000)], uints, "maxBytes", [], { maxBytes: 1e6 });
  });

  it("cannot make json expand, or give it holes or a cycle", () => {
    const asJson = (...uints) => [head(RECORD, 2), NEXT, ...uints];
    const halves = [...range(100, () => head(ARRAY, 2)), head(ARRAY)];
    const uints = asJson(...halves, ...range(100, (n) => head(SEEN, 101 - n)));
    const [value] = decode(forge2(VECTOR_OF_ONE, ['"json"'], uints));
    assert(Object.isFrozen(value) && value[0] === value[1]);
    refuses(['"json"'], asJson(SPARSE, 2 ** 32 - 1, 0), "holes", VECTOR_OF_ONE);
    refuses(['"json"'], asJson(head(ARRAY, 1), head(SEEN, 1)), "cyclic", VECTOR_OF_ONE);
  });

  it("cannot nest json deeper than its layout allows", () => {
    const nested = (depth) => [head(RECORD, 2), NEXT, ...range(depth, () => head(ARRAY, 1)), ONE];
    const [deepest] = decode(forge2(VECTOR_OF_ONE, ['"json"'], nested(256)));
    assertEquals(deepest.flat(Infinity), [1]);
    refuses(['"json"'], nested(257), "256 levels", VECTOR_OF_ONE);
  });

  it("cannot make many ids or keys for few bytes, beyond maxBytes", () => {
    const map = IdMap.from(range(10_000, (n) => [n, 0]));
    assertThrows(() => decode(encode(map), { maxBytes: 1e6 }), DecodeError, "maxBytes");
    assertEquals(decode(encode(map), { maxBytes: 3e6 }).size, 10_000);
    assertEquals(decode(encode(Vector.empty()), { maxBytes: 1e4 }).size, 0);
  });
});
