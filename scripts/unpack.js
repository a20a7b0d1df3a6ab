import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { output } from "./command.js";

/** The paths of the `.d.ts` files under `folder`. */
export function declarationFiles(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((path) => path.endsWith(".d.ts")).sort().map((path) => join(folder, path));
}

/** Replaces `folder` with the JavaScript and the declarations that `deno pack` makes. */
export async function unpackInto(folder) {
  const tarball = "packed.tgz";
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  // Deno does not look for deno.json inside node_modules, which is where Bun builds.
  const options = ["--config=deno.json", "--no-source-maps", "--allow-dirty"];
  await output(["deno", "pack", ...options, "--output", join(folder, tarball)]);
  await output(["tar", "-xzf", tarball, "--strip-components=1"], { cwd: folder });
  // A second package.json would hide `sideEffects` in ours from bundlers.
  for (const name of [tarball, "package.json", "README.md", "LICENSE"]) rmSync(join(folder, name));

  // Without this, tsc knows `Symbol.dispose` only in projects that target ESNext.
  for (const path of declarationFiles(folder)) {
    const text = readFileSync(path, "utf8");
    if (!/Symbol\.(dispose|asyncDispose)/.test(text)) continue;
    writeFileSync(path, `/// <reference lib="esnext.disposable" />\n${text}`);
  }
}
