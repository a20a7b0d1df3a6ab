import { spawn } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";

/** The folder of the checkout. */
export const root = fileURLToPath(new URL("../", import.meta.url));

/** Runs a command and returns all that it printed. Throws that instead if the command fails. */
export function output(command, { cwd = root, env = {} } = {}) {
  const [name, ...args] = command;
  const child = spawn(name === "deno" ? process.execPath : name, args, {
    cwd,
    env: { ...process.env, NO_COLOR: "1", ...env },
    stdio: ["ignore", "pipe", "pipe"],
    shell: process.platform === "win32" && /^np[mx]$/.test(name),
    timeout: 300_000,
  });
  let text = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (chunk) => text += chunk);
  }
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status, signal) => {
      if (status === 0) return resolve(text);
      reject(new Error(`\`${command.join(" ")}\` ended with ${status ?? signal}:\n${text}`));
    });
  });
}

/** Ends a check: prints its problems and fails, or prints `success` if there are none. */
export function report(problems, success) {
  console.log(problems.length === 0 ? success : problems.join("\n"));
  if (problems.length > 0) process.exitCode = 1;
}
