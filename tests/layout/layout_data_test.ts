import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as firn from "@firn/collections";
import { formatOf } from "../../src/layout/layout.ts";
import { formatFromData, formatToData } from "../../src/layout/layout_data.ts";

const { f32, key, struct, text } = firn;
const scalars = [key(), ...Object.values(firn).filter((value) => value.scalar !== undefined)];

describe("a layout as data", () => {
  it("comes back as the same scalar layout, the default one included", () => {
    assert(scalars.includes(f32) && scalars.includes(text));
    for (const format of [formatOf(undefined), ...scalars]) {
      assertStrictEquals(formatFromData(formatToData(format)), format);
    }
  });

  it("comes back as an equal struct", () => {
    const layout = struct({ name: text, at: struct({ ["__proto__"]: f32 }) });
    const data = [["name", "text"], ["at", [["__proto__", "f32"]]]];
    assertEquals(formatToData(layout), data);
    assertEquals(formatFromData(data).name, layout.name);
  });

  it("is refused when it describes no layout", () => {
    let deep = "u8";
    for (let depth = 0; depth < 33; depth++) deep = [["a", deep]];
    const cases = [
      ["f65", 'has the unknown layout "f65"'],
      ["struct", 'has the unknown layout "struct"'],
      [[["a", "any"]], 'has the unknown layout "any"'],
      [[7], "has 7 for a field"],
      [[["a", "u8"], ["a", "u8"]], "repeats or misplaces a field"],
      [deep, "nests structs over 32 deep"],
    ];
    for (const [data, problem] of cases) {
      assertThrows(() => formatFromData(data), TypeError, problem);
    }
  });
});

describe("the record of a numeric layout", () => {
  for (const layout of scalars.filter(({ scalar }) => scalar.array !== undefined)) {
    it(`says truly whether ${layout.name} takes any bits`, () => {
      const { array, takesAnyBits } = layout.scalar;
      const isValid = (byte) => {
        const [value] = new array(new Uint8Array(8).fill(byte).buffer);
        try {
          return Object.is(layout.validate(value), value);
        } catch {
          return false;
        }
      };
      assertEquals([0x00, 0x7f, 0x80, 0xff].every(isValid), takesAnyBits);
    });
  }
});
