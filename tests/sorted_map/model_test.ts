import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { invert, SortedMap } from "@firn/collections";
import { sortedTreeOf } from "../../src/sorted_map/reads.ts";
import { layouts } from "../support/layouts.ts";
import { check, range, seeded } from "../support/random.ts";
import { widths } from "../support/widths.ts";
import { checkSortedTree, compareKeys } from "./invariants.ts";

const sorted = (model) => [...model].sort(([a], [b]) => compareKeys(a, b));

/** Keys that tie in rank, end early, or hold code units at and past the last ranked digit. */
const UNITS = ["", "\0", "a", "b", "~", "\x7f", "\x80", "é", "\ud800", "\uffff", "prefix:"];
const keyMakers = [
  (n) => n,
  (n) => (n - 50) / 7,
  (n) => n * 2 ** 57,
  (n) => `${n}`,
  (n) => `https://example.com/${["users/", "user", "documents/drafts/é/"][n % 3]}${n}`,
  (n) => n % 50 === 0 ? [n, "a", "shap", "z"][n / 50 % 4] : `shape:${"0".repeat(n % 4 * 9)}${n}`,
  (n) => Array.from(n.toString(UNITS.length), (digit) => UNITS[parseInt(digit, 36)]).join(""),
];

/** Each makes writes through `write`, which works in either phase, and mirrors them in `model`. */
const operations = {
  set({ write, model, value, anyKey, pick, scale }) {
    for (const key of range(1 + pick(scale * 8), anyKey)) {
      model.set(key, value());
      write("set", key, model.get(key));
    }
  },
  update({ write, model, value, anyKey }, key = anyKey(), item = value()) {
    if (!model.has(key)) return assertThrows(() => write("update", key, () => item), RangeError);
    write("update", key, (old) => (assertEquals(old, model.get(key)), item));
    model.set(key, item);
  },
  take({ write, model, anyKey, pick, scale }) {
    const neighbours = sorted(model).slice(pick(model.size)).slice(0, pick(scale * 6));
    for (const key of [anyKey(), ...neighbours.map(([key]) => key)]) {
      assertEquals(write("take", key), model.get(key));
      model.delete(key);
    }
  },
  retain({ write, model, pick }) {
    for (const key of [...model.keys()]) if (pick(3) === 0) model.delete(key);
    write("retain", (_, key) => model.has(key));
  },
  clear({ write, model, pick }) {
    if (pick(4) === 0) [write("clear"), model.clear()];
  },
  apply({ write, model, current, other }) {
    write("apply", current().diff(other.map));
    model.clear();
    for (const [key, value] of other.model) model.set(key, value);
  },
  read({ current, model, anyKey, pick }) {
    const [low, high] = [anyKey(), anyKey()];
    const bounds = {
      ...[{}, { start: low }, { after: low }][pick(3)],
      ...[{}, { end: high }, { through: high }][pick(3)],
    };
    const tests = {
      start: (n) => n >= 0,
      after: (n) => n > 0,
      end: (n) => n < 0,
      through: (n) => n <= 0,
    };
    const expected = sorted(model).filter(([key]) =>
      Object.keys(bounds).every((name) => tests[name](compareKeys(key, bounds[name])))
    );
    assertEquals([...current().entries(bounds)], expected);
    assertEquals([...current().entries({ ...bounds, fromEnd: true })], expected.reverse());
    const keys = sorted(model).map(([key]) => key);
    assertEquals(current().keyAfter(low), keys.find((key) => compareKeys(key, low) > 0));
    assertEquals(current().keyBefore(low), keys.findLast((key) => compareKeys(key, low) < 0));
    assertEquals([current().firstKey(), current().lastKey()], [keys[0], keys.at(-1)]);
    assertEquals([current().has(low), current().get(low)], [model.has(low), model.get(low)]);
  },
};

const names = [...Object.keys(operations), "set", "set", "take", "read"];
const step = fc.record({
  mode: fc.constantFrom("frozen", "transient", "transient", "rebuilt", "abandoned"),
  names: fc.array(fc.constantFrom(...names), { minLength: 1, maxLength: 6 }),
  seed: fc.nat(),
});

function run(steps, layout, sample, scale) {
  const versions = [{ map: SortedMap.empty({ layout }), model: new Map() }];
  for (const { mode, names, seed } of steps) {
    const pick = seeded(seed);
    const origin = versions[Math.max(pick(versions.length), pick(versions.length))];
    const model = new Map(origin.model);
    const context = {
      ...{ model, pick, scale },
      value: () => sample(pick(10_000)),
      anyKey: () => keyMakers[pick(keyMakers.length)](pick(scale * 20)),
    };
    const play = (target) => {
      const isFrozen = target instanceof SortedMap;
      const write = (method, ...args) => {
        const result = target[method](...args);
        if (!isFrozen) return result;
        target = Array.isArray(result) ? result[0] : result;
        return result[1];
      };
      for (const name of names) {
        const other = versions[pick(versions.length)];
        operations[name]({ ...context, write, other, current: () => target });
        checkSortedTree(sortedTreeOf(target));
      }
      return target;
    };
    if (mode === "abandoned") {
      assertThrows(() => origin.map.edit((t) => (play(t), JSON.parse(""))), SyntaxError);
      continue;
    }
    const map = mode === "transient"
      ? origin.map.edit(play)
      : play(mode === "frozen" ? origin.map : SortedMap.from(model, { layout }));
    versions.push({ map, model });
    const changes = origin.map.diff(map);
    assert(map.apply(invert(changes)).equals(origin.map));
    assertEquals(changes.length === 0, map.equals(origin.map));
    if (mode === "transient") assertEquals(map === origin.map, changes.length === 0);
  }
  for (const { map, model } of versions) {
    checkSortedTree(sortedTreeOf(map));
    assertEquals([...map], sorted(model));
    for (const [key, value] of model) assertEquals(map.get(key), value);
  }
}

for (const [width, atWidth, scale] of widths) {
  describe(`SortedMap against a Map, with many versions, at ${width}`, () => {
    const steps = fc.array(step, { minLength: 6, maxLength: 16 });
    for (const [name, layout, sample] of layouts) {
      const runs = (layout === undefined ? 12 : 1) * (scale === 4 ? 8 : 1);
      it(`in ${name}`, () => {
        atWidth(() => check(fc.property(steps, (s) => run(s, layout, sample, scale)), runs));
      });
    }
  });
}
