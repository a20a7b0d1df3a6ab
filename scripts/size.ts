/** Prints what the common imports add to a browser bundle, and fails if that is over the limit. */
import { build, stop } from "esbuild";
import process from "node:process";
import { gzipSync } from "node:zlib";
import { root } from "./command.js";

const LIMIT = 12_000;

for (const names of ["Vector", "SlotMap, History"]) {
  const { outputFiles: [{ contents }] } = await build({
    stdin: { contents: `export { ${names} } from "./mod.ts";`, resolveDir: root },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  const gzipped = gzipSync(contents, { level: 9 }).length;
  const verdict = `${gzipped > LIMIT ? "over" : "within"} the limit of ${LIMIT}`;
  console.log(`${names}: ${contents.length} bytes minified, ${gzipped} gzipped, ${verdict}`);
  if (gzipped > LIMIT) process.exitCode = 1;
}
await stop();
