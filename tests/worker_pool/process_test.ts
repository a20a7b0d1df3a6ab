import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath, pathToFileURL } from "node:url";
import { output } from "../shared/support/programs.ts";

const pathOf = (path) => fileURLToPath(new URL(path, import.meta.url));
const program = pathOf("./workers/program.js");

function assertRuns(command, args) {
  assertEquals(output(command, ...args), '[[3,0,4],1,true,true,"AbortError",6,"WorkerError"]');
}

describe("a program with a WorkerPool", () => {
  const flags = globalThis.Deno ? ["run", "--allow-read"] : [];

  it("survives faults, and exits once the pool is closed", () => {
    assertRuns(process.execPath, [...flags, program]);
  });

  it("runs without SharedArrayBuffer", () => {
    assertRuns(process.execPath, [...flags, program, "unshared"]);
  });

  // Once is enough, so the run on Bun does it.
  if (globalThis.Deno) return;

  it("runs on Node, from a file and from the command line", async () => {
    const { buildSync } = await import("esbuild");
    const outdir = mkdtempSync(join(tmpdir(), "firn-pool-"));
    try {
      const worker = pathOf("../../src/worker_pool/worker.js");
      const entryPoints = { program, worker, functions: pathOf("./workers/functions.js") };
      // The "bun" condition names the sources, so the package need not be built first.
      const target = { format: "esm", platform: "node", target: "node20", conditions: ["bun"] };
      buildSync({ entryPoints, outdir, bundle: true, ...target });
      writeFileSync(join(outdir, "package.json"), '{ "type": "module" }');
      const bundle = join(outdir, "program.js");
      assertRuns("node", [bundle]);
      assertRuns("node", ["--input-type=module", "-e", `import "${pathToFileURL(bundle)}"`]);
    } finally {
      rmSync(outdir, { recursive: true });
    }
  });
});
