/** Runs test commands, and adds up the results in their JUnit reports. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";

const folder = mkdtempSync(join(tmpdir(), "firn-"));
const report = join(folder, "report.xml");
export const denoTest = [process.execPath, "test", "-A", "--import-map", "tests/import_map.json"];
export const denoReport = `--junit-path=${report}`;
export const bunReport = ["--dots", "--reporter=junit", `--reporter-outfile=${report}`];

/** After this long, a command is interrupted, and then names the tests that hang. */
const HANG_MS = 360_000;

/** Runs a command on this terminal. */
export function succeeds([command, ...args]) {
  const shell = process.platform === "win32" && command === "npx";
  return spawnSync(command, args, {
    stdio: "inherit",
    shell,
    timeout: HANG_MS,
    killSignal: "SIGINT",
  }).status === 0;
}

/** The outcome of each test in a JUnit report. Deno also lists each group, which is left out. */
function outcomes(xml) {
  const cases = [...xml.matchAll(/<testcase name="([^"]*)"[^>]*?(?:\/>|>(.*?)<\/testcase>)/gs)];
  const groups = new Set(
    cases.map(([, name]) => name.slice(0, name.lastIndexOf(" &gt; ")))
      .filter((group, i) => cases[i][1].startsWith(`${group} &gt; `)),
  );
  return cases.filter(([, name]) => !groups.has(name)).map(([, , body = ""]) =>
    /<(failure|error)/.test(body) ? "failed" : body.includes("<skipped") ? "skipped" : "passed"
  );
}

export const total = { passed: 0, failed: 0, skipped: 0 };

/** Runs a test command that writes the report, and counts its results. */
export function run(title, command) {
  console.log(`\n== ${title}`);
  rmSync(report, { force: true });
  const ok = succeeds(command);
  let results = [];
  try {
    results = outcomes(readFileSync(report, "utf8"));
  } catch (error) {
    console.error(`No report: ${error.message}`);
  }
  // A run that breaks outside any test, or finds none, is a failure too.
  if ((!ok || results.length === 0) && !results.includes("failed")) results.push("failed");
  for (const result of results) total[result]++;
}

/** Prints the total, and exits with a failure if any test failed. */
export function finish() {
  rmSync(folder, { recursive: true });
  console.log(`\n${total.passed} passed, ${total.failed} failed`);
  process.exit(total.failed === 0 ? 0 : 1);
}
