/**
 * Builds dist/, which Node and tsc read, when the package is packed or installed from git. Bun does
 * that inside node_modules, where Deno runs no TypeScript, so this and its imports are JavaScript.
 */
import { join } from "node:path";
import { root } from "./command.js";
import { unpackInto } from "./unpack.js";

await unpackInto(join(root, "dist"));
