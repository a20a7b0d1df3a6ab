import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { seeded } from "../../examples/support/seeded.ts";
import { inFolder, reopen } from "./support.ts";

const KILLS = 150;
const cwd = fileURLToPath(new URL("../../", import.meta.url));
const onUnix = process.platform === "win32" ? it.skip : it;

function argumentsFor(job, permissions = ["-A"]) {
  const flags = globalThis.Deno ? ["run", "--quiet", "--no-prompt", ...permissions] : [];
  return [...flags, "tests/autosave/writer.ts", ...job];
}

function startWriter(job, permissions?) {
  const stdio = ["pipe", "pipe", "inherit"];
  const child = spawn(process.execPath, argumentsFor(job, permissions), { cwd, stdio });
  let output = "";
  child.stdout.on("data", (data) => output += data);
  const ended = once(child, "close").then(() => output.trim().split("\n").at(-1));
  return { child, hasSpoken: Promise.race([once(child.stdout, "data"), ended]), lastLine: ended };
}

describe("a file that processes write", () => {
  it("has all that was flushed after each kill, and is free for the next writer", () =>
    inFolder(async (folder) => {
      const below = seeded(1);
      let leftovers = 0;
      await Promise.all(["a", "b"].map(async (name) => {
        const path = join(folder, name);
        for (let kills = 0, before = 0; kills < KILLS / 2; kills++) {
          const { child, hasSpoken, lastLine } = startWriter(["count", path]);
          await hasSpoken;
          await new Promise((resolve) => setTimeout(resolve, below(15)));
          child.kill("SIGKILL");
          const flushed = Number(await lastLine);
          if (existsSync(`${path}.lock`)) leftovers++;
          const history = await reopen(readFileSync(path));
          const { count, text } = history.present;
          assert(flushed > before && count >= flushed, `${count} stored, ${flushed} flushed`);
          assertEquals(text, String(count % 10).repeat(9000));
          assertEquals(history.steps().at(-2).state.count, count - 1);
          before = count;
        }
        await startWriter(["overflow", path]).lastLine;
      }));
      assert(leftovers > 0, "No kill came in the middle of a write");
      assertEquals(readdirSync(folder).sort(), ["a", "b"]);
    }));

  it("ends up with the changes of two at once, with no permission beyond the folder", () =>
    inFolder(async (folder) => {
      const path = join(folder, "shared");
      const permissions = [`--allow-read=${folder}`, `--allow-write=${folder}`];
      const writers = ["a", "b"].map((name) => startWriter(["share", path, name], permissions));
      await Promise.all(writers.map(({ hasSpoken }) => hasSpoken));
      for (const { child } of writers) child.stdin.end("go");
      const conflicts = await Promise.all(writers.map(({ lastLine }) => lastLine.then(Number)));
      assert(conflicts[0] + conflicts[1] > 0, `${conflicts}`);
      const { list } = (await reopen(readFileSync(path))).present;
      const expected = ["a", "b"].flatMap((name) => [...Array(40).keys()].map((i) => name + i));
      assertEquals(list.toArray().sort(), expected.sort());
    }));

  onUnix("survives a write that the system stops half way", () =>
    inFolder(async (folder) => {
      const path = join(folder, "a");
      const limited = ['trap "" XFSZ; ulimit -f 900; exec "$@"', "sh", process.execPath];
      const run = spawnSync("sh", ["-c", ...limited, ...argumentsFor(["overflow", path])], { cwd });
      assert(
        /^Cannot save to .*too large/.test(run.stdout),
        `${run.stdout}${run.stderr}`,
      );
      assertEquals((await reopen(readFileSync(path))).present.text, "1");
    }));
});
