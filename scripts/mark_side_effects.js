/**
 * Repeats our `sideEffects` in a `package.json` inside the folder that is given, just before a
 * release. JSR writes its own `package.json` at the top, without that field, and a bundler heeds the
 * nearest one. The file is not committed, since Deno would then take `src` for a project of its own.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";

const { type, sideEffects } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url)));
writeFileSync(join(process.argv[2], "package.json"), JSON.stringify({ type, sideEffects }));
