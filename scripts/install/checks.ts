/** Installs the library outside the checkout in each way that users can, and uses it there. */
import { assertEquals } from "@std/assert";
import { afterAll, beforeAll, describe, it } from "@std/testing/bdd";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import config from "../../deno.json" with { type: "json" };
import npm from "../../package.json" with { type: "json" };
import { output } from "../command.js";
import { createProject, createRepository } from "./project.ts";
import { serveRegistry } from "./registry.ts";

const bun = ["npx", "-y", "bun@1"];
const node = ["npx", "-y", "node@20"];
const tsc = ["npx", "-y", "-p", `typescript@${npm.devDependencies.typescript}`, "tsc"];
const strictly = ["--noEmit", "--strict", "--skipLibCheck", "false", "--target", "es2022"];
const modules = { nodenext: "nodenext", bundler: "preserve" };

const ways = [
  {
    title: "the tarball, in Node 20",
    source: "tarball",
    install: ["npm", "install"],
    runtime: node,
  },
  { title: "the tarball, in Bun", source: "tarball", install: [...bun, "add"], runtime: bun },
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
  writtenByWorker: 42,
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
      const built = `./dist/${path.slice("./".length, -".ts".length)}`;
      return [entry, { bun: path, types: `${built}.d.ts`, default: `${built}.js` }];
    });
    assertEquals(npm.exports, Object.fromEntries(expected));
  });

  it("has the npm dependencies of deno.json", () => {
    assertEquals(
      Object.entries(npm.dependencies).map(([name, range]) => `npm:${name}@${range}`),
      Object.values(config.imports).filter((specifier) => specifier.startsWith("npm:")),
    );
  });
});

describe("an install", () => {
  let folder, gitUrl, tarball;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "firn-install-"));
    const repository = join(folder, "repository");
    await createRepository(repository);
    await output(["npm", "pack", "--pack-destination", folder], { cwd: repository });
    gitUrl = `git+${pathToFileURL(repository)}`;
    tarball = join(folder, `firn-collections-${npm.version}.tgz`);
  });

  afterAll(() => rmSync(folder, { recursive: true }));

  describe("from JSR, in Deno", () => {
    let registry, run;

    beforeAll(async () => {
      const published = await output(["deno", "publish", "--dry-run", "--allow-dirty"]);
      registry = serveRegistry(published.match(/file:\S+(?= \()/g));
      // A cache of its own, or Deno would remember another run's files for this version.
      const env = {
        JSR_URL: `http://127.0.0.1:${registry.addr.port}/`,
        DENO_DIR: join(folder, "cache"),
      };
      run = createProject(join(folder, "jsr"), { manifest: "deno.json", env });
      await run("deno", "add", `jsr:${config.name}`);
    });

    afterAll(() => registry?.shutdown());

    it("runs the program", async () => {
      assertResults(await run("deno", "run", "--allow-read=.", "--allow-env=NODE_ENV", "main.js"));
    });

    it("keeps the types", async () => {
      await run("deno", "check", "types.ts");
    });

    it("needs no permission and no dependency for the main entry point", async () => {
      const bare = ["--quiet", "--no-prompt", "--no-npm", "--no-lock"];
      assertEquals(await run("deno", "run", ...bare, "core.js"), "first\n");
    });
  });

  for (const { title, source, install, runtime, hasTypes = true } of ways) {
    describe(`from ${title}`, () => {
      let project, run;

      beforeAll(async () => {
        project = mkdtempSync(join(folder, "project-"));
        run = createProject(project);
        await run(...install, source === "git" ? gitUrl : tarball);
      });

      it("runs the program", async () => assertResults(await run(...runtime, "main.js")));

      for (const [resolution, module] of hasTypes ? Object.entries(modules) : []) {
        it(`keeps the types under ${resolution}`, async () => {
          const resolving = ["--module", module, "--moduleResolution", resolution];
          await run(...tsc, ...strictly, ...resolving, "types.ts");
        });
      }

      it("needs no dependency for the main entry point", async () => {
        for (const name of Object.keys(npm.dependencies)) {
          rmSync(join(project, "node_modules", name), { recursive: true });
        }
        assertEquals((await run(...runtime, "core.js")).trim().split("\n").at(-1), "first");
      });
    });
  }
});
