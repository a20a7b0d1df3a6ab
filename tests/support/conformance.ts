/**
 * The rules that every collection follows. A collection joins by passing a subject:
 *
 * - `type`, `transientType`: its two classes. `type.fromJSON` must reverse `toJSON`.
 * - `from(values)`: a collection of those values, in that order, with the same keys each time.
 * - `add(transient, value)`: adds an entry after the others.
 * - `keyed`: whether it iterates `[key, value]`.
 * - `wrap(value)`, `unwrap(stored)`: for a collection whose values are rows.
 * - `badKeys`: in place of the usual ones. `setAdds`: whether `set` adds a missing key.
 */
import {
  assert,
  assertEquals,
  assertFalse,
  assertInstanceOf,
  assertNotEquals,
  assertStrictEquals,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { afterAll, beforeAll, describe, it } from "@std/testing/bdd";
import { configureStore, createSlice } from "@reduxjs/toolkit";
import { equals, iterableEquality } from "@vitest/expect";
import { produce } from "immer";
import nodeAssert from "node:assert/strict";
import { inspect } from "node:util";
import { reactive } from "vue";
import { enableChecks, invert, TransientClosedError, Vector } from "@firn/collections";
import { range } from "./random.ts";

const bunTest = globalThis.Bun && await import("bun" + ":test");
const BAD_KEYS = [false, true, null, undefined, "0", "1", 1n, 1.5, NaN, -1, 2 ** 32, Infinity, [1]];

export function describeRules(subject) {
  const { type, from, wrap = (value) => value } = subject;
  describeEachRule(subject);
  describeNesting(type.name, (value) => from([wrap(value)]));
  describe(`${type.name}, with checks on`, () => {
    let disable;
    beforeAll(() => void (disable = enableChecks()));
    afterAll(() => disable());
    describeEachRule(subject);
    describeChecks(subject);
  });
}

/** The rules for whatever can hold itself. `holding(value)` makes one with that value in it. */
export function describeNesting(name, holding) {
  describe(`equals through a ${name}`, () => {
    it("answers for a value that holds itself", () => {
      const family = (surname) => {
        const parent = {};
        parent.kids = holding({ parent, again: parent });
        parent.surname = surname;
        return parent.kids;
      };
      assert(family("a").equals(family("a")));
      assertFalse(family("a").equals(family("b")));
      assertStringIncludes(inspect(family("a"), { depth: null }), `[${name}]`);
    });

    it("answers at any depth", () => {
      const nested = (value) => {
        for (let i = 0; i < 5000; i++) value = holding(value);
        return value;
      };
      assert(nested(1).equals(nested(1)));
      assertFalse(nested(1).equals(nested(2)));
    });

    it("compares a shared part once, however many paths lead to it", () => {
      const doubled = (value) => {
        for (let i = 0; i < 200; i++) value = holding([value, value]);
        return value;
      };
      assert(doubled(1).equals(doubled(1)));
      assertFalse(doubled(1).equals(doubled(2)));
    });
  });
}

function describeChecks({ type, from, add, wrap = (value) => value, unwrap = (stored) => stored }) {
  it("freezes what is stored, however it came in", () => {
    const fresh = () => wrap({ inner: [{ n: 0 }] });
    const start = from([fresh()]);
    const [key] = start.keys();
    const other = from([wrap(1)]);
    const routes = [
      start,
      start.set(key, fresh()),
      start.update(key, fresh),
      start.edit((t) => add(t, fresh())),
      start.edit((t) => t.update(key, fresh)),
      other.apply(structuredClone(other.diff(start))),
      type.fromJSON(JSON.parse(JSON.stringify(start))),
    ];
    for (const collection of routes) {
      collection.forEach((stored) => assertThrows(() => unwrap(stored).inner[0].n = 9, TypeError));
    }
  });

  it("refuses an unknown option, and a `this` for a callback", () => {
    const collection = from([wrap(1)]);
    for (const part of ["keys", "values", "entries"]) {
      assertThrows(() => collection[part]({ reverse: true }), TypeError, '"reverse"');
    }
    assertThrows(() => collection.forEach(() => {}, {}), TypeError, "arrow function");
  });
}

function describeEachRule(subject) {
  const { type, transientType, keyed, setAdds, badKeys = BAD_KEYS } = subject;
  const { wrap = (value) => value, unwrap = (stored) => stored } = subject;
  const from = (values) => subject.from(values.map((value) => wrap(value)));
  const add = (transient, value) => subject.add(transient, wrap(value));
  const valuesOf = (collection) => [...collection.values()].map((stored) => unwrap(stored));
  const sample = (values = [10, 20, 30]) => {
    const collection = from(values);
    return [collection, ...collection.keys()];
  };

  describe(`${type.name}: two phases`, () => {
    it("writes a transient in place, and leaves its origin alone", () => {
      const [first, a] = sample();
      const transient = first.transient();
      assertInstanceOf(transient, transientType);
      assertFalse(transient instanceof type);
      assertStrictEquals(transient.set(a, wrap(11)), undefined);
      const second = transient.freeze();
      assertInstanceOf(second, type);
      assertEquals([valuesOf(first), valuesOf(second)], [[10, 20, 30], [11, 20, 30]]);
    });

    it("keeps two transients of one version apart", () => {
      const [first, a] = sample();
      const [left, right] = [first.transient(), first.transient()];
      left.set(a, wrap(1));
      right.set(a, wrap(2));
      assertEquals([left.freeze(), right.freeze(), first].map((c) => unwrap(c.get(a))), [1, 2, 10]);
    });

    it("closes every method and iterator of a transient at freeze", () => {
      const [first, a] = sample();
      const transient = first.transient();
      const iterators = ["keys", "values", "entries", Symbol.iterator].map((m) => transient[m]());
      for (const iterator of iterators) iterator.next();
      transient.freeze();
      for (const iterator of iterators) assertThrows(() => iterator.next(), TransientClosedError);
      assertThrows(() => transient.size, TransientClosedError);
      for (const method of methodsOf(transient)) {
        assertThrows(() => transient[method](a, wrap(1)), TransientClosedError);
      }
      assertStringIncludes(inspect(transient), "closed");
    });

    it("changes nothing when a recipe throws", () => {
      const [first, a] = sample();
      let leaked;
      const recipe = (transient) => {
        (leaked = transient).set(a, wrap(0));
        throw new SyntaxError("mine");
      };
      assertThrows(() => first.edit(recipe), SyntaxError, "mine");
      assertThrows(() => leaked.size, TransientClosedError);
      assertEquals(valuesOf(first), [10, 20, 30]);
    });

    it("refuses a recipe that awaits", async () => {
      const [first, a] = sample();
      const recipe = async (transient) => {
        transient.set(a, wrap(1));
        await null;
        transient.set(a, wrap(2));
      };
      assertThrows(() => first.edit(recipe), TypeError, "promise");
      await new Promise((resolve) => setTimeout(resolve));
      assertEquals(valuesOf(first), [10, 20, 30]);
    });

    it("refuses a transient as a value, and is refused as one", () => {
      const [first, a] = sample();
      const stranger = Vector.empty().transient();
      assertThrows(() => first.set(a, wrap(stranger)), TypeError, "transient");
      assertThrows(() => first.edit((t) => add(t, stranger)), TypeError, "transient");
      assertThrows(() => from([stranger]), TypeError, "transient");
      assertThrows(() => Vector.from([first.transient()]), TypeError, "transient");
    });

    it("cannot be built with new", () => {
      assertThrows(() => new type(), TypeError, "`new`");
    });
  });

  describe(`${type.name}: reads`, () => {
    for (const phase of ["frozen", "transient"]) {
      const inPhase = (collection) => phase === "frozen" ? collection : collection.transient();

      it(`agree with each other when ${phase}`, () => {
        const [first, ...keys] = sample(range(200));
        const collection = inPhase(first);
        const entries = keys.map((key, value) => [key, value]);
        const unwrapped = ([key, stored]) => [key, unwrap(stored)];
        const visited = [];
        collection.forEach((stored, key) => visited.push([key, unwrap(stored)]));
        assertEquals(collection.size, 200);
        assertEquals(visited, entries);
        assertEquals([...collection.keys()], keys);
        assertEquals([...collection.entries()].map(unwrapped), entries);
        assertEquals(
          [...collection].map((x) => keyed ? unwrapped(x) : unwrap(x)),
          keyed ? entries : range(200),
        );
        assertEquals(keys.map((key) => unwrap(collection.get(key))), range(200));
        assertEquals(keys.map((key) => unwrap(collection.getOrThrow(key))), range(200));
        assert(keys.every((key) => collection.has(key)));
      });

      it(`run backwards from the end when ${phase}`, () => {
        const [first, ...keys] = sample(range(300));
        for (const version of [first, first.delete(keys[299]).delete(keys[64]), from([])]) {
          const collection = inPhase(version);
          for (const part of ["keys", "values", "entries"]) {
            const forwards = [...collection[part]({ fromEnd: false })];
            assertEquals([...collection[part]({ fromEnd: true })], forwards.reverse());
          }
        }
      });

      it(`miss at a bad key, where writes throw, when ${phase}`, () => {
        const collection = inPhase(from([10, 20, 30]));
        for (const key of badKeys) {
          const name = Array.isArray(key) ? "an array" : `${key}`;
          assertStrictEquals(collection.get(key), undefined);
          assertFalse(collection.has(key));
          assertThrows(() => collection.getOrThrow(key), Error, name);
          assertThrows(() => collection.update(key, (value) => value), Error, name);
          if (!setAdds || !Number.isSafeInteger(key)) {
            assertThrows(() => collection.set(key, wrap(1)), Error, name);
          }
          const [deleted, taken] = [collection.delete(key), collection.take(key)];
          if (phase === "transient") assertStrictEquals(taken, undefined);
          else assert(deleted === collection && taken[0] === collection && taken[1] === undefined);
        }
        assertEquals(valuesOf(collection), [10, 20, 30]);
      });
    }

    it("give back any value as it went in", () => {
      const odd = [undefined, NaN, -0, 0, null, "", 1n, Symbol.iterator, () => {}, {}];
      const pushed = from([]).edit((t) => odd.forEach((value) => add(t, value)));
      for (const collection of [from(odd), pushed]) {
        assert([...collection.keys()].every((key) => collection.has(key)));
        assertEquals(valuesOf(collection).map((v, i) => Object.is(v, odd[i])), odd.map(() => true));
      }
    });
  });

  describe(`${type.name}: writes`, () => {
    it("return the next version when frozen, and the result alone when transient", () => {
      const [first, , b] = sample();
      const [next, taken] = first.take(b);
      assertEquals([valuesOf(next), unwrap(taken)], [[10, 30], 20]);
      assertEquals(unwrap(first.transient().take(b)), 20);
      assertEquals(valuesOf(first.update(b, (old) => wrap(unwrap(old) + 1))), [10, 21, 30]);
      assertEquals(first.clear().size, 0);
    });

    it("have the same names in both phases", () => {
      const [first] = sample();
      const frozenOnly = methodsOf(first).filter((name) => !(name in first.transient()));
      assertEquals(frozenOnly.sort(), ["edit", "transient"]);
    });

    it("return the same object when nothing changes", () => {
      const [first, a, b, c] = sample([undefined, NaN, 0]);
      assertStrictEquals(first.set(a, wrap(undefined)), first);
      assertStrictEquals(first.set(b, wrap(NaN)), first);
      assertStrictEquals(first.update(c, (value) => value), first);
      assertStrictEquals(first.edit(() => {}), first);
      assertStrictEquals(first.apply([]), first);
      assert(first.set(c, wrap(-0)) !== first);
      const empty = from([]);
      assertStrictEquals(empty.clear(), empty);
    });

    it("return the same object when an edit ends where it began", () => {
      const [first, ...keys] = sample(range(300));
      const next = first.edit((t) => {
        for (const key of keys) t.set(key, wrap(-1));
        keys.forEach((key, value) => t.set(key, wrap(value)));
      });
      assertStrictEquals(next, first);
    });

    it("leave a transient as it was when they fail", () => {
      const [first, a, b] = sample();
      const transient = first.transient();
      transient.set(a, wrap(11));
      const failing = () => {
        throw new SyntaxError();
      };
      assertThrows(() => transient.update(b, failing), SyntaxError);
      assertThrows(() => transient.set(b, wrap(first.transient())), TypeError);
      const changes = [...first.diff(first.set(b, wrap(0))), { type: "nonsense" }];
      assertThrows(() => transient.apply(changes), TypeError, "change 1");
      assertEquals(valuesOf(transient.freeze()), [11, 20, 30]);
    });

    it("never make an iterator of a transient skip", () => {
      const writes = [
        (t, key) => t.delete(key),
        (t) => add(t, -1),
        (t) => t.delete([...t.keys()][0]),
      ];
      for (const write of writes) {
        const transient = from(range(100)).transient();
        const seen = [];
        try {
          transient.forEach((stored, key) => {
            seen.push(unwrap(stored));
            if (seen.length % 10 === 5) write(transient, key);
          });
        } catch (error) {
          assertStringIncludes(error.message, "iterating");
          continue;
        }
        assertEquals(seen.filter((value) => value >= 0), range(100));
      }
    });

    it("let an iterator of a transient go on if they change nothing", () => {
      const [first, a] = sample();
      const transient = first.transient();
      const iterator = transient.values();
      iterator.next();
      transient.retain(() => true);
      transient.apply([]);
      transient.set(a, wrap(10));
      transient.update(a, (value) => value);
      transient.delete(-1);
      transient.splice?.(1, 0, []);
      transient.concat?.([]);
      transient.truncate?.(3);
      assertEquals([...iterator].map((stored) => unwrap(stored)), [20, 30]);
    });

    it("take 500,000 values in one call", () => {
      const big = from(range(500_000));
      assertEquals(type.fromJSON(big.toJSON()).size, 500_000);
    });

    it("are reported by diff, repeated by apply and undone by invert", () => {
      const [first, ...keys] = sample(range(300));
      const next = first.edit((t) => {
        t.set(keys[5], wrap(-5));
        add(t, 300);
        t.delete(keys[150]);
      });
      const changes = first.diff(next);
      assertEquals(changes.length, 3);
      assertEquals(first.diff(first), []);
      assert(first.apply(changes).equals(next));
      assert(next.apply(invert(changes)).equals(first));
      assertThrows(() => from([]).apply(changes), RangeError, "change 0");
      assertThrows(() => first.diff([]), TypeError);
    });
  });

  describe(`${type.name}: as a value`, () => {
    const routes = () => {
      const [direct, ...keys] = sample(range(100));
      const zeros = from(range(100, () => 0));
      const indirect = keys.reduce((version, key, n) => version.set(key, wrap(n)), zeros);
      return { direct, indirect, other: direct.set(keys[99], wrap(-1)) };
    };

    it("compares contents with equals", () => {
      const { direct, indirect, other } = routes();
      assert(direct.equals(indirect) && direct.equals(indirect.transient()));
      assertFalse(direct.equals(other) || direct.equals(from([])));
      assertFalse(direct.equals([...direct]) || direct.equals(null));
      assert(from([{ a: [from([1])] }]).equals(from([{ a: [from([1])] }])));
      assertFalse(from([{ a: [from([1])] }]).equals(from([{ a: [from([2])] }])));
    });

    it("is compared by content in test runners", () => {
      const { direct, indirect, other } = routes();
      assertEquals({ direct }, { direct: indirect });
      assertNotEquals({ direct }, { direct: other });
      nodeAssert.deepEqual(direct, indirect);
      nodeAssert.notDeepEqual(direct, other);
      assert(equals(direct, indirect, [iterableEquality]));
      assertFalse(equals(direct, other, [iterableEquality]));
      bunTest?.expect(direct).toEqual(indirect);
      bunTest?.expect(direct).not.toEqual(other);
    });

    it("shows its contents in the console", () => {
      for (const show of [inspect, (globalThis.Deno ?? globalThis.Bun).inspect]) {
        const shown = show(from([123, 456]));
        for (const part of [type.name, "123", "456"]) assertStringIncludes(shown, part);
      }
    });

    it("shows its contents to a runner that gives the inspect hook two arguments", () => {
      const hook = (options) => from([123])[Symbol.for("nodejs.util.inspect.custom")](2, options);
      assertStringIncludes(hook({ inspect: (value) => inspect(value) }), "123");
      assertStringIncludes(inspect(hook({})), "123");
    });

    it("works frozen, and in Immer, Redux Toolkit and Vue", () => {
      const [first, a] = sample();
      const expected = [11, 20, 30];
      const write = (state) => void (state.items = state.items.set(a, wrap(11)));
      assertEquals(valuesOf(Object.freeze(sample()[0]).edit((t) => t.set(a, wrap(11)))), expected);
      assertEquals(valuesOf(produce({ items: first }, write).items), expected);

      const slice = createSlice({ name: "s", initialState: { items: first }, reducers: { write } });
      const middleware = (defaults) => defaults({ serializableCheck: false });
      const store = configureStore({ reducer: slice.reducer, middleware });
      store.dispatch(slice.actions.write());
      assertEquals(valuesOf(store.getState().items), expected);

      const state = reactive({ items: first });
      write(state);
      assertEquals(valuesOf(state.items), expected);
      assertEquals(valuesOf(first), [10, 20, 30]);
    });

    it("survives a round trip through JSON", () => {
      const [first, , b] = sample([1, "two", { three: [3] }, null]);
      const saved = first.delete(b);
      const loaded = type.fromJSON(JSON.parse(JSON.stringify(saved)));
      assert(loaded.equals(saved));
      assertEquals(loaded.edit((t) => add(t, 5)), saved.edit((t) => add(t, 5)));
      for (const wrong of [null, 7, "[]", {}]) assertThrows(() => type.fromJSON(wrong), TypeError);
    });
  });
}

function methodsOf(collection) {
  const names = new Set();
  let holder = Object.getPrototypeOf(collection);
  for (; holder !== Object.prototype; holder = Object.getPrototypeOf(holder)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      if (typeof value === "function" && name !== "constructor") names.add(name);
    }
  }
  return [...names];
}
