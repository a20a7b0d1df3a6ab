import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { Arena, keyFrom, Slab, slotOf } from "@firn/collections";
import { check, range } from "../support/random.ts";
import { widths } from "../support/widths.ts";

const LAST_GENERATION = 2 ** 26 - 1;
const GENERATIONS = [1, 2, 7, 2 ** 25, LAST_GENERATION - 1, LAST_GENERATION];

/** Each gives a method and its arguments. `key` was handed out earlier, and may be dead. */
const operations = {
  insert: ({ n }) => ["insert", n],
  insertWith: ({ n }) => ["insertWith", () => n],
  insertAll: ({ n }) => ["insertAll", range(n % 9)],
  delete: ({ key }) => ["delete", key],
  revive: ({ key, n }) => ["insertAt", key, n],
  insertAt({ type, n }, slot = n % 23) {
    return ["insertAt", type === Slab ? slot : keyFrom(slot, GENERATIONS[n % 6]), n];
  },
  retain: ({ n }) => ["retain", (_, key) => slotOf(key) % (2 + n % 3) > 0],
  shrink: () => ["shrink"],
  clear: () => ["clear"],
};

/** Ways to make one write. Each returns what to write to next, and the write's result. */
const routes = {
  frozen(target, [method, ...args]) {
    const result = target[method](...args);
    return Array.isArray(result) ? result : [result];
  },
  reloaded: (target, call) => routes.frozen(target.constructor.fromJSON(target.toJSON()), call),
  batched(target, [method, ...args]) {
    const transient = target.transient?.() ?? target;
    return [transient, transient[method](...args)];
  },
  watched(target, call) {
    target.toJSON();
    return routes.batched(target, call);
  },
};

function keysBy(route, type, steps) {
  let [target, key] = type.empty().insert(0);
  const keys = [key];
  for (const [name, n] of steps) {
    [target, key] = route(
      target,
      operations[name]({ type, n, key: keys.at(-1 - n % keys.length) }),
    );
    keys.push(...[key ?? []].flat());
  }
  return [keys, [...target]];
}

describe("the same writes give the same keys", () => {
  const names = [...Object.keys(operations), "insert", "insert", "delete", "delete", "delete"];
  const steps = fc.array(fc.tuple(fc.constantFrom(...names), fc.nat(200)), { size: "medium" });

  for (const [width, atWidth] of widths) {
    for (const type of [Slab, Arena]) {
      it(`in ${type.name}, however they are batched, read or saved, at ${width}`, () => {
        const property = fc.property(steps, (steps) => {
          const [expected, ...others] = Object.values(routes).map((r) => keysBy(r, type, steps));
          for (const actual of others) assertEquals(actual, expected);
        });
        atWidth(() => check(property, 100));
      });
    }
  }

  it("when a slot is freed and filled again before a shrink", () => {
    const steps = [["delete", 0], ["insert", 0], ["shrink", 0], ["insert", 0]];
    for (const route of Object.values(routes)) {
      assertEquals(keysBy(route, Arena, steps)[0], [keyFrom(0, 1), keyFrom(0, 2), keyFrom(1, 1)]);
    }
  });
});
