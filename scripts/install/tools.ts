/** Uses the installed package through bundlers, a test runner and an old compiler. */
import { assertEquals, assertLess } from "@std/assert";
import { beforeAll, describe, it } from "@std/testing/bdd";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build, stop } from "esbuild";
import { join } from "node:path";
import npm from "../../package.json" with { type: "json" };
import { output, root } from "../command.js";
import { outputOfPage } from "./browser.ts";
import { filesUnder, minimumVersion } from "./manual.ts";
import { createProject, STRICTLY } from "./project.ts";

/** These are not in package.json, because an install from git would download them too. */
const TOOLS = [
  "jest@30.5.2",
  `typescript@${minimumVersion("TypeScript")}`,
  "vite@8.4.5",
  "webpack@5.114.2",
  "webpack-cli@7.3.3",
];

/** What page/main.js shows. */
const shown = {
  undone: [{ w: 2, h: 3 }],
  loadedAndRedone: 2,
  writtenByWorker: { w: 4, h: 3 },
  areas: [12],
  lengths: [5, 0, 2],
};

/** Declares the checks. `locate` gives a folder for the project, and the tarball to install. */
export function describeTools(locate: () => { project: string; tarball: string }): void {
  describe("with other tools", () => {
    let project, installed, run;

    beforeAll(async () => {
      const place = locate();
      project = place.project;
      installed = join(project, "node_modules", npm.name);
      run = createProject(project);
      await run("npm", "install", "--no-audit", place.tarball, ...TOOLS);
    });

    /** Builds the page with the files that the docs give for a bundler, and checks it in Chromium. */
    async function checkPage(bundler, command) {
      const cwd = join(project, bundler);
      cpSync(join(root, "scripts/install/page"), cwd, { recursive: true });
      for (const [name, text] of filesUnder(bundler)) writeFileSync(join(cwd, name), text);
      // webpack builds no HTML. Vite replaces this copy.
      cpSync(join(cwd, "index.html"), join(cwd, "dist/index.html"));
      await output(["npx", "--no", "--", ...command], { cwd });
      assertEquals(JSON.parse(await outputOfPage(join(cwd, "dist"))), shown);
    }

    it("runs in a page that Vite built", () => checkPage("Vite", ["vite", "build"]));

    it("runs in a page that webpack built", () =>
      checkPage("webpack", ["webpack", "--mode=production"]));

    it("runs in Jest, unconfigured", () => run("npx", "--no", "--", "jest", "jest.test.cjs"));

    it("is the same module to `require` as to `import`", async () => {
      assertEquals(await run("node", "--no-warnings", "require.cjs"), "first true true\n");
    });

    it("keeps the types in the oldest TypeScript, for `import` and `require`", async () => {
      cpSync(join(project, "types.ts"), join(project, "types.cts"));
      // The tools bring types of their own, which are too new for this compiler.
      const compilerOptions = { types: [], module: "nodenext" };
      const config = { compilerOptions, files: ["types.ts", "types.cts"] };
      writeFileSync(join(project, "tsconfig.json"), JSON.stringify(config));
      await run("npx", "--no", "--", "tsc", ...STRICTLY);
    });

    it("calls no `toSorted`, which Hermes lacks", () => {
      const source = join(installed, "src");
      const callers = readdirSync(source, { recursive: true })
        .filter((path) => path.endsWith(".ts"))
        .filter((path) => readFileSync(join(source, path), "utf8").includes(".toSorted("));
      assertEquals(callers, []);
    });

    // JSR's packages for npm have no `sideEffects`, so a bundler must see for itself what can go.
    // A failure shows the code that stayed: mark it `@__PURE__`, or move it into a function.
    it("gives the same bundle of `slotOf` without `sideEffects`", async () => {
      const unmarked = join(project, "unmarked");
      cpSync(join(installed, "dist"), join(unmarked, "dist"), { recursive: true });
      writeFileSync(join(unmarked, "package.json"), '{ "type": "module" }');
      const bundle = (folder) => run("node", "bundle.js", join(folder, "dist/mod.js"));
      const expected = await bundle(installed);
      assertLess(expected.length, 2000);
      assertEquals(await bundle(unmarked), expected);

      // esbuild cannot see that for itself, and needs the mark that a release adds.
      await run("node", join(root, "scripts/mark_side_effects.js"), join(unmarked, "dist/src"));
      const withEsbuild = async (folder) => {
        const contents = 'export { slotOf } from "./dist/mod.js";';
        const options = { bundle: true, minify: true, format: "esm", write: false };
        const { outputFiles } = await build({
          stdin: { contents, resolveDir: folder },
          ...options,
        });
        return outputFiles[0].text;
      };
      const sizes = [(await withEsbuild(unmarked)).length, (await withEsbuild(installed)).length];
      await stop();
      assertEquals(sizes[0], sizes[1]);
    });
  });
}
