import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Arena, f32, struct, Vector } from "@firn/collections";
import { range } from "../support/random.ts";
import { importSecondCopy } from "../support/second_copy.ts";

const other = await importSecondCopy();

describe("two copies of the package", () => {
  const items = range(1000);
  const theirs = other.Vector.from(items, { layout: other.f32 });

  it("read each other's collections without sharing pages", () => {
    const ours = Vector.from(theirs, { layout: f32 }).concat(theirs);
    assertEquals(ours.toArray(), [...items, ...items]);
    const buffers = new Set(Array.from(theirs.pages(), (page) => page.buffer));
    assertEquals([...ours.pages()].filter((page) => page.buffer && buffers.has(page.buffer)), []);
  });

  it("exchange entries, changes and JSON", () => {
    const [arena, key] = other.Arena.empty().insert("a");
    const applied = Arena.empty().apply(arena.clear().diff(arena));
    for (const ours of [Arena.from(arena), Arena.fromJSON(arena.toJSON()), applied]) {
      assertEquals([...ours], [[key, "a"]]);
    }
  });

  it("refuse each other's layouts, transients and comparisons, and say why", () => {
    assertThrows(() => Vector.empty({ layout: other.f32 }), TypeError, "this copy");
    assertThrows(() => struct({ x: other.f32 }), TypeError, "this copy");
    assertThrows(() => Vector.from([theirs.transient()]), TypeError, "transient");
    assertThrows(() => Vector.from(items).equals(theirs), TypeError, "another copy");
    assertThrows(() => Arena.empty().diff(other.Arena.empty()), TypeError, "another copy");
  });
});
