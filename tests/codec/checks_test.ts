import { assert, assertEquals, assertFalse, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { enableChecks, History, IdMap, RampTable, SlotMap, Vector } from "@firn/collections";
import { decode, DecodeError, encode } from "@firn/collections/codec";

function checking(action) {
  const disable = enableChecks();
  try {
    return action();
  } finally {
    disable();
  }
}

class Box {
  constructor(items) {
    this.items = Vector.from(items);
  }
}
const classes = {
  box: { type: Box, encode: ({ items }) => items.toArray(), decode: (items) => new Box(items) },
};
const loadChecking = (value) => {
  const bytes = encode(value, { classes });
  return checking(() => decode(bytes, { classes }));
};

describe("loading with checks on", () => {
  it("freezes what is in a collection or a history's state, and nothing else", () => {
    const item = () => ({ tags: [{}] });
    const loaded = loadChecking({
      maps: [Vector.from([item()]), IdMap.from([["a", item()]]), SlotMap.empty().insert(item())[0]],
      rows: RampTable.from([[item()]]),
      history: new History(item()),
    });
    const items = loaded.maps.map((map) => [...map.values()][0]);
    for (const item of [...items, loaded.rows.get(0)[0], loaded.history.present]) {
      assert([item, item.tags, item.tags[0]].every(Object.isFrozen));
    }
    assertFalse(Object.isFrozen(loaded) || Object.isFrozen(loaded.maps));
  });

  it("waits until a cycle is complete, also one through a user's class", () => {
    const doc = {};
    Object.assign(doc, { items: Vector.from([{ doc }]), box: new Box([doc]), last: [1] });
    const loaded = loadChecking(doc);
    assertStrictEquals(loaded.items.get(0).doc, loaded);
    assertStrictEquals(loaded.box.items.get(0), loaded);
    assertEquals(loaded.last, [1]);
    assert(Object.isFrozen(loaded) && Object.isFrozen(loaded.last));
  });

  it("goes on freezing after a failure", () =>
    checking(() => {
      assertThrows(() => decode(encode(new Box([]), { classes })), DecodeError);
      assert(Object.isFrozen(Vector.from([{}]).get(0)));
    }));

  it("refuses an unknown option", () => {
    assertEquals(decode(encode(1, { clases: {} }), { maxbytes: 1 }), 1);
    checking(() => {
      assertThrows(() => encode(1, { clases: {} }), TypeError, '"clases"');
      assertThrows(() => decode(encode(1), { maxbytes: 1 }), TypeError, '"maxbytes"');
      const options = { classes, maxBytes: 1000 };
      assertEquals(decode(encode(1, options), options), 1);
    });
  });
});
