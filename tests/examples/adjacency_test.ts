import { assertEquals, assertMatch } from "@std/assert";
import { it } from "@std/testing/bdd";
import { spawnSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";

it("The adjacency example searches, edits and undoes", () => {
  const cwd = fileURLToPath(new URL("../../", import.meta.url));
  const args = [...globalThis.Deno ? ["run", "--quiet"] : [], "examples/adjacency.ts"];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  assertEquals(status, 0, stderr);
  const [counts, ...lines] = stdout.trim().split("\n");
  assertMatch(counts, /^3231 counties/);
  const [land, ...sea] = lines.map((line) => Number(line.match(/(\d+) crossings/)?.[1] ?? -1));
  assertEquals(sea, [-1, land + 1, -1, land + 1, -1]);
});
