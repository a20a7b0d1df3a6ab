/**
 * Builds dist/, which Node and tsc read, when the package is packed or installed from git. Bun does
 * that inside node_modules, where Deno runs no TypeScript, so this and its imports are JavaScript.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./command.js";
import { writeCommonJS } from "./commonjs.js";
import { declarationFiles, unpackInto } from "./unpack.js";

const dist = join(root, "dist");
await unpackInto(dist);

// Typed arrays are generic only from TypeScript 5.7 on. This names the same type in every version.
for (const path of declarationFiles(dist)) {
  const text = readFileSync(path, "utf8");
  writeFileSync(path, text.replace(/(\w+\dArray)<ArrayBuffer>/g, "ReturnType<typeof $1.of>"));
}

await writeCommonJS(dist, join(dist, "cjs"));
