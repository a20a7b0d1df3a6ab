import { assertStringIncludes } from "@std/assert";
import { it } from "@std/testing/bdd";
import { spawnSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";

// Bun has no checker.
(globalThis.Deno ? it : it.skip)("assigning a frozen collection has a helpful type error", () => {
  const fixture = fileURLToPath(new URL("messages_fixture.ts", import.meta.url));
  const { stderr } = spawnSync(process.execPath, ["check", "--quiet", fixture], {
    encoding: "utf8",
  });
  assertStringIncludes(stderr, "add .transient()");
});
