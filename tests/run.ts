/** Runs the tests on Deno and on Bun, then the examples in the docs, and adds up the results. */
import { bunReport, denoReport, denoTest, finish, run, succeeds, total } from "./tally.ts";

const bun = ["npx", "-y", "bun@1"];
const denoDots = [...denoTest, denoReport, "--reporter=dot"];

if (!succeeds([...bun, "install", "--no-save", "--ignore-scripts", "--silent"])) total.failed++;
run("Deno", [...denoDots, "--no-check", "--parallel", "--v8-flags=--expose-gc", "tests/"]);
run("Bun", [...bun, "test", "--timeout", "120000", ...bunReport, "./tests/"]);
run("Examples in the docs", [...denoDots, "--doc", "README.md", "docs/", "mod.ts", "src/"]);
finish();
