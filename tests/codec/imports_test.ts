import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readdirSync, readFileSync } from "node:fs";

const folder = new URL("../../src/codec/", import.meta.url);

describe("the codec", () => {
  it("reaches the trees and their pages only through their `saving.ts`", () => {
    const imported = readdirSync(folder).flatMap((name) => {
      const source = readFileSync(new URL(name, folder), "utf8");
      return [...source.matchAll(/from "\.\.\/((?:storage|keyed|ramp_table)\/.*)"/g)];
    }).map(([, path]) => path);
    assert(imported.includes("storage/btree/saving.ts"));
    assertEquals(imported.filter((path) => !path.endsWith("/saving.ts")), []);
  });
});
