import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { f64, TransientClosedError, Vector } from "@firn/collections";
import { range } from "../support/random.ts";

describe("the pages of a transient", () => {
  it("hold each item once, though a splice of equal length moves their edges", () => {
    const items = range(1000);
    const transient = Vector.from(range(1010, (n) => n - 10)).slice(10).transient();
    const seen = [];
    for (const page of transient.pages()) {
      seen.push(...page);
      transient.splice(0, 1000, items);
    }
    assertEquals(seen, items);
  });

  it("are copies, which outlive it and the reuse of its storage", () => {
    const transient = Vector.empty({ layout: f64 }).transient();
    transient.concat(range(1000));
    const pages = transient.pages();
    const page = pages.next().value;
    page[0] = -1;
    assertEquals(transient.get(0), 0);
    transient.clear();
    transient.freeze();
    Vector.from(range(1000, () => 7), { layout: f64 });
    assert(page.length > 1);
    assertEquals([...page], range(page.length).with(0, -1));
    assertThrows(() => pages.next(), TransientClosedError);
  });
});
