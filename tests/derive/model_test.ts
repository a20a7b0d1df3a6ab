import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { f64 } from "../../mod.ts";
import { kindOf } from "../../src/collection/kind.ts";
import { filtered, grouped, mapped, reduced, sorted } from "../../src/derive/mod.ts";
import { check, range, seeded } from "../support/random.ts";
import { widths } from "../support/widths.ts";
import { kinds, numberIn, versionsOf } from "./versions.ts";

const FAILURE = new Error("The callback failed");

const label = (value, key) => `${key}:${numberIn(value) >> 1}`;
const half = (value) => numberIn(value) >> 1;
const passes = (value, key) => (numberIn(value) + String(key).length) % 3 > 0;
const depth = (value) => numberIn(value) % 7 === 0 ? `z${numberIn(value) % 2}` : half(value) % 9;
const tags = (value) => range(numberIn(value) % 4, (i) => [half(value) % 5, "all", "all"][i]);
const join = (left, right) => left + right;

const order = (a, b) =>
  typeof a !== typeof b ? (typeof a === "number" ? -1 : 1) : a < b ? -1 : a > b ? 1 : 0;
const keysBy = (entries, sortValueOf) =>
  entries.toSorted(([a, x], [b, y]) => order(sortValueOf(x), sortValueOf(y)) || order(a, b))
    .map(([key]) => key);

function groupsOf(version, sortValueOf) {
  const entries = [...version.entries()];
  const names = [...new Set(entries.flatMap(([, value]) => tags(value)))].sort(order);
  return names.map((name) => [
    name,
    keysBy(entries.filter(([, value]) => tags(value).includes(name)), sortValueOf),
  ]);
}

/** All that shows of a collection. The JSON of a keyed one has its free list and generations. */
const whole = (collection) => [
  collection[Symbol.toStringTag],
  kindOf(collection).storageOf(collection),
  collection.toJSON(),
  [...collection.keys()].every((key) => collection.has(key)),
  collection.nextKey?.(),
];
const lists = (groups) => Array.from(groups, ([name, keys]) => [name, keys.toArray()]);
const toArray = (keys) => keys.toArray();

/** Each selector: the kind that it lacks, how to make it, what shows of it, and the same anew. */
const cases = {
  "mapped": ["SortedSet", (f) => mapped(f(label)), whole, (v) => whole(v.map(label))],
  "mapped into a layout, without the key": [
    "SortedSet",
    (f) => mapped((value) => f(half)(value), { layout: f64 }),
    whole,
    (v) => whole(v.map(half, { layout: f64 })),
  ],
  "filtered": [
    "Vector",
    (f) => filtered(f(passes)),
    whole,
    (v) => whole(v.retain((value, key = value) => passes(value, key))),
  ],
  "sorted": ["Vector", (f) => sorted(f(depth)), toArray, (v) => keysBy([...v.entries()], depth)],
  "grouped": ["Vector", (f) => grouped(f(tags)), lists, (v) => groupsOf(v, () => 0)],
  "grouped in an order": [
    "Vector",
    (f) => grouped(f(tags), { order: f(depth) }),
    lists,
    (v) => groupsOf(v, depth),
  ],
  "reduced": [
    undefined,
    (f) => reduced({ initial: "", map: f(label), combine: f(join) }),
    (text) => text,
    (v) => Array.from(v.entries(), ([key, value]) => label(value, key)).join(""),
  ],
  "reduced of filtered": [
    "Vector",
    (f) => {
      const first = filtered(f(passes));
      const second = reduced({ initial: "", map: f(label), combine: join });
      return (version) => second(first(version));
    },
    (text) => text,
    (v) => [...v.entries()].map(([k, value]) => passes(value, k) ? label(value, k) : "").join(""),
  ],
};

for (const [name, [lacked]] of Object.entries(cases)) {
  describe(`${name}, over versions in any order`, () => {
    for (const kind of Object.keys(kinds).filter((kind) => kind !== lacked)) {
      for (const [width, run, scale] of widths) {
        it(`agrees with computing from scratch: ${kind}, at ${width}`, () => {
          const property = (seed) => run(() => compare(name, seeded(seed), kind, scale));
          check(fc.property(fc.noShrink(fc.integer({ min: 1 })), property), scale > 4 ? 1 : 8);
        });
      }
    }
  });
}

function compare(name, below, kind, scale) {
  const [, make, show, fromScratch] = cases[name];
  const versions = versionsOf(kind, below, scale);
  let callsLeft = Infinity;
  const select = make((callback) => (a, b) => {
    if (callsLeft-- === 0) throw FAILURE;
    return callback(a, b);
  });
  const calls = [];
  for (let step = 0, at = 0; step < 50; step++) {
    at = below(3) === 0 ? below(versions.length) : (at + 1) % versions.length;
    callsLeft = below(4) === 0 ? below(6) : Infinity;
    const version = versions[at];
    let result;
    try {
      result = select(version);
    } catch (error) {
      if (error !== FAILURE) throw error;
      continue;
    }
    const call = { version, result, shown: show(result) };
    assertEquals(call.shown, fromScratch(version));
    if (calls.length > 0) checkIdentity(name, calls.at(-1), call);
    calls.push(call);
  }
  assert(calls.length > 20);
  // No later call has changed an earlier result.
  for (const { result, shown } of calls) assertEquals(show(result), shown);
}

function checkIdentity(name, before, after) {
  const storageOf = ({ version }) => kindOf(version).storageOf(version);
  if (storageOf(before) !== storageOf(after)) return;
  const isSame = (a, b) => JSON.stringify(a) === JSON.stringify(b);
  if (name.startsWith("grouped")) {
    for (const [name, keys] of after.result) {
      const old = before.result.get(name);
      if (isSame(old, keys)) assertStrictEquals(keys, old);
    }
  }
  // An equal record that is another object is a change.
  const holdsSame = name !== "filtered" || before.result.diff(after.result).length === 0;
  if (holdsSame && isSame(before.shown, after.shown)) {
    assertStrictEquals(after.result, before.result);
  }
}
