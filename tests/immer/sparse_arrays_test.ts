import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as immer from "immer";
import { SlotMap } from "@firn/collections";
import { applyPatches, patchesBetween, produce, produceWithPatches } from "@firn/collections/immer";

/** An array as its length and the items that it has, so that holes show. */
const outline = (array) => [array.length, Object.entries(array)];

const withItemAt = (index) => Object.assign([], { 1: { n: 1 }, [index]: { n: 2 } });

describe("an array with holes", () => {
  const recipes = {
    "writes to an item": (d) => void d.list[5].n++,
    "fills a hole": (d) => void (d.list[3] = 1),
    "adds past the end": (d) => void (d.list[100] = 1),
    "sets its length": (d) => void (d.list.length = 3),
    "puts it in new data": (d) => void (d.list[1].n++, d.other = { list: d.list }),
  };
  for (const [name, recipe] of Object.entries(recipes)) {
    it(`keeps them, in patches too, if a recipe ${name}`, () => {
      const before = { list: withItemAt(5) };
      const expected = outline(immer.produce(before, recipe).list);
      const [after, patches] = produceWithPatches(before, recipe);
      assertEquals(outline(after.list), expected);
      assertEquals(outline(applyPatches(before, patches).list), expected);
      const nested = produce(before, (d) => produce(d, recipe));
      assertEquals(outline(nested.list), expected);
    });
  }

  it("takes patches by its items, when keys of a SlotMap are its indexes", () => {
    const [, [first, second]] = SlotMap.empty().insertAll(["a", "b"]);
    const before = { list: withItemAt(first) };
    const edited = { list: Object.assign([], before.list, { [first]: { n: 3 } }) };
    const grown = { list: Object.assign([], before.list, { [second]: { n: 3 } }) };
    assertEquals(patchesBetween(before, edited), [
      { op: "replace", path: ["list", first, "n"], value: 3 },
    ]);
    for (const [from, to] of [[before, edited], [before, grown], [grown, before]]) {
      const patches = patchesBetween(from, to);
      assertEquals(patches.length, 1);
      assertEquals(outline(applyPatches(from, patches).list), outline(to.list));
    }
  });
});
