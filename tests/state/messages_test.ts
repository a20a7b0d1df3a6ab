import { assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import { spawnSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";

// The checker prints a type in an error as an editor does on hovering. Bun has no checker.
(globalThis.Deno ? it : it.skip)("a recipe's fields have short types and helpful errors", () => {
  const fixture = fileURLToPath(new URL("messages_fixture.ts", import.meta.url));
  const { stderr } = spawnSync(process.execPath, ["check", "--quiet", fixture], {
    encoding: "utf8",
    env: { ...process.env, NO_COLOR: "1" },
  });
  const errors = stderr.split("[ERROR]: ").slice(1);
  assertEquals(errors.slice(0, 4).map((error) => error.match(/'(.*?)'/)[1]), [
    "Editing<TransientVector<string, number>>",
    "EditingObjects<TransientSlotMap<Shape, Key>>",
    "ReadonlyFields<Page>",
    "ReadsOf<Vector<number, number>, TransientVector<number, number>>",
  ]);
  assertEquals(errors.slice(4).map((error) => error.includes("add .transient()")), [true, true]);
});
