import { assert, assertEquals, assertFalse } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import {
  Arena,
  Chunked,
  IdMap,
  keyFrom,
  RampTable,
  SecondaryMap,
  Slab,
  SlotMap,
  SortedMap,
  SortedSet,
  Vector,
} from "@firn/collections";
import { decode, encode } from "@firn/collections/codec";
import { layouts } from "../support/layouts.ts";
import { check, range, seeded } from "../support/random.ts";
import { read } from "./independent_reader.ts";
import { checkStorage, geometries, summarize, withGeometry } from "./support.ts";

const LAST_GENERATION = 2 ** 26 - 1;
const someKeys = (map, pick, most) => [...map.keys()].slice(pick(map.size)).slice(0, pick(most));

const vectorEdits = [
  (v, { values, pick }) => v.splice(pick(v.size + 1), 0, values()),
  (v, { value }) => v.push(value()),
  (v, { value, pick }) => v.size > 0 ? v.set(pick(v.size), value()) : v,
  (v, { pick }) => v.delete(pick(v.size)),
  (v, { pick }, at = pick(v.size + 1)) => v.splice(at, pick(v.size - at + 1)),
  (v, { pick }) => v.slice(pick(v.size), v.size - pick(9)),
  (v, { other, pick }) => v.splice(pick(v.size + 1), 0, other().slice(0, 1500)),
  (v, { pick }) => v.slice(0, 300).repeat(1 + pick(6)),
  (v, { pick }) => v.size > 0 ? v.rotate(pick(v.size)) : v,
];
const mapEdits = [
  (m, { pick }) => someKeys(m, pick, 90).reduce((m, key) => m.delete(key), m),
  (m, { pick }) => m.retain(() => pick(8) > 0),
  (m, { value, pick }) => someKeys(m, pick, 5).reduce((m, key) => m.set(key, value()), m),
  (m, { other }) => m.apply(m.diff(other())),
  (m, { pick }) => pick(4) === 0 ? m.clear() : m,
];
const issuingEdits = (keyIn, slotBits = 27) => [
  ...mapEdits,
  (m, { values }) => m.insertAll(values())[0],
  (m, { values }) => m.insertAll(values())[0],
  (m, { value }) => m.insert(value())[0],
  (m, { value, pick }) => m.insertAt(keyIn(pick(2 ** pick(slotBits + 1)), pick), value()),
  (m, { value, pick }, key = keyIn(pick(200), pick)) => m.insertAt(key, value()).delete(key),
  (m, { pick }) => pick(2) ? m.shrink() : m.reserve(100),
];
const keyIn = (slot, pick) => keyFrom(slot, [1, 7, LAST_GENERATION - 1, LAST_GENERATION][pick(4)]);
const adding = (keyOf) => (map, { values, pick }) =>
  map.edit((t) => values().forEach((value) => t.set(keyOf(pick, t), value)));
const attaching = adding((pick, t, slot = pick(900)) =>
  t.keyAtSlot(slot) ?? slot + pick(3) * 2 ** 27
);

/** The edits that any sequence has, with rows for values. */
const rowEdits = [0, 1, 2, 3, 4, 5, 6].map((at) => (table, context) => {
  const { pick } = context;
  const value = () => range(pick(60) === 0 ? 300 : pick(4), context.value);
  const values = () => range(pick(2 ** pick(8)), value);
  return vectorEdits[at](table, { ...context, value, values });
});

const setEdits = [
  (s, { pick }) =>
    s.union(new Set(range(pick(2 ** pick(10)), () => pick(2) ? pick(900) / 4 : `k${pick(900)}`))),
  (s, { pick }) => s.difference(new Set(someKeys(s, pick, 90))),
  (s, { pick }) => s.retain(() => pick(8) > 0),
  (s, { other }) => s.union(other()),
];

const subjects = [
  [RampTable, rowEdits],
  [Chunked, rowEdits],
  [Vector, vectorEdits],
  [Slab, issuingEdits((slot) => slot)],
  [Arena, issuingEdits(keyIn)],
  // `toJSON` of a family takes time in its highest slot, and each version is observed three times.
  [SlotMap, issuingEdits(keyIn, 20)],
  [SecondaryMap, [...mapEdits, attaching, attaching]],
  [SecondaryMap, [...mapEdits, attaching, attaching], { sparse: true }],
  [SortedSet, setEdits],
  [IdMap, [...mapEdits, ...[(p) => p(900) / 4, (p) => `\ud800${p(90_000)}`].map(adding)]],
  [SortedMap, [...mapEdits, ...[(p) => p(900) / 4, (p) => `\ud800${p(900)}`].map(adding)]],
];

