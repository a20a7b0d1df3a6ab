import { assertEquals, assertFalse, assertNotEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Arena, generationOf, keyFrom, SecondaryMap, SlotMap, slotOf } from "@firn/collections";
import { itInBothPhases } from "../support/phases.ts";

const LAST_SLOT = 2 ** 27 - 1;
const LAST = 2 ** 26 - 1;

it("a key is 27 bits of slot below 26 bits of generation", () => {
  assertEquals([keyFrom(5, 2), keyFrom(LAST_SLOT, LAST)], [2 ** 28 + 5, Number.MAX_SAFE_INTEGER]);
  assertEquals([slotOf(2 ** 53 - 1), generationOf(2 ** 53 - 1)], [LAST_SLOT, LAST]);
  for (const parts of [[-1, 1], [LAST_SLOT + 1, 1], [0, 0], [0, LAST + 1], [0.5, 1]]) {
    assertThrows(() => keyFrom(...parts), RangeError, "Cannot make a key");
  }
  assertThrows(() => slotOf("1"), TypeError, '"1"');
  assertThrows(() => generationOf(-1), RangeError, "-1");
});

const removals = {
  delete: (map, key) => map.delete(key),
  clear: (map) => map.clear(),
  drain: (map) => map.drain(),
  retain: (map) => map.retain(() => false),
  takeAtSlot: (map, key) => map.takeAtSlot(slotOf(key)),
  shrink: (map, key) => [map.delete(key), map.shrink()],
};

for (const type of [Arena, SlotMap]) {
  describe(`the generations of ${type.name}`, () => {
    for (const [name, remove] of Object.entries(removals)) {
      itInBothPhases(`keep a key dead after ${name}, and run out without wrapping`, (open) => {
        const map = open(type.from([[keyFrom(0, LAST - 2), "old"]]));
        const keys = [...map.keys()];
        while (keys.length < 5) {
          remove(map, keys.at(-1));
          keys.push(map.insert("new"));
          assertEquals(keys.filter((key) => map.has(key)), keys.slice(-1));
        }
        assertEquals(keys.slice(1), [[0, LAST - 1], [0, LAST], [1, 1], [1, 2]].map(keyOf));
        assertThrows(() => map.insertAtSlot(0, "x"), RangeError, "all of its generations");
        assertEquals(slotOf(type.fromJSON(map.toJSON()).clear().insert("x")[1]), 1);
      });
    }

    itInBothPhases("are ignored by access to a slot", (open) => {
      const map = open(type.empty());
      const older = map.insertAtSlot(7, "a");
      const newer = map.insertAtSlot(7, "b");
      assertEquals([older, newer, map.size], [keyFrom(7, 1), keyFrom(7, 2), 1]);
      assertEquals([map.keyAtSlot(7), map.getAtSlot(7), map.get(older)], [newer, "b", undefined]);
      assertThrows(() => map.set(older, "c"), RangeError, `holds key ${newer}`);
      for (const miss of [6, -1, 7.5, "7", newer]) {
        assertEquals([map.keyAtSlot(miss), map.takeAtSlot(miss)], [undefined, undefined]);
      }
      assertEquals([map.takeAtSlot(7), map.size], [[newer, "b"], 0]);
      assertThrows(() => map.insertAtSlot(LAST_SLOT + 1, "x"), RangeError, `to ${LAST_SLOT}`);
    });

    itInBothPhases("rise with invalidate, which leaves a slot that has run out", (open) => {
      const first = keyFrom(0, LAST - 1);
      const map = open(type.from([[first, "a"]]));
      const second = map.invalidate(first);
      assertEquals([second, map.invalidate(second)], [keyFrom(0, LAST), keyFrom(1, 1)]);
      assertEquals([...map], [[keyFrom(1, 1), "a"]]);
      assertThrows(() => map.invalidate(first), RangeError, `invalidate key ${first}`);
    });

    itInBothPhases("are not lowered when an old key is revived", (open) => {
      for (const [highest, next] of [[9, keyFrom(0, 10)], [LAST, keyFrom(1, 1)]]) {
        const map = open(type.from([[keyFrom(0, highest), "new"]]));
        map.insertAt(keyFrom(0, 2), "old");
        assertEquals([...map], [[keyFrom(0, 2), "old"]]);
        map.delete(keyFrom(0, 2));
        assertEquals(map.insert("next"), next);
      }
    });
  });
}

function keyOf([slot, generation]) {
  return keyFrom(slot, generation);
}

it("a slot that ran out in one version of a SlotMap is retired in all", () => {
  const start = SlotMap.from([[keyFrom(0, LAST - 1), "a"]]).delete(keyFrom(0, LAST - 1));
  assertEquals(start.insert("b")[1], keyFrom(0, LAST));
  assertNotEquals(slotOf(start.insert("c")[1]), 0);
});

for (const sparse of [false, true]) {
  describe(`a ${sparse ? "sparse" : "dense"} SecondaryMap`, () => {
    for (const generation of [2, LAST]) {
      itInBothPhases(`lets no stale key read or evict generation ${generation}`, (open) => {
        const [stale, fresh] = [keyFrom(3, generation - 1), keyFrom(3, generation)];
        const side = open(SecondaryMap.from([[stale, "old"]], { sparse }));
        assertFalse(side.has(fresh));
        side.set(fresh, "new");
        for (const key of [stale, keyFrom(3, 1)]) {
          assertThrows(() => side.set(key, "late"), RangeError, "stale");
          assertEquals([side.get(key), side.take(key)], [undefined, undefined]);
        }
        assertEquals([...side], [[fresh, "new"]]);
      });
    }

    it("takes the keys of a Slab, and compares with one of the other kind", () => {
      const side = SecondaryMap.empty({ sparse }).set(0, "a").set(70, "b");
      const other = SecondaryMap.from([[0, "A"], [70, "B"]], { sparse: !sparse });
      assertEquals(side.map((letter) => letter.toUpperCase()).diff(other), []);
      assertEquals(side.diff(other.delete(0)), [
        { type: "delete", key: 0, before: "a" },
        { type: "update", key: 70, before: "b", after: "B" },
      ]);
    });
  });
}
