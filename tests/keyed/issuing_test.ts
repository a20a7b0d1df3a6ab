import {
  assert,
  assertEquals,
  assertFalse,
  assertLess,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Arena, keyFrom, Slab, SlotMap, slotOf, u8 } from "@firn/collections";
import { itInBothPhases } from "../support/phases.ts";
import { range } from "../support/random.ts";

const fail = () => JSON.parse("{");

for (const type of [Slab, Arena, SlotMap]) {
  const firstKeyIn = (slot) => type === Slab ? slot : keyFrom(slot, 1);

  describe(type.name, () => {
    itInBothPhases("holds a value from its insert until it is taken", (open) => {
      const map = open(type.empty());
      const [kept, key] = [map.insert(3.5), map.insert("hello")];
      assertEquals([kept, key, map.size], [firstKeyIn(0), firstKeyIn(1), 2]);
      assertEquals([map.get(key), map.get(firstKeyIn(123))], ["hello", undefined]);
      map.set(key, "world");
      map.update(kept, (n) => n + 3);
      assertEquals([map.take(key), map.take(key), map.has(key)], ["world", undefined, false]);
      assertEquals([...map], [[kept, 6.5]]);
    });

    itInBothPhases("tells a value its own key", (open) => {
      const map = open(type.empty());
      const key = map.insertWith((own) => [own, 20]);
      assertEquals(map.get(key), [key, 20]);
    });

    itInBothPhases("is unchanged by an insert that fails", (open) => {
      const [first] = type.empty({ layout: u8 }).insert(1);
      const map = open(first);
      assertThrows(() => map.insertWith(fail), SyntaxError);
      assertThrows(() => map.insertWith(() => 300), RangeError);
      assertThrows(() => map.insertAll([2, 300]), RangeError);
      assertThrows(() => map.insertAt(firstKeyIn(0), 300), RangeError);
      for (const bad of [-1, 1.5, 2 ** 53, type === Slab ? 2 ** 27 : 5]) {
        assertThrows(() => map.insertAt(bad, 2), RangeError, `key ${bad}`);
      }
      assertStrictEquals(map.freeze(), first);
    });

    itInBothPhases("reuses the last slot to be freed, until it shrinks", (open) => {
      const map = open(type.empty());
      const keys = map.insertAll(range(6));
      const refill = (slots, between) => {
        for (const slot of slots) map.delete(map.keyAtSlot(slot));
        between?.();
        return map.insertAll(slots).map(slotOf);
      };
      assertEquals(refill([4, 0, 2]), [2, 0, 4]);
      assertEquals(refill([4, 0, 2], () => map.shrink()), [0, 2, 4]);
      assertEquals(refill([4, 0, 2], () => map.insertAt(keys[0], 0)), [2, 4, 6]);
    });

    itInBothPhases("retains, drains and clears", (open) => {
      const map = open(type.empty());
      const [a, b] = map.insertAll([0, 1, 2]);
      map.retain((value, key) => key === a || value === 1);
      assertThrows(() => map.retain((value) => value === 1 && fail()), SyntaxError);
      assertEquals([map.drain(), map.size], [[[a, 0], [b, 1]], 0]);
      map.insertAll(range(10));
      map.clear();
      assertEquals([...map], []);
    });

    itInBothPhases("updates several distinct keys at once, or none", (open) => {
      const map = open(type.empty({ layout: u8 }));
      const [a, b] = map.insertAll([1, 2]);
      map.updateMany([b, a], ([second, first]) => [first, second + 1]);
      assertThrows(() => map.updateMany([a, a], (both) => both), RangeError, "twice");
      assertThrows(() => map.updateMany([a, firstKeyIn(2)], (both) => both), RangeError, "no such");
      assertThrows(() => map.updateMany([a, b], () => [9]), TypeError, "2 values");
      assertThrows(() => map.updateMany([a, b], () => [9, 300]), RangeError, "300");
      assertEquals([...map.values()], [3, 1]);
    });

    itInBothPhases("reserves room, and gives back what it does not use", (open) => {
      const map = open(type.empty());
      assertEquals(map.capacity(), 0);
      map.insert("hello");
      map.reserve(1000);
      const reserved = map.capacity();
      assertLess(1000, reserved);
      const keys = map.insertAll(range(1000));
      assertEquals(map.capacity(), reserved);
      map.reserve(5000);
      map.shrink();
      assertEquals(map.capacity(), reserved);
      for (const key of keys.slice(0, -1)) map.delete(key);
      assertLess(map.capacity(), reserved / 4);
      assertEquals([...map.values()], ["hello", 999]);
      assertThrows(() => map.reserve(2 ** 27), RangeError, "reserve");
    });

    it("is written by key while it is iterated", () => {
      const [first, [, middle]] = type.empty().insertAll([10, 20, 30]);
      const next = first.edit((t) => t.forEach((n, key) => key === middle || t.set(key, -n)));
      assertEquals([...next.values()], [-10, 20, -30]);
    });

    it("refuses a write from the callback of a write of several steps", () => {
      const [first, key] = type.empty().insert(1);
      const t = first.transient();
      assertThrows(() => t.insertWith(() => t.insert(2)), TypeError, "callback");
      assertThrows(() => t.retain(() => t.delete(key)), TypeError, "callback");
      assertThrows(() => t.updateMany([key], () => t.freeze()), TypeError, "callback");
      assertStrictEquals(t.freeze(), first);
    });

    it("fills the gaps between the keys that it was built from", () => {
      const built = type.from([[firstKeyIn(5), "five"], [firstKeyIn(2), "two"]]);
      const [filled, keys] = built.insertAll("abcde");
      assertEquals(keys.map(slotOf), [0, 1, 3, 4, 6]);
      assertEquals([...filled.values()], ["a", "b", "two", "c", "d", "five", "e"]);
    });

    it("maps its values, and keeps its keys and its order of reuse", () => {
      const [full, [a, b, c]] = type.empty().insertAll(["a", "bb", "ccc"]);
      const lengths = full.delete(b).map((word, key) => word.length + slotOf(key), { layout: u8 });
      assertEquals([...lengths], [[a, 1], [c, 5]]);
      assertEquals(lengths.insert(0)[1], type === Slab ? 1 : keyFrom(1, 2));
      assertThrows(() => lengths.insert(300), RangeError, "u8");
    });

    it("counts a key that was used up as a change", () => {
      const first = type.empty();
      const next = first.edit((t) => t.delete(t.insert(1)));
      assertFalse(next === first);
      assertEquals(first.diff(next), []);
    });
  });
}

