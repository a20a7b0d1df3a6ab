import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { chooseFrom } from "@firn/collections";

describe("chooseFrom", () => {
  it("returns the values that were picked, in that order", () => {
    const chosen = chooseFrom(["Hi", "how", "are ya?"], ([first, , third]) => {
      assertEquals(first.value, "Hi");
      return [first, third];
    }, { count: 2 });
    assertEquals(chosen, ["Hi", "are ya?"]);
    assertEquals(chooseFrom(new Set([1, 2, 3]), (all) => all.reverse()), [3, 2, 1]);
    assertEquals(chooseFrom([NaN, NaN, undefined], (all) => all), [NaN, NaN, undefined]);
    assertEquals(chooseFrom([1], () => []), []);
  });

  it("refuses a choice that is forged or altered", () => {
    const suits = ["clubs", "diamonds"];
    const forgers = [
      () => ["spades"],
      () => [{ value: "spades" }],
      ([clubs]) => [{ ...clubs }],
      (all) => (all.push({ value: "spades" }), all),
    ];
    for (const forge of forgers) {
      assertThrows(() => chooseFrom(suits, forge), TypeError, "not offer");
    }
    assertThrows(() => chooseFrom(suits, ([clubs]) => [Object.assign(clubs, { value: "spades" })]));
    assertThrows(() => chooseFrom(suits, () => undefined), TypeError, "iterable");
  });

  it("refuses a repeat", () => {
    const twice = ([a, b]) => [a, b, a];
    assertThrows(() => chooseFrom([1, 2], twice), TypeError, "position 2: it was chosen already");
  });

  it("refuses a choice kept from another call", () => {
    let smuggled;
    assertEquals(chooseFrom([1, 2, 3, 4], (all) => (smuggled = all.splice(1), all)), [1]);
    assertThrows(() => chooseFrom([], () => smuggled), TypeError, "did not offer");
  });

  it("holds the chooser to a count", () => {
    assertThrows(() => chooseFrom([1, 2], (all) => all, { count: 1 }), RangeError, "expected 1");
    assertThrows(() => chooseFrom([1], (all) => all, { count: 2 }), RangeError, "from 0 to 1");
    assertThrows(() => chooseFrom([1], (all) => all, 1), TypeError, "options");
  });

  it("waits for a chooser that returns a promise", async () => {
    assertEquals(await chooseFrom([1, 2], ([, b]) => Promise.resolve([b])), [2]);
    await assertRejects(() => chooseFrom([1], ([a]) => Promise.resolve([a, a])), TypeError);
  });
});
