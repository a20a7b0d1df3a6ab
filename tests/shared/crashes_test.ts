import { assertMatch } from "@std/assert";
import { it } from "@std/testing/bdd";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { output } from "./support/programs.ts";

const pathOf = (path) => fileURLToPath(new URL(path, import.meta.url));

// Deno prints a worker's uncaught error even when it is handled, which would look like a failure.
if (globalThis.Deno) {
  it("Workers that crash on purpose, in a process of their own", () => {
    const flags = ["-A", "--no-check", "--import-map", pathOf("../import_map.json")];
    const report = output(process.execPath, "test", ...flags, pathOf("./crashes.ts"));
    assertMatch(report, /[1-9]\d* passed/);
  });
} else await import("./crashes.ts");
