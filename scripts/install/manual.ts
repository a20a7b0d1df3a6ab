/** Reads docs/installing.md, so that what it says is what is tested. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../command.js";

const page = readFileSync(join(root, "docs/installing.md"), "utf8");

/** The version in the row for `name` in the table of minimum versions. */
export function minimumVersion(name: string): string {
  const version = page.match(new RegExp(`^\\| ${name} +\\| ([\\d.]+) `, "m"))?.[1];
  if (version === undefined) throw new Error(`docs/installing.md has no minimum for ${name}`);
  return version;
}

/** The code blocks under `heading` as `[name, text]`. Each starts with a comment that names its file. */
export function filesUnder(heading: string): [string, string][] {
  const section = page.split(/^#+ /m).find((text) => text.startsWith(`${heading}\n`)) ?? "";
  const blocks = [...section.matchAll(/^```js ignore\n\/\/ (\S+)\n(.*?)^```/gms)];
  if (blocks.length === 0) throw new Error(`docs/installing.md has no files under ${heading}`);
  return blocks.map(([, name, text]) => [name, text]);
}
