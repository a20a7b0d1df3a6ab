import { assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import { spawnSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../../", import.meta.url));

/**
 * Runs the checker on a fixture. Lines that must not compile carry `@ts-expect-error`, which is
 * itself an error where nothing is wrong. Types do not depend on the runtime, so Bun skips this.
 */
export function itTypeChecks(title, fixture) {
  (globalThis.Deno ? it : it.skip)(title, () => {
    const args = [
      "check",
      "--quiet",
      "--import-map",
      "tests/import_map.json",
      fileURLToPath(fixture),
    ];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" });
    assertEquals(status, 0, stderr);
  });
}
