import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import process from "node:process";
import { API } from "typescript/async";

/** Starts TypeScript, which must be told where its compiler is: Deno has no node_modules. */
export function startCompiler(): API {
  const { resolve } = createRequire(import.meta.resolve("typescript"));
  const { platform, arch } = process;
  const folder = dirname(resolve(`@typescript/typescript-${platform}-${arch}/package.json`));
  return new API({ tsserverPath: join(folder, "lib", platform === "win32" ? "tsc.exe" : "tsc") });
}
