/** Prints what the common imports add to a browser bundle, and fails if that is over the limit. */
import { build, stop } from "esbuild";
import process from "node:process";
import { gzipSync } from "node:zlib";
import { root } from "./command.js";

/** In gzipped bytes. The aim for both is 12,000; the second only keeps it from growing further. */
const LIMITS = { "Vector": 12_000, "SlotMap, History": 16_500 };

for (const [names, limit] of Object.entries(LIMITS)) {
  const { outputFiles: [{ contents }] } = await build({
    stdin: { contents: `export { ${names} } from "./mod.ts";`, resolveDir: root },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  const gzipped = gzipSync(contents, { level: 9 }).length;
  const verdict = `${gzipped > limit ? "over" : "within"} the limit of ${limit}`;
  console.log(`${names}: ${contents.length} bytes minified, ${gzipped} gzipped, ${verdict}`);
  if (gzipped > limit) process.exitCode = 1;
}
await stop();
