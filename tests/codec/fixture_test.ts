import { assertEquals, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readFileSync } from "node:fs";
import { History } from "@firn/collections";
import { decode, encode } from "@firn/collections/codec";
import { FORMAT_VERSION } from "../../src/codec/envelope.ts";
import { RECORD_CODECS } from "../../src/codec/records.ts";
import { range } from "../support/random.ts";
import { checkStorage, geometries, withGeometry } from "./support.ts";

const fixtures = await Promise.all(range(FORMAT_VERSION, async (n) => ({
  version: n + 1,
  bytes: readFileSync(new URL(`./fixtures/format_${n + 1}.firn`, import.meta.url)),
  ...await import(`./fixtures/format_${n + 1}.ts`),
})));

/** The class, the contents, the layout and the next keys of a collection or a history. */
function observe(value) {
  if (value instanceof History) return ["History", observe(value.timeline)];
  const [sample] = "insertAll" in value ? value.values() : [];
  const next = sample && value.insertAll(range(5, () => sample))[1];
  return [value.constructor.name, value, value.toJSON(), next];
}

for (const { version, bytes, classes, contents } of fixtures) {
  describe(`the file of format ${version}`, () => {
    it("holds what it was written with, under any geometry", () => {
      for (const geometry of geometries) {
        withGeometry(geometry, () => {
          const { plain, history, ...collections } = decode(bytes, { classes });
          const expected = contents();
          assertEquals(plain, expected.plain);
          assertEquals(history.map(observe), expected.history.map(observe));
          for (const [name, versions] of Object.entries(collections)) {
            versions.forEach(checkStorage);
            assertEquals(versions.map(observe), expected[name].map(observe));
          }
          assertEquals(Object.keys(collections).length + 2, Object.keys(expected).length);
        });
      }
    });

    it("keeps its layouts and its shared references", () => {
      const loaded = decode(bytes, { classes });
      // Saving again writes the layouts, which equality does not see.
      assertEquals(encode(loaded.layouts), encode(contents().layouts));
      const [, , map, set] = loaded.plain.builtIn;
      assertStrictEquals([...map.keys()][0], [...set][0].self);
      assertStrictEquals(loaded.plain.buffers[1].buffer, loaded.plain.buffers[0]);
    });
  });
}

describe("the fixture of the present format", () => {
  it("has a history whose undo keeps the outside changes", () => {
    const { bytes, classes } = fixtures.at(-1);
    const history = decode(bytes, { classes }).history.at(-1);
    const seen = [];
    while (history.undo()) {
      seen.push([history.present.shapes.toJSON(), [...history.present.selection]]);
    }
    const shapes = (x) => [["a", { x, y: 5 }], ["b", { x: 9, y: 9 }]];
    assertEquals(seen, [[shapes(1), ["a"]], [shapes(0), []]]);
  });

  it("has every kind of collection", () => {
    const { plain: _, ...groups } = fixtures.at(-1).contents();
    const types = new Set(Object.values(groups).flat().map((value) => value.constructor));
    const missing = [...RECORD_CODECS.values()].filter(({ type }) => !types.has(type));
    assertEquals(missing.map(({ type }) => type.name), ["ArrayBuffer", "Family"]);
  });
});
