/** Finds Chromium for the tests that need a browser. It runs on Deno and on Bun. */
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";

/** Keeps Chromium from calling home. */
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** The path that `CHROMIUM` gives, or else the first on `PATH`, if there is one. */
export function findChromium(): string | undefined {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  return process.env.CHROMIUM || ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
}

/** How to start Chromium, as the options of Playwright's `launch`. Throws if there is none. */
export function launchOptions(): { executablePath: string; args: string[] } {
  const executablePath = findChromium();
  if (executablePath !== undefined) return { executablePath, args: FLAGS };
  throw new Error("Cannot find Chromium on PATH: install it, or set CHROMIUM to its full path");
}
