import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { spawnSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";

describe("pages and branches", () => {
  (globalThis.Deno ? it : it.skip)("are never holey on V8, which splices those slowly", () => {
    const script = fileURLToPath(new URL("../support/holey_arrays.js", import.meta.url));
    const flags = "--v8-flags=--allow-natives-syntax,--no-concurrent-recompilation";
    const run = spawnSync(process.execPath, ["run", "--quiet", flags, script]);
    assertEquals(`${run.stdout}`.trim(), "[]", `${run.stderr}`);
  });
});
