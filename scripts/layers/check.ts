/** Fails if an import in `src`, even of a type, points up the layers or closes a cycle. */
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { output, report, root } from "../command.js";
import { type Import, importProblems } from "./rules.ts";

const src = join(root, "src");
const files = readdirSync(src, { recursive: true }).filter((path) => /\.[jt]s$/.test(path))
  .sort().map((path) => pathToFileURL(join(src, path)).href);
const pathOf = (url: string) => relative(src, fileURLToPath(url)).replaceAll("\\", "/");

/** `deno info` takes one module, so it is given one that imports all the others. */
async function moduleGraph() {
  const folder = mkdtempSync(join(tmpdir(), "firn-layers-"));
  try {
    const all = join(folder, "all.ts");
    writeFileSync(all, files.map((url) => `import ${JSON.stringify(url)};\n`).join(""));
    return JSON.parse(await output(["deno", "info", "-q", "--json", "--config=deno.json", all]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const { modules } = await moduleGraph();
const imports: Import[] = modules.filter(({ specifier }) => files.includes(specifier))
  .flatMap(({ specifier, dependencies = [] }) =>
    dependencies.map(({ code, type }) => (code ?? type).specifier)
      .filter((url) => url?.startsWith("file:"))
      .map((url) => [pathOf(specifier), pathOf(url)])
  );
report(importProblems(imports), `All ${imports.length} imports keep to the layers, with no cycle.`);
