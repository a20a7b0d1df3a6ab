/** Installs the library outside the checkout in each way that users can, and uses it there. */
import { assertEquals, assertMatch } from "@std/assert";
import { afterAll, beforeAll, describe, it } from "@std/testing/bdd";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import config from "../../deno.json" with { type: "json" };
import npm from "../../package.json" with { type: "json" };
import { output } from "../command.js";
import { minimumVersion } from "./manual.ts";
import { createProject, createRepository, STRICTLY } from "./project.ts";
import { firnPackage, serveRegistry, stdPackages } from "./registry.ts";
import { describeTools } from "./tools.ts";

const bun = ["npx", "-y", "bun@1"];
const oldest = (name) => ["npx", "-y", `${name.toLowerCase()}@${minimumVersion(name)}`];
const tsc = ["npx", "-y", "-p", `typescript@${npm.devDependencies.typescript}`, "tsc"];
const PERMISSIONS = ["--allow-read=.", "--allow-env=NODE_ENV"];
const modules = { nodenext: "nodenext", bundler: "preserve" };

const ways = [
  {
    title: "the tarball, in the oldest Node",
    source: "tarball",
    install: ["npm", "install"],
    runtime: oldest("Node"),
  },
  {
    title: "the tarball, in the oldest Bun",
    source: "tarball",
    install: [...bun, "add"],
    runtime: oldest("Bun"),
    hasFiles: false,
  },
  { title: "git, in npm", source: "git", install: ["npm", "install"], runtime: ["node"] },
  { title: "git, in Bun", source: "git", install: [...bun, "add", "--trust"], runtime: bun },
  // Bun runs the source, and builds the declarations only for a package that it trusts.
  {
    title: "git, in Bun without --trust",
    source: "git",
    install: [...bun, "add"],
    runtime: bun,
    hasTypes: false,
  },
];

/** What program/main.js prints. */
const results = {
  edited: ["circle", "square"],
  undone: ["circle"],
  loadedAndRedone: ["circle", "square"],
  produced: [1, 2, 3],
  derived: ["circle", "square"],
  writtenByWorker: 42,
  lostByPool: "WorkerError",
  mappedByPool: [5, 0, 2],
};

function assertResults(printed: string) {
  assertEquals(JSON.parse(printed.match(/^\{.*\}$/m)?.[0] ?? "null"), results, printed);
}

describe("package.json", () => {
  it("has the name, version and licence of deno.json", () => {
    for (const field of ["name", "version", "license"]) assertEquals(npm[field], config[field]);
  });

  it("has the entry points of deno.json", () => {
    const expected = Object.entries(config.exports).map(([entry, path]) => {
      const file = `${path.slice("./".length, -".ts".length)}.js`;
      const [esm, cjs] = [`./dist/${file}`, `./dist/cjs/${file}`];
      // Whatever can `require` an ES module gets that, so that a program has one copy of Firn.
      return [entry, { bun: path, module: esm, "module-sync": esm, require: cjs, default: esm }];
    });
    // As text, since the order of the conditions matters.
    const text = (value) => JSON.stringify(value, null, 2);
    assertEquals(text(npm.exports), text(Object.fromEntries(expected)));
  });

  it("pins devalue, whose text is in saved files", () => {
    assertMatch(npm.dependencies.devalue, /^\d+\.\d+\.\d+$/);
  });

  it("has the npm dependencies of deno.json", () => {
    assertEquals(
      Object.entries(npm.dependencies).map(([name, range]) => `npm:${name}@${range}`),
      Object.values(config.imports).filter((specifier) => specifier.startsWith("npm:")),
    );
  });
});

describe("an install", () => {
  let folder, repository, gitUrl, tarball;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "firn-install-"));
    repository = join(folder, "repository");
    await createRepository(repository);
    await output(["npm", "pack", "--pack-destination", folder], { cwd: repository });
    gitUrl = `git+${pathToFileURL(repository)}`;
    tarball = join(folder, `firn-collections-${npm.version}.tgz`);
  });

  afterAll(() => rmSync(folder, { recursive: true }));

  describe("from JSR, in Deno", () => {
    let registry, run;

    beforeAll(async () => {
      registry = serveRegistry([await firnPackage()]);
      // A cache of its own, or Deno would remember another run's files for this version.
      const env = { JSR_URL: registry.url, DENO_DIR: join(folder, "cache") };
      run = createProject(join(folder, "jsr"), { manifest: "deno.json", env });
      await run("deno", "add", `jsr:${config.name}`);
    });

    afterAll(() => registry?.close());

    it("runs the program, with --cached-only", async () => {
      // `deno add` cached every entry point. Keep only what the program's imports lead to.
      rmSync(join(folder, "cache/remote"), { recursive: true });
      await run("deno", "install", "--entrypoint", "main.js", "worker.js");
      assertResults(await run("deno", "run", "--cached-only", ...PERMISSIONS, "main.js"));
    });

    it("runs the program in the oldest Deno", async () => {
      assertResults(await run(...oldest("Deno"), "run", "--no-lock", ...PERMISSIONS, "main.js"));
    });

    it("keeps the types", async () => {
      await run("deno", "check", "types.ts");
    });

    it("needs no permission and no dependency for the main entry point", async () => {
      const bare = ["--quiet", "--no-prompt", "--no-npm", "--no-lock"];
      assertEquals(await run("deno", "run", ...bare, "core.js"), "first\n");
    });
  });

  for (const { title, source, install, runtime, hasTypes = true, hasFiles = true } of ways) {
    describe(`from ${title}`, () => {
      let project, run;

      beforeAll(async () => {
        project = mkdtempSync(join(folder, "project-"));
        run = createProject(project);
        await run(...install, source === "git" ? gitUrl : tarball);
      });

      it("runs the program", async () => assertResults(await run(...runtime, "main.js")));

      if (hasFiles) {
        it("autosaves to a file", async () => {
          assertMatch(await run(...runtime, "files.js"), /^a,ab$/m);
        });
      }

      for (const [resolution, module] of hasTypes ? Object.entries(modules) : []) {
        it(`keeps the types under ${resolution}`, async () => {
          const resolving = ["--module", module, "--moduleResolution", resolution];
          await run(...tsc, ...STRICTLY, ...resolving, "types.ts");
        });
      }

      it("can be required", async () => {
        assertMatch(await run(...runtime, "require.cjs"), /^first true /m);
      });

      it("needs no dependency for the main entry point", async () => {
        for (const name of Object.keys(npm.dependencies)) {
          rmSync(join(project, "node_modules", name), { recursive: true });
        }
        assertEquals((await run(...runtime, "core.js")).trim().split("\n").at(-1), "first");
      });
    });
  }

  describeTools(() => ({ project: join(folder, "tools"), tarball }));

  it("leaves a clone in which a plain `deno test` runs", async () => {
    const registry = serveRegistry(stdPackages);
    const command = ["deno", "test", "-A", "--filter", "tests/frameworks"];
    const report = output(command, { cwd: repository, env: { JSR_URL: registry.url } });
    assertMatch(await report.finally(registry.close), /^ok \| [1-9]\d* passed \(\d+ steps\)/m);
  });
});