/** All that can be seen of a version, without using up a key of its family. */
function observe(collection) {
  const json = collection.toJSON();
  if (collection instanceof SlotMap) {
    // A family has two ways to say that a slot has had generation 1.
    const highest = new Map([...range(json.reached, (slot) => [slot, 1]), ...json.generations]);
    Object.assign(json, { reached: 0, generations: [...highest].sort(([a], [b]) => a - b) });
  }
  const inserts = collection instanceof Arena || collection instanceof Slab;
  const [any] = collection.values();
  const future = inserts && collection.size > 0
    ? collection.insertAll(range(150, () => any))[1]
    : [];
  const found = collection instanceof IdMap ? json.map(([id]) => collection.get(id)) : [];
  return { json, future, found };
}

function grow([type, edits, options], [, layout, sample], seed) {
  const pick = seeded(seed);
  const value = () => sample(pick(10_000));
  const versions = [type.empty({ ...options, layout })];
  const other = () => versions[Math.max(pick(versions.length), pick(versions.length))];
  const context = { pick, value, other, values: () => range(pick(2 ** pick(10)), value) };
  while (versions.length < 24) {
    versions.push(range(1 + pick(3)).reduce((v) => edits[pick(edits.length)](v, context), other()));
  }
  // The file must not depend on versions coming in the order in which they were made.
  const orders = [versions, versions.toReversed(), versions.map(other)];
  return orders[pick(3)];
}

describe("branching versions, saved under one geometry and loaded under another", () => {
  for (const subject of subjects) {
    it(`${subject[0].name}${subject[2] ? ", sparse" : ""}, in every layout`, () => {
      const geometry = fc.constantFrom(...geometries);
      const property = (layout) =>
        fc.property(fc.nat(), geometry, geometry, (seed, writer, reader) => {
          const [bytes, expected] = withGeometry(writer, () => {
            const versions = grow(subject, layout, seed + layout[0].length);
            const bytes = encode(versions);
            assertEquals(summarize(read(bytes)), summarize(versions));
            return [bytes, versions.map(observe)];
          });
          withGeometry(reader, () => {
            const loaded = decode(bytes);
            loaded.forEach(checkStorage);
            assert(loaded.every((version) => version instanceof subject[0]));
            assertEquals(loaded.map(observe), expected);
            assertEquals(decode(encode(loaded)).map(observe), expected);
          });
        });
      for (const layout of layouts) check(property(layout), 1);
      check(property(layouts[0]), subject[1] === rowEdits ? 6 : 15);
      check(property(layouts.at(-1)), 2);
    });
  }
});

describe("future keys after loading", () => {
  it("are the same in an Arena", () => {
    const [full, keys] = Arena.empty().insertAll(range(6));
    const saved = [4, 0, 2].reduce((arena, slot) => arena.delete(keys[slot]), full);
    assertEquals(decode(encode(saved)).insertAll(range(4))[1], saved.insertAll(range(4))[1]);
  });

  it("stay above the floor that shrink left", () => {
    for (const type of [Arena, SlotMap]) {
      const [full, keys] = type.empty().insertAll(range(500));
      const [loaded] = decode(encode(full.retain(() => false).shrink())).insertAll(range(500));
      assertFalse(keys.some((key) => loaded.has(key)));
    }
  });

  it("are never issued twice within a family, nor to a version that was not saved", () => {
    const start = SlotMap.empty();
    const [, unsaved] = start.insertAll(range(3));
    const nested = start.insert(start)[0];
    const [first, second, mapped, stranger] = decode(
      encode([start, nested, start.map(String), SlotMap.empty()]),
    );
    const family = [first, second, mapped, [...second.values()][0]];
    const keys = [...unsaved, ...nested.keys(), ...family.map((map) => map.insert(0)[1])];
    assertEquals(new Set(keys).size, keys.length);
    assertEquals(stranger.insert(0)[1], keyFrom(0, 1));
  });

  it("stay above the generation of the last slot", () => {
    const slot = 2 ** 27 - 1;
    const start = SlotMap.empty();
    start.insertAt(keyFrom(slot, 7), "unsaved");
    assertEquals(decode(encode(start)).insertAtSlot(slot, 0)[1], keyFrom(slot, 8));
  });

  it("do not depend on an earlier decode of the same bytes", () => {
    const bytes = encode(SlotMap.empty());
    assertEquals(decode(bytes).insert(0)[1], decode(bytes).insert(0)[1]);
  });
});
