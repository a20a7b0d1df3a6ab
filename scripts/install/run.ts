/** Runs the install checks and adds up the results. */
import { denoReport, denoTest, finish, run } from "../../tests/tally.ts";

run("Installs", [...denoTest, denoReport, "--no-check", "scripts/install/checks.ts", ...Deno.args]);
finish();
