/** Builds the reference as `deno doc --html` does, and fails, saying why, if it is incomplete. */
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import config from "../../deno.json" with { type: "json" };
import { listingPath } from "../api/listing.ts";
import { output, report } from "../command.js";
import { exportedClasses } from "./classes.ts";
import { deadLinks, deadLinkTags, missingMembers, type Site } from "./pages.ts";
import { commentProblems } from "./tables.ts";

const denoDoc = (...flags: string[]) =>
  output(["deno", "doc", "--quiet", ...flags, ...Object.values(config.exports)]);

async function buildSite(): Promise<Site> {
  const folder = mkdtempSync(join(tmpdir(), "firn-reference-"));
  try {
    await denoDoc("--html", `--output=${folder}`);
    const pages = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith(".html"));
    return new Map(
      pages.map((path) => [path.replaceAll("\\", "/"), readFileSync(join(folder, path), "utf8")]),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const site = await buildSite();
report([
  ...missingMembers(site, readFileSync(listingPath, "utf8")),
  ...deadLinks(site),
  ...deadLinkTags(site, await denoDoc("--json")),
  ...commentProblems(await exportedClasses()),
], "The reference shows every member of every class.");
