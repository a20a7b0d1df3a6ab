import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readdirSync, readFileSync } from "node:fs";

const folder = new URL("../../src/codec/", import.meta.url);

describe("the codec", () => {
  it("imports only the classes and the `saving.ts` of each tree", () => {
    const imported = readdirSync(folder).flatMap((name) => {
      const source = readFileSync(new URL(name, folder), "utf8");
      return [...source.matchAll(/from "\.\.\/((?:storage|keyed|ramp_table)\/.*)"/g)];
    }).map(([, path]) => path);
    assert(imported.includes("storage/btree/saving.ts"));
    const allowed = /\/(saving|arena|slab|slot_map|secondary_map|ramp_table)\.ts$/;
    assertEquals(imported.filter((path) => !allowed.test(path)), []);
  });
});
