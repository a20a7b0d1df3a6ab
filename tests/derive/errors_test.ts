import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { enableChecks, IdMap, SortedSet, u8, Vector } from "../../mod.ts";
import { filtered, grouped, mapped, reduced, sorted } from "../../src/derive/mod.ts";
import { importSecondCopy } from "../support/second_copy.ts";

const same = (value) => value;
const holding = (value) => IdMap.from([["b7", value]]);

describe("a selector's errors", () => {
  it("refuse a transient, open or closed, and whatever else is no input", async () => {
    const closed = holding(1).transient();
    closed.freeze();
    const foreign = (await importSecondCopy()).IdMap.empty();
    const total = reduced({ initial: 0, map: same, combine: Math.max });
    for (const select of [mapped(same), filtered(same), sorted(same), grouped(() => []), total]) {
      assertThrows(() => select(undefined), TypeError, "Cannot use undefined as the input");
      select(holding(1));
      assertThrows(() => select(holding(1).transient()), TypeError, "freeze it first");
      assertThrows(() => select(closed), TypeError, "freeze it first");
      assertThrows(() => select(new Map()), TypeError, "expected one of IdMap, SortedMap");
      assertThrows(() => select(foreign), TypeError, "another copy");
    }
    assertThrows(
      () => sorted(same)(Vector.empty()),
      TypeError,
      "a Vector as the input of sorted()",
    );
    assertThrows(() => mapped(same)(SortedSet.empty()), TypeError, "a SortedSet as the input");
  });

  it("name the entry whose sort value or group has no order", () => {
    for (const value of [undefined, null, true, new Date(0), [1], NaN]) {
      const type = Number.isNaN(value) ? RangeError : TypeError;
      const map = holding(value);
      assertThrows(() => sorted(same)(map), type, 'Cannot order key "b7" by');
      assertThrows(() => grouped(() => [1], { order: same })(map), type, 'order key "b7" by');
      assertThrows(() => grouped((name) => [name])(map), type, 'Cannot group key "b7" by');
    }
    for (const value of ["page", undefined, null, {}]) {
      assertThrows(() => grouped(same)(holding(value)), TypeError, "expected a list of names");
    }
  });

  it("spare infinities and bigints", () => {
    const map = IdMap.from(Object.entries({ f: "", e: Infinity, d: 2, c: 2n, b: 2, a: -Infinity }));
    assertEquals(sorted(same)(map).toArray(), [..."abcdef"]);
  });

  it("come at once for a bad callback or option", () => {
    for (const make of [mapped, filtered, sorted, grouped]) {
      assertThrows(() => make("z"), TypeError, "expected a function");
    }
    assertThrows(() => grouped(same, same), TypeError, "expected { order }");
    assertThrows(() => reduced(same), TypeError, "expected { initial, map, combine }");
    assertThrows(() => reduced({ map: same, combine: same }), TypeError, "without `initial`");
    assertThrows(() => mapped(same, { layout: u8 })(holding(256)), RangeError, "256");
  });

  it("follow enableChecks", () => {
    const disable = enableChecks();
    try {
      assertThrows(() => grouped(same, { oder: same }), TypeError, '"oder"');
      assert(Object.isFrozen(mapped(() => ({}))(holding(1)).get("b7")));
      const list = reduced({ initial: [], map: (n) => [n], combine: (a, b) => [...a, ...b] });
      assert(Object.isFrozen(list(holding(1))));
    } finally {
      disable();
    }
  });
});
