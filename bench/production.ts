/**
 * Puts the peers in production mode. Import it before them. It replaces `process.env`, because
 * reading the real one takes a permission that a bare `deno bench` does not have.
 */
import process from "node:process";

const mayRead = typeof Deno === "undefined" ||
  Deno.permissions.querySync({ name: "env" }).state === "granted";
if (mayRead) process.env.NODE_ENV = "production";
else Object.defineProperty(process, "env", { value: { NODE_ENV: "production" } });
