import { cpSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { output, root } from "../command.js";

/** The flags with which `tsc` checks a project, and the package's declarations with it. */
export const STRICTLY = ["--noEmit", "--strict", "--skipLibCheck", "false", "--target", "es2022"];

/** Makes a user's project in `folder`, and returns a function that runs commands there. */
export function createProject(folder: string, { manifest = "package.json", env = {} } = {}) {
  cpSync(join(root, "scripts/install/program"), folder, { recursive: true });
  const fields = manifest === "package.json" ? { private: true, type: "module" } : {};
  writeFileSync(join(folder, manifest), JSON.stringify(fields));
  return (...command: string[]) => output(command, { cwd: folder, env });
}

/** Commits the checkout as it is now, uncommitted work included, to a new repository in `folder`. */
export async function createRepository(folder: string): Promise<void> {
  const listed = await output(["git", "ls-files", "-z", "-co", "--exclude-standard"]);
  for (const path of listed.split("\0")) {
    if (path && existsSync(join(root, path))) cpSync(join(root, path), join(folder, path));
  }
  const settings = ["user.name=Firn", "user.email=firn@example.invalid", "commit.gpgSign=false"];
  const git = ["git", ...settings.flatMap((setting) => ["-c", setting])];
  for (const args of [["init"], ["add", "."], ["commit", "-m", "Copy the checkout"]]) {
    await output([...git, ...args], { cwd: folder });
  }
}
