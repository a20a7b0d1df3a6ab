import { assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";

/** The programs are run as the README says, as Deno tasks. */
const onDeno = "Deno" in globalThis ? it : it.skip;

function task(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ["task", "-q", ...args], {
    encoding: "utf8",
  });
  return { status, output: stdout + stderr };
}

function replay(endContent) {
  const folder = mkdtempSync(join(tmpdir(), "firn-"));
  const txns = [[0, 0, "héllo 😀"], [6, 1, "world"], [0, 1, "H"]].map((p) => ({ patches: [p] }));
  try {
    const file = join(folder, "session.json");
    writeFileSync(file, JSON.stringify({ startContent: "", endContent, txns }));
    return task("demo", file);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

describe("The example programs", () => {
  onDeno("edit, undo, save and reopen the county map, and keep outside changes", () => {
    const { status, output } = task("demo");
    assertEquals([status, output.match(/^Checked/gm)?.length], [0, 5], output);
    assertMatch(output, /Undo +100,000 steps/);
  });

  onDeno("download only what the demo imports, when npm starts it", () => {
    const { scripts } = JSON.parse(readFileSync("package.json", "utf8"));
    const { tasks } = JSON.parse(readFileSync("deno.json", "utf8"));
    assertEquals(scripts.demo, tasks.demo.replace("deno", "npx -y deno@2"));
    const cache = mkdtempSync(join(tmpdir(), "firn-"));
    try {
      const args = [...tasks.demo.split(" ").slice(1), "--help"];
      const env = { ...process.env, DENO_DIR: cache };
      const { status, stderr } = spawnSync(process.execPath, args, { env, encoding: "utf8" });
      assertEquals(status, 0, stderr);
      const [registry] = readdirSync(join(cache, "npm"));
      assertEquals(
        readdirSync(join(cache, "npm", registry)).sort(),
        ["commander", "devalue", "topojson-client", "us-atlas"],
      );
    } finally {
      rmSync(cache, { recursive: true });
    }
  });

  onDeno("replay a session, a step for each transaction", () => {
    const { status, output } = replay("Héllo world");
    assertEquals(status, 0, output);
    assertMatch(output, /Redo +3 steps/);
  });

  onDeno("refuse a session that ends in another text", () => {
    const { status, output } = replay("Goodbye");
    assertEquals(status, 1);
    assertMatch(output, /do not lead to its endContent/);
  });

  onDeno("roll a simulation back, and replay it to the same keys", () => {
    const { status, output } = task("example:bodies");
    assertEquals(status, 0, output);
    assertMatch(output, /3 rollbacks[^]*the same 200,000 bodies/);
  });

  onDeno("draw together through a server", () => {
    const { status, output } = task("example:sync");
    assertEquals(status, 0, output);
    assertMatch(output, /catches up\n( {2}\w+ +blue square at 80, green circle at 0\n){2}$/);
  });

  onDeno("draw together through Yjs", () => {
    const { status, output } = task("example:yjs");
    assertEquals(status, 0, output);
    assertMatch(
      output,
      /paint stays\n( {2}\w+ +green circle at 0\n){2}.*\n(.* red circle at 20\n){2}$/,
    );
  });
});
