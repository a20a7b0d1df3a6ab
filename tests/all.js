/**
 * What a plain `deno test -A` runs. The tests have no type annotations, and only a flag turns off
 * Deno's type check, so this runs each folder with that flag. `--filter` picks among the folders.
 */
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join, sep } from "node:path";
import process from "node:process";

const tests = import.meta.dirname;
const files = readdirSync(tests, { recursive: true }).filter((path) => path.endsWith("_test.ts"));

for (const name of new Set(files.sort().map((path) => path.split(sep)[0]))) {
  Deno.test(`tests/${name}`, () => {
    const args = ["test", "-A", "--no-check", "--parallel", join(tests, name)];
    const { status, signal } = spawnSync(process.execPath, args, { stdio: "inherit" });
    if (status !== 0) throw new Error(`The tests ended with ${status ?? signal}: see above`);
  });
}
