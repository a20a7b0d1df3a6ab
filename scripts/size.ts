/** Bundles the common imports for a browser, and fails if one pulls in a part that it need not. */
import { build, stop } from "esbuild";
import { gzipSync } from "node:zlib";
import { report, root } from "./command.js";

const CORE = ["support", "layout", "storage", "collection"];
/** Undo merges once there has been an outside change, and merging lines sequences up. */
const MERGE = ["state/merge", "storage/sequence"];

/** The folders of `src` that each may draw on, and a ceiling in gzipped bytes, far above its size. */
const BUNDLES = [
  { names: "Vector", folders: [...CORE, "storage/sequence", "vector"], ceiling: 20_000 },
  {
    names: "SlotMap, History",
    folders: [...CORE, ...MERGE, "collection/map", "keyed", "state", "history"],
    ceiling: 36_000,
  },
  { names: "slotOf", folders: ["support", "keyed"], ceiling: 2_000 },
];

const problems: string[] = [];
for (const { names, folders, ceiling } of BUNDLES) {
  const { outputFiles: [{ contents }], metafile } = await build({
    stdin: { contents: `export { ${names} } from "./mod.ts";`, resolveDir: root },
    absWorkingDir: root,
    bundle: true,
    minify: true,
    format: "esm",
    metafile: true,
    write: false,
  });
  const gzipped = gzipSync(contents, { level: 9 }).length;
  console.log(`${names}: ${contents.length} bytes minified, ${gzipped} gzipped`);
  if (gzipped > ceiling) problems.push(`${names} is over its ceiling of ${ceiling} gzipped bytes`);

  const [{ inputs }] = Object.values(metafile.outputs);
  for (const [path, { bytesInOutput }] of Object.entries(inputs)) {
    const folder = path.match(/^src\/(.*)\//)?.[1];
    if (bytesInOutput > 0 && !folders.includes(folder)) {
      problems.push(`${names} pulls in ${bytesInOutput} bytes of ${path}`);
    }
  }
}
await stop();
report(problems, "No bundle holds a part that it should not.");
