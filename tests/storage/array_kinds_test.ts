import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { output } from "../shared/support/programs.ts";

describe("pages and branches", () => {
  (globalThis.Deno ? it : it.skip)("are never holey on V8, which splices those slowly", () => {
    const script = fileURLToPath(new URL("../support/holey_arrays.js", import.meta.url));
    const flags = "--v8-flags=--allow-natives-syntax,--no-concurrent-recompilation";
    assertEquals(output(process.execPath, "run", "--quiet", flags, script).trim(), "[]");
  });
});
