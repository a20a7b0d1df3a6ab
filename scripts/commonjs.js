import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { output, root } from "./command.js";

const { devDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/** Through npx, because Bun builds a package from git without its development dependencies. */
function esbuild(cwd, ...args) {
  const command = ["npx", "-y", `esbuild@${devDependencies.esbuild}`];
  return output([...command, "--format=cjs", "--platform=node", ...args], { cwd });
}

/**
 * Writes a CommonJS copy of the modules in `source` to `target`, for loaders that cannot `require`
 * an ES module, such as Jest's. Each file stays a file, so the entry points share their classes.
 */
export async function writeCommonJS(source, target) {
  const devalueCopy = join(target, "devalue/index.js");
  const paths = readdirSync(source, { recursive: true });
  for (const path of paths.filter((path) => /\.(js|d\.ts)$/.test(path))) {
    cpSync(join(source, path), join(target, path));
    if (path.endsWith(".js")) prepare(join(target, path), devalueCopy);
  }
  await esbuild(target, "./**/*.js", "--outdir=.", "--allow-overwrite");

  // devalue is published as ES modules only, so it needs a copy too.
  const devalue = fileURLToPath(import.meta.resolve("devalue"));
  await esbuild(target, devalue, "--bundle", "--minify-whitespace", `--outfile=${devalueCopy}`);
  cpSync(join(dirname(devalue), "../LICENSE"), join(dirname(devalueCopy), "LICENSE"));

  writeFileSync(join(target, "package.json"), '{ "type": "commonjs" }\n');
}

/** Rewrites the two things that esbuild cannot convert: an import of devalue, and `import.meta`. */
function prepare(path, devalueCopy) {
  const toDevalue = relative(dirname(path), devalueCopy).replaceAll("\\", "/");
  const text = readFileSync(path, "utf8")
    .replaceAll('from "devalue"', `from "${toDevalue}"`)
    .replaceAll('.js", import.meta.url', '.js", require("node:url").pathToFileURL(__filename)');
  writeFileSync(path, text);
}
