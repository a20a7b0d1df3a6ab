import { assert, assertEquals, assertFalse, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { History, keyFrom, Vector } from "@firn/collections";
import { decode, encode } from "@firn/collections/codec";

// An array with this index has a length of four billion: a walk through its holes takes minutes.
const KEY = keyFrom(5, 31);
const byKey = (value, key = KEY) => Object.assign([], { [key]: value });

describe("an array that is indexed by keys", () => {
  it("loads under the default limit", () => {
    assertEquals(Object.entries(decode(encode(byKey("x")))), [[`${KEY}`, "x"]]);
  });

  it("is compared by its items", () => {
    for (const key of [KEY, keyFrom(5, 32)]) {
      const [a, same, other] = ["x", "x", "y"].map((text) => Vector.from([byKey({ text }, key)]));
      assert(a.equals(same));
      assertFalse(a.equals(other));
    }
    const longer = Object.assign(byKey("x"), { 3: "y" });
    assertFalse(Vector.from([byKey("x")]).equals(Vector.from([longer])));
    assert(Vector.from([byKey(1, 2)]).equals(Vector.from([[undefined, undefined, 1]])));
  });

  it("can be a history's state, or a field of it", () => {
    for (const wrap of [(array) => array, (array) => ({ array })]) {
      const history = new History(wrap(byKey("x")));
      history.push(wrap(byKey("y")));
      history.begin();
      history.push(wrap(byKey("z")));
      history.commit();
      assertEquals(history.timeline.toJSON().states.length, 3);
      assert(history.timeline.equals(decode(encode(history.timeline))));
      assertThrows(() => history.push(wrap(byKey(Vector.empty().transient()))), TypeError);
    }
    const history = new History(byKey("x"));
    history.edit((array) => void (array[7] = "y"));
    assertEquals(Object.values(history.present), ["y", "x"]);
  });
});

describe("a transient under a symbol", () => {
  it("is kept out of a history", () => {
    const inner = { [Symbol("draft")]: Vector.empty().transient() };
    assertThrows(() => new History({}).push({ inner }), TypeError, "freeze");
  });
});
