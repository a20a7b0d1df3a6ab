import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import config from "../../deno.json" with { type: "json" };
import { root } from "../command.js";

/** A file as publishing uploads it: with the import map applied to its imports. */
function uploaded(url: string): string {
  return readFileSync(new URL(url), "utf8").replace(
    /^((?:import|export|\}).* from )"([^".][^"]*)";$/gm,
    (_, start, name) => `${start}"${config.imports[name] ?? name}";`,
  );
}

/** Serves the files at `urls` on loopback, the way JSR serves a version of this package. */
export function serveRegistry(urls: string[]): Deno.HttpServer<Deno.NetAddr> {
  const { name, version, exports } = config;
  const bodies = new Map<string, string>();
  const manifest = {};
  for (const url of urls) {
    const path = `/${relative(root, fileURLToPath(url)).replaceAll("\\", "/")}`;
    const body = uploaded(url);
    const checksum = `sha256-${createHash("sha256").update(body).digest("hex")}`;
    manifest[path] = { size: new TextEncoder().encode(body).length, checksum };
    bodies.set(`/${name}/${version}${path}`, body);
  }
  bodies.set(
    `/${name}/meta.json`,
    JSON.stringify({ latest: version, versions: { [version]: {} } }),
  );
  bodies.set(`/${name}/${version}_meta.json`, JSON.stringify({ exports, manifest }));

  return Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const body = bodies.get(new URL(request.url).pathname);
    return new Response(body, { status: body === undefined ? 404 : 200 });
  });
}
