import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

/** The package again, with classes and a pool of its own, as when two versions are installed. */
export async function importSecondCopy() {
  const folder = mkdtempSync(join(tmpdir(), "firn-"));
  try {
    for (const name of ["mod.ts", "src"]) {
      const source = fileURLToPath(new URL(`../../${name}`, import.meta.url));
      cpSync(source, join(folder, name), { recursive: true });
    }
    return await import(pathToFileURL(join(folder, "mod.ts")).href);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
