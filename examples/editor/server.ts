/** Bundles the editor and serves it on loopback. Usage: `deno task example:editor [port]`. */
import { fileURLToPath } from "node:url";
import { encode } from "@firn/collections/codec";
import * as esbuild from "esbuild";
import { buildAtlas } from "./starting_plan.ts";

const DEFAULT_PORT = 8642;

/** A browser gives `SharedArrayBuffer` only to a page that is served with the first two. */
const HEADERS = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
  "Cache-Control": "no-store",
};

const pathOf = (name: string) => fileURLToPath(new URL(name, import.meta.url));

/** Lets Deno find packages, so that no `node_modules` is needed. */
const denoPackages: esbuild.Plugin = {
  name: "deno-packages",
  setup(build) {
    build.onResolve({ filter: /^(@firn\/|devalue$)/ }, ({ path }) => ({
      path: fileURLToPath(import.meta.resolve(path)),
    }));
  },
};

async function bundle(entry: string): Promise<string> {
  const { outputFiles } = await esbuild.build({
    entryPoints: [pathOf(entry)],
    bundle: true,
    format: "esm",
    target: "es2022",
    sourcemap: "inline",
    write: false,
    plugins: [denoPackages],
  });
  return outputFiles[0].text;
}

/** Starts the server. Port 0 takes any that is free. */
export async function serveEditor(port: number): Promise<Deno.HttpServer<Deno.NetAddr>> {
  const files = new Map<string, [type: string, body: BodyInit]>([
    ["/", ["text/html", await Deno.readTextFile(pathOf("app/index.html"))]],
    ["/style.css", ["text/css", await Deno.readTextFile(pathOf("app/style.css"))]],
    ["/main.js", ["text/javascript", await bundle("app/main.ts")]],
    ["/totals_worker.js", ["text/javascript", await bundle("app/totals_worker.ts")]],
    ["/atlas.firn", ["application/octet-stream", new Blob([encode(buildAtlas()).slice()])]],
  ]);
  await esbuild.stop();

  return Deno.serve({ hostname: "127.0.0.1", port, onListen() {} }, (request) => {
    const file = files.get(new URL(request.url).pathname);
    if (!file) return new Response("Not found", { status: 404, headers: HEADERS });
    const [type, body] = file;
    return new Response(body, { headers: { ...HEADERS, "Content-Type": type } });
  });
}

function quit(message: string): never {
  console.error(message);
  Deno.exit(1);
}

if (import.meta.main) {
  const [port = `${DEFAULT_PORT}`] = Deno.args;
  if (!/^\d+$/.test(port) || Number(port) > 65535) {
    quit(`Cannot listen on port "${port}": expected a number from 0 to 65535`);
  }
  try {
    const { addr } = await serveEditor(Number(port));
    console.log(`The editor is at http://${addr.hostname}:${addr.port}/ (Ctrl+C stops it)`);
  } catch (error) {
    if (!(error instanceof Deno.errors.AddrInUse)) throw error;
    quit(
      `Cannot listen on port ${port}: it is in use. Name another: deno task example:editor PORT`,
    );
  }
}
