import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { text, u8, Vector } from "@firn/collections";
import { range } from "../support/random.ts";

describe("join with no separator", () => {
  const letters = [..."aé\u0000語🌲\ud800\n"];

  it("gives back the text, at any length and in either phase", () => {
    for (const size of [0, 1, 33, 4096, 200_000]) {
      const items = range(size, (n) => letters[n * n % 11 % letters.length]);
      for (const layout of [undefined, text]) {
        const vector = Vector.from(items, { layout }).splice(size >> 1, 0, "!");
        const expected = items.toSpliced(size >> 1, 0, "!").join("");
        assertEquals([vector.join(""), vector.transient().join("")], [expected, expected]);
      }
    }
  });

  it("treats other items as an array does", () => {
    for (const odd of ["", "word", 7, null, undefined, ["a", "b"]]) {
      const items = [...range(5000, () => "x"), odd, "y"];
      assertEquals(Vector.from(items).join(""), items.join(""));
    }
    assertEquals(Vector.from([1, 2], { layout: u8 }).join(""), "12");
  });
});
