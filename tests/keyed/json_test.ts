import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Arena, keyFrom, SecondaryMap, Slab, SlotMap, text, u8, Vector } from "@firn/collections";

/** Users have files like these. Never change one: a new format gets fixtures of its own. */
const FORMAT_1 = {
  Slab: `{"kind":"Slab","version":1,"entries":[[1,"b"],[3,"d"],[5,"f"]],"free":[2,0,4]}`,
  Arena: `{"kind":"Arena","version":1,
    "entries":[[268435457,"b"],[268435459,"d"],[268435461,"f"]],
    "free":[2,0,4],"floor":1,"generations":[[0,2],[2,2],[4,2]]}`,
  SlotMap: `{"kind":"SlotMap","version":1,
    "entries":[[268435457,"b"],[268435459,"d"],[268435461,"f"]],
    "free":[2,0,4],"floor":1,"generations":[[0,2],[1,2],[2,3],[3,2],[4,2],[5,2]],"reached":6}`,
  SecondaryMap: `{"kind":"SecondaryMap","version":1,"entries":[[134217729,"b"],[402653189,"f"]]}`,
};

const saved = (type) => JSON.parse(FORMAT_1[type.name]);

describe("format 1 of the keyed collections", () => {
  const nextKeys = [
    [Slab, [2, 0, 4, 6]],
    [Arena, [keyFrom(2, 3), keyFrom(0, 3), keyFrom(4, 3), keyFrom(6, 2)]],
    [SlotMap, [keyFrom(2, 4), keyFrom(0, 3), keyFrom(4, 3), keyFrom(6, 2)]],
  ];
  for (const [type, expected] of nextKeys) {
    it(`is written and read by ${type.name}, future keys included`, () => {
      const [full, keys] = type.empty().insert("x")[0].clear().insertAll("abcdef");
      const original = full.delete(keys[4]).delete(keys[0]).delete(keys[2]);
      original.insert("undone");
      assertEquals(JSON.parse(JSON.stringify(original)), saved(type));
      const loaded = type.fromJSON(saved(type));
      assertEquals(loaded, original);
      for (const map of [original, loaded]) assertEquals(map.insertAll("wxyz")[1], expected);
    });
  }

  it("is written and read by SecondaryMap", () => {
    const original = SecondaryMap.empty().set(keyFrom(5, 3), "f").set(keyFrom(1, 1), "b");
    assertEquals(JSON.parse(JSON.stringify(original)), saved(SecondaryMap));
    assertEquals(SecondaryMap.fromJSON(saved(SecondaryMap), { sparse: true }), original);
  });
});

describe("fromJSON names the place of a fault", () => {
  const key = (type) => type === Slab ? 1 : keyFrom(1, 1);
  const all = [Slab, Arena, SlotMap, SecondaryMap];
  const [issuing, generational] = [all.slice(0, 3), all.slice(1, 3)];
  const faults = [
    [all, () => ({ kind: "Vector" }), TypeError, 'kind is "Vector"'],
    [all, () => ({ version: 2 }), TypeError, "version is 2"],
    [all, () => ({ entries: {} }), TypeError, "entries is an object"],
    [all, (k) => ({ entries: [[k, "a"], null] }), TypeError, "null at entries[1]"],
    [all, (k) => ({ entries: [[k]] }), TypeError, "entries[0]: expected [key, value]"],
    [all, () => ({ entries: [["1", "a"]] }), TypeError, 'entries[0] with key "1"'],
    [all, () => ({ entries: [[-1, "a"]] }), RangeError, "entries[0] with key -1"],
    [all, (k) => ({ entries: [[k, "a"], [k, "b"]] }), RangeError, "entries[1] with key"],
    [all, (k) => ({ entries: [[k, 7]] }), TypeError, "7 at entries[0] as text"],
    [generational, () => ({ entries: [[1, "a"]] }), RangeError, "entries[0] with key 1"],
    [issuing, () => ({ free: undefined }), TypeError, "free is undefined"],
    [issuing, () => ({ free: [0, 2 ** 27] }), RangeError, "free[1] is 134217728"],
    [issuing, () => ({ free: [0, 1] }), TypeError, "free[1] is 1, not a vacant slot"],
    [issuing, () => ({ free: [0, 2, 0] }), TypeError, "free[0] is 0"],
    [generational, () => ({ floor: 2 ** 25 }), RangeError, "floor is 33554432"],
    [generational, () => ({ generations: [7] }), TypeError, "generations[0] is 7"],
    [generational, () => ({ generations: [[0.5, 1]] }), RangeError, "generations[0][0] is 0.5"],
    [generational, () => ({ generations: [[0, 2 ** 26]] }), RangeError, "generations[0][1]"],
    [[SlotMap], () => ({ reached: null }), TypeError, "reached is null"],
  ];
  for (const [types, damage, error, part] of faults) {
    it(part, () => {
      for (const type of types) {
        const json = { ...saved(type), ...damage(key(type)) };
        assertThrows(() => type.fromJSON(json, { layout: text }), error, part);
      }
    });
  }

  it("in a vector", () => {
    assertThrows(() => Vector.fromJSON([1, 300], { layout: u8 }), RangeError, "300 at [1] as u8");
  });
});
