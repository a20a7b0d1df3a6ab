import { assertEquals, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readFileSync } from "node:fs";
import { encode } from "@firn/collections/codec";
import { unwrap } from "../../src/codec/envelope.ts";
import * as format1 from "./fixtures/format_1.ts";
import * as format2 from "./fixtures/format_2.ts";
import { read } from "./independent_reader.ts";
import { summarize } from "./support.ts";

describe("a reader that was written from the docs", () => {
  [format1, format2].forEach(({ contents }, at) => {
    it(`reads the file of format ${at + 1}`, () => {
      const file = readFileSync(new URL(`./fixtures/format_${at + 1}.firn`, import.meta.url));
      const { plain: { colour, ...plain }, ...groups } = read(file);
      const { plain: { colour: { hex }, ...expectedPlain }, ...expected } = contents();
      assertEquals(plain, expectedPlain);
      assertEquals(colour, { type: "user's", name: "colour", data: hex });
      assertStrictEquals(plain.buffers[1].buffer, plain.buffers[0]);
      assertEquals(summarize(groups), summarize(expected));
    });
  });

  it("has a true example to go by", () => {
    const { graph } = unwrap(encode([{ x: 1 }, { x: -2 }]));
    const strings = new TextEncoder().encode('["x"]');
    assertEquals([...graph], [5, ...strings, 0x15, 0x06, 0x01, 0x03, 0x09, 0x06, 0x12]);
  });
});
