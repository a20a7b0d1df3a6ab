import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { spawnSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";

const SCRIPT = `
  import { decode, encode } from "@firn/collections/codec";
  console.log(decode(encode([new Uint8Array([7])]))[0].join());
`;

describe("the codec", () => {
  (globalThis.Deno ? it : it.skip)("runs with no permission, and with no code from strings", () => {
    const flags = ["--quiet", "--no-prompt", "--v8-flags=--disallow-code-generation-from-strings"];
    const cwd = fileURLToPath(new URL("../../", import.meta.url));
    const run = spawnSync(process.execPath, ["run", ...flags, "-"], { cwd, input: SCRIPT });
    assertEquals(`${run.stdout}`.trim(), "7", `${run.stderr}`);
  });
});