describe("the keys of a Slab", () => {
  itInBothPhases("are made dense by compact, which reports each move", (open) => {
    const slab = open(Slab.from([[1, "a"], [4, "b"], [9000, "c"]]));
    assertEquals(slab.compact(), [[9000, 0], [4, 2]]);
    assertEquals([...slab], [[0, "c"], [1, "a"], [2, "b"]]);
    assertEquals([slab.compact(), slab.insert("d")], [[], 3]);
  });
});

describe("the keys of a SlotMap", () => {
  itInBothPhases("come in a handle with the caller's payload", (open) => {
    const map = open(SlotMap.empty());
    const handle = map.insertHandle("Demo", "mine");
    assertEquals(handle, { key: keyFrom(0, 1), payload: "mine" });
    assert(Object.isFrozen(handle));
    assertEquals([map.take(handle.key), map.get(handle.key)], ["Demo", undefined]);
  });

  it("differ between branches, open transients, failed edits and mapped versions", () => {
    const start = SlotMap.empty();
    const [left, right] = [start.transient(), start.transient()];
    const keys = [left.insert(0), right.insert(0), start.insert(0)[1]];
    assertThrows(() => start.edit((t) => fail(keys.push(t.insert(0)))), SyntaxError);
    assertThrows(() => start.insertWith((key) => fail(keys.push(key))), SyntaxError);
    keys.push(start.insertWith(() => keys.push(start.insert(0)[1]))[1]);
    keys.push(start.map(String).insert("")[1], start.shrink().insertAtSlot(0, 0)[1]);
    left.delete(keys[0]);
    keys.push(left.insert(0));
    assertEquals(new Set(keys).size, 10);
  });
});
